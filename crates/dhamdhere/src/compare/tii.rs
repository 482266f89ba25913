//! The table of incomplete instructions, in which the order of the rows means nothing.

use toolchain_marking::{Cell, Column, Convention, Kind, Reading, Row, Spec, Value};
use toolchain_sheets::Line;

use super::ADDRESS;
use crate::Program;

const LITERALS: Convention = Convention(&["the TII has the literals", "literals are kept in a table of their own"]);

pub(super) fn tii<'a>(program: Program<'a>, reading: &Reading) -> Spec<'a> {
    const COLUMNS: [Column; 3] =
        [Column::INDEX, ADDRESS, Column::required("symbol", Kind::Argument).also("name operand").key()];
    let (assembly, lists_literals) = (program.assembly, !reading.departs(LITERALS));
    let entries = assembly.tii.iter().filter(|entry| lists_literals || entry.symbol.is_some());
    let rows = entries.enumerate().map(|(index, entry)| {
        let (word, name) = (&assembly.code[entry.word], program.awaited(entry));
        let of_ic = assembly.row_of(word);
        let cells = [
            Cell::serial(index),
            program.address_cell("address", word.row as usize, word.address.into(), move || program.subject(of_ic)),
            Cell::new("symbol", Value::text(&name)),
        ];
        let why = move || format!("`{name}` has no address yet when {} is read", program.subject(of_ic));
        program.row_for(of_ic, Row::new(word.address, cells)).because(why)
    });
    let rule = "an instruction has one row, and only if its operand is defined further down";
    Spec::new(&COLUMNS, rows, rule)
        .in_any_order()
        .respelt_by(|lines| super::each_respelt(lines, one_row_for_each_address))
}

/// `N: 100, 103` lists all the instructions that wait for a symbol.
fn one_row_for_each_address(line: &Line) -> Option<Vec<Line>> {
    let name = line.filled().position(|word| !word.is_numeral())?;
    let (name, addresses) = (line.filled().nth(name)?.text(), line.filled().skip(name + 1));
    let is_list = addresses.clone().count() > 1 && addresses.clone().all(|word| word.is_numeral());
    is_list.then(|| addresses.map(|address| Line::new(&format!("{name}: {}", address.text()), line.span())).collect())
}
