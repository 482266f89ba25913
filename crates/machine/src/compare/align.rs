//! Pairing a student's rows with the right ones, so that a missing row does not spoil the rest.

use std::hash::Hash;
use std::ops::Range;

use similar::{Algorithm, DiffOp, DiffTag, capture_diff};

/// A diff takes time in proportion to the square of the rows that differ. Long tables are therefore
/// compared so many rows at a time.
const WINDOW: usize = 2_000;
/// Once those squares add up to this, the tables have little in common, and the rest is paired in order.
const MOST_WORK: usize = 20_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
pub fn align<Key: Ord + Hash>(mine: &[Key], right: &[Key]) -> Vec<Pairing> {
    // Among like rows, a diff may explain one wrong row as one missing here and one extra there.
    if mine.len() == right.len() && mine.iter().zip(right).filter(|(mine, right)| mine != right).count() <= 2 {
        return in_order(0..mine.len(), 0..right.len()).collect();
    }
    // With the common end set aside, one missing or extra block is found however long it is.
    let is_long = mine.len().max(right.len()) > WINDOW;
    let common_end =
        mine.iter().rev().zip(right.iter().rev()).take_while(|(mine, right)| is_long && mine == right).count();
    let (mut mines, mut rights) = (0..mine.len() - common_end, 0..right.len() - common_end);
    let (mut pairings, mut work) = (Vec::new(), 0);
    while work < MOST_WORK && !mines.is_empty() && !rights.is_empty() {
        let window = |rows: &Range<usize>| rows.start..rows.end.min(rows.start + WINDOW);
        let changes = capture_diff(Algorithm::Myers, right, window(&rights), mine, window(&mines));
        work += changes.iter().filter(|change| !is_equal(change)).map(rows_in).sum::<usize>().pow(2);
        // The rows after a window's last match may have their partners in the next window.
        let is_last = mines.len().max(rights.len()) <= WINDOW;
        let kept = changes.iter().rposition(is_equal).filter(|_| !is_last).map_or(changes.len(), |last| last + 1);
        for change in &changes[..kept] {
            pairings.extend(in_order(change.new_range(), change.old_range()));
            mines.start += change.new_range().len();
            rights.start += change.old_range().len();
        }
    }
    pairings.extend(in_order(mines.clone(), rights.clone()));
    pairings.extend(in_order(mines.end..mine.len(), rights.end..right.len()));
    pairings
}

/// The ways to pair two tables: by what the rows say, by their addresses if they have any, and one by one.
/// The first is best when a row is missing and the later addresses have moved, and the others when rows are wrong.
pub fn alignments<Key: Ord + Hash, Address: Ord + Hash>(
    keys: [&[Key]; 2],
    addresses: Option<[&[Address]; 2]>,
) -> Vec<Vec<Pairing>> {
    let mut ways = vec![align(keys[0], keys[1])];
    let by_address = addresses.map(|[mine, right]| align(mine, right));
    let one_by_one = (keys[0].len() == keys[1].len()).then(|| in_order(0..keys[0].len(), 0..keys[1].len()).collect());
    for way in by_address.into_iter().chain(one_by_one) {
        if !ways.contains(&way) {
            ways.push(way);
        }
    }
    ways
}

fn is_equal(change: &DiffOp) -> bool {
    change.tag() == DiffTag::Equal
}

fn rows_in(change: &DiffOp) -> usize {
    change.old_range().len() + change.new_range().len()
}

fn in_order(mut mines: Range<usize>, mut rights: Range<usize>) -> impl Iterator<Item = Pairing> {
    std::iter::from_fn(move || match (mines.next(), rights.next()) {
        (Some(mine), Some(right)) => Some(Pairing::Both { mine, right }),
        (None, Some(right)) => Some(Pairing::Missing { right }),
        (Some(mine), None) => Some(Pairing::Extra { mine, before: rights.end }),
        (None, None) => None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The rows of each table that have no equal partner. Every row must be paired exactly once, in order.
    fn unmatched(mine: &[usize], right: &[usize]) -> (Vec<usize>, Vec<usize>) {
        let sides = |pairing: &Pairing| match *pairing {
            Pairing::Both { mine, right } => (Some(mine), Some(right)),
            Pairing::Missing { right } => (None, Some(right)),
            Pairing::Extra { mine, .. } => (Some(mine), None),
        };
        let mut pairs: Vec<_> = align(mine, right).iter().map(sides).collect();
        assert!(pairs.iter().filter_map(|pair| pair.0).eq(0..mine.len()));
        assert!(pairs.iter().filter_map(|pair| pair.1).eq(0..right.len()));
        pairs.retain(|(one, other)| one.map(|row| mine[row]) != other.map(|row| right[row]));
        (pairs.iter().filter_map(|pair| pair.0).collect(), pairs.iter().filter_map(|pair| pair.1).collect())
    }

    #[test]
    fn a_missing_or_extra_row_does_not_spoil_the_rest() {
        assert_eq!(unmatched(&[1, 3, 4, 9, 5], &[1, 2, 3, 4, 5]), (vec![3], vec![1]));
        assert_eq!(unmatched(&[], &[1]), (vec![], vec![0]));
    }

    #[test]
    fn rows_missing_from_a_long_table_are_found_in_every_window() {
        let right: Vec<usize> = (0..5 * WINDOW).collect();
        let missing = [7, WINDOW - 1, WINDOW, 2 * WINDOW + 1, 5 * WINDOW - 2];
        let mine: Vec<usize> = right.iter().copied().filter(|row| !missing.contains(row)).collect();
        assert_eq!(unmatched(&mine, &right), (vec![], missing.to_vec()));
    }

    #[test]
    fn a_missing_block_may_be_longer_than_a_window() {
        let right: Vec<usize> = (0..5 * WINDOW).collect();
        let mine = [&right[..10], &right[3 * WINDOW..]].concat();
        assert_eq!(unmatched(&mine, &right), (vec![], (10..3 * WINDOW).collect()));
    }

    #[test]
    fn long_tables_with_nothing_in_common_are_paired_in_order() {
        let (mine, right): (Vec<usize>, Vec<usize>) = ((0..50_000).collect(), (50_000..100_001).collect());
        assert_eq!(unmatched(&mine, &right), ((0..50_000).collect(), (0..50_001).collect()));
    }
}
