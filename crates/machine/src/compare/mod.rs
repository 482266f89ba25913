//! What every check of a student's table is made of.
//!
//! Courses differ in how they count and which rows they keep. Each such *reading* of the table is
//! tried, and the one with the fewest findings is taken as the one that the student meant.

mod align;
mod findings;

pub use self::align::{Pairing, align, alignments};
pub use self::findings::{ABSENT, Cause, Finding, Findings, ListedFinding, quoted, shown, spelt_count};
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

/// As [`best`], for tables of about `rows` rows. Of a long table only the first readings are tried, to bound the time.
pub fn best_of_first(rows: usize, readings: impl IntoIterator<Item = Findings>) -> Findings {
    const ROWS_IN_ALL: usize = 400_000;
    const FEWEST_READINGS: usize = 8;
    best(readings.into_iter().take((ROWS_IN_ALL / rows.max(1)).max(FEWEST_READINGS)))
}

/// Every pairing of an item of `first` with one of `second`.
pub fn pairs<A: Clone, B: Clone>(
    first: impl IntoIterator<Item = A>,
    second: impl IntoIterator<Item = B> + Clone,
) -> impl Iterator<Item = (A, B)> {
    first.into_iter().flat_map(move |one| second.clone().into_iter().map(move |other| (one.clone(), other)))
}

/// The clauses whose conditions are true, for [`Findings::assuming`].
pub fn holding<const COUNT: usize>(clauses: [(bool, &'static str); COUNT]) -> impl Iterator<Item = &'static str> {
    clauses.into_iter().filter_map(|(holds, clause)| holds.then_some(clause))
}
