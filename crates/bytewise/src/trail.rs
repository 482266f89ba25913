//! The last steps of a run.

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

    /// Oldest first, for a run that has taken so many steps.
    pub fn addresses(&self, steps: u64) -> Vec<u32> {
        (steps.saturating_sub(Trail::LENGTH as u64)..steps).map(|step| self.0[step as usize % Trail::LENGTH]).collect()
    }
}
