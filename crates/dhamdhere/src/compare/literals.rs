//! LITTAB and POOLTAB.

use toolchain_assembler::{Ic, Operation};
use toolchain_machine::compare::spelt_count;
use toolchain_marking::{Cell, Column, Convention, Kind, Mistake, Reading, Row, Spec, Value};
use toolchain_sheets::Line;

use super::ADDRESS;
use crate::Program;

/// POOLTAB and the IC point into LITTAB, so they share this.
pub(super) const LITTAB_BASE: Convention = Convention(&["LITTAB counts from 0", "LITTAB counts from 1"]);
const POOL_BASE: Convention = Convention(&["the pools count from 0", "the pools count from 1"]);

/// A literal with or without its `=`.
pub(super) fn literal_value(value: i64) -> Value {
    Value::text(&format!("='{value}'")).or(Value::number(value))
}

pub(super) fn littab<'a>(program: Program<'a>, reading: &Reading) -> Spec<'a> {
    const COLUMNS: [Column; 4] = [
        Column::INDEX,
        Column::required("literal", Kind::Literal).also("name value").key(),
        ADDRESS,
        Column::rare("pool", Kind::Number),
    ];
    let (tables, base, pool_base) = (&program.assembly.tables, reading.base(LITTAB_BASE), reading.base(POOL_BASE));
    let rows = tables.littab.iter().zip(program.literal_rows()).enumerate().map(|(index, (literal, ic_row))| {
        let (name, pool) =
            (move || format!("='{}'", literal.value), tables.pooltab.partition_point(|it| it.first <= index));
        let order = |_: &Mistake| "literals enter LITTAB in the order of their first use in each pool";
        let cells = [
            Cell::new("index", Value::number(base + index)).running().because(order),
            Cell::new("literal", literal_value(literal.value)),
            program.address_cell("address", ic_row, tables.ic[ic_row].lc.into(), move || format!("`{}`", name())),
            Cell::new("pool", Value::number((pool + pool_base).saturating_sub(1))).because(move |_| {
                format!("`{}` places it, and ends its pool", program.quoted(tables.ic[ic_row].statement))
            }),
        ];
        Row::new(name(), cells).from(program.source.root(literal.first_seen)).because(move || {
            match tables.littab[..index].iter().any(|earlier| earlier.value == literal.value) {
                true => "each pool has its own copy: an `LTORG` ended the last one's".to_string(),
                false => format!("`{}` uses `{}`, so it has a row", program.quoted(literal.first_seen), name()),
            }
        })
    });
    let is_used = move |line: &Line| {
        let values = || line.filled().filter_map(|word| word.text().strip_prefix('=')?.parse().ok());
        tables.littab.iter().any(|literal| values().any(|value: i64| value == literal.value))
    };
    let rule = "LITTAB has only the literals that instructions use; a `DC` is not a literal";
    Spec::new(&COLUMNS, rows, rule).in_any_order().explaining_extras(move |line| {
        is_used(line).then(|| "within one pool, literals of equal value share a row".into())
    })
}

pub(super) fn pooltab<'a>(program: Program<'a>, reading: &Reading) -> Spec<'a> {
    const COLUMNS: [Column; 3] = [
        Column::INDEX.also("idx no number sr pool"),
        Column::required("first", Kind::Number).also("literal start pointer index pool").called("first literal").key(),
        Column::usual("count", Kind::Number).also("length size literals").after("first"),
    ];
    let (tables, base) = (&program.assembly.tables, reading.base(LITTAB_BASE));
    let pools = tables.ic.chunk_by(|_, next| matches!(next.ic, Ic::Literal(_)));
    let pools = pools.filter(|rows| rows.len() > 1 || matches!(rows[0].operation(), Operation::Ltorg | Operation::End));
    // The book's algorithm starts a pool at every `LTORG`, and leaves a row for the one that would come after `END`.
    let pools = pools.map(|rows| (Some(rows[0].statement), rows.len() - 1)).chain([(None, 0)]);
    let (mut rows, mut first) = (Vec::new(), 0);
    for (placed, count) in pools {
        let why = move || match (placed, tables.littab.get(first).filter(|_| count > 0)) {
            (Some(placed), Some(literal)) => format!(
                "`{}` places {}, starting with `='{}'` in row {} of LITTAB",
                program.quoted(placed),
                spelt_count(count, "literal"),
                literal.value,
                first + base
            ),
            _ => format!("a pool with no literals starts at the next free row of LITTAB, {}", first + base),
        };
        let index = tables.pooltab.partition_point(|pool| pool.first < first);
        let cells = [
            Cell::serial(index),
            Cell::new("first", Value::number(first + base)).running(),
            Cell::new("count", if count == 0 { Value::number(0).or_empty() } else { Value::number(count) }),
        ];
        let row = Row::new(index + base, cells).called(format!("pool {}", index + base)).because(why);
        rows.push(row.from(placed.map(|placed| program.source.root(placed))).optional_if(count == 0));
        first += count;
    }
    let pools = spelt_count(tables.pooltab.len(), "pool");
    // A lone column is the first literal, even if its numbers could be an index.
    let has_one_column = !reading.written().is_empty() && reading.written().iter().all(|it| it.filled().count() == 1);
    Spec::new(
        &COLUMNS[usize::from(has_one_column)..],
        rows,
        &format!("the program has {pools}; an `LTORG` or `END` with no literal to place makes none"),
    )
}
