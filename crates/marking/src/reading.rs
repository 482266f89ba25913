//! The conventions on which courses differ, and the search for those that a submission follows.

use std::cell::RefCell;
use std::collections::BTreeMap;

use toolchain_sheets::Line;

/// One point on which courses differ. Each way is a clause that can follow "This assumes that".
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Convention(pub &'static [&'static str]);

/// The way that is taken for each convention, where that is not the usual one.
pub(crate) type Picks = BTreeMap<Convention, usize>;

/// The numbers that a student gave to the rows of an earlier table.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OwnNumbers {
    /// One for each right row. Without an index column they are the places of the student's rows, from 0.
    pub numbers: Vec<Option<i64>>,
    pub has_index: bool,
    /// Whether that table is being marked too, so that the others must agree with it.
    pub is_handed_in: bool,
}

/// One choice of conventions. A spec asks it only about those that make a difference to its table.
#[derive(Default)]
pub struct Reading {
    pub(crate) picks: Picks,
    /// Each convention that a spec has asked about, with its usual way.
    pub(crate) consulted: RefCell<Picks>,
    pub(crate) own_numbers: BTreeMap<&'static str, OwnNumbers>,
    pub(crate) written: Vec<Line>,
    pub(crate) blank_from: Option<usize>,
}

impl Reading {
    /// The only reading of a blank table: the book's ways, with rows that count from `base`.
    pub fn of_blank(base: usize) -> Reading {
        Reading { blank_from: Some(base), ..Reading::default() }
    }

    pub fn is_of_blank(&self) -> bool {
        self.blank_from.is_some()
    }

    /// The index of the way that this reading takes. `usual` is that of the book.
    pub fn way(&self, convention: Convention, usual: usize) -> usize {
        self.consulted.borrow_mut().insert(convention, usual);
        self.picks.get(&convention).copied().unwrap_or(usual)
    }

    /// Whether the second of two ways is taken. The first is the book's.
    pub fn departs(&self, convention: Convention) -> bool {
        self.way(convention, 0) == 1
    }

    /// The number of a first row, by a convention whose ways are to count from 0 and from 1.
    pub fn base(&self, convention: Convention) -> usize {
        self.way(convention, self.usual_base())
    }

    pub fn usual_base(&self) -> usize {
        self.blank_from.unwrap_or(1)
    }

    /// The lines that are taken for the table, once it is found. A convention may show in them outright.
    pub fn written(&self) -> &[Line] {
        &self.written
    }

    pub fn own_numbers(&self, table: &str) -> Option<&OwnNumbers> {
        self.own_numbers.get(table)
    }
}

/// The clauses for the ways that differ from the usual ones.
pub(crate) fn assumptions(picks: &Picks, consulted: &Picks) -> impl Iterator<Item = &'static str> {
    let departures =
        picks.iter().filter(|(convention, way)| consulted.get(convention).is_some_and(|usual| usual != *way));
    departures.map(|(convention, way)| convention.0[*way])
}

/// The readings that differ from `picks` in one of the conventions that a spec has consulted.
pub(crate) fn neighbours(picks: &Picks, consulted: &Picks) -> impl Iterator<Item = Picks> {
    let ways = consulted
        .iter()
        .flat_map(|(convention, usual)| (0..convention.0.len()).map(move |way| (*convention, way, *usual)));
    let changed = ways.map(move |(convention, way, usual)| {
        let mut other = picks.clone();
        other.remove(&convention);
        other.extend((way != usual).then_some((convention, way)));
        other
    });
    changed.filter(move |other| other != picks)
}

/// How well a submission fits a reading.
pub(crate) struct Fit {
    pub(crate) gain: i64,
    /// Whether every word is checked and right, so that no reading can fit better.
    pub(crate) is_perfect: bool,
    pub(crate) consulted: Picks,
}

/// The reading that fits best. It goes on from the best one so far, changing one convention at a time, until one
/// fits perfectly. Once `most` readings are tried, it goes on only while that brings a gain.
pub(crate) fn search(start: Picks, most: usize, mut try_out: impl FnMut(&Picks) -> Fit) -> Picks {
    let first = try_out(&start);
    let mut tried: Vec<(Picks, Fit, bool)> = vec![(start, first, false)];
    // Of two readings that fit equally well, the one that assumes less is meant.
    let rank = |(picks, fit, _): &(Picks, Fit, bool)| {
        (fit.gain, std::cmp::Reverse(assumptions(picks, &fit.consulted).count()))
    };
    let best_of = |tried: &[(Picks, Fit, bool)], is_open_only: bool| {
        (0..tried.len()).rev().filter(|at| !is_open_only || !tried[*at].2).max_by_key(|at| rank(&tried[*at]))
    };
    while let Some(at) = best_of(&tried, tried.len() < most).filter(|at| !tried[*at].1.is_perfect && !tried[*at].2) {
        tried[at].2 = true;
        for picks in neighbours(&tried[at].0, &tried[at].1.consulted).collect::<Vec<_>>() {
            if tried.iter().all(|(known, fit, _)| *known != picks && !fit.is_perfect) {
                let fit = try_out(&picks);
                tried.push((picks, fit, false));
            }
        }
    }
    best_of(&tried, false).map(|at| tried.swap_remove(at).0).unwrap_or_default()
}
