//! Writing tables in each format.

mod data;
mod markdown;
mod text;

use std::io::{self, Write};

pub use data::spreadsheet_text;
use toolchain_machine::table::{Feature, Phase, Table};

fn heading(phase: Phase) -> &'static str {
    match phase {
        Phase::Definitions => "Macro processor: the definitions",
        Phase::Calls => "Macro processor: the calls",
        Phase::PassOne => "Assembler: pass I",
        Phase::Loading => "Loader",
        _ => "Assembler: pass II",
    }
}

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
    for phase in tables.chunk_by(|one, next| one.kind.phase == next.kind.phase) {
        if as_solution {
            let heading = heading(phase[0].kind.phase);
            paragraph(sink)?;
            match format {
                Format::Text => writeln!(sink, "{:=<100}", format!("=== {heading} "))?,
                _ => writeln!(sink, "# {heading}")?,
            }
        }
        let shown = phase.iter().filter(|table| !as_solution || !table.kind.has(Feature::RepeatsOthers));
        let (empty, filled): (Vec<_>, Vec<_>) = shown.partition(|table| as_solution && table.rows().next().is_none());
        for table in filled {
            paragraph(sink)?;
            match format {
                Format::Text => text::write(table, as_solution, sink)?,
                _ => markdown::write(table, sink)?,
            }
        }
        if !empty.is_empty() {
            let names: Vec<String> = empty.iter().map(|table| table.kind.key.to_uppercase()).collect();
            paragraph(sink)?;
            writeln!(sink, "Empty: {}", names.join(", "))?;
        }
    }
    Ok(())
}
