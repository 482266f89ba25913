//! Checking a student's own table against the right one.
//!
//! The macro processor's tables are compared here. The assembler's are compared by the machine.

mod mnt;
mod statements;

use toolchain_machine::compare::{ComparedTable, Findings};
use toolchain_machine::table::Phase;
use toolchain_pipeline::{Build, Goal, MACHINES, Settings, Sources};
use toolchain_readers::{Kind, Reader};
use toolchain_source::{Code, Diagnostic, Diagnostics, FileId, Files, count_of};

const MNT: ComparedTable = ComparedTable::new("mnt", Phase::Definitions, "MNT").also_called(&["namtab"]);
const MDT: ComparedTable = ComparedTable::new("mdt", Phase::Definitions, "MDT").also_called(&["deftab"]);
const EXPANDED: ComparedTable = ComparedTable::new("expanded", Phase::Calls, "expanded program");

/// Each row is held as text in several readings, so this bounds the memory and the time.
const MAX_STATEMENTS: usize = 500_000;

pub struct Comparison {
    /// Every row was read, and none differs.
    pub is_right: bool,
    /// The verdict and the findings.
    pub report: String,
    /// What could not be read in the student's file, or is ambiguous there.
    pub diagnostics: Diagnostics,
}

/// Every table that can be compared: each machine's, then the macro processor's.
pub fn compared_tables() -> Vec<ComparedTable> {
    let mut tables: Vec<ComparedTable> = Vec::new();
    for table in MACHINES.iter().flat_map(|machine| machine.compared_tables()).chain(&[MNT, MDT, EXPANDED]) {
        if tables.iter().all(|known| known.key != table.key) {
            tables.push(*table);
        }
    }
    tables
}

/// The right version of one table, to check students' versions against.
pub struct AnswerKey {
    table: ComparedTable,
    build: Build,
}

impl AnswerKey {
    pub fn new(table: ComparedTable, sources: Sources, settings: &Settings) -> AnswerKey {
        let goal = if table.phase >= Phase::PassOne { Goal::Program } else { Goal::Expansion };
        AnswerKey { table, build: Build::new(sources, settings, goal, &mut ()) }
    }

    /// If it has errors, no table can be right.
    pub fn build(&self) -> &Build {
        &self.build
    }

    /// Checks the table in the file `mine`.
    pub fn compare(&self, files: &Files, mine: FileId) -> Comparison {
        let (table, build) = (self.table, &self.build);
        let mut comparison = if table.phase >= Phase::PassOne {
            let found = within_limit(build.program().size(), || build.program().compare(table.key, files, mine));
            verdict(table, found, &build.sources().files, files, mine)
        } else {
            compare_macro_table(table, build, files, mine)
        };
        if build.settings().strict {
            comparison.diagnostics.make_strict();
            comparison.is_right &= !comparison.diagnostics.has_errors();
        }
        comparison
    }
}

pub(crate) fn compare_macro_table(table: ComparedTable, build: &Build, files: &Files, mine: FileId) -> Comparison {
    let size = match table {
        EXPANDED => statements::count_expanded(build),
        _ => build.expansion().definitions.iter().map(|definition| definition.rows.len()).sum(),
    };
    let found = within_limit(size, || {
        let mut reader = Reader::new(files);
        let findings = match table {
            MNT => mnt::compare(build, &reader.mnt(mine)),
            MDT => statements::compare_mdt(build, &reader.statements(mine, Kind::Mdt)),
            _ => statements::compare_expanded(build, &reader.statements(mine, Kind::Expanded)),
        };
        Some((findings, reader.diagnostics))
    });
    verdict(table, found, &build.sources().files, files, mine)
}

/// The differences and the messages about the student's file, or why nothing was compared.
type Found = Result<(Findings, Diagnostics), (Code, &'static str)>;

pub(crate) fn within_limit(size: usize, compare: impl FnOnce() -> Option<(Findings, Diagnostics)>) -> Found {
    if size > MAX_STATEMENTS {
        return Err((Code::PastLimit, "the program is past the limit of 500,000 statements that are compared"));
    }
    compare().ok_or((Code::UnreadableTable, "this program's machine has no such table"))
}

pub(crate) fn verdict(
    table: ComparedTable,
    found: Found,
    program_files: &Files,
    files: &Files,
    mine: FileId,
) -> Comparison {
    let (findings, mut diagnostics) = match found {
        Ok(found) => found,
        Err((code, reason)) => {
            return Comparison {
                is_right: false,
                report: String::new(),
                diagnostics: Diagnostic::unplaced(code, reason).into(),
            };
        }
    };
    let (name, title) = (files.get(mine).name(), table.title);
    if findings.rows_read() == 0 && !findings.is_empty() && !diagnostics.has_errors() {
        let error = Diagnostic::unplaced(Code::UnreadableTable, format!("no row of the {title} is found in `{name}`"));
        diagnostics
            .push(error.help("check that this is the right file; `toolchain show` prints one layout that is read"));
    }
    // The findings would be about the rows that were not read, so those come first.
    let report = if diagnostics.has_errors() {
        format!("The {title} in {name} is not checked, because part of it cannot be read.\n")
    } else if findings.is_empty() {
        format!("The {title} in {name} is right ({}).\n", count_of(findings.rows_read(), "row"))
    } else {
        format!("The {title} in {name} differs: {}", findings.render(program_files, files))
    };
    Comparison { is_right: findings.is_empty() && !diagnostics.has_errors(), report, diagnostics }
}
