//! Why a cell is wrong, from the source that knows most about it.

use toolchain_machine::Machine;
use toolchain_machine::table::{Cell, Table};
use toolchain_tables::{Format, meaning_of_table};

use super::spelling::slip;
use crate::pasted::{answer_key, comparable_tables, verdict_on};
use crate::project::Project;

/// A wrong entry in one cell of a table.
pub(super) struct Mistake<'a, 'table> {
    pub(super) table: &'a Table<'table>,
    pub(super) row_index: usize,
    /// The right row.
    pub(super) row: Vec<Cell>,
    pub(super) column: usize,
    pub(super) typed: &'a str,
}

impl<'a, 'table> Mistake<'a, 'table> {
    /// `tables` are all those of the worked solution.
    pub(super) fn reason(&self, project: &Project, tables: &'a [Table<'table>], machine: &dyn Machine) -> String {
        let elsewhere = || tables.iter().find_map(|other| self.moved_to(other)?.reason_of_compare(project));
        let of_this_cell = slip(self.typed, &self.row[self.column]).or_else(|| self.reason_of_compare(project));
        if let Some(clause) = of_this_cell.or_else(elsewhere) {
            return as_sentence(&clause);
        }
        let working = self.cell("working").filter(|working| **working != self.row[self.column]);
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
        Some(Mistake { table: other, row_index, row, column, typed: self.typed })
    }

    /// What `compare` says of a table that is right but for this entry.
    fn reason_of_compare(&self, project: &Project) -> Option<String> {
        let table = self.table;
        let compared = comparable_tables(project).ok()?.into_iter().find(|own| own.is_called(table.kind.key))?;
        let with_entry = |(index, mut row): (usize, Vec<Cell>)| {
            if index == self.row_index {
                row[self.column] = self.typed.trim().into();
            }
            row
        };
        let changed = Table::new(table.kind, table.columns, || table.rows().enumerate().map(with_entry));
        let mut text = Vec::new();
        toolchain_tables::write(&[changed], Format::Text, false, &mut text).ok()?;
        let key = answer_key(project, compared).ok()?;
        let (verdict, files, _) = verdict_on(&key, &String::from_utf8_lossy(&text)).ok()?;
        // A wrong name makes the row another one's, whose other cells then differ too.
        let mut findings = verdict.findings.listed(&key.build().sources().files, &files).into_iter();
        let is_a_name = matches!(&self.row[self.column], Cell::Text(text) if !text.contains(' '));
        let finding = findings.find(|it| {
            !is_a_name || format!("{} {}", it.subject, it.right).contains(&self.row[self.column].to_string())
        })?;
        // A reason that only sends the student to a command is of no use on the page.
        Some(finding.reason).filter(|reason| !reason.starts_with("`toolchain "))
    }
}

fn as_sentence(clause: &str) -> String {
    let mut characters = clause.trim_end_matches('.').chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).chain(['.']).collect()
}
