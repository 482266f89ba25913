//! The spec of a listing, on any machine: each line of the source beside its address and its code.

use toolchain_marking::{Cell, Column, Convention, Kind, Mistake, Reading, Row, Spec, Value};

use super::quoted;
use crate::table::{self, ListedPart, listing};
use crate::{BuiltProgram, Machine};

const SOURCE: Convention = Convention(&["your listing has the source", "your listing leaves out the source"]);
const POOLS: Convention = Convention(&[
    "each pool is listed below its `LTORG` or `END`",
    "the last pool is listed above `END`",
    "the literals have no rows",
]);

/// What a machine knows of one part of a statement.
pub struct Listed<'a> {
    /// Its cells in the columns `address` and `word`.
    pub cells: [Cell<'a>; 2],
    pub has_code: bool,
    /// Courses differ on which of the other statements they list.
    pub takes_room: bool,
}

/// Whether a line of the source has more than a comment that the marker leaves out.
pub fn has_words(text: &str) -> bool {
    toolchain_sheets::words_in(text).iter().any(|word| !word.is_filler())
}

/// A statement with or without its comment, and a generated one with or without its mark.
pub fn statement_value(machine: &dyn Machine, text: &str, may_be_marked: bool) -> Value {
    let fields = machine.split(text);
    let code = [fields.label, fields.operation, fields.operands].map(|field| &text[field]).join(" ");
    let value = if code.trim().is_empty() { Value::text(text) } else { Value::text(&code).or_text(text) };
    // Where a `+` before the operation has a meaning of its own, as on SIC, it is no mark.
    let marked = format!("+{}", code.trim_start());
    let is_mark = may_be_marked && !marked[machine.split(&marked).operation].starts_with('+');
    if is_mark { value.or_text(marked) } else { value }
}

/// The rows of a table of statements, with its pools where the reading has them. A flag marks the row of a literal.
pub fn with_pools<'a>(reading: &Reading, mut rows: Vec<(Row<'a>, bool)>) -> Vec<Row<'a>> {
    let last_literal = rows.iter().rposition(|(_, is_literal)| *is_literal);
    let last_end =
        last_literal.and_then(|last| Some(rows[..last].iter().rposition(|(_, is_literal)| !is_literal)?..=last));
    match last_end.map(|end| (reading.way(POOLS, 0), end)) {
        Some((1, end)) => rows[end].rotate_left(1),
        Some((2, _)) => rows.retain(|(_, is_literal)| !is_literal),
        _ => {}
    }
    rows.into_iter().map(|(row, _)| row).collect()
}

/// `columns` are those of the address and the word, and `listed` describes the part with an index.
pub fn listing_spec<'a>(
    machine: &dyn Machine,
    program: &dyn BuiltProgram,
    reading: &Reading,
    [address, word]: [Column; 2],
    listed: impl Fn(usize) -> Listed<'a>,
) -> Spec<'a> {
    let (source, has_source) = (program.source(), !reading.departs(SOURCE));
    let statement_of = |index: usize| Some(program.part(index)?.statement);
    // A part's index stands in the place of its address, so that each row of the listing tells which part it is.
    let part = |index: usize| {
        let (statement, address, word) = (statement_of(index)?, index.into(), table::Cell::Empty);
        let is_first = index == 0 || statement_of(index - 1) != Some(statement);
        Some(ListedPart {
            statement,
            is_first,
            address,
            word,
            text: if is_first { String::new() } else { program.part_text(index) },
        })
    };
    let row = |cells: Vec<table::Cell>| {
        let [line, part] =
            [0, 1].map(|at| if let table::Cell::Number(number) = cells[at] { Some(number as usize) } else { None });
        let (shown, statement) = (cells[3].to_string(), part.and_then(statement_of));
        let text =
            statement.filter(|_| line.is_some()).map_or(shown.trim_start_matches([' ', '*']), |id| source.text(id));
        let value = statement_value(machine, text, shown.starts_with("+ ")).or_text(&shown);
        let why = |_: &Mistake| "a listing repeats each statement of the source as it is";
        let mut cells = vec![Cell::new("source", value).because(why)];
        cells.extend(line.map(|line| Cell::new("line", Value::number(line))));
        let own = part.map(&listed);
        let is_needed = own.as_ref().is_some_and(|own| own.has_code || own.takes_room && has_source);
        let loose = || [Cell::new("address", Value::empty()).loose_if(true), Cell::new("word", Value::empty())];
        cells.extend(own.map_or_else(loose, |own| own.cells));
        let name = part.and_then(|part| program.assembled_address(part)).map(|address| machine.address_text(address));
        let subject = if text.is_empty() { statement.map_or("", |id| source.text(id)) } else { text };
        let subject = quoted(&subject[..subject.len() - machine.split(subject).comment.len()]);
        let row = Row::new(name.unwrap_or_else(|| subject.clone()), cells).called(format!("`{subject}`"));
        let row = row.from(statement.map(|id| source.root(id))).optional_if(!is_needed).remark_if(part.is_none());
        (row, line.is_none() && text.starts_with('='))
    };
    let rows = listing(machine, source, (0..).map_while(part))
        .filter(|cells| cells[1] != table::Cell::Empty || has_words(&cells[3].to_string()));
    let statement =
        Column::required("source", Kind::Statement).also("statement label opcode mnemonic instruction operand");
    let columns = [Column::LINE, address, word.key(), statement.called("statement").key()];
    let rule = "there is a row for each statement that takes room, in the order of the source";
    Spec::new(&columns[..3 + usize::from(has_source)], with_pools(reading, rows.map(row).collect()), rule)
        .with_operations(machine.dialect().operations().into_iter().map(|(name, _)| name))
}
