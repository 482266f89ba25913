//! SYMTAB, and the TII, whose rows are symbols too.

use std::collections::HashSet;

use toolchain_source::{FileId, Span};

use crate::Role::{Address, Index, Length};
use crate::cells::Cell;
use crate::columns::is_counting;
use crate::tables::{Row, is_kind_or_flag, number};
use crate::{Entry, Reader, Role, WrittenTable};

/// The first cell that `name_of` accepts is the name, and the others must be numbers.
fn named_row(mut cells: Vec<Cell>, name_of: impl Fn(&Cell) -> Option<String>) -> Option<Row<String>> {
    let (before, name) = cells.iter().enumerate().find_map(|(at, cell)| Some((at, name_of(cell)?)))?;
    cells.remove(before);
    let mut numbers: Vec<_> = cells.iter().filter(|cell| !is_kind_or_flag(cell)).map(number).collect::<Option<_>>()?;
    // `TEMP not defined` is a row without an address, though `Symbols not defined` is a heading.
    let says_undefined = matches!(cells.last(), Some(Cell::Name(word)) if word.to_lowercase().ends_with("defined"));
    if numbers.is_empty() && says_undefined && !name.contains(char::is_lowercase) {
        numbers.push(None);
    }
    (!numbers.is_empty()).then_some(Row { name, before, numbers, parameters: Vec::new() })
}

fn symbol(cell: &Cell) -> Option<String> {
    if let Cell::Name(name) = cell { Some(name.to_string()) } else { None }
}

impl Reader<'_> {
    /// SYMTAB as it is most likely meant.
    pub fn symtab(&mut self, file: FileId) -> Vec<Entry<String>> {
        self.written_symtab(file).likeliest()
    }

    pub fn written_symtab(&mut self, file: FileId) -> WrittenTable<String> {
        let help = "a row of SYMTAB is a symbol and its address, with or without an index before and a length after";
        let (rows, header) = self.rows(file, "symtab", help, |cells, _| named_row(cells, symbol));
        // Lengths repeat and addresses hardly do, which shows their order where no header does.
        let column = |at: usize| rows.iter().filter_map(move |(row, _)| *row.numbers.get(row.before + at)?);
        let repeats = |at: usize| column(at).collect::<HashSet<_>>().len() < column(at).count();
        let is_length_first = column(1).count() > 0
            && column(0).max() < column(1).min()
            && (repeats(0) || column(0).max() == Some(1))
            && !repeats(1);
        let mut orders = vec![vec![Address, Length], vec![Length, Address]];
        orders.rotate_left(usize::from(is_length_first));
        let ends_in_index = rows.len() > 2 && is_counting(rows.iter().map(|(row, _)| *row.numbers.last()?));
        self.table(rows, &header, Address, help, |count| match count {
            0 | 1 => vec![vec![Address]],
            2 if ends_in_index => [orders.clone(), vec![vec![Address, Index]]].concat(),
            3 if ends_in_index => vec![vec![Address, Length, Index]],
            _ => orders.clone(),
        })
    }

    /// Each row's symbol or literal, and its numbers. A row may list several instructions for one symbol.
    pub fn tii(&mut self, file: FileId) -> Vec<(String, Vec<i64>, Span)> {
        let help = "a row of the TII is the address of an instruction and the symbol that it waits for";
        let name =
            |cell: &Cell| if let Cell::Literal(value) = cell { Some(format!("='{value}'")) } else { symbol(cell) };
        let (rows, _) = self.rows(file, "tii", help, |cells, _: &[Role]| named_row(cells, name));
        rows.into_iter().map(|(row, line)| (row.name, row.numbers.into_iter().flatten().collect(), line)).collect()
    }
}
