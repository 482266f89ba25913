//! Deciding whether a statement is a call; entering and leaving a macro.

use std::rc::Rc;

use toolchain_lexer::{Fields, WordKind, is_name, name_length, skip_margin};
use toolchain_source::{Call, CallId, Code, Origin};

use super::arguments::{Operands, bind, bind_plain};
use super::{Expander, Frame};
use crate::definition::{Definition, Slot};
use crate::problem::Problem;
use crate::{Event, Line, LineKind, Observer, Value};

const MAX_CALL_DEPTH: usize = 10_000;
/// Operations past this many different ones are not watched for an early call.
const MAX_UNCLAIMED: usize = 10_000;

/// A statement that calls a macro.
pub(super) struct Callee<'t> {
    pub(super) definition: u32,
    pub(super) label: &'t str,
    /// What the markers of a pattern took.
    markers: Option<Vec<&'t str>>,
}

impl Expander<'_> {
    /// The macro that a statement calls. `named` is the one that has its operation's name.
    #[inline]
    pub(super) fn callee<'t>(&mut self, text: &'t str, fields: &Fields, named: Option<u32>) -> Option<Callee<'t>> {
        if !self.vocabulary.patterns.is_empty()
            && let Some(callee) = self.pattern_callee(text, fields)
        {
            return Some(callee);
        }
        named.map(|definition| Callee { definition, label: &text[fields.label.clone()], markers: None })
    }

    fn pattern_callee<'t>(&mut self, text: &'t str, fields: &Fields) -> Option<Callee<'t>> {
        let is_text = self.vocabulary.is_text;
        if is_text && self.options.comment_prefixes.iter().any(|prefix| text.trim_start().starts_with(prefix)) {
            return None;
        }
        let code = if is_text { text } else { text.get(skip_margin(text)..fields.comment.start)? };
        let (first, rest) = code.split_at(name_length(code));
        let has_colon = rest.trim_start().starts_with(':');
        let may_be_label = !is_text && is_name(first) && (has_colon || fields.kind != WordKind::Reserved);
        let labelled = may_be_label.then(|| (first, rest.trim_start().trim_start_matches(':')));
        let mut work = 0;
        let callee = [("", code)].into_iter().chain(labelled).find_map(|(label, code)| {
            let (definition, markers) = self.vocabulary.patterns.find(code, &mut work)?;
            Some(Callee { definition, label, markers: Some(markers) })
        });
        self.budget.spend_work(4 * work);
        callee
    }

    /// Passes on a statement that is not a call.
    #[inline]
    pub(super) fn emit(&mut self, line: Line, observer: &mut impl Observer) {
        if line.fields.kind != WordKind::Reserved && self.unclaimed.len() < MAX_UNCLAIMED && !self.options.is_text {
            self.unclaimed.intern(&line.text[line.fields.operation.clone()], || line.origin);
            // In `LOOP SHOW X`, with `SHOW` unknown, the operation may be the second word.
            let (second, rest) = line.text[line.fields.operands.clone()].split_once([' ', '\t']).unwrap_or_default();
            if line.fields.kind == WordKind::Unknown && !rest.trim_start().starts_with(',') && is_name(second) {
                self.unclaimed.intern(second, || line.origin);
            }
        }
        observer.line(line);
    }

    /// Starts the expansion of a call. `has_operands` is true of the statement before substitution.
    #[inline]
    pub(super) fn enter<O: Observer>(&mut self, callee: Callee, line: Line, has_operands: bool, observer: &mut O) {
        let definition = Rc::clone(&self.result.definitions[callee.definition as usize]);
        observer.line(Line { kind: LineKind::Call(definition.notation), ..line });
        let base = self.values.len();
        let is_ordinary = callee.markers.is_none() && !definition.is_broken && self.frames.len() < MAX_CALL_DEPTH;
        let is_plain = is_ordinary
            && bind_plain(&definition, &line.text[line.fields.operands.clone()], &mut self.values).is_some();
        if !is_plain && !self.fill_aptab(&definition, &callee, line, has_operands, base) {
            return;
        }
        if let Some(parameter) = definition.label_parameter().filter(|at| self.values[base + at] == Value::NULL) {
            self.values[base + parameter] = Value::Text(callee.label.into());
        }
        let label = (!callee.label.is_empty()).then(|| callee.label.into());
        self.push_frame(definition, line.origin, base, label, observer);
    }

    /// Puts the arguments of any call at `base`, or reports why they do not fit and returns false.
    #[inline(never)]
    fn fill_aptab(
        &mut self,
        definition: &Definition,
        callee: &Callee,
        line: Line,
        has_operands: bool,
        base: usize,
    ) -> bool {
        let Line { text, fields, origin, .. } = line;
        self.values.truncate(base);
        self.values.resize(base + definition.parameters.len(), Value::NULL);
        let aptab = &mut self.values[base..];
        let bound = match &callee.markers {
            _ if definition.is_broken => Err(None),
            _ if self.frames.len() >= MAX_CALL_DEPTH => Err(Some(endless_recursion(definition))),
            Some(markers) => {
                aptab.iter_mut().zip(markers).for_each(|(value, marker)| *value = Value::Text((*marker).into()));
                Ok(None)
            }
            None => {
                let is_null_argument = has_operands && fields.operands.is_empty();
                let operands = Operands { text, range: fields.operands.clone(), is_null_argument };
                bind(definition, operands, aptab, &mut self.scratch.2).map_err(Some)
            }
        };
        match bound {
            Ok(None) => {}
            Ok(Some(warning)) => self.report(warning, origin, text),
            Err(problem) => {
                self.values.truncate(base);
                self.excuse(callee.label);
                self.excuse(text);
                self.excuse_body(definition);
                problem.into_iter().for_each(|problem| self.report(problem, origin, text));
                return false;
            }
        }
        true
    }

    #[inline]
    fn push_frame<O: Observer>(
        &mut self,
        definition: Rc<Definition>,
        origin: Origin,
        base: usize,
        label: Option<Box<str>>,
        observer: &mut O,
    ) {
        let call = CallId::from_index(self.result.calls.len());
        let caller = origin.call.map(|caller| &self.result.calls[caller.index()]);
        let (outermost, depth) = caller.map_or((call, 1), |caller| (caller.outermost, caller.depth + 1));
        self.result.calls.push(Call { origin, outermost, definition: definition.index as u32, depth });
        if O::WANTS_EVENTS {
            observer.event(Event::Called { call, definition: &definition, arguments: &self.values[base..] });
        }
        self.values.resize(self.values.len() + definition.variables.len(), Value::Number(0));
        let frame_bytes = (self.values.len() - base) * size_of::<Value>();
        self.budget.spend_work(frame_bytes / 4);
        // Small frames are paid for by the limits on steps and on depth.
        self.budget.spend_bytes(frame_bytes.saturating_sub(1024) + definition.prototype.len().saturating_sub(1024));
        self.frames.push(Frame { definition, mec: 0, call: Some(call), values: base, loops: self.loops.len(), label });
    }

    /// Ends the innermost call or block. `origin` is its last row.
    #[inline]
    pub(super) fn leave<O: Observer>(&mut self, origin: Origin, observer: &mut O) {
        if self.frames.last().is_some_and(|frame| frame.label.is_some()) {
            self.place_label_alone(origin, observer);
        }
        let Some(frame) = self.frames.pop() else { return };
        if let (true, Some(call)) = (O::WANTS_EVENTS, frame.call) {
            let value = |(_, slot)| match slot {
                Slot::Local(index) => self.values[frame.values + index as usize].clone(),
                Slot::Shared(index) => self.shared.values[index as usize].clone(),
            };
            let variables: Vec<Value> = frame.definition.variables().map(value).collect();
            observer.event(Event::Returned { call, variables: &variables });
        }
        self.values.truncate(frame.values);
        self.loops.truncate(frame.loops);
    }

    /// Generates `LABEL EQU *` for a call's label that no statement can take.
    #[cold]
    pub(super) fn place_label_alone(&mut self, origin: Origin, observer: &mut impl Observer) {
        let Some(frame) = self.frames.last_mut() else { return };
        let Some(label) = frame.label.take() else { return };
        let kind = LineKind::Generated(frame.definition.notation);
        if frame.definition.uses_label {
            let message =
                format!("no generated statement took the label `{label}`, so it names the end of the expansion");
            let help = "put the label parameter on a statement that every call generates";
            let files = self.files;
            self.report(Problem::new(Code::MisplacedLabel, 0..0, message).help(help), origin, files.text(origin.line));
        }
        let (text, end) = (format!("{label} EQU *"), label.len());
        let (operation, operands, comment) = (end + 1..end + 4, end + 5..text.len(), text.len()..text.len());
        let fields = Fields { label: 0..end, has_colon: false, operation, kind: WordKind::Reserved, operands, comment };
        self.budget.spend_bytes(text.len());
        observer.line(Line { text: &text, fields: &fields, origin, kind });
    }

    /// After an error that leaves no way to go on, drops every expansion under way.
    #[cold]
    pub(super) fn abandon(&mut self, origin: Origin, observer: &mut impl Observer) {
        let files = self.files;
        self.excuse(files.text(self.root(origin)));
        while let Some(frame) = self.frames.last_mut() {
            frame.label = None;
            let definition = Rc::clone(&frame.definition);
            if !self.result.is_cut_short && !self.budget.is_spent() {
                self.excuse_body(&definition);
            }
            self.leave(origin, observer);
        }
    }
}

#[cold]
fn endless_recursion(definition: &Definition) -> Problem {
    let message = format!("calls of `{}` are nested deeper than the limit of 10,000", definition.name);
    Problem::new(Code::EndlessRecursion, 0..0, message).help(
        "end a recursion with `AIF` or `IF`; note that a macro named like a mnemonic replaces it in its own body too",
    )
}
