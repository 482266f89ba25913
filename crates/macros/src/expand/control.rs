//! The statements that steer an expansion: `SET`, tests, jumps and loops.

use toolchain_source::Code;

use super::row::Current;
use super::{Expander, Loop};
use crate::definition::{Action, Definition, Expression, Slot, Target, Template};
use crate::problem::Problem;
use crate::value::items;
use crate::{Event, Observer, Value};

impl Expander<'_> {
    #[inline]
    pub(super) fn assign<O: Observer>(&mut self, target: &Target, value: Value, observer: &mut O) {
        if O::WANTS_EVENTS {
            observer.event(Event::Assigned { name: &target.name, slot: target.slot, value: &value });
        }
        let place = match target.slot {
            Slot::Local(index) => {
                &mut self.values[self.frames.last().map_or(0, |frame| frame.values_start) + index as usize]
            }
            Slot::Shared(index) => &mut self.shared.values[index as usize],
        };
        self.budget.spend_bytes(value.text_length().saturating_sub(place.text_length()));
        *place = value;
    }

    #[inline]
    pub(super) fn test<O: Observer>(
        &mut self,
        current: &Current,
        condition: &Expression,
        observer: &mut O,
    ) -> Result<bool, Problem> {
        let holds = self.evaluate(current, |evaluator| evaluator.value(condition))?.holds();
        if O::WANTS_EVENTS {
            observer.event(Event::Tested { statement: &self.with_values(current, condition), holds });
        }
        Ok(holds)
    }

    /// Jumps to a sequencing symbol, leaving the loops that it is outside of.
    #[inline]
    pub(super) fn go(&mut self, current: &Current, symbol: usize, observer: &mut impl Observer) -> Result<(), Problem> {
        let Some(to) = current.definition.sequencing[symbol] else { return Ok(()) };
        self.check_progress(current, to)?;
        while self.own_loop().is_some_and(|active| to <= active.start || to > active.end) {
            self.loops.pop();
        }
        self.jump(to, Some(current.definition.sequencing.name(symbol)), observer);
        Ok(())
    }

    #[inline]
    pub(super) fn jump<O: Observer>(&mut self, row: usize, symbol: Option<&str>, observer: &mut O) {
        if let Some(frame) = self.frames.last_mut() {
            frame.mec = row;
        }
        if O::WANTS_EVENTS {
            observer.event(Event::Jumped { row, symbol });
        }
    }

    pub(super) fn start_rept(
        &mut self,
        current: &Current,
        count: &Expression,
        end: usize,
        observer: &mut impl Observer,
    ) -> Result<(), Problem> {
        let rounds = self.evaluate(current, |evaluator| evaluator.number(count))?;
        if rounds < 0 {
            let message = format!("`REPT` cannot repeat {rounds} times");
            return Err(Problem::new(Code::BadValue, count.range.clone(), message));
        }
        self.loops.push(Loop { start: current.mec, end, round: 0, rounds, items: Vec::new() });
        self.next_round(current.definition, observer);
        Ok(())
    }

    pub(super) fn start_irp(
        &mut self,
        current: &Current,
        list: &Template,
        end: usize,
        observer: &mut impl Observer,
    ) -> Result<(), Problem> {
        let items = items(&self.evaluate(current, |evaluator| evaluator.filled(list))?);
        // Only whole kibibytes are counted, so that a program can use any number of short lists.
        let bytes: usize = items.iter().map(|item| item.len() + size_of::<Value>()).sum();
        self.budget.spend_bytes(bytes - bytes % 1024);
        self.loops.push(Loop { start: current.mec, end, round: 0, rounds: items.len() as i64, items });
        self.next_round(current.definition, observer);
        Ok(())
    }

    /// Handles the `ENDM` of the loop that starts at the row `start`.
    pub(super) fn end_round(&mut self, current: &Current, start: usize, observer: &mut impl Observer) {
        // A jump into the middle of a block reaches its `ENDM` with no loop under way.
        if self.own_loop().is_some_and(|active| active.start == start) {
            self.next_round(current.definition, observer);
        }
    }

    /// The innermost loop of the innermost frame.
    #[inline]
    fn own_loop(&self) -> Option<&Loop> {
        self.loops[self.frames.last()?.loops_start..].last()
    }

    fn next_round<O: Observer>(&mut self, definition: &Definition, observer: &mut O) {
        let Some(active) = self.loops.last_mut() else { return };
        let Loop { start, end, round, rounds, .. } = *active;
        if round == rounds {
            self.loops.pop();
            return self.jump(end + 1, None, observer);
        }
        active.round += 1;
        if let Action::Irp { target, .. } = &definition.rows[start].action {
            let item = std::mem::take(&mut active.items[round as usize]);
            self.assign(target, Value::Text(item), observer);
        }
        if O::WANTS_EVENTS {
            observer.event(Event::Repeating { round: round + 1, rounds });
        }
        self.jump(start + 1, None, &mut ());
    }
}
