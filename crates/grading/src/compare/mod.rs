//! Checking a student's own table against the right one.
//!
//! Courses differ in how they count and which rows they keep. Each such *reading* of the table is
//! tried, and the one with the fewest findings is taken as the one that the student meant.

mod addresses;
mod align;
mod code;
mod findings;
mod ic;
mod literals;
mod mnt;
mod statements;
mod symbols;

use toolchain_pipeline::Program;
use toolchain_readers::{IcOptions, Kind, Reader};
use toolchain_source::{Code, Diagnostic, Diagnostics, FileId, Files, count_of};

use self::findings::Findings;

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

/// Compares the table of this `kind` in the file `mine` with that of `program`, which has no errors.
pub fn compare(kind: Kind, program: &Program, files: &Files, mine: FileId, options: IcOptions) -> Comparison {
    let mut reader = Reader::new(files);
    if size(kind, program) > MAX_STATEMENTS {
        let error = Diagnostic::unplaced(
            Code::PastLimit,
            "the program is past the limit of 500,000 statements that are compared",
        );
        return Comparison { is_right: false, report: String::new(), diagnostics: error.into() };
    }
    let (title, findings) = match kind {
        Kind::Symtab => ("SYMTAB", symbols::compare(program, &reader.symtab(mine))),
        Kind::Littab => ("LITTAB", literals::compare_littab(program, reader.littab(mine))),
        Kind::Pooltab => ("POOLTAB", literals::compare_pooltab(program, &reader.pooltab(mine))),
        Kind::Ic => ("intermediate code", ic::compare(program, files, reader.ic(mine, options))),
        Kind::Code => ("machine code", code::compare(program, reader.code(mine, program.image().object.digits))),
        Kind::Mnt => ("MNT", mnt::compare(program, &reader.mnt(mine))),
        Kind::Mdt => ("MDT", statements::compare_mdt(program, &reader.statements(mine, kind))),
        _ => ("expanded program", statements::compare_expanded(program, &reader.statements(mine, kind))),
    };
    let (name, mut diagnostics) = (files.get(mine).name(), reader.diagnostics);
    if findings.rows_read == 0 && !findings.is_empty() && !diagnostics.has_errors() {
        let error = Diagnostic::unplaced(Code::UnreadableTable, format!("no row of the {title} is found in `{name}`"));
        diagnostics
            .push(error.help("check that this is the right file; `toolchain show` prints one layout that is read"));
    }
    // The findings would be about the rows that were not read, so those come first.
    let report = if diagnostics.has_errors() {
        format!("The {title} in {name} is not checked, because part of it cannot be read.\n")
    } else if findings.is_empty() {
        format!("The {title} in {name} is right ({}).\n", count_of(findings.rows_read, "row"))
    } else {
        format!("The {title} in {name} differs: {}", findings.render(program, files))
    };
    Comparison { is_right: findings.is_empty() && !diagnostics.has_errors(), report, diagnostics }
}

/// How many rows the right table has, roughly.
fn size(kind: Kind, program: &Program) -> usize {
    match kind {
        Kind::Mnt | Kind::Mdt => program.expansion.definitions.iter().map(|definition| definition.rows.len()).sum(),
        Kind::Expanded => statements::count_expanded(program),
        _ => program.assembly.tables.ic.len() + program.assembly.tables.symtab.len() / 2,
    }
}

/// The findings of the reading that fits best. The first wins a tie.
fn best(readings: impl IntoIterator<Item = Findings>) -> Findings {
    let mut best: Option<Findings> = None;
    for findings in readings {
        if findings.is_empty() {
            return findings;
        }
        best = best.filter(|best| best.score() <= findings.score()).or(Some(findings));
    }
    best.unwrap_or_default()
}

/// Every pairing of an item of `first` with one of `second`.
fn pairs<A: Clone, B: Clone>(
    first: impl IntoIterator<Item = A>,
    second: impl IntoIterator<Item = B> + Clone,
) -> impl Iterator<Item = (A, B)> {
    first.into_iter().flat_map(move |one| second.clone().into_iter().map(move |other| (one.clone(), other)))
}
