//! Drawing the rows of a pane that are in view, with their marks.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;
use ratatui::widgets::{Paragraph, Widget};
use toolchain_stepper::Stepper;
use toolchain_stepper::pane::{Pane, Row, Tone};

use super::Theme;
use super::columns::{Columns, is_in_columns};
use super::text::make_displayable;
use crate::app::Viewport;

/// For the marks of a breakpoint and of the current row or the cursor.
const MARKS: u16 = 2;
/// A pane narrower than this leaves out its spare column.
const ROOMY: u16 = 56;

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
        let room = area.width.saturating_sub(MARKS + 1);
        let mut columns = Columns::new(&rows, &header, pane.gutter, self.theme);
        if columns.gutter_width() > usize::from(room / 2) {
            columns = columns.without_gutter();
        }
        let gutter_width = columns.gutter_width() as u16;
        let lines: Vec<_> = rows.iter().map(|row| columns.lines(row)).collect();
        let width =
            |(gutter, rest): &(Option<Line>, Line)| gutter.as_ref().map_or(0, |_| gutter_width.into()) + rest.width();
        viewport.fit_sideways(lines.iter().map(width).max().unwrap_or(0).saturating_sub(room.into()));
        let left = u16::try_from(viewport.left).unwrap_or(u16::MAX);
        let place = |y: u16| Rect { x: area.x + MARKS, y, width: room, height: 1 };

        let first = area.y + u16::from(has_header);
        if has_header {
            self.draw_line(buffer, place(area.y), columns.lines(&header), gutter_width, left);
            buffer.set_style(place(area.y), self.theme.faint());
        }
        let cursor = viewport.cursor.filter(|_| self.is_focused);
        for (((y, index), row), line) in (first..).zip(indices.clone()).zip(&rows).zip(lines) {
            self.draw_line(buffer, place(y), line, gutter_width, left);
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

    /// Scrolls all but the gutter by `left`. An ellipsis just outside the text shows where some is cut off.
    fn draw_line(
        &self,
        buffer: &mut Buffer,
        mut place: Rect,
        line: (Option<Line>, Line),
        gutter_width: u16,
        left: u16,
    ) {
        let (gutter, rest) = line;
        if let Some(gutter) = gutter {
            gutter.render(place, buffer);
            (place.x, place.width) = (place.x + gutter_width, place.width - gutter_width);
        }
        if left > 0 && rest.to_string().chars().take(left.into()).any(|character| character != ' ') {
            buffer.set_string(place.x - 1, place.y, "…", self.theme.faint());
        }
        if rest.width() > usize::from(left) + usize::from(place.width) {
            buffer.set_string(place.right(), place.y, "…", self.theme.faint());
        }
        Paragraph::new(rest).scroll((0, left)).render(place, buffer);
    }

    fn prepared(&self, mut row: Row, width: u16) -> Row {
        if let Some(spare) = self.pane.spare_column.filter(|_| width < ROOMY && is_in_columns(&row)) {
            row.cells.remove(spare);
        }
        row.cells.iter_mut().for_each(make_displayable);
        row
    }

    fn draw_marks(&self, buffer: &mut Buffer, area: Rect, row: &Row, has_cursor: bool) {
        if row.breakpoint.is_some_and(|place| self.stepper.has_breakpoint(place)) {
            buffer.set_string(area.x, area.y, "●", self.theme.error());
        }
        let rest = Rect { x: area.x + 1, width: area.width - 1, ..area };
        if row.tone == Tone::Current {
            buffer.set_string(rest.x, rest.y, "►", Style::new());
            buffer.set_style(rest, Style::reset().patch(self.theme.current()));
        } else if has_cursor {
            buffer.set_string(rest.x, rest.y, "›", Style::reset().patch(self.theme.key()));
            buffer.set_style(rest, Style::new().underlined());
        } else if row.tone == Tone::Calling {
            buffer.set_string(rest.x, rest.y, "»", Style::reset().patch(self.theme.key()));
            buffer.set_style(rest, Style::new().bold());
        }
    }
}
