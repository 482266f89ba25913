//! The macro name table, whose columns differ from course to course.

use toolchain_source::FileId;

use crate::Role::{Address, Count, End, Ev, First, Index, Kp, Kpdtp, Mdtp, Name, Pp, Sstp};
use crate::cells::Cell;
use crate::tables::{Row, number};
use crate::{Reader, Role, WrittenTable};

/// A row may list the macro's parameters. Those without `&` must follow its name at once.
fn macro_row(cells: Vec<Cell>) -> Option<Row<String>> {
    let (mut name, mut numbers, mut parameters) = (None, Vec::new(), Vec::new());
    for cell in &cells {
        match (cell, name) {
            (Cell::Name(word), None) => name = Some((*word, numbers.len())),
            (Cell::Name(word), Some((_, before))) if numbers.len() == before => parameters.push(word.to_string()),
            (Cell::Parameter(word), _) => parameters.push(word.to_string()),
            _ => numbers.push(number(cell)?),
        }
    }
    let (name, before) = name?;
    // Beck's prototype, `NAME MACRO &A`, may be copied whole.
    parameters.retain(|word| !word.eq_ignore_ascii_case("MACRO"));
    (1..=7).contains(&numbers.len()).then_some(Row { name: name.to_string(), before, numbers, parameters })
}

/// The orders in which courses give this many numbers, the commonest first.
fn usual_layouts(count: usize) -> Vec<Vec<Role>> {
    let layouts: &[&[Role]] = match count {
        0 | 1 => &[&[Mdtp]],
        2 => &[&[Count, Mdtp], &[Mdtp, End], &[Mdtp, Count]],
        3 => &[&[Pp, Kp, Mdtp], &[Count, Mdtp, End], &[Mdtp, End, Count], &[Mdtp, Pp, Kp]],
        4 => &[&[Pp, Kp, Mdtp, Kpdtp], &[Pp, Kp, Ev, Mdtp], &[Mdtp, Kpdtp, Pp, Kp], &[Mdtp, Pp, Kp, Kpdtp]],
        5 => &[&[Pp, Kp, Ev, Mdtp, Kpdtp], &[Pp, Kp, Mdtp, Kpdtp, Sstp]],
        _ => &[&[Pp, Kp, Ev, Mdtp, Kpdtp, Sstp]],
    };
    layouts.iter().map(|roles| roles.to_vec()).collect()
}

impl Reader<'_> {
    pub fn written_mnt(&mut self, file: FileId) -> WrittenTable<String> {
        let help = "a row of the MNT is a macro's name and its numbers; name the columns in a header, such as `name pp kp mdtp`";
        let (rows, mut header) = self.rows(file, "mnt", help, |cells, _| macro_row(cells));
        header.iter_mut().filter(|role| matches!(role, First | Address)).for_each(|role| *role = Mdtp);
        // An `Index` after the name is an index into the MDT, unless another column is.
        if !header.contains(&Mdtp) {
            header
                .iter_mut()
                .skip_while(|role| **role != Name)
                .filter(|role| **role == Index)
                .for_each(|role| *role = Mdtp);
        }
        // A column named `Parameters` may hold their names rather than their number.
        let numbers = rows.iter().map(|(row, _)| row.numbers.len()).max().unwrap_or(0);
        if rows.iter().any(|(row, _)| !row.parameters.is_empty()) && header.len() > numbers + 1 {
            header.retain(|role| *role != Count);
        }
        let is_pointer_first = rows.iter().all(|(row, _)| row.before > 0 && row.numbers.len() == 1);
        let mut table = self.table(rows, &header, Mdtp, help, usual_layouts);
        table.layouts.extend(is_pointer_first.then(|| vec![Mdtp]));
        table
    }
}
