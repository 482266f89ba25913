//! Random choices that are the same on every computer.

use rand_core::Rng;
use rand_pcg::Pcg32;

/// PCG defines its numbers, but a library may change how it picks from a range, so that is done here.
pub(crate) struct Random(Pcg32);

impl Random {
    /// Each text gives other numbers for the same seed.
    pub(crate) fn new(seed: u64, text: impl Iterator<Item = u8>) -> Random {
        Random(Pcg32::new(seed, text.fold(0, |hash: u64, byte| hash.wrapping_mul(31).wrapping_add(byte.into()))))
    }

    /// One of so many choices, counted from 0.
    pub(crate) fn below(&mut self, count: usize) -> usize {
        ((u64::from(self.0.next_u32()) * count as u64) >> 32) as usize
    }

    pub(crate) fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).rev().for_each(|last| items.swap(last, self.below(last + 1)));
    }

    pub(crate) fn pick<T: Copy>(&mut self, choices: &[T]) -> Option<T> {
        choices.get(self.below(choices.len())).copied()
    }
}
