//! Drawing the rows of a pane in columns.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Paragraph, Widget};
use toolchain_source::printable;
use toolchain_stepper::Stepper;
use toolchain_stepper::pane::{Pane, Row, Tone};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::Theme;
use crate::app::Viewport;

/// For the marks of a breakpoint and of the current row or the cursor.
const GUTTER: u16 = 2;
/// A pane narrower than this leaves out its spare column.
const ROOMY: u16 = 56;
/// More than any screen shows, even scrolled sideways.
const MOST_CHARACTERS: usize = 2_000;

/// Users' text with tabs as blanks, and nothing that could drive the terminal.
pub(super) fn displayed(text: &str) -> String {
    let (mut shown, mut column) = (String::new(), 0);
    for character in printable(text).chars() {
        let width = if character == '\t' { 8 - column % 8 } else { character.width().unwrap_or(0) };
        match character {
            '\t' => shown.extend(std::iter::repeat_n(' ', width)),
            _ => shown.push(character),
        }
        column = if character == '\n' { 0 } else { column + width };
    }
    shown
}

fn is_in_columns(row: &Row) -> bool {
    matches!(row.tone, Tone::Plain | Tone::Current | Tone::Calling)
}

/// A column's width, and whether it holds only numbers.
#[derive(Clone, Copy)]
struct Column(usize, bool);

pub(super) struct Painter<'a> {
    pub(super) pane: &'a Pane<'a>,
    pub(super) stepper: &'a Stepper,
    pub(super) is_focused: bool,
    pub(super) theme: Theme,
}

impl Painter<'_> {
    /// Gives the area that the rows take, under any header.
    pub(super) fn draw(&self, buffer: &mut Buffer, mut area: Rect, viewport: &mut Viewport) -> Rect {
        let pane = self.pane;
        let has_header = !pane.header.is_empty() && pane.length > 0 && area.height > 1;
        viewport.fit(pane, usize::from(area.height) - usize::from(has_header));
        let header = Row::new(pane.header.iter().map(ToString::to_string));
        let indices = viewport.top..pane.length.min(viewport.top + viewport.height);
        let rows: Vec<Row> = indices.clone().map(|index| self.prepared((pane.row)(index), area.width)).collect();
        let columns = columns(&rows, &header);
        let left = viewport.left.min(MOST_CHARACTERS) as u16;
        let text_area =
            |y: u16| Rect { x: area.x + GUTTER, y, width: area.width.saturating_sub(GUTTER + 1), height: 1 };

        let first = area.y + u16::from(has_header);
        if has_header {
            let line = self.line(&header, &columns).style(self.theme.faint());
            Paragraph::new(line).scroll((0, left)).render(text_area(area.y), buffer);
        }
        let cursor = viewport.cursor.filter(|_| self.is_focused);
        for ((y, index), row) in (first..).zip(indices.clone()).zip(&rows) {
            let (line, place) = (self.line(row, &columns), text_area(y));
            let is_cut = line.width() > usize::from(left + place.width);
            Paragraph::new(line).scroll((0, left)).render(place, buffer);
            buffer.set_string(place.right().min(area.right() - 1), y, if is_cut { "…" } else { " " }, Style::new());
            self.draw_marks(buffer, Rect { y, height: 1, ..area }, row, cursor == Some(index));
        }
        for (y, has_more, arrow) in
            [(first, indices.start > 0, "↑"), (area.bottom().max(1) - 1, indices.end < pane.length, "↓")]
        {
            if has_more && !rows.is_empty() {
                buffer.set_string(area.right() - 1, y, arrow, self.theme.faint());
            }
        }
        (area.y, area.height) = (first, viewport.height as u16);
        area
    }

    fn prepared(&self, mut row: Row, width: u16) -> Row {
        if let Some(spare) = self.pane.spare_column.filter(|_| width < ROOMY && is_in_columns(&row)) {
            row.cells.remove(spare);
        }
        for cell in &mut row.cells {
            cell.text = displayed(&cell.text[..cell.text.floor_char_boundary(MOST_CHARACTERS)]);
        }
        row
    }

    fn draw_marks(&self, buffer: &mut Buffer, area: Rect, row: &Row, has_cursor: bool) {
        if row.breakpoint.is_some_and(|place| self.stepper.has_breakpoint(place)) {
            buffer.set_string(area.x, area.y, "●", self.theme.error());
        }
        let rest = Rect { x: area.x + 1, width: area.width - 1, ..area };
        if row.tone == Tone::Current {
            buffer.set_string(rest.x, rest.y, "►", Style::new());
            buffer.set_style(rest, self.theme.current());
        } else if has_cursor {
            buffer.set_string(rest.x, rest.y, "›", self.theme.key());
            buffer.set_style(rest, Style::new().underlined());
        } else if row.tone == Tone::Calling {
            buffer.set_string(rest.x, rest.y, "»", self.theme.key());
            buffer.set_style(rest, Style::new().bold());
        }
    }

    fn line<'r>(&self, row: &'r Row, columns: &[Column]) -> Line<'r> {
        let style = match row.tone {
            Tone::Heading => self.theme.key(),
            Tone::Warning => self.theme.warning(),
            Tone::Error => self.theme.error(),
            _ => Style::new(),
        };
        if !is_in_columns(row) {
            return Line::from_iter(row.cells.iter().map(|cell| Span::styled(cell.text.as_str(), style)));
        }
        let (mut spans, mut blanks) = (Vec::new(), 0);
        for (cell, Column(width, is_numeric)) in row.cells.iter().zip(columns).filter(|(_, column)| column.0 > 0) {
            let (text, padding) = (cell.text.trim_end(), width - cell.text.trim_end().width());
            let indentation = text.len() - text.trim_start_matches(' ').len();
            let is_right_aligned = *is_numeric || cell.is_right_aligned;
            blanks += indentation + if is_right_aligned { padding } else { 0 };
            if !text.is_empty() {
                let style = if cell.is_fresh && row.tone != Tone::Current { self.theme.fresh() } else { style };
                spans.extend([
                    Span::raw(" ".repeat(std::mem::take(&mut blanks))),
                    Span::styled(&text[indentation..], style),
                ]);
            }
            blanks += 1 + if is_right_aligned { 0 } else { padding };
        }
        Line::from(spans)
    }
}

fn columns(rows: &[Row], header: &Row) -> Vec<Column> {
    let rows = || rows.iter().filter(|row| is_in_columns(row));
    let count = rows().map(|row| row.cells.len()).max().unwrap_or(0);
    let column = |index: usize| {
        let texts = || rows().filter_map(move |row| Some(row.cells.get(index)?.text.as_str()));
        let title = header.cells.get(index).map(|cell| cell.text.as_str());
        let is_numeric = texts().all(|text| text.is_empty() || text == "?" || text.parse::<i64>().is_ok());
        Column(texts().chain(title).map(|text| text.trim_end().width()).max().unwrap_or(0), is_numeric)
    };
    (0..count).map(column).collect()
}
