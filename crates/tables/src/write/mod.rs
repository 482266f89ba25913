//! Writing tables in each format.

mod data;
mod markdown;
mod text;

use std::io::{self, Write};

pub use data::spreadsheet_text;

use crate::Table;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Text,
    Markdown,
    Csv,
    Json,
}

/// With `as_solution`, the formats for reading group the tables by stage and leave out those
/// that are empty or that repeat others.
pub fn write_tables(tables: &[Table], format: Format, as_solution: bool, sink: &mut dyn Write) -> io::Result<()> {
    match format {
        Format::Csv => return data::write_csv(tables, sink),
        Format::Json => return data::write_json(tables, sink),
        Format::Text | Format::Markdown => {}
    }
    let mut separator = "";
    let mut paragraph = |sink: &mut dyn Write| sink.write_all(std::mem::replace(&mut separator, "\n").as_bytes());
    for stage in tables.chunk_by(|one, next| one.name.stage() == next.name.stage()) {
        if as_solution {
            let heading = stage[0].name.stage().heading();
            paragraph(sink)?;
            match format {
                Format::Text => writeln!(sink, "{:=<100}", format!("=== {heading} "))?,
                _ => writeln!(sink, "# {heading}")?,
            }
        }
        let shown = stage.iter().filter(|table| !as_solution || !table.name.is_unsplit());
        let (empty, filled): (Vec<_>, Vec<_>) = shown.partition(|table| as_solution && table.rows().next().is_none());
        for table in filled {
            paragraph(sink)?;
            match format {
                Format::Text => text::write(table, as_solution, sink)?,
                _ => markdown::write(table, sink)?,
            }
        }
        if !empty.is_empty() {
            let names: Vec<String> = empty.iter().map(|table| table.name.key().to_uppercase()).collect();
            paragraph(sink)?;
            writeln!(sink, "Empty: {}", names.join(", "))?;
        }
    }
    Ok(())
}
