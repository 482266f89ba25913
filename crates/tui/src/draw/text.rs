//! Making users' text safe to draw.

use toolchain_source::printable;
use unicode_width::UnicodeWidthChar;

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
