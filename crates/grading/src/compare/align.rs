//! Pairing a student's rows with the right ones, so that a missing row does not spoil the rest.

use std::hash::Hash;
use std::time::{Duration, Instant};

use similar::{Algorithm, capture_diff_slices_deadline};

/// Two large and unlike tables get a rougher pairing after this long.
const PATIENCE: Duration = Duration::from_millis(200);

#[derive(Clone, Copy, Debug)]
pub(super) enum Pairing {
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
pub(super) fn align<Key: Ord + Hash>(mine: &[Key], right: &[Key]) -> Vec<Pairing> {
    let in_order = |rows: usize| (0..rows).map(|row| Pairing::Both { mine: row, right: row }).collect();
    // Among like rows, a diff may explain one wrong row as one missing here and one extra there.
    if mine.len() == right.len() && mine.iter().zip(right).filter(|(mine, right)| mine != right).count() <= 2 {
        return in_order(mine.len());
    }
    let mut pairings = Vec::new();
    for change in capture_diff_slices_deadline(Algorithm::Myers, right, mine, Some(Instant::now() + PATIENCE)) {
        let (mut rights, mut mines) = (change.old_range(), change.new_range());
        pairings.extend(std::iter::from_fn(|| match (mines.next(), rights.next()) {
            (Some(mine), Some(right)) => Some(Pairing::Both { mine, right }),
            (None, Some(right)) => Some(Pairing::Missing { right }),
            (Some(mine), None) => Some(Pairing::Extra { mine, before: rights.end }),
            (None, None) => None,
        }));
    }
    pairings
}
