//! Comparing the cells of paired rows. A student's columns may be in any order, so each right column is matched
//! with the position that agrees with it best.

use std::collections::BTreeMap;

use toolchain_machine::compare::{Cause, Finding, Findings};
use toolchain_source::Span;

use super::reasons::is_counted_in_decimal;
use crate::isa::WORD_MASK;
use crate::syntax::constants::hexadecimal;

#[derive(Clone, Copy)]
pub(super) struct Column {
    pub(super) name: &'static str,
    /// Whether a table is incomplete without it.
    pub(super) is_required: bool,
}

/// What a cell should hold.
#[derive(Clone)]
pub(super) enum Right {
    /// Anything will do.
    Unchecked,
    /// `start` is that of its section.
    Address { address: u32, start: u32 },
    /// A small number, which may be written in decimal or in hexadecimal.
    Count(u32),
    /// The length of a block or a section, in hexadecimal.
    Length(u32),
    /// Bytes in hexadecimal.
    Code(String),
    /// `R` or `A`, which may be written out.
    Letter(&'static str),
}

/// A student's row beside the right one.
pub(super) struct Pair<'a> {
    /// What the row is about, such as "`LOOP`".
    pub(super) subject: String,
    pub(super) line: Span,
    pub(super) cells: Vec<&'a str>,
    pub(super) right: Vec<Right>,
    pub(super) source: Option<Span>,
    /// What the caller knows the right row by.
    pub(super) index: usize,
}

impl Right {
    /// `is_decimal` says that the table has each address converted to decimal.
    fn accepts(&self, cell: &str, is_decimal: bool) -> bool {
        match self {
            Right::Unchecked => true,
            Right::Address { address, .. } if is_decimal => {
                cell.parse::<i64>().is_ok_and(|it| it as u32 & WORD_MASK == *address)
            }
            Right::Address { address, .. } => hexadecimal(cell) == Some(*address),
            Right::Count(count) => cell.parse() == Ok(*count) || hexadecimal(cell) == Some(*count),
            Right::Length(length) => hexadecimal(cell) == Some(*length),
            Right::Code(code) => cell.trim_start_matches("0x").eq_ignore_ascii_case(code),
            Right::Letter(letter) => cell.get(..1).is_some_and(|first| first.eq_ignore_ascii_case(letter)),
        }
    }

    /// How likely it is that `cell` was meant for this. Anything above 0 is possible, and from 50 on it is all but sure.
    fn likeness(&self, cell: &str, is_decimal: bool) -> usize {
        let is_hexadecimal = cell.chars().all(|it| it.is_ascii_hexdigit()) || hexadecimal(cell).is_some();
        match self {
            Right::Unchecked => 0,
            _ if self.accepts(cell, is_decimal) => 100 + cell.len().min(8),
            Right::Address { address, start } if is_counted_in_decimal(cell, *address, *start) => 50,
            Right::Address { .. } if is_hexadecimal => 1 + usize::from((3..=5).contains(&cell.len())) * 3,
            Right::Code(code) if is_hexadecimal && cell.len() >= code.len().min(5) => {
                1 + usize::from(cell.len() == code.len()) * 5
            }
            Right::Length(length) if cell.parse() == Ok(*length) => 50,
            Right::Count(_) | Right::Length(_) if is_hexadecimal => 1,
            Right::Letter(_)
                if ["R", "A", "rel", "abs", "relative", "absolute"]
                    .iter()
                    .any(|kind| kind.eq_ignore_ascii_case(cell)) =>
            {
                50
            }
            _ => 0,
        }
    }

    pub(super) fn text(&self) -> String {
        match self {
            Right::Unchecked => String::new(),
            Right::Address { address: number, .. } | Right::Length(number) => format!("{number:04X}"),
            Right::Count(count @ ..10) => count.to_string(),
            Right::Count(count) => format!("{count:04X} (decimal {count})"),
            Right::Code(code) => code.clone(),
            Right::Letter(letter) => letter.to_string(),
        }
    }
}

/// For each column, the position of its cell in these rows, which all have the same number of cells.
fn positions(columns: &[Column], pairs: &[&Pair], header: &str, is_decimal: bool) -> Vec<Option<usize>> {
    // No table has more columns than this, so a line of thousands of words costs no more than a row.
    let width = pairs.first().map_or(0, |pair| pair.cells.len()).min(16);
    let mut candidates = Vec::new();
    for (column, kind) in columns.iter().enumerate() {
        let checked = || pairs.iter().filter(|pair| !matches!(pair.right[column], Right::Unchecked));
        for position in 0..width {
            let likeness: usize =
                checked().map(|pair| pair.right[column].likeness(pair.cells[position], is_decimal)).sum();
            let fitting =
                checked().filter(|pair| pair.right[column].likeness(pair.cells[position], is_decimal) >= 50).count();
            let is_there = kind.is_required || 2 * fitting > checked().count() || header.contains(kind.name);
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
pub(super) fn compare_cells(
    columns: &[Column],
    pairs: &[Pair],
    header: &str,
    is_decimal: bool,
    findings: &mut Findings,
    explain: impl Fn(&Pair, usize, &str) -> (Option<Cause>, String),
) {
    // An empty cell leaves no trace, so only rows that are filled alike have their cells in the same positions.
    let shape = |pair: &Pair| {
        (
            pair.cells.len(),
            columns
                .iter()
                .zip(&pair.right)
                .filter(|(column, right)| column.is_required && matches!(right, Right::Unchecked))
                .count(),
        )
    };
    let mut by_shape: BTreeMap<_, Vec<&Pair>> = BTreeMap::new();
    pairs.iter().for_each(|pair| by_shape.entry(shape(pair)).or_default().push(pair));
    let by_shape: BTreeMap<_, _> =
        by_shape.into_iter().map(|(shape, pairs)| (shape, positions(columns, &pairs, header, is_decimal))).collect();
    for pair in pairs {
        for (index, (column, right)) in columns.iter().zip(&pair.right).enumerate() {
            let cell = by_shape[&shape(pair)][index].map(|position| pair.cells[position]);
            let (cause, reason) = match cell {
                Some(cell) if !right.accepts(cell, is_decimal) => explain(pair, index, cell),
                None if column.is_required && !matches!(right, Right::Unchecked) => {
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
