//! Why a cell is wrong, from the source that knows most about it.

use std::cell::OnceCell;

use toolchain_grading::{AnswerKey, Verdict};
use toolchain_machine::Machine;
use toolchain_machine::table::{Cell, Table};
use toolchain_source::{Files, as_sentence};
use toolchain_tables::{Format, meaning_of_table};

use super::Entry;
use super::spelling::slip;
use crate::pasted::{answer_key, comparable_tables, verdict_on};
use crate::project::Project;

/// A wrong entry in one cell of a table.
pub(super) struct Mistake<'a, 'table> {
    project: &'a Project,
    table: &'a Table<'table>,
    row_index: usize,
    /// The right row.
    row: Vec<Cell>,
    column: usize,
    typed: &'a str,
    /// There is none for a table that `compare` does not read. It takes a build, so it is made at most once.
    key: OnceCell<Option<AnswerKey>>,
}

impl<'a, 'table> Mistake<'a, 'table> {
    pub(super) fn new(project: &'a Project, table: &'a Table<'table>, row: Vec<Cell>, entry: &'a Entry) -> Self {
        Mistake {
            project,
            table,
            row_index: entry.row,
            row,
            column: entry.column,
            typed: &entry.text,
            key: OnceCell::new(),
        }
    }

    /// `tables` are all those of the worked solution.
    pub(super) fn reason(&self, tables: &'a [Table<'table>], machine: &dyn Machine) -> String {
        let mut others = tables.iter().filter(|other| other.kind != self.table.kind);
        let elsewhere = || others.find_map(|other| self.moved_to(other)?.reason_of_compare());
        let of_this_cell = slip(self.typed, &self.row[self.column]).or_else(|| self.reason_of_compare());
        if let Some(clause) = of_this_cell.or_else(elsewhere) {
            return as_sentence(&clause);
        }
        let is_worked_out = ["target", "displacement", "code"].contains(&self.table.columns[self.column]);
        let working = self.cell("working").filter(|_| is_worked_out);
        let working = working.map(|working| format!("The working is {working}. ")).unwrap_or_default();
        working + &meaning_of_table(self.table.kind.key, machine).unwrap_or_default()
    }

    fn cell(&self, column: &str) -> Option<&Cell> {
        self.row.get(self.table.columns.iter().position(|name| *name == column)?).filter(|cell| **cell != Cell::Empty)
    }

    /// The same mistake in another table that shows the same cell, as a listing repeats the machine code.
    fn moved_to(&self, other: &'a Table<'table>) -> Option<Mistake<'a, 'table>> {
        let column = other.columns.iter().position(|name| Some(name) == self.table.columns.get(self.column))?;
        let shared: Vec<(usize, &Cell)> =
            other.columns.iter().enumerate().filter_map(|(at, name)| Some((at, self.cell(name)?))).collect();
        let is_same = |(_, row): &(usize, Vec<Cell>)| shared.iter().all(|(at, cell)| row.get(*at) == Some(cell));
        // One cell alone may be the same by chance.
        let (row_index, row) = other.rows().enumerate().find(is_same).filter(|_| shared.len() > 1)?;
        Some(Mistake { table: other, row_index, row, column, key: OnceCell::new(), ..*self })
    }

    /// Whether the entry is only another notation for the right text, such as `(R,1)` for `(1)`.
    pub(super) fn is_another_notation(&self) -> bool {
        let right @ (Cell::Text(_) | Cell::Statement(_)) = &self.row[self.column] else { return false };
        let assumptions_if_right = |text: &str| {
            let (verdict, _) = self.verdict(text)?;
            verdict.is_right.then(|| verdict.findings.assumptions().to_vec())
        };
        let Some(assumed) = assumptions_if_right(self.typed) else { return false };
        let mut spoilt = right.to_string();
        spoilt.insert(spoilt.rfind(|it: char| it.is_ascii_alphanumeric()).map_or(0, |last| last + 1), '7');
        // `compare` passes over some columns and over empty cells, and its silence there means nothing.
        let is_checked = assumptions_if_right(&spoilt).is_none()
            && (self.typed.contains(|it: char| it.is_ascii_digit()) || assumptions_if_right("").is_none());
        is_checked && Some(assumed) == assumptions_if_right(&right.to_string())
    }

    fn key(&self) -> Option<&AnswerKey> {
        let make = || {
            let mut tables = comparable_tables(self.project).ok()?.into_iter();
            answer_key(self.project, tables.find(|own| own.is_called(self.table.kind.key))?).ok()
        };
        self.key.get_or_init(make).as_ref()
    }

    /// What `compare` says of a table that is right but for `text` in this cell.
    fn verdict(&self, text: &str) -> Option<(Verdict, Files)> {
        let key = self.key()?;
        let with_text = |(index, mut row): (usize, Vec<Cell>)| {
            if index == self.row_index {
                row[self.column] = text.trim().into();
            }
            row
        };
        let changed = Table::new(self.table.kind, self.table.columns, || self.table.rows().enumerate().map(with_text));
        let mut written = Vec::new();
        toolchain_tables::write(&[changed], Format::Text, false, &mut written).ok()?;
        verdict_on(key, &String::from_utf8_lossy(&written)).ok().map(|(verdict, files, _)| (verdict, files))
    }

    fn reason_of_compare(&self) -> Option<String> {
        let (verdict, files) = self.verdict(self.typed)?;
        // A wrong name makes the row another one's, whose other cells then differ too.
        let mut findings = verdict.findings.listed(&self.key()?.build().sources().files, &files).into_iter();
        let is_a_name = matches!(&self.row[self.column], Cell::Text(text) if !text.contains(' '));
        let finding = findings.find(|it| {
            !is_a_name || format!("{} {}", it.subject, it.right).contains(&self.row[self.column].to_string())
        })?;
        // A reason that only sends the student to a command is of no use on the page.
        Some(finding.reason).filter(|reason| !reason.starts_with("`toolchain "))
    }
}
