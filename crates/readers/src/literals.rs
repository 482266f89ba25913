//! LITTAB and POOLTAB.

use toolchain_source::{FileId, Span};

use crate::Role::{Address, Count, First, Index, Length, Name, Pool};
use crate::cells::{Cell, cells};
use crate::columns::{cell_roles, is_counting};
use crate::notes::{is_plain_row, or_unreadable};
use crate::sections::Shape;
use crate::tables::{Row, is_kind_or_flag, number};
use crate::{Entry, Reader, Role};

/// One way to read a POOLTAB.
pub type PoolReading = Vec<Entry<()>>;

fn literal_row(mut cells: Vec<Cell>, header: &[Role]) -> Option<Row<i64>> {
    cells.retain(|cell| !is_kind_or_flag(cell));
    // A literal without its `=` is found by the header, or else stands before the address.
    let by_header = header.iter().position(|role| *role == Name).filter(|_| header.len() == cells.len());
    let marked = cells.iter().position(|cell| matches!(cell, Cell::Literal(_)));
    let mut numbers = cells.iter().map(number).collect::<Option<Vec<_>>>()?;
    let filled = numbers.iter().rposition(Option::is_some)? + 1;
    let before = marked.or(by_header).unwrap_or(filled.saturating_sub(2));
    let name = numbers.remove(before)?;
    // The literal's value may be given again, before its address.
    if numbers.len() == before + 2 && numbers[before] == Some(name) {
        numbers.remove(before);
    }
    Some(Row { name, before, numbers, parameters: Vec::new() })
}

/// The numbers of a row such as `0 2`, `#1` or `Pool 1 starts at 0`.
fn pool_row(text: &str) -> Option<Vec<Option<i64>>> {
    let is_label = |cell: &&Cell| match cell {
        Cell::Name(word) => {
            cell_roles(word, true).is_some() || ["starts", "at", "pooltab"].contains(&word.to_lowercase().as_str())
        }
        _ => false,
    };
    let numbers: Vec<_> = cells(text).iter().filter(|cell| !is_label(cell)).map(number).collect::<Option<_>>()?;
    numbers.iter().any(Option::is_some).then_some(numbers)
}

impl Reader<'_> {
    pub fn littab(&mut self, file: FileId) -> Vec<Entry<i64>> {
        let help = "a row of LITTAB is a literal and its address, such as `='5' 211`, with or without an index before";
        let (rows, header) = self.rows(file, "littab", help, literal_row);
        let ends_in_index = is_counting(rows.iter().map(|(row, _)| *row.numbers.last()?));
        let last = if ends_in_index && !header.contains(&Pool) { Index } else { Pool };
        let usual = |count| vec![if count == 2 { vec![Address, last] } else { vec![Address] }];
        self.table(rows, &header, Address, help, usual).likeliest()
    }

    /// Without a header, two columns may be an index and a first literal, or a first literal and a count.
    pub fn pooltab(&mut self, file: FileId) -> Vec<PoolReading> {
        let help =
            "a row of POOLTAB is the LITTAB index of a pool's first literal, with or without an index and a count";
        let section = self.section(file, &["pooltab"], Shape::Named, |text| is_plain_row(text, pool_row));
        let mut rows: Vec<(Span, Vec<Option<i64>>)> = Vec::new();
        for row @ (text, line) in &section.rows {
            let fits = |numbers: &Vec<_>| numbers.len() <= 3 || section.rows.len() == 1;
            match self.read_row(row, help, |text, _| or_unreadable(pool_row(text).filter(fits))) {
                // A list on one line: `[0, 2, 5]` or `#1 #3`.
                Some(numbers)
                    if section.rows.len() == 1
                        && (text.trim_start().starts_with('[')
                            || text.matches('#').count() > 1
                            || numbers.len() > 3) =>
                {
                    rows.extend(numbers.into_iter().map(|number| (*line, vec![number])))
                }
                numbers => rows.extend(numbers.map(|numbers| (*line, numbers))),
            }
        }
        let role_here = |role: &Role| match role {
            Length => Count,
            Pool => Index,
            _ => *role,
        };
        let header: Vec<Role> = section.header.iter().map(role_here).collect();
        let layouts = match rows.iter().map(|(_, numbers)| numbers.len()).max().unwrap_or(1) {
            count if header.len() == count && header.contains(&First) => vec![header],
            1 => vec![vec![First]],
            2 if header.contains(&Count) => vec![vec![First, Count]],
            2 if is_counting(rows.iter().map(|(_, numbers)| numbers.first().copied().flatten())) => {
                vec![vec![Index, First], vec![First, Count]]
            }
            2 => vec![vec![First, Count]],
            _ => vec![vec![Index, First, Count]],
        };
        let entry = |line: &Span, roles: &[Role], numbers: &[Option<i64>]| Entry {
            line: *line,
            name: (),
            numbers: roles.iter().copied().zip(numbers.iter().copied()).collect(),
        };
        let as_columns = |roles: &Vec<Role>| rows.iter().map(|(line, numbers)| entry(line, roles, numbers)).collect();
        let as_list = match &rows[..] {
            [(line, numbers)] if section.header.len() < 2 => {
                Some(numbers.chunks(1).map(|first| entry(line, &[First], first)).collect())
            }
            _ => None,
        };
        layouts.iter().map(as_columns).chain(as_list).collect()
    }
}
