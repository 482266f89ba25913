//! The limits that make every expansion end, in bounded memory.

use toolchain_source::{Advice, Code, Control};

use crate::problem::Problem;

const MAX_BYTES: usize = 256 << 20;
/// A long row takes longer than a short one, so each this many bytes that it handles count as one more step.
const BYTES_PER_STEP: u64 = 128;

pub(super) struct Budget {
    max_steps: u64,
    steps: u64,
    /// Generated text, and the memory of the tables and values that stand for text.
    bytes: usize,
}

impl Budget {
    pub(super) fn new(max_steps: u64) -> Budget {
        Budget { max_steps: if max_steps == 0 { u64::MAX } else { max_steps }, steps: 0, bytes: 0 }
    }

    #[inline]
    pub(super) fn spend_step(&mut self) {
        self.steps += 1;
    }

    #[inline]
    pub(super) fn spend_work(&mut self, bytes: usize) {
        self.steps += bytes as u64 / BYTES_PER_STEP;
    }

    #[inline]
    pub(super) fn spend_bytes(&mut self, bytes: usize) {
        self.bytes += bytes;
    }

    pub(super) fn bytes_left(&self) -> usize {
        (MAX_BYTES + 1).saturating_sub(self.bytes)
    }

    #[inline]
    pub(super) fn is_spent(&self) -> bool {
        self.steps > self.max_steps || self.bytes > MAX_BYTES
    }

    pub(super) fn step_limit(&self) -> String {
        if self.max_steps == u64::MAX {
            "any limit".to_string()
        } else {
            format!("the limit of {} steps", self.max_steps)
        }
    }

    #[cold]
    pub(super) fn problem(&self) -> Problem {
        if self.bytes > MAX_BYTES {
            return Problem::new(Code::PastLimit, 0..0, "the generated text is past the limit of 256 MiB")
                .help("look for a loop or a recursion that never ends");
        }
        let message = format!("the expansion is past {}", self.step_limit());
        Problem::new(Code::EndlessExpansion, 0..0, message).help(Advice::naming(
            "check that the condition of this loop can become false, or raise the limit with {}",
            [Control::NewExpansionLimit],
        ))
    }
}
