//! Running a program to its end.

use std::collections::{HashMap, HashSet};
use std::ops::{ControlFlow, RangeInclusive};

use crate::decode::Decoded;
use crate::trail::Trail;
use crate::{Fault, InputError, Location, Machine, Step};

pub const DEFAULT_MAX_STEPS: u64 = 100_000_000;
/// A short run is stepped throughout, so that a fault can show the values of its last steps.
const STEPS_BEFORE_DECODING: u64 = 500;
/// So many steps before the limit are watched, to find the loop.
const STEPS_WATCHED_FOR_A_LOOP: u64 = 20_000;

/// The world outside the machine.
pub trait Console {
    fn read(&mut self, target: Location) -> Result<i64, InputError>;

    /// Breaks to end the run.
    fn print(&mut self, value: i64) -> ControlFlow<()>;

    /// An instruction has read an unwritten word for the first time.
    fn warn(&mut self, _step: &Step) {}

    /// Whether to call [`Console::stepped`], which makes the run several times slower.
    fn wants_steps(&self) -> bool {
        false
    }

    fn stepped(&mut self, _step: &Step) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    Stopped,
    /// With the addresses of the steps before it, oldest first, and their records where those were made.
    Faulted(Fault, Vec<(u32, Option<Step>)>),
    /// With the addresses of the loop that it was in, if it was in one.
    StepLimit(Option<RangeInclusive<u32>>),
    /// The console ended it.
    Interrupted,
}

impl Machine<'_> {
    /// Runs until the program ends or has taken `max_steps` steps; 0 is no limit.
    pub fn run(&mut self, max_steps: u64, console: &mut impl Console) -> Outcome {
        let limit = if max_steps == 0 { u64::MAX } else { max_steps };
        let watch_from = limit.saturating_sub(STEPS_WATCHED_FOR_A_LOOP);
        let fast_steps = if console.wants_steps() { 0..0 } else { STEPS_BEFORE_DECODING..watch_from };
        let mut decoded = Decoded::default();
        // Each instruction gives its warning only once.
        let mut has_warned = HashSet::new();
        let mut trail = Trail::new();
        let mut jumps_back: HashMap<(u32, u32), u32> = HashMap::new();

        while !self.has_stopped {
            let is_fast = fast_steps.contains(&self.steps);
            if is_fast {
                self.run_decoded(&decoded, watch_from, &mut trail);
            }
            let number = self.steps;
            if number >= limit {
                return Outcome::StepLimit(outermost_loop(jumps_back));
            }
            let step = match self.step(|target| console.read(target)) {
                Ok(step) => step,
                Err(fault) => return Outcome::Faulted(fault, trail.last_steps(number, self.pc)),
            };
            trail.note_step(number, step);
            if is_fast {
                decoded.update(self, &step);
            }
            if number >= watch_from && step.has_jumped && step.target <= step.address {
                *jumps_back.entry((step.target, step.address)).or_default() += 1;
            }
            if step.read_unwritten && has_warned.insert(step.address) {
                console.warn(&step);
            }
            if console.wants_steps() && console.stepped(&step).is_break()
                || step.printed().is_some_and(|value| console.print(value).is_break())
            {
                return Outcome::Interrupted;
            }
        }
        Outcome::Stopped
    }
}

/// The widest of the backward jumps, preferring those that were taken more than once.
fn outermost_loop(jumps_back: HashMap<(u32, u32), u32>) -> Option<RangeInclusive<u32>> {
    let widest = jumps_back.into_iter().max_by_key(|((first, last), count)| (*count > 1, last - first, *last));
    widest.map(|((first, last), _)| first..=last)
}
