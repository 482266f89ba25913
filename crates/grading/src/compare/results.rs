//! What a run stores and prints. Any other variable or register may be listed too, but must be right.

use toolchain_machine::Machine;
use toolchain_marking::{Cell, Column, Kind, Notation, Row, Spec, Value};
use toolchain_sheets::{Line, Word};
use toolchain_tables::{Outcome, Results};

const FOR_OUTPUT: [&str; 4] = ["OUTPUT", "PRINT", "PRINTS", "PRINTED"];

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
    let spec = Spec::new(&columns, results.places().iter().map(row), rule).in_any_order();
    let prints_numbers = required().any(|place| place.name == Outcome::OUTPUT && !place.numbers.is_empty());
    if prints_numbers { spec.respelt_by(with_output_as_a_row) } else { spec }
}

/// Output may be told in a sentence, or stand on the lines under a word for it.
fn with_output_as_a_row(lines: &[Line]) -> Vec<Line> {
    let is_numbers = |line: &Line| !line.is_blank() && line.filled().all(Word::is_numeral);
    let tells_of_output = |line: &Line| line.filled().any(|word| FOR_OUTPUT.contains(&word.text()));
    let row = |group: &[Line]| {
        let numbers: Vec<&str> =
            group.iter().flat_map(Line::filled).filter(|it| it.is_numeral()).map(Word::text).collect();
        match tells_of_output(&group[0]) && !numbers.is_empty() {
            true => vec![Line::new(&format!("{}\t{}", Outcome::OUTPUT, numbers.join(" ")), group[0].span())],
            false => group.to_vec(),
        }
    };
    lines.chunk_by(|_, next| is_numbers(next)).flat_map(row).collect()
}

fn row(place: &Outcome) -> Row<'_> {
    let value = if let [only] = place.numbers[..] { Value::number(only) } else { Value::text(&place.text) };
    let why = match place.name == Outcome::OUTPUT {
        true => "that is what the run prints",
        false => "that is what it holds when the run ends",
    };
    let cells = [Cell::new("name", Value::text(&place.name)), Cell::new("value", value).because(move |_| why)];
    Row::new(&place.name, cells).from(place.declared).optional_if(!place.is_result)
}
