//! Comparing the cells of paired rows. A student's columns may be in any order, so each right column is matched
//! with the position that agrees with it best.

use std::collections::{BTreeMap, HashSet};

use toolchain_machine::compare::{Cause, Finding, Findings};
use toolchain_source::Span;

#[derive(Clone, Copy)]
pub struct Column {
    name: &'static str,
    /// Whether a table is incomplete without it.
    is_required: bool,
    /// Whether it has few different values, so that such a column is this one even if most of its cells are wrong.
    is_repetitive: bool,
}

impl Column {
    pub const fn required(name: &'static str) -> Column {
        Column { name, is_required: true, is_repetitive: false }
    }

    pub const fn optional(name: &'static str) -> Column {
        Column { name, is_required: false, is_repetitive: false }
    }

    pub const fn repetitive(self) -> Column {
        Column { is_repetitive: true, ..self }
    }
}

/// What a cell should hold.
pub trait Expected: Clone {
    /// If not, anything will do.
    fn is_checked(&self) -> bool;

    fn accepts(&self, cell: &str) -> bool;

    /// How likely it is that `cell` was meant for this. Anything above 0 is possible, and from 50 on it is all but sure.
    fn likeness(&self, cell: &str) -> usize;

    fn text(&self) -> String;
}

/// A student's row beside the right one.
pub struct Pair<'a, Right> {
    /// What the row is about, such as "`LOOP`".
    pub subject: String,
    pub line: Span,
    pub cells: Vec<&'a str>,
    pub right: Vec<Right>,
    pub source: Option<Span>,
    /// What the caller knows the right row by.
    pub index: usize,
}

/// For each column, the position of its cell in these rows, which all have the same number of cells.
fn positions<Right: Expected>(columns: &[Column], pairs: &[&Pair<Right>], header: &str) -> Vec<Option<usize>> {
    // No table has more columns than this, so a line of thousands of words costs no more than a row.
    let width = pairs.first().map_or(0, |pair| pair.cells.len()).min(16);
    let mut candidates = Vec::new();
    for (column, kind) in columns.iter().enumerate() {
        let checked = || pairs.iter().filter(|pair| pair.right[column].is_checked());
        for position in 0..width {
            let likeness: usize = checked().map(|pair| pair.right[column].likeness(pair.cells[position])).sum();
            let fitting = checked().filter(|pair| pair.right[column].likeness(pair.cells[position]) >= 50).count();
            let values = || checked().map(|pair| pair.cells[position]).collect::<HashSet<_>>().len();
            let is_there = kind.is_required
                || 2 * fitting > checked().count()
                || header.contains(kind.name)
                || kind.is_repetitive && header.is_empty() && 2 * values() <= checked().count();
            candidates.extend((is_there && likeness > 0).then_some((likeness, kind.is_required, column, position)));
        }
    }
    candidates.sort_by_key(|(likeness, is_required, ..)| std::cmp::Reverse((*likeness, *is_required)));
    let mut positions = vec![None; columns.len()];
    for (.., column, position) in candidates {
        if positions[column].is_none() && !positions.contains(&Some(position)) {
            positions[column] = Some(position);
        }
    }
    positions
}

/// Adds a finding for each wrong cell. `explain` gives the cause and the reason from the column and the cell.
pub fn compare_cells<Right: Expected>(
    columns: &[Column],
    pairs: &[Pair<Right>],
    header: &str,
    findings: &mut Findings,
    explain: impl Fn(&Pair<Right>, usize, &str) -> (Option<Cause>, String),
) {
    // An empty cell leaves no trace, so only rows that are filled alike have their cells in the same positions.
    let shape = |pair: &Pair<Right>| {
        (
            pair.cells.len(),
            columns.iter().zip(&pair.right).filter(|(column, right)| column.is_required && !right.is_checked()).count(),
        )
    };
    let mut by_shape: BTreeMap<_, Vec<&Pair<Right>>> = BTreeMap::new();
    pairs.iter().for_each(|pair| by_shape.entry(shape(pair)).or_default().push(pair));
    let by_shape: BTreeMap<_, _> =
        by_shape.into_iter().map(|(shape, pairs)| (shape, positions(columns, &pairs, header))).collect();
    for pair in pairs {
        for (index, (column, right)) in columns.iter().zip(&pair.right).enumerate() {
            let cell = by_shape[&shape(pair)][index].map(|position| pair.cells[position]);
            let (cause, reason) = match cell {
                Some(cell) if !right.accepts(cell) => explain(pair, index, cell),
                None if column.is_required && right.is_checked() => {
                    (Some(Cause::Rule(column.name)), format!("this row needs its {}", column.name))
                }
                _ => continue,
            };
            findings.add(cause, || Finding {
                subject: format!("the {} of {}", column.name, pair.subject),
                row: Some(pair.line),
                mine: cell.unwrap_or("(blank)").to_string(),
                right: right.text(),
                source: pair.source,
                reason,
            });
        }
    }
}
