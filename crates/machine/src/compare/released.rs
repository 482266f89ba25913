//! Items that a release exported and that nothing here uses. They stay so that its users' code still builds.

#![allow(deprecated)]

use std::hash::Hash;

use toolchain_marking::{NO_ROW, Presence, Reading, Spec, Wanted, mark, pair_in_order};
use toolchain_sheets::Sheet;
use toolchain_source::{Diagnostics, FileId, Files, Span};

use super::{Finding, Findings};

#[deprecated = "describe the table as a `toolchain_marking::Spec`"]
pub const ABSENT: &str = NO_ROW;

/// What the released `compare` of a program gives, from the spec of its table.
pub fn findings_in<'a>(
    files: &Files,
    mine: FileId,
    spec: impl Fn(&Reading) -> Option<Spec<'a>> + 'a,
) -> Option<(Findings, Diagnostics)> {
    spec(&Reading::default())?;
    let sheet = match Sheet::read(files, mine) {
        Ok(sheet) => sheet,
        Err(error) => return Some((Findings::default(), (*error).into())),
    };
    let marked = mark(&[Wanted::new("", Default::default(), Presence::Always, spec)], &[sheet]).pop()??;
    Some((Findings::of(&marked, files), Diagnostics::default()))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[deprecated = "describe the table as a `toolchain_marking::Spec`"]
pub enum Pairing {
    Both {
        mine: usize,
        right: usize,
    },
    Missing {
        right: usize,
    },
    /// `before` is the right row that comes next.
    Extra {
        mine: usize,
        before: usize,
    },
}

/// Pairs rows with equal keys, and between those pairs the others in order.
#[deprecated = "describe the table as a `toolchain_marking::Spec`"]
pub fn align<Key: Ord + Hash>(mine: &[Key], right: &[Key]) -> Vec<Pairing> {
    let rows =
        pair_in_order(mine.len(), right.len(), |_| false, |line, row| 100 * usize::from(mine[line] == right[row]));
    let (mut pairings, mut next) = (Vec::new(), 0);
    for (mine, row) in rows.into_iter().enumerate() {
        pairings.extend((next..row.unwrap_or(next)).map(|right| Pairing::Missing { right }));
        pairings.push(row.map_or(Pairing::Extra { mine, before: next }, |right| Pairing::Both { mine, right }));
        next = row.map_or(next, |row| row + 1);
    }
    pairings.into_iter().chain((next..right.len()).map(|right| Pairing::Missing { right })).collect()
}

/// The ways to pair two tables: by what the rows say, by their addresses if they have any, and one by one.
#[deprecated = "describe the table as a `toolchain_marking::Spec`"]
pub fn alignments<Key: Ord + Hash, Address: Ord + Hash>(
    keys: [&[Key]; 2],
    addresses: Option<[&[Address]; 2]>,
) -> Vec<Vec<Pairing>> {
    let one_by_one = (0..keys[0].len()).map(|row| Pairing::Both { mine: row, right: row }).collect();
    let mut ways = vec![align(keys[0], keys[1])];
    let by_address = addresses.map(|[mine, right]| align(mine, right));
    for way in by_address.into_iter().chain((keys[0].len() == keys[1].len()).then_some(one_by_one)) {
        if !ways.contains(&way) {
            ways.push(way);
        }
    }
    ways
}

impl Findings {
    /// An index column may count from 0 or 1, and its rows be in any order, but it has no gap or repeat.
    pub fn check_indices(&mut self, indices: impl Iterator<Item = (Option<i64>, Span)>) {
        let mut indices: Vec<(i64, Span)> = indices.filter_map(|(index, line)| Some((index?, line))).collect();
        indices.sort_unstable();
        let first = indices.first().map_or(0, |(first, _)| i64::from(*first != 0));
        if let Some(((mine, line), right)) = indices.into_iter().zip(first..).find(|((mine, _), right)| mine != right) {
            self.add(None, || Finding {
                subject: "the index column".to_string(),
                row: Some(line),
                mine: mine.to_string(),
                right: right.to_string(),
                source: None,
                reason: "the rows of a table are numbered through from 0 or 1, each number once".to_string(),
            });
        }
    }

    /// Lower is better. One mistake with several effects is likelier than several mistakes.
    fn score(&self) -> usize {
        self.differences + 3 * self.count()
    }
}

/// A number from a cell that may hold a dash.
#[deprecated = "describe the table as a `toolchain_marking::Spec`"]
pub fn shown(number: Option<i64>) -> String {
    number.map_or("(blank)".to_string(), |number| number.to_string())
}

/// The findings of the reading that fits best. The first wins a tie.
#[deprecated = "describe the table as a `toolchain_marking::Spec`"]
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
#[deprecated = "describe the table as a `toolchain_marking::Spec`"]
pub fn best_of_first(rows: usize, readings: impl IntoIterator<Item = Findings>) -> Findings {
    const ROWS_IN_ALL: usize = 400_000;
    const FEWEST_READINGS: usize = 8;
    best(readings.into_iter().take((ROWS_IN_ALL / rows.max(1)).max(FEWEST_READINGS)))
}

/// Every pairing of an item of `first` with one of `second`.
#[deprecated = "describe the table as a `toolchain_marking::Spec`"]
pub fn pairs<A: Clone, B: Clone>(
    first: impl IntoIterator<Item = A>,
    second: impl IntoIterator<Item = B> + Clone,
) -> impl Iterator<Item = (A, B)> {
    first.into_iter().flat_map(move |one| second.clone().into_iter().map(move |other| (one.clone(), other)))
}

/// The clauses whose conditions are true, for [`Findings::assuming`].
#[deprecated = "describe the table as a `toolchain_marking::Spec`"]
pub fn holding<const COUNT: usize>(clauses: [(bool, &'static str); COUNT]) -> impl Iterator<Item = &'static str> {
    clauses.into_iter().filter_map(|(holds, clause)| holds.then_some(clause))
}
