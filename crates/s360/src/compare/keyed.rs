//! The tables that have a row for each name, in any order: the ST and the LT.

use toolchain_bytewise::written::{Column, Entry, Expected, Keyed, WrittenRow};
use toolchain_lexer::same_name;
use toolchain_machine::compare::{Cause, Findings, best};
use toolchain_source::Diagnostics;

use super::{Radix, Slips};
use crate::assemble::SymbolKind;
use crate::program::Program;

const COLUMNS: [Column; 3] =
    [Column::required("value"), Column::optional("length").repetitive(), Column::optional("relocation")];

/// What a cell should hold.
#[derive(Clone)]
enum Right {
    Unchecked,
    Value(i64, Radix),
    Length(u32),
    /// `R` or `A`, which may be written out.
    Letter(&'static str),
}

fn is_kind_of_relocation(cell: &str) -> bool {
    ["R", "A", "rel", "abs", "relative", "relocatable", "absolute"].iter().any(|kind| kind.eq_ignore_ascii_case(cell))
}

impl Expected for Right {
    fn is_checked(&self) -> bool {
        !matches!(self, Right::Unchecked)
    }

    fn accepts(&self, cell: &str) -> bool {
        match self {
            Right::Unchecked => true,
            Right::Value(value, radix) => radix.read(cell) == Some(*value),
            Right::Length(length) => cell.parse() == Ok(*length),
            Right::Letter(letter) => is_kind_of_relocation(cell) && cell[..1].eq_ignore_ascii_case(letter),
        }
    }

    fn likeness(&self, cell: &str) -> usize {
        match self {
            Right::Unchecked => 0,
            // The values are what the table is for, so they get the first choice of a column.
            Right::Value(..) if self.accepts(cell) => 110,
            _ if self.accepts(cell) => 100,
            Right::Value(value, radix) => {
                radix.read(cell).map_or(0, |mine| if mine.abs_diff(*value) < 8 { 5 } else { 2 })
            }
            Right::Length(_) => usize::from(cell.parse::<u32>().is_ok()),
            Right::Letter(_) => 50 * usize::from(is_kind_of_relocation(cell)),
        }
    }

    fn text(&self) -> String {
        match self {
            Right::Unchecked => String::new(),
            Right::Value(value, radix) => radix.write(*value),
            Right::Length(length) => length.to_string(),
            Right::Letter(letter) => letter.to_string(),
        }
    }
}

/// `explain` is given the index of an entry, a column, and by how much a value is off.
fn best_reading<'a>(
    written: &[WrittenRow],
    diagnostics: &mut Diagnostics,
    table: impl Fn(Radix) -> Keyed<'a, Right>,
    explain: impl Fn(usize, usize, Option<i64>) -> (Option<Cause>, String),
) -> Findings {
    best(Radix::BOTH.into_iter().map(|radix| {
        *diagnostics = Diagnostics::default();
        let findings = table(radix).compare(written, diagnostics, |pair, column, cell| {
            let right = if let Right::Value(value, _) = pair.right[column] { Some(value) } else { None };
            explain(pair.index, column, radix.read(cell).zip(right).map(|(mine, right)| mine.saturating_sub(right)))
        });
        findings.assuming(radix.assumption())
    }))
}

pub(super) fn symbols(
    program: &Program,
    slips: &Slips,
    written: &[WrittenRow],
    diagnostics: &mut Diagnostics,
) -> Findings {
    let (symbols, rows) = (&program.assembly.symbols, &program.assembly.rows);
    let table = |radix| {
        let entries = symbols.iter().map(|(name, symbol)| {
            let right = match (symbol.number(), symbol.relocation()) {
                (Some(value), Some(letter)) => {
                    vec![Right::Value(value, radix), Right::Length(symbol.length), Right::Letter(letter)]
                }
                _ => vec![Right::Unchecked; 3],
            };
            // Courses differ on whether the table has the program's own name.
            let is_left_out = || written.iter().all(|row| row.cells().all(|cell| !same_name(cell, name)));
            let is_optional = symbol.number().is_none() || symbol.kind == SymbolKind::Section && is_left_out();
            Entry { name, right, source: Some(program.source().root(symbol.statement)), is_optional, is_section: false }
        });
        let rule = "the ST has each label once, and each name that `EQU` defines";
        Keyed { noun: "symbol", rule, columns: &COLUMNS, entries: entries.collect(), unnamed: None }
    };
    best_reading(written, diagnostics, table, |index, column, off_by| {
        let symbol = &symbols[index];
        let is_counter = symbol.relocation() == Some("R") && symbol.number() == Some(rows[symbol.row].address.into());
        let reason = match column {
            0 if is_counter => return slips.explain(symbol.row, off_by),
            0 => "`EQU` gives it the value of its operand, and not LC",
            1 => {
                "a label has the length of its instruction, or of one value of its `DC` or `DS`; `START` and `EQU *` give 1"
            }
            _ => "an address in the program is relocatable (R), and a number or a distance is absolute (A)",
        };
        ((column == 1).then_some(Cause::Rule("length")), reason.to_string())
    })
}

pub(super) fn literals(
    program: &Program,
    slips: &Slips,
    written: &[WrittenRow],
    diagnostics: &mut Diagnostics,
) -> Findings {
    let (literals, rows) = (&program.assembly.literals, &program.assembly.rows);
    let table = |radix| {
        let entries = literals.iter().map(|literal| {
            let (row, source) = (&rows[literal.row], Some(program.source().root(rows[literal.user].statement)));
            let right = vec![Right::Value(row.address.into(), radix), Right::Length(row.size), Right::Letter("R")];
            Entry { name: &literal.text, right, source, is_optional: false, is_section: false }
        });
        let rule = "the LT has each literal once for each pool that it is used in, as in `=F'5'`";
        Keyed { noun: "literal", rule, columns: &COLUMNS, entries: entries.collect(), unnamed: None }
    };
    best_reading(written, diagnostics, table, |index, column, off_by| match column {
        0 => match slips.explain(literals[index].row, off_by) {
            known @ (Some(Cause::Rule(_)), _) => known,
            (cause, reason) => (
                cause,
                format!(
                    "a pool goes at the next `LTORG` or at `END`, with literals of 8 bytes first, then of 4, then of 2; {reason}"
                ),
            ),
        },
        1 => (
            None,
            "`=F` and `=A` take 4 bytes, `=H` 2, `=C` one for each character, and `=X` one for two digits".to_string(),
        ),
        _ => {
            (Some(Cause::Rule("relocation")), "a literal's value is its address, so it is relocatable (R)".to_string())
        }
    })
}
