//! The last steps of a run.

use std::ops::Range;

use toolchain_source::Diagnostic;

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

/// Adds the last few steps to the message about a fault. `line_for` gives the text for the step at an address.
pub fn with_last_steps(fault: Diagnostic, addresses: &[u32], line_for: impl Fn(u32) -> String) -> Diagnostic {
    const STEPS_SHOWN: usize = 5;
    let last = &addresses[addresses.len().saturating_sub(STEPS_SHOWN)..];
    let lines: String = last.iter().map(|address| format!("\n{}", line_for(*address))).collect();
    if last.is_empty() { fault } else { fault.note(format!("the last steps were:{lines}")) }
}
