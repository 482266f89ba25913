//! The start and the end of the books' EXPAND: recognising a call, entering the macro and leaving it.

use std::rc::Rc;

use compact_str::CompactString;
use toolchain_lexer::{Fields, WordKind, is_name, name_length, skip_margin};
use toolchain_source::{Call, CallId, Code, Origin};

use super::arguments::{Operands, bind};
use super::{Expander, Frame};
use crate::definition::{Definition, Notation, Slot};
use crate::problem::Problem;
use crate::{Event, Line, LineKind, Observer, Value};

const MAX_CALL_DEPTH: usize = 10_000;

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
        // Matching a byte takes a few times as long as copying one, which is the budget's unit of work.
        self.budget.spend_work(4 * work);
        callee
    }

    /// EXPAND: fills APTAB and points a new MEC at the first row, which the next step takes.
    /// `has_operands` tells whether the statement had any before its values were put in.
    #[inline]
    pub(super) fn expand_call<O: Observer>(
        &mut self,
        callee: Callee,
        line: Line,
        has_operands: bool,
        observer: &mut O,
    ) {
        let definition = Rc::clone(&self.result.definitions[callee.definition as usize]);
        observer.line(Line { kind: LineKind::Call(definition.notation), ..line });
        let base = self.values.len();
        if let Err(problem) = self.fill_aptab(&definition, &callee, line, has_operands) {
            self.values.truncate(base);
            self.note_lost_names(callee.label);
            self.note_lost_names(line.text);
            self.note_lost_labels(&definition);
            return match problem {
                Some(problem) => self.report(problem, line.origin, line.text),
                None => self.tell(|expander| expander.refusal(&definition, line.origin)),
            };
        }
        if let Some(parameter) = definition.label_parameter().filter(|at| self.values[base + at] == Value::NULL) {
            self.values[base + parameter] = Value::Text(callee.label.into());
        }
        let label = (!callee.label.is_empty()).then(|| callee.label.into());
        self.push_frame(definition, line.origin, base, label, observer);
    }

    /// Adds a value for each parameter to `values`. The error is `None` if the macro's definition has a mistake,
    /// because that has been reported already.
    #[inline]
    fn fill_aptab(
        &mut self,
        definition: &Definition,
        callee: &Callee,
        line: Line,
        has_operands: bool,
    ) -> Result<(), Option<Problem>> {
        if definition.is_broken {
            return Err(None);
        }
        if self.frames.len() >= MAX_CALL_DEPTH {
            return Err(Some(endless_recursion(definition)));
        }
        let base = self.values.len();
        self.values.resize_with(base + definition.parameters.len(), || Value::NULL);
        let aptab = &mut self.values[base..];
        if let Some(markers) = &callee.markers {
            aptab.iter_mut().zip(markers).for_each(|(value, marker)| *value = Value::Text((*marker).into()));
            return Ok(());
        }
        let Line { text, fields, origin, .. } = line;
        let mut operands = Operands {
            text,
            range: fields.operands.clone(),
            is_null_argument: has_operands && fields.operands.is_empty(),
        };
        // In Beck's notation a blank ends the arguments on any machine, and `bind` sees to that.
        let may_have_remark = self.has_remarks_after_calls && definition.notation != Notation::Beck;
        let doubt = if may_have_remark { operands.drop_remark(definition) } else { None };
        if let Some(warning) = bind(definition, operands, aptab, &mut self.buffers.is_given)?.or(doubt) {
            self.report(warning, origin, text);
        }
        Ok(())
    }

    #[inline]
    fn push_frame<O: Observer>(
        &mut self,
        definition: Rc<Definition>,
        origin: Origin,
        base: usize,
        label: Option<CompactString>,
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
        // Setting up a frame takes less time for each byte than generating text does.
        self.budget.spend_work(frame_bytes / 4);
        // The limit on depth already bounds the memory of small frames, so only what passes a kibibyte is counted.
        self.budget.spend_bytes(frame_bytes.saturating_sub(1024) + definition.prototype.len().saturating_sub(1024));
        self.frames.push(Frame {
            definition,
            mec: 0,
            call: Some(call),
            values_start: base,
            loops_start: self.loops.len(),
            label,
            jumps_back: 0,
            snapshot: None,
        });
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
                Slot::Local(index) => self.values[frame.values_start + index as usize].clone(),
                Slot::Shared(index) => self.shared.values[index as usize].clone(),
            };
            let variables: Vec<Value> = frame.definition.variables().map(value).collect();
            observer.event(Event::Returned { call, variables: &variables });
        }
        self.values.truncate(frame.values_start);
        self.loops.truncate(frame.loops_start);
    }
}

#[cold]
fn endless_recursion(definition: &Definition) -> Problem {
    let message = format!("calls of `{}` are nested deeper than the limit of 10,000", definition.name);
    Problem::new(Code::EndlessRecursion, 0..0, message).help(
        "end a recursion with `AIF` or `IF`; note that a macro named like a mnemonic replaces it in its own body too",
    )
}
