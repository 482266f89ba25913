//! The marks for the tables in what a program has put out.

use std::collections::BTreeSet;

use toolchain_course::Change;
use toolchain_grading::AnswerKey;
use toolchain_machine::compare::ComparedTable;
use toolchain_marking::{Mark, Marked, MarkedCell};
use toolchain_pipeline::{Settings, Sources};
use toolchain_sheets::Sheet;

use super::output::Output;
use super::record::CellKind;
use super::tables::is_minor;

use crate::subject::Input;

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

/// Whether most of the rows that a table must have are there, however wrong.
pub(super) fn has_half_its_rows(marked: &Marked) -> bool {
    2 * marked.cells.iter().filter(|cell| cell.mark == Mark::Missing).count() < marked.of
}

impl<'a> Marks<'a> {
    /// The tables that are `named` must be there. Those that are `sought` are marked if they are.
    pub(super) fn of(output: &'a Output, named: &[&str], sought: &[&str], settings: &Settings) -> Option<Marks<'a>> {
        let key_of = |names: &[&str], kept: &[&str]| Some(key(output.input, names, settings)?.keeping_only(kept));
        let key = key_of(&[named, &["all"]].concat(), &[named, sought].concat())?;
        let mut tables = key.marks(&output.sheets);
        for name in named.iter().chain(sought).collect::<BTreeSet<_>>() {
            let places = output.places_of(name);
            let in_place = (!places.is_empty()).then(|| key_of(&[name], &[name])?.marks(&places).pop()).flatten();
            if let Some((table, mut marked)) = in_place.filter(|(_, marked)| has_half_its_rows(marked)) {
                marked.is_titled = true;
                let at = tables.iter().position(|(own, _)| *own == table);
                tables.splice(at.map_or(0..0, |at| at..at + 1), [(table, marked)]);
            }
        }
        Some(Marks { output, key, tables })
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

    /// The statement that a cell stems from.
    pub(super) fn statement_of(&self, cell: &MarkedCell) -> Option<&str> {
        Some(self.key.build().sources().files.text(cell.source?))
    }

    pub(super) fn kind_of(&self, table: ComparedTable, cell: &MarkedCell) -> CellKind {
        let sources = self.key.build().sources();
        let line = cell.source.filter(|line| line.file == sources.program).map(|line| sources.files.line_number(line));
        let form = line.and_then(|line| self.output.input.forms.get(line - 1)).cloned().unwrap_or_default();
        CellKind { table: table.key, column: cell.column, form }
    }

    /// How many rows are right, to compare one set of conventions with another.
    pub(super) fn fit(&self) -> usize {
        self.tables.iter().filter(|(table, _)| !is_minor(table.key)).map(|(_, marked)| marked.exact).sum()
    }

    pub(super) fn is_right(&self) -> bool {
        self.tables.iter().all(|(table, marked)| marked.is_right() || is_minor(table.key))
    }

    pub(super) fn has_wrong_address(&self) -> bool {
        let mut cells = self.tables.iter().flat_map(|(_, marked)| &marked.cells);
        cells.any(|cell| cell.mark == Mark::Wrong && ["address", "lc"].contains(&cell.column))
    }

    /// For each table that differs, the other codes or lengths that might explain it.
    pub(super) fn guesses(&self) -> Vec<Vec<Change>> {
        let guess = |(table, marked): &(ComparedTable, Marked)| {
            let first_line = marked.first_line.filter(|_| !marked.is_right())?;
            let sheet = self.output.sheets.iter().find(|sheet| sheet.file() == first_line.file);
            Some(self.key.build().program().renumbering(table.key, sheet.map_or(&[], Sheet::lines), marked))
        };
        self.tables.iter().filter_map(guess).filter(|changes| !changes.is_empty()).collect()
    }
}
