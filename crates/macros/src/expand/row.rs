//! The loop of the books' EXPAND: take the row that the MEC points at, and do what it says.

use std::rc::Rc;

use toolchain_source::Origin;

use super::Expander;
use super::evaluate::{Evaluator, Values};
use crate::definition::{Action, Definition, Row};
use crate::problem::Problem;
use crate::{Event, Observer};

/// The row being expanded.
#[derive(Clone, Copy)]
pub(super) struct Current<'a> {
    pub(super) definition: &'a Definition,
    pub(super) mec: usize,
    pub(super) row: &'a Row,
    pub(super) origin: Origin,
}

impl<'a> Expander<'a> {
    /// Expands the row that the innermost call has reached, and moves its MEC on.
    #[inline]
    pub(super) fn expand_row<O: Observer>(&mut self, observer: &mut O) {
        let Some(frame) = self.frames.last_mut() else { return };
        let (definition, mec) = (Rc::clone(&frame.definition), frame.mec);
        let Some(row) = definition.rows.get(mec) else {
            // A block of open code has no `MEND`.
            return self.leave(definition.header, observer);
        };
        frame.mec += 1;
        let current =
            Current { definition: &definition, mec, row, origin: Origin { line: row.line, call: frame.call } };
        if O::WANTS_EVENTS {
            observer.event(Event::Reading { origin: current.origin, row: current.origin.call.map(|_| mec) });
        }
        self.budget.spend_step();
        let done = if self.budget.is_spent() { Err(self.budget.problem()) } else { self.act(&current, observer) };
        if let Err(problem) = done {
            self.recover(problem, &current, observer);
        }
    }

    #[inline]
    fn act(&mut self, current: &Current, observer: &mut impl Observer) -> Result<(), Problem> {
        match &current.row.action {
            Action::Generate { template, has_operands } => self.generate(current, template, *has_operands, observer)?,
            Action::Inner { rows, .. } => {
                self.jump(current.mec + rows, None, &mut ());
                self.define_inner(current, *rows, observer)?;
            }
            Action::Set { target, value } => {
                let value = self.evaluate(current, |evaluator| evaluator.value(value))?;
                self.assign(target, value, observer);
            }
            Action::Aif { condition, then, otherwise } => {
                let symbol = if self.test(current, condition, observer)? { Some(then) } else { otherwise.as_ref() };
                symbol.into_iter().try_for_each(|symbol| self.go(current, *symbol, observer))?;
            }
            Action::Ago(symbol) => self.go(current, *symbol, observer)?,
            Action::JumpUnless { condition, to } => {
                if !self.test(current, condition, observer)? {
                    self.jump(*to, None, observer);
                }
            }
            Action::Jump { to } => {
                self.check_progress(current, *to)?;
                self.jump(*to, None, observer);
            }
            Action::Rept { count, end } => self.start_rept(current, count, *end, observer)?,
            Action::Irp { list, end, .. } => self.start_irp(current, list, *end, observer)?,
            Action::Endm { start } => self.end_round(current, *start, observer),
            Action::Mnote(message) => {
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
    pub(super) fn evaluate<T>(&mut self, current: &Current, task: impl FnOnce(&mut Evaluator<'_, 'a>) -> T) -> T {
        self.buffers.stack.clear();
        let mut evaluator = Evaluator {
            values: Values {
                locals: &self.values[self.frames.last().map_or(0, |frame| frame.values_start)..],
                shared: &self.shared.values,
            },
            call: current.origin.call,
            attributes: &self.attributes,
            vocabulary: &self.vocabulary,
            stack: &mut self.buffers.stack,
            warnings: Vec::new(),
            work: 0,
        };
        let result = task(&mut evaluator);
        let Evaluator { warnings, work, .. } = evaluator;
        self.budget.spend_work(work);
        if !warnings.is_empty() {
            self.report_warnings(warnings, current);
        }
        result
    }
}
