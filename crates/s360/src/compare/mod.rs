//! Checking a student's tables against the right ones.

mod bases;
mod code;
mod keyed;
mod slips;
mod spellings;

use toolchain_bytewise::hexadecimal;
use toolchain_bytewise::written::{WrittenRow, lines, past_the_limit, rows};
use toolchain_machine::compare::{ComparedTable, Findings};
use toolchain_machine::table::Phase;
use toolchain_source::{Diagnostics, FileId, Files};

use self::slips::Slips;
use crate::program::Program;
use crate::syntax::Operation;

pub(crate) const TABLES: [ComparedTable; 4] = [
    ComparedTable::new("symtab", Phase::PassOne, "symbol table").also_called(&["st"]),
    ComparedTable::new("littab", Phase::PassOne, "literal table").also_called(&["lt"]),
    ComparedTable::new("basetab", Phase::PassTwo, "base table").also_called(&["bt"]),
    ComparedTable::new("code", Phase::PassTwo, "machine code"),
];

/// How a table writes its addresses.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Radix {
    Decimal,
    Hexadecimal,
}

impl Radix {
    const BOTH: [Radix; 2] = [Radix::Decimal, Radix::Hexadecimal];

    fn read(self, cell: &str) -> Option<i64> {
        match self {
            Radix::Decimal => cell.parse().ok(),
            Radix::Hexadecimal => hexadecimal(cell).map(|number| (number as i32).into()),
        }
    }

    fn write(self, number: i64) -> String {
        if self == Radix::Decimal { number.to_string() } else { format!("{:X} (decimal {number})", number as u32) }
    }

    fn assumption(self) -> Option<&'static str> {
        (self == Radix::Hexadecimal).then_some("the addresses are hexadecimal")
    }
}

pub(crate) fn compare(program: &Program, key: &str, files: &Files, mine: FileId) -> Option<(Findings, Diagnostics)> {
    if let Some(error) = past_the_limit(files, mine) {
        return Some((Findings::default(), error.into()));
    }
    let (lines, slips, mut diagnostics) = (lines(files, mine), Slips::new(program), Diagnostics::default());
    let is_data = |word: &str| {
        Operation::named(word).is_some() || word.starts_with(['R', 'r', '-']) && word[1..].parse::<u32>().is_ok()
    };
    let written: Vec<WrittenRow> = rows(&lines, is_data).collect();
    let findings = match key {
        "symtab" => keyed::symbols(program, &slips, &written, &mut diagnostics),
        "littab" => keyed::literals(program, &slips, &written, &mut diagnostics),
        "basetab" => bases::compare(program, &written, &mut diagnostics),
        "code" => code::compare(program, &slips, &written, &mut diagnostics),
        _ => return None,
    };
    Some((findings, diagnostics))
}
