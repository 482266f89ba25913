//! What a run stores and prints. Any other variable or register may be listed too, but must be right.

use toolchain_machine::Machine;
use toolchain_marking::{Cell, Column, Kind, Notation, Row, Spec, Value};
use toolchain_tables::{Outcome, Results};

pub(super) fn results<'a>(results: &'a Results, machine: &dyn Machine) -> Spec<'a> {
    let required = || results.places().iter().filter(|place| place.is_result);
    let kind = match required().all(|place| place.numbers.len() == 1) {
        true => Kind::Number,
        false => Kind::Argument,
    };
    let notations: &[Notation] = match machine.linker().is_none_or(|linker| linker.counts_in_decimal) {
        true => &[Notation::Decimal],
        false => &[Notation::Decimal, Notation::Hexadecimal],
    };
    let columns = [
        Column::required("name", Kind::Name).also("symbol variable label").key(),
        Column::required("value", kind).also("contents result").written(notations),
    ];
    let rule = "the table has each variable that the run changes, and a row `output` if it prints";
    Spec::new(&columns, results.places().iter().map(row), rule).in_any_order()
}

fn row(place: &Outcome) -> Row<'_> {
    let value = if let [only] = place.numbers[..] { Value::number(only) } else { Value::text(&place.text) };
    let (name, why) = match place.name == Outcome::OUTPUT {
        true => {
            let names = ["print", "prints", "printed"];
            (names.iter().fold(Value::text(&place.name), Value::or_text), "that is what the run prints")
        }
        false => (Value::text(&place.name), "that is what it holds when the run ends"),
    };
    let cells = [Cell::new("name", name), Cell::new("value", value).because(move |_| why)];
    Row::new(&place.name, cells).from(place.declared).optional_if(!place.is_result)
}
