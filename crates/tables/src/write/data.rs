//! Tables as CSV and JSON.

use std::io::{self, Write};

use serde_json::{Map, Value, json};
use toolchain_machine::table::{Cell, Table};
use toolchain_source::printable;

/// Text for a CSV cell, with a `'` in front if a spreadsheet would take it for a formula.
pub fn spreadsheet_text(text: &str) -> String {
    let text = printable(text);
    let is_formula = text.starts_with('\t') || text.trim_start().starts_with(['=', '+', '-', '@']);
    format!("{}{text}", if is_formula { "'" } else { "" })
}

/// The error of the sink itself, so that the caller can tell a closed pipe.
fn sink_error(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    }
}

/// Several tables are set apart by a blank line, and each starts with a row that names it.
pub(super) fn write_csv(tables: &[Table], sink: &mut dyn Write) -> io::Result<()> {
    for (index, table) in tables.iter().enumerate() {
        if tables.len() > 1 {
            writeln!(sink, "{}{}", if index > 0 { "\n" } else { "" }, table.kind.key)?;
        }
        let mut writer = csv::Writer::from_writer(&mut *sink);
        writer.write_record(table.columns).map_err(sink_error)?;
        for row in table.rows() {
            let cells = row.iter().map(|cell| match cell {
                Cell::Number(number) => number.to_string(),
                _ => spreadsheet_text(&cell.to_string()),
            });
            writer.write_record(cells).map_err(sink_error)?;
        }
        writer.flush()?;
    }
    Ok(())
}

fn json_value(cell: Cell) -> Value {
    match cell {
        Cell::Empty => Value::Null,
        Cell::Number(number) | Cell::Hex(number, _) => json!(number),
        Cell::Code(code) => json!(code),
        Cell::Numbers(numbers) => json!(numbers),
        Cell::Flag(flag) => json!(flag),
        _ => json!(cell.to_string()),
    }
}

/// One row to a line, written as it is made.
pub(super) fn write_json(tables: &[Table], sink: &mut dyn Write) -> io::Result<()> {
    let comma = |index: usize| if index > 0 { "," } else { "" };
    write!(sink, "{{")?;
    for (index, table) in tables.iter().enumerate() {
        write!(sink, "{}\n  \"{}\": [", comma(index), table.kind.key)?;
        for (index, row) in table.rows().enumerate() {
            let names = table.columns.iter().map(|name| name.to_string());
            let object: Map<_, _> = names.zip(row.into_iter().map(json_value)).collect();
            write!(sink, "{}\n    {}", comma(index), Value::Object(object))?;
        }
        write!(sink, "\n  ]")?;
    }
    writeln!(sink, "\n}}")
}
