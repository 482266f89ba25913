//! A table as plain text in columns.

use std::io::{self, Write};

use toolchain_machine::table::{Cell, Feature, Table};
use toolchain_source::printable;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

const PAGE_WIDTH: usize = 100;
/// One long name does not push a whole column apart.
const WIDEST_COLUMN: usize = 28;
const GAP: &str = "  ";

/// The widths of the label and operation fields in a column of statements.
#[derive(Clone, Copy, Default)]
struct FieldWidths {
    labels: usize,
    operations: usize,
}

fn padded(text: &str, width: usize) -> String {
    format!("{text}{}", " ".repeat(width.saturating_sub(text.width())))
}

fn without_tabs(text: &str) -> String {
    let (mut spaced, mut column) = (String::new(), 0);
    for character in printable(text).chars() {
        let width = if character == '\t' { 8 - column % 8 } else { character.width().unwrap_or(0) };
        spaced.extend(std::iter::repeat_n(' ', width).take_while(|_| character == '\t'));
        spaced.extend((character != '\t').then_some(character));
        column += width;
    }
    spaced
}

fn cell_text(cell: &Cell, FieldWidths { labels, operations }: FieldWidths, empty: &str) -> String {
    match cell {
        Cell::Empty => empty.to_string(),
        Cell::Statement([label, operation, operands]) => {
            let label = if labels == 0 { String::new() } else { padded(label, labels) + GAP };
            without_tabs(&format!("{label}{}{GAP}{operands}", padded(operation, operations)))
        }
        _ => without_tabs(&cell.to_string()),
    }
}

/// With `wraps`, a last column that does not fit the page continues on the next line.
pub(super) fn write(table: &Table, wraps: bool, sink: &mut dyn Write) -> io::Result<()> {
    let columns = &table.columns[..table.columns.len() - usize::from(table.kind.has(Feature::Messages))];
    let empty = if table.kind.has(Feature::BlankCells) { "" } else { "-" };

    let mut widths: Vec<usize> = columns.iter().map(|name| name.len()).collect();
    let mut is_numeric = vec![true; columns.len()];
    let mut fields = FieldWidths::default();
    for row in table.rows() {
        for (column, cell) in row.iter().enumerate().take(columns.len()) {
            if let Cell::Statement([label, operation, _]) = cell {
                fields.labels = fields.labels.max(label.width().min(12));
                fields.operations = fields.operations.max(operation.width().min(12));
            }
            is_numeric[column] &= matches!(cell, Cell::Number(_) | Cell::Code(_) | Cell::Hex(..) | Cell::Empty);
            widths[column] = widths[column].max(cell_text(cell, fields, empty).width().min(WIDEST_COLUMN));
        }
    }
    // An index register makes a word longer at its front, so its fields line up from the right, as digits do.
    is_numeric.iter_mut().zip(columns).for_each(|(is_numeric, name)| *is_numeric |= *name == "word");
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
        let aligned = texts.take(columns.len()).enumerate().map(|(column, text)| match is_numeric[column] {
            true => format!("{text:>0$}", widths[column]),
            false => padded(&text, widths[column]),
        });
        aligned.collect::<Vec<_>>().join(GAP).trim_end().to_string()
    };

    writeln!(sink, "{}", table.kind.title)?;
    write_line(sink, &line_of(&mut columns.iter().map(|name| name.to_string())))?;
    write_line(sink, &line_of(&mut widths.iter().map(|width| "-".repeat(*width))))?;
    for row in table.rows() {
        write_line(sink, &line_of(&mut row.iter().map(|cell| cell_text(cell, fields, empty))))?;
        for message in row.get(columns.len()).map(Cell::to_string).unwrap_or_default().lines() {
            write_line(sink, &format!("{:indentation$}^^^ {}", "", without_tabs(message)))?;
        }
    }
    Ok(())
}
