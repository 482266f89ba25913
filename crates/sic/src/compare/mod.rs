//! Checking a student's tables against the right ones.

mod cells;
mod keyed;
mod object;
mod reasons;
mod statements;

use toolchain_machine::compare::{ComparedTable, Findings};
use toolchain_machine::table::Phase;
use toolchain_source::{Code, Diagnostic, Diagnostics, FileId, Files, Place};

use crate::program::Program;
use crate::written::{WrittenRow, lines, rows};

/// Each row is held as words, so this bounds the memory.
const MOST_LINES: usize = 2_000_000;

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
    let mut diagnostics = Diagnostics::default();
    let lines = if key == "object" { Vec::new() } else { lines(files, mine) };
    if let Some((_, line)) = lines.get(MOST_LINES) {
        let message = format!("this is past the limit of {MOST_LINES} lines that are compared");
        return Some((Findings::default(), Diagnostic::new(Code::PastLimit, Place::whole_line(*line), message).into()));
    }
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
