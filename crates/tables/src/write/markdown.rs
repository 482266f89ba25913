//! A table as Markdown.

use std::io::{self, Write};

use toolchain_machine::table::Table;
use toolchain_source::printable;

/// Text that Markdown shows as it is: no emphasis, link, entity, formula or cell break.
fn escaped(text: &str) -> String {
    let mut escaped = String::new();
    for character in printable(text.trim()).chars() {
        match character {
            '\n' => escaped += "<br>",
            '\t' => escaped.push(' '),
            '\\' | '|' | '*' | '_' | '`' | '[' | ']' | '<' | '>' | '&' | '$' | '~' => escaped.extend(['\\', character]),
            _ => escaped.push(character),
        }
    }
    escaped
}

pub(super) fn write(table: &Table, sink: &mut dyn Write) -> io::Result<()> {
    writeln!(sink, "## {}\n", table.kind.title)?;
    writeln!(sink, "| {} |", table.columns.join(" | "))?;
    writeln!(sink, "|{}", "---|".repeat(table.columns.len()))?;
    for row in table.rows() {
        let cells: Vec<String> = row.iter().map(|cell| escaped(&cell.to_string())).collect();
        writeln!(sink, "| {} |", cells.join(" | "))?;
    }
    Ok(())
}
