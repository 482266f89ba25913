//! What the cells of a table should hold. Their numbers are hexadecimal.

use toolchain_bytewise::hexadecimal;
use toolchain_bytewise::written::Expected;

use super::reasons::is_counted_in_decimal;
use crate::isa::WORD_MASK;

/// What a cell should hold.
#[derive(Clone)]
pub(super) enum Right {
    /// Anything will do.
    Unchecked,
    /// `start` is that of its section. `is_decimal` says that the table has each address converted to decimal.
    Address { address: u32, start: u32, is_decimal: bool },
    /// A small number, which may be written in decimal or in hexadecimal.
    Count(u32),
    /// The length of a block or a section, in hexadecimal.
    Length(u32),
    /// Bytes in hexadecimal.
    Code(String),
    /// `R` or `A`, which may be written out.
    Letter(&'static str),
}

impl Expected for Right {
    fn is_checked(&self) -> bool {
        !matches!(self, Right::Unchecked)
    }

    fn accepts(&self, cell: &str) -> bool {
        match self {
            Right::Unchecked => true,
            Right::Address { address, is_decimal: true, .. } => {
                cell.parse::<i64>().is_ok_and(|it| it as u32 & WORD_MASK == *address)
            }
            Right::Address { address, .. } => hexadecimal(cell) == Some(*address),
            Right::Count(count) => cell.parse() == Ok(*count) || hexadecimal(cell) == Some(*count),
            Right::Length(length) => hexadecimal(cell) == Some(*length),
            Right::Code(code) => cell.trim_start_matches("0x").eq_ignore_ascii_case(code),
            Right::Letter(letter) => cell.get(..1).is_some_and(|first| first.eq_ignore_ascii_case(letter)),
        }
    }

    fn likeness(&self, cell: &str) -> usize {
        let is_hexadecimal = cell.chars().all(|it| it.is_ascii_hexdigit()) || hexadecimal(cell).is_some();
        match self {
            Right::Unchecked => 0,
            _ if self.accepts(cell) => 100 + cell.len().min(8),
            Right::Address { address, start, .. } if is_counted_in_decimal(cell, *address, *start) => 50,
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

    fn text(&self) -> String {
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
