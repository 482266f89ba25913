//! The marks for the tables in what a program has put out.

use toolchain_course::Change;
use toolchain_grading::AnswerKey;
use toolchain_machine::compare::ComparedTable;
use toolchain_marking::{Mark, Marked, MarkedCell};
use toolchain_pipeline::{Settings, Sources};
use toolchain_sheets::Sheet;
use toolchain_source::{File, Files};

use super::record::CellKind;
use crate::Run;
use crate::subject::Input;

/// What a run has put out for an input.
pub(super) struct Output<'a> {
    pub(super) input: &'a Input,
    pub(super) files: Files,
    sheets: Vec<Sheet>,
}

impl<'a> Output<'a> {
    pub(super) fn of(run: &Run, input: &'a Input) -> Output<'a> {
        // No tiny input has so much in its tables, and a flood would take long to read.
        const MOST_BYTES: usize = 64 << 10;
        const MOST_FILES: usize = 20;
        let (mut files, mut sheets) = (Files::default(), Vec::new());
        let is_input = |name: &str| input.files.iter().any(|(own, _)| own == name);
        for (name, bytes) in run.outputs().filter(|(name, _)| !is_input(name)).take(MOST_FILES) {
            let text = String::from_utf8_lossy(&bytes[..bytes.len().min(MOST_BYTES)]).replace('\0', " ");
            let Ok(file) = File::new(name, text) else { continue };
            let file = files.add(file);
            sheets.extend(Sheet::read(&files, file));
        }
        Output { input, files, sheets }
    }
}

pub(super) struct Marks<'a> {
    pub(super) output: &'a Output<'a>,
    pub(super) key: AnswerKey,
    pub(super) tables: Vec<(ComparedTable, Marked)>,
}

/// The right tables for an input. There are none if the toolchain finds an error in it that bears on them.
pub(super) fn key(input: &Input, tables: &[&str], settings: &Settings) -> Option<AnswerKey> {
    let (first, others) = input.meanings.split_first()?;
    let sources = Sources::new([], first.clone()).linking(others.iter().cloned());
    Some(AnswerKey::of_tables(tables, sources, settings)).filter(AnswerKey::is_known)
}

impl<'a> Marks<'a> {
    /// The tables that are `named` must be there. Those that are `sought` are marked if they are.
    pub(super) fn of(output: &'a Output, named: &[&str], sought: &[&str], settings: &Settings) -> Option<Marks<'a>> {
        let key = key(output.input, &[named, &["all"]].concat(), settings)?.keeping_only(&[named, sought].concat());
        Some(Marks { output, tables: key.marks(&output.sheets), key })
    }

    /// One table by itself, in one file or in all.
    pub(super) fn alone(
        output: &'a Output,
        table: ComparedTable,
        file: Option<&str>,
        settings: &Settings,
    ) -> Option<Marks<'a>> {
        let key = key(output.input, &[table.key], settings)?.keeping_only(&[table.key]);
        let is_read = |sheet: &&Sheet| file.is_none_or(|name| output.files.get(sheet.file()).name() == name);
        let sheets: Vec<Sheet> = output.sheets.iter().filter(is_read).cloned().collect();
        Some(Marks { output, tables: key.marks(&sheets), key })
    }

    pub(super) fn kind_of(&self, table: ComparedTable, cell: &MarkedCell) -> CellKind {
        let sources = self.key.build().sources();
        let line = cell.source.filter(|line| line.file == sources.program).map(|line| sources.files.line_number(line));
        let form = line.and_then(|line| self.output.input.forms.get(line - 1)).cloned().unwrap_or_default();
        CellKind { table: table.key, column: cell.column, form }
    }

    /// How many rows are right, to compare one set of conventions with another.
    pub(super) fn fit(&self) -> usize {
        self.tables.iter().map(|(_, marked)| marked.exact).sum()
    }

    pub(super) fn is_right(&self) -> bool {
        self.tables.iter().all(|(_, marked)| marked.is_right())
    }

    pub(super) fn has_wrong_address(&self) -> bool {
        let mut cells = self.tables.iter().flat_map(|(_, marked)| &marked.cells);
        cells.any(|cell| cell.mark == Mark::Wrong && ["address", "lc"].contains(&cell.column))
    }

    /// For each table that differs, the other codes or lengths that might explain it.
    pub(super) fn guesses(&self) -> Vec<Vec<Change>> {
        let guess = |(table, marked): &(ComparedTable, Marked)| {
            let first_line = marked.first_line.filter(|_| !marked.is_right())?;
            let sheet = self.output.sheets.iter().find(|sheet| sheet.file() == first_line.file)?;
            Some(self.key.build().program().renumbering(table.key, sheet.lines(), marked))
        };
        self.tables.iter().filter_map(guess).filter(|changes| !changes.is_empty()).collect()
    }
}
