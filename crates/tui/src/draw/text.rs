//! Making users' text safe to draw.

use toolchain_source::printable;
use toolchain_stepper::pane::Cell;
use unicode_width::UnicodeWidthChar;

/// More than any screen shows, even scrolled sideways.
const MOST_BYTES: usize = 2_000;

/// Users' text with tabs as blanks, and nothing that could drive the terminal.
pub(super) fn displayed(text: &str) -> String {
    let mut shown = Shown::default();
    shown.push(text);
    shown.text
}

/// Does the same to a cell, and moves its highlights to where their text now is.
pub(super) fn make_displayable(cell: &mut Cell) {
    let text = &cell.text[..cell.text.floor_char_boundary(MOST_BYTES)];
    let (mut shown, mut done) = (Shown::default(), 0);
    cell.highlights.retain(|highlight| highlight.range.start < text.len());
    for edge in cell.highlights.iter_mut().flat_map(|it| [&mut it.range.start, &mut it.range.end]) {
        let end = text.floor_char_boundary(*edge).max(done);
        shown.push(&text[done..end]);
        (done, *edge) = (end, shown.text.len());
    }
    shown.push(&text[done..]);
    cell.text = shown.text;
}

#[derive(Default)]
struct Shown {
    text: String,
    column: usize,
}

impl Shown {
    fn push(&mut self, text: &str) {
        for character in printable(text).chars() {
            let width = if character == '\t' { 8 - self.column % 8 } else { character.width().unwrap_or(0) };
            match character {
                '\t' => self.text.extend(std::iter::repeat_n(' ', width)),
                _ => self.text.push(character),
            }
            self.column = if character == '\n' { 0 } else { self.column + width };
        }
    }
}
