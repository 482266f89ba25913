//! Checking a student's version of one of the assembler's tables.

mod addresses;
mod code;
mod ic;
mod ic_layouts;
mod literals;
mod reserved;
mod symbols;
mod tii;

use toolchain_machine::compare::{ComparedTable, Findings, quoted};
use toolchain_machine::table::Phase::{PassOne, PassTwo};
use toolchain_readers::{IcOptions, Reader};
use toolchain_source::{Diagnostics, FileId, Files, Span, StatementId};

use crate::Program;

pub(crate) const TABLES: [ComparedTable; 6] = [
    ComparedTable::new("symtab", PassOne, "SYMTAB"),
    ComparedTable::new("littab", PassOne, "LITTAB"),
    ComparedTable::new("pooltab", PassOne, "POOLTAB"),
    ComparedTable::new("ic", PassOne, "intermediate code").also_called(&["ic1", "ic2"]),
    ComparedTable::new("code", PassTwo, "machine code"),
    ComparedTable::new("tii", PassTwo, "TII"),
];

impl Program<'_> {
    /// Roughly how many rows its longest table has.
    pub fn size(&self) -> usize {
        self.assembly.tables.ic.len() + self.assembly.tables.symtab.len() / 2
    }

    /// The differences in the student's file `mine`, and the messages about what could not be read there.
    pub fn compare(
        &self,
        key: &str,
        files: &Files,
        mine: FileId,
        options: IcOptions,
    ) -> Option<(Findings, Diagnostics)> {
        let mut reader = Reader::new(files);
        let findings = match key {
            "symtab" => symbols::compare(self, &reader.written_symtab(mine)),
            "littab" => literals::compare_littab(self, reader.littab(mine)),
            "pooltab" => literals::compare_pooltab(self, &reader.pooltab(mine)),
            "ic" => ic::compare(self, files, reader.ic(mine, options)),
            "code" => {
                let (code, lone_addresses) = reader.code_and_lone_addresses(mine, self.image().object.digits);
                let mut findings = code::compare(self, &code);
                // A wrong word has usually moved these addresses too, and is the better thing to report.
                if findings.is_empty() && !lone_addresses.is_empty() {
                    reserved::check(self, &code.words, &lone_addresses, &mut findings);
                }
                findings
            }
            "tii" => tii::compare(self, &reader.tii(mine)),
            _ => return None,
        };
        Some((findings.assuming(reader.assumptions()), reader.diagnostics))
    }
}

fn statement_text(program: &Program, statement: StatementId) -> String {
    quoted(program.source.text(statement))
}

/// The line of open code that a finding about a statement points at.
fn source_of(program: &Program, statement: StatementId) -> Option<Span> {
    Some(program.source.root(statement))
}
