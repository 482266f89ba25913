//! Writing tables in each format.

mod data;
mod layout;
mod markdown;
mod text;

use std::io::{self, Write};

pub use data::spreadsheet_text;
pub use layout::Layout;
use toolchain_machine::table::Table;

use crate::{Section, sections};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Text,
    Markdown,
    Csv,
    Json,
}

/// With `as_solution`, the formats for reading group the tables by phase and leave out those
/// that are empty or that repeat others.
pub fn write(tables: &[Table], format: Format, as_solution: bool, sink: &mut dyn Write) -> io::Result<()> {
    match format {
        Format::Csv => return data::write_csv(tables, sink),
        Format::Json => return data::write_json(tables, sink),
        Format::Text | Format::Markdown => {}
    }
    let mut separator = "";
    let mut paragraph = |sink: &mut dyn Write| sink.write_all(std::mem::replace(&mut separator, "\n").as_bytes());
    let write_table = |table, sink: &mut dyn Write| match format {
        Format::Text => text::write(table, as_solution, sink),
        _ => markdown::write(table, sink),
    };
    if !as_solution {
        return tables.iter().try_for_each(|table| paragraph(sink).and_then(|()| write_table(table, sink)));
    }
    for Section { heading, filled, empty } in sections(tables) {
        paragraph(sink)?;
        match format {
            Format::Text => writeln!(sink, "{:=<100}", format!("=== {heading} "))?,
            _ => writeln!(sink, "# {heading}")?,
        }
        for table in filled {
            paragraph(sink)?;
            write_table(table, sink)?;
        }
        if !empty.is_empty() {
            paragraph(sink)?;
            writeln!(sink, "Empty: {}", empty.join(", "))?;
        }
    }
    Ok(())
}
