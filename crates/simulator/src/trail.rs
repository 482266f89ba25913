//! The last steps of a run, which a fault shows.

use crate::Step;

const STEPS_SHOWN: usize = 5;
const LENGTH: usize = STEPS_SHOWN.next_power_of_two();

/// What is known of step n, counted from 0, is kept at n modulo the length, together with n.
pub(crate) struct Trail {
    /// The fast loop notes only the addresses of its jumps. Its other steps can be worked out from those.
    jumps: [(u64, u32); LENGTH],
    records: [Option<(u64, Step)>; LENGTH],
}

impl Trail {
    pub(crate) fn new() -> Trail {
        // `u64::MAX` marks an empty place, since no run takes that many steps.
        Trail { jumps: [(u64::MAX, 0); LENGTH], records: [None; LENGTH] }
    }

    #[inline(always)]
    pub(crate) fn note_jump(&mut self, number: u64, address: u32) {
        self.jumps[place(number)] = (number, address);
    }

    pub(crate) fn note_step(&mut self, number: u64, step: Step) {
        self.records[place(number)] = Some((number, step));
    }

    /// The last of the `count` steps that led to `pc`, oldest first: each one's address, and its record if it has one.
    pub(crate) fn last_steps(&self, count: u64, pc: u32) -> Vec<(u32, Option<Step>)> {
        let mut steps = Vec::new();
        let mut address = pc;
        for number in (0..count).rev().take(STEPS_SHOWN) {
            let record = self.records[place(number)].filter(|(kept, _)| *kept == number).map(|(_, step)| step);
            address = match (record, self.jumps[place(number)]) {
                (Some(step), _) => step.address,
                (None, (kept, from)) if kept == number => from,
                (None, _) => address.saturating_sub(1),
            };
            steps.push((address, record));
        }
        steps.reverse();
        steps
    }
}

#[inline(always)]
fn place(number: u64) -> usize {
    number as usize % LENGTH
}
