//! The last steps of a run.

use std::ops::Range;

/// The addresses of the last steps of a run, for the message about a fault or an endless loop.
pub struct Trail([u32; Trail::LENGTH]);

impl Default for Trail {
    fn default() -> Trail {
        Trail([0; Trail::LENGTH])
    }
}

impl Trail {
    const LENGTH: usize = 1024;

    #[inline]
    pub fn note(&mut self, step: u64, address: u32) {
        self.0[step as usize % Trail::LENGTH] = address;
    }

    /// The slots for as many of these steps as lie side by side, for a caller that notes them itself.
    pub fn room(&mut self, steps: Range<u64>) -> &mut [u32] {
        let rest = &mut self.0[(steps.start % Trail::LENGTH as u64) as usize..];
        let count = (rest.len() as u64).min(steps.end - steps.start);
        &mut rest[..count as usize]
    }

    /// Oldest first, for a run that has taken so many steps.
    pub fn addresses(&self, steps: u64) -> Vec<u32> {
        (steps.saturating_sub(Trail::LENGTH as u64)..steps).map(|step| self.0[step as usize % Trail::LENGTH]).collect()
    }
}
