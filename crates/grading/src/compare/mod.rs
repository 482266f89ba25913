//! Checking a student's own table against the right one.
//!
//! The macro processor's tables are compared here. The assembler's are compared by the machine.

mod expanded;
mod lists;
mod mdt;
mod meaning;
mod mnt;
mod numbering;
mod statements;
mod verdict;

use toolchain_machine::compare::{ComparedTable, Findings};
use toolchain_machine::table::Feature;
use toolchain_machine::table::Phase::{self, Calls, Definitions};
use toolchain_pipeline::{Build, Goal, MACHINES, Settings, Sources};
use toolchain_readers::Reader;
use toolchain_source::{Call, Code, Diagnostic, Diagnostics, FileId, Files};
use toolchain_tables::{CallLog, table_kinds};

pub use self::verdict::Verdict;

const MACRO_TABLES: [ComparedTable; 16] = [
    ComparedTable::new("mnt", Definitions, "MNT").also_called(&["namtab"]),
    ComparedTable::new("mdt", Definitions, "MDT").also_called(&["deftab"]),
    ComparedTable::new("pntab", Definitions, "PNTAB"),
    ComparedTable::new("evntab", Definitions, "EVNTAB"),
    ComparedTable::new("ssntab", Definitions, "SSNTAB"),
    ComparedTable::new("kpdtab", Definitions, "KPDTAB").also_called(&["kpdt"]),
    ComparedTable::new("pdt", Definitions, "PDT"),
    ComparedTable::new("sstab", Definitions, "SSTAB"),
    ComparedTable::new("sst", Definitions, "SST"),
    ComparedTable::new("pass1", Definitions, "output of pass 1"),
    ComparedTable::new("aptab", Calls, "APTAB").also_called(&["argtab"]),
    ComparedTable::new("apt", Calls, "APT"),
    ComparedTable::new("evtab", Calls, "EVTAB"),
    ComparedTable::new("evt", Calls, "EVT"),
    ComparedTable::new("ala", Calls, "ALA"),
    ComparedTable::new("expanded", Calls, "expanded program"),
];

/// Tables that hold the same, so that either's title will do for the other.
const TWINS: [(&str, &str); 5] =
    [("kpdtab", "pdt"), ("sstab", "sst"), ("aptab", "apt"), ("evtab", "evt"), ("pass1", "ic")];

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
    for table in MACHINES.iter().flat_map(|machine| machine.compared_tables()).chain(&MACRO_TABLES) {
        match tables.iter_mut().find(|known| known.key == table.key) {
            Some(known) if known.aliases.is_empty() => known.aliases = table.aliases,
            Some(_) => {}
            None => tables.push(*table),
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
        let mut settings = settings.clone();
        settings.linking.leaves_externals_open |= table.phase != Phase::Loading;
        settings.lists_forward_references |=
            table_kinds().iter().any(|kind| kind.key == table.key && kind.has(Feature::NeedsSinglePass));
        let build = Build::new(sources, &settings, goal, &mut ());
        // Machines that share a key may each have another title for it.
        let own = build.machine().compared_tables().iter().find(|own| own.key == table.key);
        AnswerKey { table: own.copied().unwrap_or(table), build }
    }

    /// Whether the right table is known. A program with errors still has it if they lie in a later part of the work.
    pub fn is_known(&self) -> bool {
        let (build, expansion) = (&self.build, self.build.expansion());
        let is_later = |error: &Diagnostic| match (self.table.phase, &error.place) {
            (Phase::PassOne, _) => {
                matches!(error.code, Code::UndefinedSymbol | Code::NoBaseRegister | Code::BadRegister)
            }
            (Definitions, Some(place)) => {
                let origin = place.origin(build.map());
                origin.call.is_some()
                    || !expansion.definition_lines.iter().any(|(first, last)| (*first..=*last).contains(&origin.line))
            }
            _ => false,
        };
        !expansion.is_cut_short
            && build.diagnostics().iter().all(|message| message.code.is_warning() || is_later(message))
    }

    pub fn build(&self) -> &Build {
        &self.build
    }

    /// Checks the table in the file `mine`.
    pub fn compare(&self, files: &Files, mine: FileId) -> Comparison {
        self.verdict(files, mine).into_comparison(&self.build.sources().files, files)
    }

    /// As [`AnswerKey::compare`], for a front end that lays out the findings itself.
    pub fn verdict(&self, files: &Files, mine: FileId) -> Verdict {
        let (table, build) = (self.table, &self.build);
        let mut verdict = if table.phase >= Phase::PassOne {
            let found = within_limit(build.program().size(), || build.program().compare(table.key, files, mine));
            Verdict::new(table, found, files, mine)
        } else {
            compare_macro_table(table, build, files, mine)
        };
        if build.settings().strict {
            verdict.diagnostics.make_strict();
            verdict.is_right &= !verdict.diagnostics.has_errors();
        }
        verdict
    }
}

pub(crate) fn compare_macro_table(table: ComparedTable, build: &Build, files: &Files, mine: FileId) -> Verdict {
    let mut calls = CallLog::default();
    let size = match table.key {
        "expanded" => expanded::count_expanded(build),
        "pass1" => build.sources().file().line_count(),
        _ if table.phase == Calls => {
            let width = |call: &Call| {
                let definition = &build.expansion().definitions[call.definition as usize];
                1 + definition.parameters.len() + definition.variables().count()
            };
            build.map().calls.iter().map(width).sum()
        }
        _ => build
            .expansion()
            .definitions
            .iter()
            .map(|definition| definition.rows.len() + definition.parameters.len())
            .sum(),
    };
    let found = within_limit(size, || {
        let twin = TWINS
            .iter()
            .find_map(|(one, other)| [(one, other), (other, one)].into_iter().find(|(own, _)| **own == table.key));
        let (mut reader, titles) = (Reader::new(files), [table.key, twin.map_or("", |(_, twin)| twin)]);
        let findings = match table.key {
            "mnt" => mnt::compare(build, &reader.written_mnt(mine)),
            "mdt" => mdt::compare(build, &reader.statement_rows(mine, &titles)),
            "pass1" => expanded::compare_first_pass(build, reader.statement_rows(mine, &titles)),
            "expanded" => expanded::compare_expanded(build, reader.statement_rows(mine, &titles)),
            key => {
                if table.phase == Calls {
                    Build::new(build.sources().clone(), build.settings(), Goal::Expansion, &mut calls);
                }
                lists::compare(key, build, &calls, files, &reader.list_rows(mine, &titles))
            }
        };
        Some((findings.assuming(reader.assumptions()), reader.diagnostics))
    });
    Verdict::new(table, found, files, mine)
}

/// The differences and the messages about the student's file, or why nothing was compared.
pub(crate) type Found = Result<(Findings, Diagnostics), (Code, &'static str)>;

pub(crate) fn within_limit(size: usize, compare: impl FnOnce() -> Option<(Findings, Diagnostics)>) -> Found {
    if size > MAX_STATEMENTS {
        return Err((Code::PastLimit, "the program is past the limit of 500,000 statements that are compared"));
    }
    compare().ok_or((Code::UnreadableTable, "this program's machine has no such table"))
}
