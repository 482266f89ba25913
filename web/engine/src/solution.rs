//! The worked solution, as data for the page and as files to download.

use serde::{Deserialize, Serialize};
use toolchain_machine::table::{Cell, Feature, Table};
use toolchain_pipeline::{Build, Goal};
use toolchain_source::printable;
use toolchain_tables::{Format, Solution, Wanted, sections};
use tsify::Tsify;

use crate::Outcome;
use crate::project::Project;

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Worked {
    sections: Vec<Section>,
    /// If there are any, some tables are incomplete.
    errors: usize,
    /// Why rows are missing, if they are.
    shortfall: Option<String>,
}

#[derive(Serialize, Tsify)]
struct Section {
    heading: &'static str,
    tables: Vec<Sheet>,
    /// The names of the tables that have no rows.
    empty: Vec<String>,
}

/// The first rows of a table, as text.
#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Sheet {
    pub(crate) key: &'static str,
    name: &'static str,
    subtitle: &'static str,
    pub(crate) columns: Vec<Column>,
    pub(crate) rows: Vec<Vec<String>>,
    row_count: usize,
    /// A cell past the last column holds the messages about its row.
    has_messages: bool,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Column {
    pub(crate) name: &'static str,
    is_right_aligned: bool,
}

#[derive(Clone, Copy, Deserialize, Tsify)]
pub enum Download {
    Text,
    Markdown,
    Csv,
    Json,
    Object,
}

pub(crate) fn solve(project: &Project) -> Outcome<Solution> {
    let (sources, settings) = project.prepare()?;
    Solution::new(sources, &settings, &[Wanted::All]).map_err(|error| error.to_string())
}

pub(crate) fn worked(project: &Project, most_rows: usize) -> Outcome<Worked> {
    let solution = solve(project)?;
    let (build, tables) =
        (solution.build(), solution.worked_tables(project.settings.book(), project.settings.index_base()));
    let sections = sections(&tables).map(|section| Section {
        heading: section.heading,
        tables: section.filled.iter().map(|table| Sheet::new(table, most_rows)).collect(),
        empty: section.empty,
    });
    Ok(Worked {
        sections: sections.collect(),
        errors: build.diagnostics().error_count(),
        shortfall: solution.shortfall().map(|error| error.message),
    })
}

pub(crate) fn download(project: &Project, download: Download) -> Outcome<Vec<u8>> {
    let format = match download {
        Download::Text => Format::Text,
        Download::Markdown => Format::Markdown,
        Download::Csv => Format::Csv,
        Download::Json => Format::Json,
        Download::Object => return object_file(project),
    };
    let mut bytes = Vec::new();
    let written = solve(project)?.write(format, project.settings.book(), project.settings.index_base(), &mut bytes);
    written.map(|()| bytes).map_err(|error| error.to_string())
}

fn object_file(project: &Project) -> Outcome<Vec<u8>> {
    let (sources, mut settings) = project.prepare()?;
    settings.linking.leaves_externals_open = true;
    let build = Build::new(sources, &settings, Goal::Program, &mut ());
    match build.diagnostics().first_error() {
        Some(error) => Err(format!("A program with errors has no object file. The first: {}.", build.summary(error))),
        None => Ok(build.program().object_text().into_bytes()),
    }
}

impl Sheet {
    pub(crate) fn new(table: &Table, most_rows: usize) -> Sheet {
        let rows: Vec<Vec<Cell>> = table.rows().take(most_rows).collect();
        let has_messages = table.kind.has(Feature::Messages);
        let names = &table.columns[..table.columns.len() - usize::from(has_messages)];
        let column = |(index, name): (usize, &&'static str)| {
            let is_number = |cell: &Cell| matches!(cell, Cell::Number(_) | Cell::Code(_) | Cell::Hex(..) | Cell::Empty);
            Column {
                name,
                is_right_aligned: *name == "word" || rows.iter().filter_map(|row| row.get(index)).all(is_number),
            }
        };
        let (name, subtitle) = table.kind.title.split_once(" (").unwrap_or((table.kind.title, ""));
        let widths = field_widths(&rows);
        Sheet {
            key: table.kind.key,
            name,
            subtitle: subtitle.strip_suffix(')').unwrap_or(subtitle),

            columns: names.iter().enumerate().map(column).collect(),
            rows: rows.iter().map(|row| row.iter().map(|cell| cell_text(cell, widths)).collect()).collect(),
            row_count: if rows.len() < most_rows { rows.len() } else { table.rows().count() },
            has_messages,
        }
    }
}

/// The room that the labels and the operations of a table's statements take, with the blank after each.
fn field_widths(rows: &[Vec<Cell>]) -> [usize; 2] {
    const WIDEST: usize = 12;
    [0, 1].map(|field| {
        let width = |cell: &Cell| if let Cell::Statement(fields) = cell { fields[field].chars().count() } else { 0 };
        rows.iter().flatten().map(width).filter(|width| *width > 0).max().map_or(0, |widest| widest.min(WIDEST) + 1)
    })
}

fn cell_text(cell: &Cell, [labels, operations]: [usize; 2]) -> String {
    let text = match cell {
        Cell::Statement([label, operation, operands]) if labels == 0 && label.is_empty() => {
            format!("{operation:operations$} {operands}")
        }
        Cell::Statement([label, operation, operands]) => format!("{label:labels$} {operation:operations$} {operands}"),
        _ => cell.to_string(),
    };
    printable(text.trim_end()).into_owned()
}
