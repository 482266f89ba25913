//! What a program is known to print, and to get right.

use std::collections::BTreeSet;

use toolchain_machine::compare::ComparedTable;
use toolchain_marking::{Mark, Marked};

use super::marks::Marks;
use super::tables::is_printed;
use crate::words::words_in;

/// A program treats all cells of one kind alike, unless it has a bug.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct CellKind {
    pub(super) table: &'static str,
    /// It is empty for a row as a whole, which may be missing or extra.
    pub(super) column: &'static str,
    /// That of the statement that the row stems from. An extra row has none.
    pub(super) form: String,
}

#[derive(Clone, Default)]
pub(super) struct Record {
    /// Each table with the name of its file, which is empty for the screen.
    printed: Vec<(ComparedTable, String)>,
    done_right: BTreeSet<CellKind>,
    /// The words of the statements whose code has been right. Their codes and lengths cannot be otherwise later.
    settled: BTreeSet<String>,
}

impl Record {
    pub(super) fn add(&mut self, marks: &Marks, is_sample: bool) {
        for (table, marked) in &marks.tables {
            let file = marked.first_line.map_or("", |line| marks.output.files.get(line.file).name());
            // What is left of a program whose calls have generated nothing would pass for the output of pass 1.
            let is_ghost = table.key == "pass1" && self.file_of("expanded") == Some(file);
            if !self.prints(table.key) && !is_ghost && is_printed(*table, marked, file, marks) {
                self.printed.push((*table, file.to_string()));
            }
            self.done_right.append(&mut kinds_done_right(*table, marked, marks, is_sample));
            let coded =
                marked.cells.iter().filter(|it| it.mark == Mark::Right && ["code", "word"].contains(&it.column));
            let statements = coded.filter_map(|cell| marks.statement_of(cell));
            let words = statements.flat_map(words_in);
            self.settled.extend(words.map(str::to_uppercase));
        }
    }

    pub(super) fn printed(&self) -> impl Iterator<Item = ComparedTable> {
        self.printed.iter().map(|(table, _)| *table)
    }

    pub(super) fn file_of(&self, key: &str) -> Option<&str> {
        self.printed.iter().find(|(table, _)| table.key == key).map(|(_, file)| file.as_str())
    }

    pub(super) fn prints(&self, key: &str) -> bool {
        self.file_of(key).is_some()
    }

    pub(super) fn has_done_right(&self, kind: &CellKind) -> bool {
        self.done_right.contains(kind)
    }

    pub(super) fn settled(&self) -> &BTreeSet<String> {
        &self.settled
    }
}

fn kinds_done_right(table: ComparedTable, marked: &Marked, marks: &Marks, is_sample: bool) -> BTreeSet<CellKind> {
    let kinds = |mark: Mark| marked.cells.iter().filter(move |it| it.mark == mark).map(|it| marks.kind_of(table, it));
    // Many courses give every symbol the length 1, which is right for some.
    let mut right: BTreeSet<CellKind> =
        kinds(Mark::Right).filter(|it| (it.table, it.column) != ("symtab", "length")).collect();
    // A cell of the sample may be right by chance, as when `='1'` is literal number 1. No generated one can.
    kinds(Mark::Wrong).filter(|_| is_sample && table.key != "expanded").for_each(|kind| _ = right.remove(&kind));
    let rows_there = kinds(Mark::Right).chain(kinds(Mark::Wrong)).chain(kinds(Mark::Follows));
    right.extend(rows_there.map(|kind| CellKind { column: "", ..kind }));
    let has_no_extra_row = marked.rows_read > 0 && kinds(Mark::Extra).next().is_none();
    right.extend(has_no_extra_row.then(|| CellKind { table: table.key, column: "", form: String::new() }));
    right
}
