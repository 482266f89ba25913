//! The parts of a printed page. Maud escapes every text that is put into one.

use maud::{DOCTYPE, Markup, PreEscaped, html};
use toolchain_machine::table::{Phase, Table, TableKind};
use toolchain_machine::table_row as row;
use toolchain_source::{FileId, Files, count_of, printable};

use crate::{Figure, FigureColumn};

const SOURCE: TableKind = TableKind::new("source", Phase::Definitions, "");
/// A longer cell may fold, so that its table stays on the paper.
const LONGEST_UNFOLDED: usize = 40;
/// In a table of several columns, one long constant must not take the room of the others.
const WIDEST_AMONG_SEVERAL: usize = 30;
/// A blank column is never wider than the paper.
const WIDEST_BLANK: usize = 80;
/// The size of the type of a column's name, where that of a cell is 1.
pub(crate) const HEAD_SIZE: f64 = 0.85;

/// Whether the cells that are to be worked out are left for handwriting.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Look {
    Printed,
    Blank,
}

pub(crate) fn page(title: &str, body: Markup) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (printable(title)) }
                style { (PreEscaped(include_str!("page.css"))) }
            }
            body { (body) }
        }
    };
    // PowerShell garbles any other character of a page that it redirects to a file.
    let in_ascii = |mut text: String, character: char| {
        if character.is_ascii() {
            text.push(character)
        } else {
            text += &format!("&#{};", u32::from(character))
        }
        text
    };
    page.into_string().chars().chain(['\n']).fold(String::new(), in_ascii)
}

/// A file as a table of its lines. The first `skipped` are left out.
pub(crate) fn source_figure(files: &Files, file: FileId, skipped: usize, most_rows: usize) -> Figure {
    let line = |(number, (_, line))| row![number + 1_usize, files.shown(line)];
    let rows = || files.lines(file).enumerate().skip(skipped).map(line);
    Figure::new(&Table::new(SOURCE, &["line", "source"], rows), most_rows)
}

pub(crate) fn source(name: &str, lines: &Figure, is_numbered: bool) -> Markup {
    html! {
        figure.source {
            figcaption { b { (printable(name)) } }
            pre {
                @for row in &lines.rows { span data-line=[is_numbered.then_some(&row[0])] { (row[1]) "\n" } }
            }
            (rest(lines))
        }
    }
}

/// The characters that a column needs. Handwriting is wider than print.
pub(crate) fn room_for(column: &FigureColumn, look: Look) -> usize {
    const NARROWEST_BLANK: usize = 5;
    match look == Look::Blank && column.is_worked_out {
        // A statement has blanks to spare between its fields.
        true if column.name == "statement" || column.name == "source" => column.width,
        true => (column.width * 4 / 3).max(NARROWEST_BLANK),
        false => column.width,
    }
}

pub(crate) fn table(figure: &Figure, look: Look) -> Markup {
    let Figure { name, subtitle, columns, rows, .. } = figure;
    let class = |column: &FigureColumn| match column.width > LONGEST_UNFOLDED {
        true => Some(if column.name == "text" || column.name == "working" { "prose" } else { "long" }),
        false => column.is_right_aligned.then_some("right"),
    };
    let widest = if columns.len() > 3 { WIDEST_AMONG_SEVERAL } else { WIDEST_BLANK };
    let width = |column: &FigureColumn| {
        (look == Look::Blank && column.is_worked_out)
            .then(|| format!("width: {:.1}ch", room_for(column, look).min(widest) as f64 / HEAD_SIZE))
    };
    let head = |column| html! { th class=[class(column)] style=[width(column)] { (column.name) } };
    html! {
        figure.blank[look == Look::Blank] data-table=(figure.key) {
            figcaption { b { (name) } " " (subtitle) }
            table {
                thead { tr { @for column in columns { (head(column)) } } }
                tbody {
                    @for row in rows {
                        tr { @for (text, column) in row.iter().zip(columns) { td class=[class(column)] { (text) } } }
                        @for message in row.get(columns.len()).iter().flat_map(|text| text.lines()) {
                            tr { td.message colspan=(columns.len()) { (message) } }
                        }
                    }
                }
            }
            (rest(figure))
        }
    }
}

fn rest(figure: &Figure) -> Markup {
    let rest = figure.row_count - figure.rows.len();
    html! {
        @if rest > 0 { p.note { "This page leaves out " (count_of(rest, "more row")) ". The other formats have all." } }
    }
}
