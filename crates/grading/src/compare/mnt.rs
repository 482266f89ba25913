//! The MNT, or Beck's NAMTAB.

use toolchain_machine::compare::{quoted, spelt_count};
use toolchain_macros::Definition;
use toolchain_marking::{Cell, Column, Kind, Reading, Row, Spec, Value};
use toolchain_pipeline::Build;
use toolchain_tables::{Book, MdtLayout};

use super::conventions::{MdtRows, shared_base};

pub(super) fn mnt<'a>(build: &'a Build, key: &str, book: Book, reading: &Reading) -> Spec<'a> {
    let pointer = match book {
        _ if key == "namtab" => "begin",
        Book::Donovan => "mdt",
        _ => "mdtp",
    };
    let number = |name| Column::usual(name, Kind::Number);
    let columns = [
        Column::INDEX,
        Column::required("name", Kind::Name).also("macro").key(),
        number("pp").also("positional").called("#PP"),
        number("kp").also("keyword").called("#KP").after("pp"),
        number("ev").also("variables").called("#EV").after("kp"),
        Column::required(pointer, Kind::Number)
            .also("mdtp mdt begin start index address location pointer")
            .called("MDT pointer"),
        number("kpdtp").also("kpdtab").called("KPDTP").after(pointer),
        number("sstp").also("sstab").called("SSTP").after("kpdtp"),
        number("end").also("last").called("last row").after(pointer),
        number("count").also("parameters params arguments args").called("parameter count"),
        Column::rare("parameters", Kind::Statement).also("params arguments args"),
    ];
    let definitions = &build.expansion().definitions;
    let (mdt, base) = (MdtRows::of(definitions.iter().map(|it| &**it), book, reading), shared_base(reading));
    let (mut start, mut before, mut next_free) = (mdt.base, None::<&Definition>, [1, 1]);
    let rows = MdtLayout::new(book, 1).mnt_entries(definitions).map(|(definition, [pp, kp, ev, _, kpdtp, sstp])| {
        let (name, first, earlier) = (&definition.name, start, before.replace(definition));
        start += mdt.count(definition);
        next_free = [next_free[0] + kp, next_free[1] + definition.sequencing.len()];
        let takes =
            move |it: &Definition| format!("`{}` takes {}{}", it.name, spelt_count(mdt.count(it), "row"), mdt.extras());
        let count = |column, count: usize, noun: &'static str| {
            let value = if count == 0 { Value::number(0).or_empty() } else { Value::number(count) };
            Cell::new(column, value)
                .because(move |_| format!("`{}` has {}", quoted(&definition.prototype), spelt_count(count, noun)))
        };
        let shared = |column, row: usize, next_free: usize, what: &'static str| match row {
            // Courses write 0, -1, the last row or the next free one for a macro that has no row in a table.
            0 => Cell::new(
                column,
                [next_free, next_free - 1, next_free.saturating_sub(2)]
                    .map(Value::number)
                    .into_iter()
                    .fold(Value::number(0).or_empty(), Value::or),
            )
            .because(|_| "the macro has no row in that table"),
            _ => Cell::new(column, Value::number(row + base - 1))
                .running()
                .because(move |_| format!("its {what} follow those of the macros before it")),
        };
        let cells = [
            Cell::serial(definition.index),
            Cell::new("name", Value::text(name)),
            count("pp", pp, "positional parameter"),
            count("kp", kp, "keyword parameter"),
            count("ev", ev, "expansion-time variable"),
            count("count", pp + kp, "parameter"),
            Cell::new(pointer, Value::number(first)).running().because(move |_| {
                format!(
                    "{}, so `{name}` starts at row {first}",
                    earlier.map_or("it is the first macro".to_string(), takes)
                )
            }),
            Cell::new("end", Value::number(start.saturating_sub(1)))
                .running()
                .because(move |_| format!("{} from row {first}", takes(definition))),
            shared("kpdtp", kpdtp, next_free[0], "keyword parameters"),
            shared("sstp", sstp, next_free[1], "sequencing symbols"),
            Cell::new("parameters", parameters(definition))
                .because(move |_| format!("the prototype is `{}`", quoted(&definition.prototype))),
        ];
        Row::new(name, cells).from(definition.prototype_line)
    });
    Spec::new(&columns, rows, "each definition gets one row, called or not, and a call gets none").in_any_order()
}

/// The parameters but for the label, with or without their signs and their defaults.
fn parameters(definition: &Definition) -> Value {
    let listed = |sign: &str, has_defaults: bool| {
        let own = definition.parameters.iter().filter(|(_, parameter)| !parameter.is_label);
        let spelt = own.map(|(name, it)| match it.default.as_ref().filter(|_| has_defaults) {
            Some(default) => format!("{sign}{name}={default}"),
            None => format!("{sign}{name}"),
        });
        Value::text(&spelt.collect::<Vec<_>>().join(","))
    };
    listed("&", true).or(listed("&", false)).or(listed("", true)).or(listed("", false))
}
