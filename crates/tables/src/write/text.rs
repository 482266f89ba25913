//! A table as plain text in columns.

use std::io::{self, Write};

use toolchain_machine::table::{Cell, Feature, Table};
use unicode_width::UnicodeWidthStr;

use super::layout::{GAP, Layout, padded, without_tabs};

const PAGE_WIDTH: usize = 100;
/// One long name does not push a whole column apart.
const WIDEST_COLUMN: usize = 28;

/// With `wraps`, a last column that does not fit the page continues on the next line.
pub(super) fn write(table: &Table, wraps: bool, sink: &mut dyn Write) -> io::Result<()> {
    let mut layout = Layout::new(table);
    let columns = layout.columns();
    let empty = if table.kind.has(Feature::BlankCells) { "" } else { "-" };
    let mut widths: Vec<usize> = columns.iter().map(|name| name.len()).collect();
    for row in table.rows() {
        layout.take_in(&row);
        for (width, cell) in widths.iter_mut().zip(&row) {
            *width = layout.text(cell, empty).width().min(WIDEST_COLUMN).max(*width);
        }
    }

    let last = columns.len() - 1;
    let indentation: usize = widths[..last].iter().map(|width| width + GAP.len()).sum();
    let write_line = |sink: &mut dyn Write, line: &str| {
        if !wraps || line.width() <= PAGE_WIDTH {
            return writeln!(sink, "{line}");
        }
        let hanging = " ".repeat((indentation + 4).min(PAGE_WIDTH / 2));
        let options = textwrap::Options::new(PAGE_WIDTH).subsequent_indent(&hanging);
        textwrap::wrap(line, options).iter().try_for_each(|part| writeln!(sink, "{part}"))
    };
    let line_of = |texts: &mut dyn Iterator<Item = String>| {
        let aligned =
            texts.take(columns.len()).enumerate().map(|(column, text)| match layout.is_right_aligned(column) {
                true => format!("{text:>0$}", widths[column]),
                false => padded(&text, widths[column]),
            });
        aligned.collect::<Vec<_>>().join(GAP).trim_end().to_string()
    };

    writeln!(sink, "{}", table.kind.title)?;
    write_line(sink, &line_of(&mut columns.iter().map(|name| name.to_string())))?;
    write_line(sink, &line_of(&mut widths.iter().map(|width| "-".repeat(*width))))?;
    for row in table.rows() {
        write_line(sink, &line_of(&mut row.iter().map(|cell| layout.text(cell, empty))))?;
        for message in row.get(columns.len()).map(Cell::to_string).unwrap_or_default().lines() {
            write_line(sink, &format!("{:indentation$}^^^ {}", "", without_tabs(message)))?;
        }
    }
    Ok(())
}
