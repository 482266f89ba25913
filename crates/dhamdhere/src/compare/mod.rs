//! The assembler's tables as the marker needs them: each cell with its reason, and the ways in which courses differ.

mod addresses;
mod code;
mod ic;
mod ic_spelling;
mod linker;
mod literals;
mod renumbering;
mod symbols;
mod tii;

use toolchain_assembler::{Ic, IcRow};
use toolchain_course::Section;
use toolchain_machine::compare::{
    ComparedTable, Findings, MODULE, cross_reference, findings_in, module_cell, operation_table, quoted,
};
use toolchain_machine::table::Phase::{Loading, PassOne, PassTwo};
use toolchain_marking::{Column, Kind, Notation, Reading, Row, Spec};
use toolchain_readers::IcOptions;
use toolchain_sheets::{Line, Word};
use toolchain_source::{Diagnostics, FileId, Files, StatementId};

use crate::program::ic_options;
use crate::{Built, Program, Variant};

pub(crate) const TABLES: [ComparedTable; 14] = [
    ComparedTable::new("symtab", PassOne, "SYMTAB"),
    ComparedTable::new("littab", PassOne, "LITTAB"),
    ComparedTable::new("pooltab", PassOne, "POOLTAB"),
    ComparedTable::new("ic", PassOne, "intermediate code").also_called(&["ic1", "ic2"]),
    ComparedTable::new("code", PassTwo, "machine code"),
    ComparedTable::new("tii", PassTwo, "TII"),
    ComparedTable::new("listing", PassTwo, "listing"),
    ComparedTable::new("xref", PassTwo, "cross-reference"),
    ComparedTable::new("optab", PassOne, "OPTAB"),
    ComparedTable::new("reloctab", Loading, "RELOCTAB"),
    ComparedTable::new("linktab", Loading, "LINKTAB"),
    ComparedTable::new("modules", Loading, "table of modules"),
    ComparedTable::new("ntab", Loading, "NTAB"),
    ComparedTable::new("memory", Loading, "memory"),
];

pub(crate) fn spec<'a>(built: &'a Built, key: &str, reading: &Reading) -> Option<Spec<'a>> {
    let (whole, options) = (built.program(), ic_options(built.input.options, built.assembly.course));
    Some(match key {
        "listing" => code::listing(built, reading),
        "xref" => cross_reference(built)?,
        "optab" => operation_table(built, key)?.respelt_by(move |lines| whole.without_operand_rows(lines)),
        "reloctab" => linker::reloctab(built),
        "linktab" => linker::linktab(built, reading),
        "modules" => linker::modules(built),
        "ntab" => built.link().names_spec(whole.source, whole.options, &[Notation::Decimal]),
        "memory" => linker::memory(built),
        _ if built.source_modules().nth(1).is_none() => {
            built.source_modules().next().unwrap_or(whole).spec(key, reading, options)?
        }
        _ => {
            let of_module = |module: Program<'a>| Some((built.name_of(module), module.spec(key, reading, options)?));
            Spec::joined(MODULE, built.source_modules().map(of_module).collect::<Option<_>>()?, module_cell, reading)?
        }
    })
}

const ADDRESS_NAMES: &str = "lc location value";
const ADDRESS: Column = Column::required("address", Kind::Number).also(ADDRESS_NAMES);

/// The lines of a sheet, with each that `respell` can read written as it says.
fn each_respelt(lines: &[Line], respell: impl Fn(&Line) -> Option<Vec<Line>>) -> Vec<Line> {
    lines.iter().flat_map(|line| respell(line).unwrap_or_else(|| vec![line.clone()])).collect()
}

/// A printed sheet has each statement in front of its code. This gives its header without that column.
fn header_after_statement(line: &Line) -> Option<Line> {
    let starts_so = line.is_prose() && line.words().len() > 1 && line.words()[0].text() == "STATEMENT";
    starts_so.then(|| Line::new(line.text_from(1), line.span()))
}

impl<'a> Program<'a> {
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
        findings_in(files, mine, |reading| self.spec(key, reading, options))
    }

    pub(crate) fn spec(self, key: &str, reading: &Reading, options: IcOptions) -> Option<Spec<'a>> {
        Some(match key {
            "symtab" => symbols::symtab(self),
            "littab" => literals::littab(self, reading),
            "pooltab" => literals::pooltab(self, reading),
            "ic" | "ic1" => ic::ic(self, reading, Variant::One, options),
            "ic2" => ic::ic(self, reading, Variant::Two, options),
            "code" => code::code(self, reading),
            "tii" => tii::tii(self, reading),
            _ => return None,
        })
    }

    /// A lab's OPTAB may list the registers and the conditions too. Those rows are passed over if their codes are right.
    pub(crate) fn without_operand_rows(self, lines: &[Line]) -> Vec<Line> {
        let optab = self.set.optab();
        let is_right = |line: &Line| {
            let row_of = |word: &Word| {
                [Section::Registers, Section::Conditions].into_iter().find_map(|it| optab.named(it, word.text()))
            };
            let entry = line.filled().find(|word| !word.is_numeral()).and_then(row_of).map(|row| &optab[row]);
            // The code follows the name, or else is the only number.
            let after_name = line.filled().skip_while(|word| word.is_numeral()).find_map(Word::decimal);
            let code = after_name.or_else(|| line.filled().find_map(Word::decimal));
            entry.is_some_and(|entry| entry.code.map(i64::from) == code)
        };
        lines.iter().filter(|line| !is_right(line)).cloned().collect()
    }

    fn quoted(self, statement: StatementId) -> String {
        quoted(toolchain_lexer::without_comment(self.source.text(statement)))
    }

    /// What a sentence calls a row of the IC.
    fn subject(self, row: &IcRow) -> String {
        match row.ic {
            Ic::Literal(value) => format!("`='{value}'`"),
            _ => format!("`{}`", self.quoted(row.statement)),
        }
    }

    /// A row of a table that stems from this row of the IC.
    fn row_for(self, of_ic: &IcRow, row: Row<'a>) -> Row<'a> {
        row.called(self.subject(of_ic)).from(self.source.root(of_ic.statement))
    }
}
