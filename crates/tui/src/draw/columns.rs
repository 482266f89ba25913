//! Setting the cells of rows in columns, each in its style.

use std::ops::Range;

use ratatui::style::Style;
use ratatui::text::{Line, Span};
use toolchain_stepper::pane::{Cell, Highlight, Row, Tone};
use unicode_width::UnicodeWidthStr;

use super::Theme;

pub(super) fn is_in_columns(row: &Row) -> bool {
    matches!(row.tone, Tone::Plain | Tone::Current | Tone::Calling)
}

#[derive(Clone, Copy)]
struct Column {
    width: usize,
    is_numeric: bool,
}

/// The columns of the rows that are on the screen.
pub(super) struct Columns {
    columns: Vec<Column>,
    /// How many of them belong to the gutter.
    gutter: usize,
    theme: Theme,
}

impl Columns {
    pub(super) fn new(rows: &[Row], header: &Row, gutter: usize, theme: Theme) -> Columns {
        let rows = || rows.iter().filter(|row| is_in_columns(row));
        let count = rows().map(|row| row.cells.len()).max().unwrap_or(0);
        let column = |index: usize| {
            let texts = || rows().filter_map(move |row| Some(row.cells.get(index)?.text.as_str()));
            let title = header.cells.get(index).map(|cell| cell.text.as_str());
            Column {
                width: texts().chain(title).map(|text| text.trim_end().width()).max().unwrap_or(0),
                is_numeric: texts().all(|text| text.is_empty() || text == "?" || text.parse::<i64>().is_ok()),
            }
        };
        Columns { columns: (0..count).map(column).collect(), gutter: gutter.min(count), theme }
    }

    /// With the blank that follows it.
    pub(super) fn gutter_width(&self) -> usize {
        self.columns[..self.gutter].iter().filter(|column| column.width > 0).map(|column| column.width + 1).sum()
    }

    /// Lets the gutter scroll with the rest.
    pub(super) fn without_gutter(self) -> Columns {
        Columns { gutter: 0, ..self }
    }

    /// A row's gutter, and the rest of it. A heading or a message has no gutter.
    pub(super) fn lines<'r>(&self, row: &'r Row) -> (Option<Line<'r>>, Line<'r>) {
        let style = match row.tone {
            Tone::Heading => self.theme.key(),
            Tone::Warning => self.theme.warning(),
            Tone::Error => self.theme.error(),
            Tone::Plain | Tone::Current | Tone::Calling => {
                return (Some(self.line(row, 0..self.gutter)), self.line(row, self.gutter..self.columns.len()));
            }
        };
        (None, Line::from_iter(row.cells.iter().map(|cell| Span::styled(cell.text.as_str(), style))))
    }

    fn line<'r>(&self, row: &'r Row, indices: Range<usize>) -> Line<'r> {
        let (mut spans, mut blanks) = (Vec::new(), 0);
        for index in indices.filter(|index| self.columns[*index].width > 0) {
            let (Some(cell), column) = (row.cells.get(index), self.columns[index]) else { break };
            let text = cell.text.trim_end();
            let (indentation, padding) = (text.len() - text.trim_start_matches(' ').len(), column.width - text.width());
            let is_right_aligned = column.is_numeric || cell.is_right_aligned;
            blanks += indentation + if is_right_aligned { padding } else { 0 };
            if !text.is_empty() {
                spans.push(Span::raw(" ".repeat(std::mem::take(&mut blanks))));
                spans.extend(self.spans(row, cell, indentation..text.len(), index < self.gutter && column.is_numeric));
            }
            blanks += 1 + if is_right_aligned { 0 } else { padding };
        }
        Line::from(spans)
    }

    fn spans<'r>(&self, row: &Row, cell: &'r Cell, part: Range<usize>, is_row_number: bool) -> Vec<Span<'r>> {
        let style = match row.tone {
            // The row is reversed, which would turn each colour into a background.
            Tone::Current => Style::new(),
            _ if cell.is_fresh => self.theme.fresh(),
            _ if is_row_number => self.theme.faint(),
            _ => return self.tokens(cell, part),
        };
        vec![Span::styled(&cell.text[part], style)]
    }

    fn tokens<'r>(&self, cell: &'r Cell, part: Range<usize>) -> Vec<Span<'r>> {
        let (mut spans, mut done) = (Vec::new(), part.start);
        for Highlight { range, class, .. } in &cell.highlights {
            let [start, end] = [range.start, range.end].map(|at| at.clamp(done, part.end));
            spans.push(Span::raw(&cell.text[done..start]));
            spans.push(Span::styled(&cell.text[start..end], self.theme.token(*class)));
            done = end;
        }
        spans.push(Span::raw(&cell.text[done..part.end]));
        spans
    }
}
