//! Checking a student's tables against the right ones.

mod expected;
mod keyed;
mod object;
mod reasons;
mod statements;

use toolchain_bytewise::written::{WrittenRow, lines, past_the_limit};
use toolchain_machine::compare::{ComparedTable, Findings};
use toolchain_machine::table::Phase;
use toolchain_source::{Diagnostics, FileId, Files};

use crate::program::Program;
use crate::written::rows;

pub(crate) const TABLES: [ComparedTable; 7] = [
    ComparedTable::new("symtab", Phase::PassOne, "SYMTAB"),
    ComparedTable::new("littab", Phase::PassOne, "LITTAB"),
    ComparedTable::new("blocks", Phase::PassOne, "block table"),
    ComparedTable::new("intermediate", Phase::PassOne, "intermediate file"),
    ComparedTable::new("listing", Phase::PassTwo, "listing"),
    ComparedTable::new("object", Phase::PassTwo, "object program"),
    ComparedTable::new("estab", Phase::Loading, "ESTAB"),
];

pub(crate) fn compare(program: &Program, key: &str, files: &Files, mine: FileId) -> Option<(Findings, Diagnostics)> {
    if let Some(error) = past_the_limit(files, mine).filter(|_| key != "object") {
        return Some((Findings::default(), error.into()));
    }
    let mut diagnostics = Diagnostics::default();
    let lines = if key == "object" { Vec::new() } else { lines(files, mine) };
    let written: Vec<WrittenRow> = rows(&lines).collect();
    let findings = match key {
        "symtab" => keyed::symtab(program, &written, &mut diagnostics),
        "littab" => keyed::littab(program, &written, &mut diagnostics),
        "blocks" => keyed::blocks(program, &written, &mut diagnostics),
        "estab" => keyed::estab(program, &written, &mut diagnostics),
        "intermediate" => statements::compare(program, &written, false, &mut diagnostics),
        "listing" => statements::compare(program, &written, true, &mut diagnostics),
        "object" => object::compare(program, files, mine, &mut diagnostics),
        _ => return None,
    };
    Some((findings, diagnostics))
}
