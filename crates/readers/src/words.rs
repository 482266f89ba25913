//! A table of machine code.

use toolchain_isa::Digits;
use toolchain_source::{FileId, Span};

use crate::cells::{Cell, cells, has_digit};
use crate::columns::is_counting;
use crate::{Kind, Reader, Role};

#[derive(Clone, Copy, Debug)]
pub struct WrittenWord {
    pub line: Span,
    pub address: Option<i64>,
    pub word: i64,
}

#[derive(Clone, Debug, Default)]
pub struct WrittenCode {
    /// Without the rows that hold only an address.
    pub words: Vec<WrittenWord>,
    /// An object file's `-1` line.
    pub entry: Option<(Span, i64)>,
}

/// The word written as opcode, register and address. A dash is 0.
fn joined([opcode, register, address]: [Cell; 3], digits: Digits) -> Option<i64> {
    let size = |cell| match cell {
        Cell::Number(number, _) => number.checked_abs(),
        Cell::Blank => Some(0),
        _ => None,
    };
    let head = size(opcode)?.checked_mul(10)?.checked_add(size(register).filter(|digit| *digit < 10)?)?;
    let word = head.checked_mul(digits.memory_words().into())?.checked_add(size(address)?)?;
    let is_negative =
        [opcode, address].iter().any(|cell| matches!(cell, Cell::Number(_, text) if text.starts_with('-')));
    Some(if is_negative { -word } else { word })
}

impl Reader<'_> {
    pub fn code(&mut self, file: FileId, digits: Digits) -> WrittenCode {
        let section = self.section(file, Kind::Code, has_digit);
        let mut rows: Vec<_> = section.rows.iter().map(|(text, line)| (cells(text), *line)).collect();
        let mut entry = None;
        rows.retain(|(cells, line)| {
            let [Cell::Number(-1, "-1"), Cell::Number(address, _)] = cells[..] else { return true };
            entry = Some((*line, address));
            false
        });
        let first_column = rows
            .iter()
            .map(|(cells, _)| if let [Cell::Number(number, _), ..] = cells[..] { Some(number) } else { None });
        let is_indexed =
            |cells: &[Cell]| cells.len() == 5 || matches!(cells, [_, Cell::Number(_, text), _] if text.len() > 1);
        let has_index = section.header.first() == Some(&Role::Index) && section.header.contains(&Role::Address)
            || is_counting(first_column) && rows.iter().any(|(cells, _)| is_indexed(cells));
        let skipped = usize::from(has_index);
        let has_addresses = rows.iter().any(|(cells, _)| matches!(cells.len().saturating_sub(skipped), 2 | 4));

        let mut words = Vec::new();
        for (cells, line) in &rows {
            let cells = cells.get(skipped..).unwrap_or_default();
            let (address, rest) = match cells {
                [Cell::Number(address, _), rest @ ..] if has_addresses => (Some(*address), rest),
                _ => (None, cells),
            };
            let word = match *rest {
                _ if rest.iter().all(|cell| *cell == Cell::Blank) => continue,
                [Cell::Number(word, _)] => Some(word),
                [opcode, address] if has_addresses => joined([opcode, Cell::Blank, address], digits),
                [opcode, register, address] => joined([opcode, register, address], digits),
                _ => None,
            };
            match word.filter(|_| address.is_some() == has_addresses) {
                Some(word) => words.push(WrittenWord { line: *line, address, word }),
                None => self.unreadable(
                    *line,
                    "this row cannot be read",
                    "a row is an address and a word: `200) +04 1 211`",
                ),
            }
        }
        WrittenCode { words, entry }
    }
}
