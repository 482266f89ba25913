//! Expanding one row of the MDT.

use std::rc::Rc;

use toolchain_lexer::{Fields, WordKind, is_name, name_length, same_name};
use toolchain_source::{Code, Origin};

use super::evaluate::{Evaluator, Keywords, Values};
use super::{Expander, Loop};
use crate::compile::{Expression, Template};
use crate::definition::{Action, Definition, Reference, Row, Slot, Target};
use crate::problem::Problem;
use crate::value::items;
use crate::{Event, Line, LineKind, Observer, Value};

/// The row being expanded.
#[derive(Clone, Copy)]
pub(super) struct Current<'a> {
    pub(super) definition: &'a Definition,
    pub(super) mec: usize,
    pub(super) row: &'a Row,
    pub(super) origin: Origin,
}

impl<'a> Expander<'a> {
    #[inline(never)]
    pub(super) fn expand_row<O: Observer>(&mut self, observer: &mut O) {
        let Some(frame) = self.frames.last_mut() else { return };
        let (definition, mec) = (Rc::clone(&frame.definition), frame.mec);
        let Some(row) = definition.rows.get(mec) else {
            // A block of open code has no `MEND`.
            return self.leave(definition.header, observer);
        };
        frame.mec += 1;
        let origin = Origin { line: row.line, call: frame.call };
        if O::WANTS_EVENTS {
            observer.event(Event::Reading { origin, row: origin.call.map(|_| mec) });
        }
        self.budget.spend_step();
        let done = match self.budget.is_spent() {
            true => Err(self.budget.problem()),
            false => self.act(Current { definition: &definition, mec, row, origin }, observer),
        };
        if let Err(problem) = done {
            let is_only_this_line =
                problem.code() == Code::UnknownName && matches!(row.action, Action::Generate { .. });
            self.report(problem, origin, &row.text);
            if !is_only_this_line {
                return self.abandon(origin, observer);
            }
            let files = self.files;
            self.excuse(&row.text);
            self.excuse(files.text(self.root(origin)));
        }
    }

    #[inline]
    fn act<O: Observer>(&mut self, current: Current, observer: &mut O) -> Result<(), Problem> {
        match &current.row.action {
            Action::Generate { template, has_operands, .. } => {
                let mut text = std::mem::take(&mut self.scratch.0);
                let generated = self.generate(current, template, *has_operands, &mut text, observer);
                self.scratch.0 = text;
                generated?;
            }
            Action::Inner { rows, .. } => {
                self.jump(current.mec + rows, None, &mut ());
                self.define_inner(current, *rows, observer)?;
            }
            Action::Set { target, value } => {
                let value = self.evaluate(current, |evaluator| evaluator.value(value))?;
                self.assign(target, value, observer);
            }
            Action::Branch { condition, then, otherwise } => {
                let symbol = if self.test(current, condition, observer)? { Some(then) } else { otherwise.as_ref() };
                symbol.into_iter().for_each(|symbol| self.go(current, *symbol, observer));
            }
            Action::Go(symbol) => self.go(current, *symbol, observer),
            Action::Unless { condition, to } => {
                if !self.test(current, condition, observer)? {
                    self.jump(*to, None, observer);
                }
            }
            Action::Jump { to } => self.jump(*to, None, observer),
            Action::Repeat { count, end } => {
                let rounds = self.evaluate(current, |evaluator| evaluator.number(count))?;
                if rounds < 0 {
                    let message = format!("`REPT` cannot repeat {rounds} times");
                    return Err(Problem::new(Code::BadValue, count.range.clone(), message));
                }
                self.loops.push(Loop { start: current.mec, end: *end, round: 0, rounds, items: Vec::new() });
                self.next_round(current.definition, observer);
            }
            Action::Iterate { list, end, .. } => {
                let items = items(&self.evaluate(current, |evaluator| evaluator.filled(list))?);
                self.budget
                    .spend_bytes(items.iter().map(|item| item.len() + size_of::<Value>()).sum::<usize>() / 1024 * 1024);
                self.loops.push(Loop { start: current.mec, end: *end, round: 0, rounds: items.len() as i64, items });
                self.next_round(current.definition, observer);
            }
            // A jump into the middle of a block reaches its `ENDM` with no loop under way.
            Action::Again { start } if self.own_loop().is_none_or(|active| active.start != *start) => {}
            Action::Again { .. } => self.next_round(current.definition, observer),
            Action::Note(message) => {
                let message = self.evaluate(current, |evaluator| evaluator.filled(message))?;
                self.report_note(current, &message);
            }
            Action::Declare | Action::Nothing => {}
            Action::Return => self.leave(current.origin, observer),
        }
        Ok(())
    }

    /// Runs `task` on the values of the innermost frame.
    #[inline]
    pub(super) fn evaluate<T>(&mut self, current: Current, task: impl FnOnce(&mut Evaluator<'_, 'a>) -> T) -> T {
        self.scratch.1.clear();
        let mut evaluator = Evaluator {
            values: Values {
                locals: &self.values[self.frames.last().map_or(0, |frame| frame.values)..],
                shared: &self.shared.values,
            },
            call: current.origin.call,
            attributes: &self.attributes,
            vocabulary: &self.vocabulary,
            stack: &mut self.scratch.1,
            warnings: Vec::new(),
            work: 0,
        };
        let result = task(&mut evaluator);
        let Evaluator { warnings, work, .. } = evaluator;
        self.budget.spend_work(work);
        for warning in warnings {
            self.report(warning, current.origin, &current.row.text);
        }
        result
    }

    #[inline]
    fn generate(
        &mut self,
        current: Current,
        template: &Template,
        has_operands: bool,
        text: &mut String,
        observer: &mut impl Observer,
    ) -> Result<(), Problem> {
        let Current { definition, origin, row, .. } = current;
        text.clear();
        self.evaluate(current, |evaluator| evaluator.fill(template, Keywords::Keep, text))?;
        let mut fields = self.vocabulary.split(text, definition.is_indented);
        let named = self.vocabulary.callee(text, &fields);
        if template.has_keywords {
            let callee = named.map(|index| Rc::clone(&self.result.definitions[index as usize]));
            text.clear();
            self.evaluate(current, |evaluator| evaluator.fill(template, Keywords::Of(callee.as_deref()), text))?;
            fields = self.vocabulary.split(text, definition.is_indented);
        }
        self.budget.spend_bytes(text.len() + 1);
        let kind = match origin.call {
            Some(_) if !fields.is_statement() && !self.options.is_text => return Ok(()),
            None if !self.is_in_open_loop(current) && **text == *row.text => LineKind::Typed,
            None if !self.is_in_open_loop(current) || !fields.is_statement() => LineKind::Substituted,
            _ => LineKind::Generated(definition.notation),
        };
        if self.frames.last().is_some_and(|frame| frame.label.is_some()) {
            self.place_label(current, text, &mut fields, named, observer);
        }
        let line = Line { text, fields: &fields, origin, kind };
        match self.callee(text, &fields, named) {
            Some(callee) => self.enter(callee, line, has_operands, observer),
            None => self.emit(line, observer),
        }
        Ok(())
    }

    fn is_in_open_loop(&self, current: Current) -> bool {
        !self.loops.is_empty() || current.definition.has_while
    }

    /// Puts the label of the call on a generated statement, or on a line of its own before it.
    #[cold]
    fn place_label(
        &mut self,
        current: Current,
        text: &mut String,
        fields: &mut Fields,
        named: Option<u32>,
        observer: &mut impl Observer,
    ) {
        let callee = self.callee(text, fields, named);
        // In `&NAME DW 25` the first word is very likely a label, and two on one line would be wrong.
        let may_have_own = fields.kind == WordKind::Unknown
            && current.row.text.starts_with('&')
            && text[fields.operands.clone()].split_once([' ', '\t']).is_some_and(|(second, _)| is_name(second));
        let has_own = callee.map_or(may_have_own || !fields.label.is_empty(), |callee| !callee.label.is_empty());
        let Some(frame) = self.frames.last_mut() else { return };
        let Some(label) = frame.label.clone() else { return };
        if current.definition.uses_label {
            // It stays pending until it is generated, so that a jump past `&LAB` cannot lose it.
            let parameter = current.definition.label_parameter().map(Reference::Parameter);
            let is_mentioned = current.row.references.iter().any(|(_, reference)| Some(*reference) == parameter);
            let first = text.trim_start();
            let is_passed_on = is_mentioned && named.is_some();
            frame.label.take_if(|label| is_passed_on || same_name(&first[..name_length(first)], label));
            return;
        }
        if has_own {
            return self.place_label_alone(current.origin, observer);
        }
        frame.label = None;
        // Without a colon, a label that is also an operation would be read as one.
        let is_word = self.vocabulary.word(&label).kind == WordKind::Unreserved && fields.kind != WordKind::Reserved;
        let start = fields.operation.start - usize::from(text[..fields.operation.start].ends_with('+'));
        let prefix = format!("{label}{}", if is_word { ": " } else { " " });
        text.replace_range(..start, &prefix);
        for range in [&mut fields.operation, &mut fields.operands, &mut fields.comment] {
            *range = range.start - start + prefix.len()..range.end - start + prefix.len();
        }
        (fields.label, fields.has_colon) = (0..label.len(), is_word);
    }

    #[inline]
    fn assign<O: Observer>(&mut self, target: &Target, value: Value, observer: &mut O) {
        if O::WANTS_EVENTS {
            observer.event(Event::Assigned { name: &target.name, slot: target.slot, value: &value });
        }
        let place = match target.slot {
            Slot::Local(index) => &mut self.values[self.frames.last().map_or(0, |frame| frame.values) + index as usize],
            Slot::Shared(index) => &mut self.shared.values[index as usize],
        };
        self.budget.spend_bytes(value.text_length().saturating_sub(place.text_length()));
        *place = value;
    }

    #[inline]
    fn test<O: Observer>(
        &mut self,
        current: Current,
        condition: &Expression,
        observer: &mut O,
    ) -> Result<bool, Problem> {
        let holds = self.evaluate(current, |evaluator| evaluator.value(condition))?.holds();
        if O::WANTS_EVENTS {
            let Current { row, definition, .. } = current;
            let keyword = row.text[..condition.range.start].split_whitespace().next_back().unwrap_or_default();
            let open_variables = std::mem::take(&mut self.open_variables);
            let variables = if current.origin.call.is_some() { &definition.variables } else { &open_variables };
            let values = self.evaluate(current, |evaluator| {
                row.part_spelt(condition.range.clone(), |reference| {
                    let value = match reference {
                        Reference::Parameter(index) => evaluator.values.load(Slot::Local(index as u32)),
                        Reference::Variable(index) => evaluator.values.load(variables[index].slot),
                        Reference::Sequencing(_) => return None,
                    };
                    Some(if *value == Value::NULL { "null".to_string() } else { value.to_string() })
                })
            });
            self.open_variables = open_variables;
            observer.event(Event::Tested { statement: &format!("{keyword} {values}"), holds });
        }
        Ok(holds)
    }

    /// Jumps to a sequencing symbol, leaving the loops that it is outside of.
    #[inline]
    fn go(&mut self, current: Current, symbol: usize, observer: &mut impl Observer) {
        let Some(to) = current.definition.sequencing[symbol] else { return };
        while self.own_loop().is_some_and(|active| to <= active.start || to > active.end) {
            self.loops.pop();
        }
        self.jump(to, Some(current.definition.sequencing.name(symbol)), observer);
    }

    #[inline]
    fn jump<O: Observer>(&mut self, row: usize, symbol: Option<&str>, observer: &mut O) {
        if let Some(frame) = self.frames.last_mut() {
            frame.mec = row;
        }
        if O::WANTS_EVENTS {
            observer.event(Event::Jumped { row, symbol });
        }
    }

    /// The innermost loop of the innermost frame.
    #[inline]
    fn own_loop(&self) -> Option<&Loop> {
        self.loops[self.frames.last()?.loops..].last()
    }

    fn next_round<O: Observer>(&mut self, definition: &Definition, observer: &mut O) {
        let Some(active) = self.loops.last_mut() else { return };
        let Loop { start, end, round, rounds, .. } = *active;
        if round == rounds {
            self.loops.pop();
            return self.jump(end + 1, None, observer);
        }
        active.round += 1;
        if let Action::Iterate { target, .. } = &definition.rows[start].action {
            let item = std::mem::take(&mut active.items[round as usize]);
            self.assign(target, Value::Text(item), observer);
        }
        if O::WANTS_EVENTS {
            observer.event(Event::Repeating { round: round + 1, rounds });
        }
        self.jump(start + 1, None, &mut ());
    }

    /// An `MNOTE` is the macro's own complaint, so it is reported at the call.
    #[cold]
    fn report_note(&mut self, current: Current, message: &str) {
        let origin = current.origin.call.map_or(current.origin, |call| self.result.calls[call.index()].origin);
        let files = self.files;
        let text = files.text(origin.line);
        self.excuse(text);
        self.excuse_body(current.definition);
        self.budget.spend_work(4096);
        self.push(Problem::new(Code::Mnote, 0..0, message).at(origin, text));
    }
}
