//! What every check of a student's table is made of.
//!
//! Courses differ in how they count and which rows they keep. Each such *reading* of the table is
//! tried, and the one with the fewest findings is taken as the one that the student meant.

mod align;
mod findings;

pub use self::align::{Pairing, align};
pub use self::findings::{ABSENT, Cause, Finding, Findings, quoted, shown, spelt_count};
use crate::table::Phase;

/// A table that a student's version can be checked against.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ComparedTable {
    /// Its name on the command line.
    pub key: &'static str,
    pub aliases: &'static [&'static str],
    pub phase: Phase,
    /// Its name in a sentence.
    pub title: &'static str,
}

impl ComparedTable {
    pub const fn new(key: &'static str, phase: Phase, title: &'static str) -> ComparedTable {
        ComparedTable { key, aliases: &[], phase, title }
    }

    pub const fn also_called(self, aliases: &'static [&'static str]) -> ComparedTable {
        ComparedTable { aliases, ..self }
    }

    pub fn is_called(&self, name: &str) -> bool {
        self.aliases.iter().chain([&self.key]).any(|own| own.eq_ignore_ascii_case(name))
    }
}

/// The findings of the reading that fits best. The first wins a tie.
pub fn best(readings: impl IntoIterator<Item = Findings>) -> Findings {
    let mut best: Option<Findings> = None;
    for findings in readings {
        if findings.is_empty() {
            return findings;
        }
        best = best.filter(|best| best.score() <= findings.score()).or(Some(findings));
    }
    best.unwrap_or_default()
}

/// Every pairing of an item of `first` with one of `second`.
pub fn pairs<A: Clone, B: Clone>(
    first: impl IntoIterator<Item = A>,
    second: impl IntoIterator<Item = B> + Clone,
) -> impl Iterator<Item = (A, B)> {
    first.into_iter().flat_map(move |one| second.clone().into_iter().map(move |other| (one.clone(), other)))
}
