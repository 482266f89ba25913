//! Between an offset in a text and the protocol's line and character. Both count UTF-16 units.

use std::ops::Range;

use lsp_types::Position;

/// Each line without its ending. For the protocol only CR and LF end one, whatever the assembler takes for a line.
pub(crate) struct Lines(Vec<Range<u32>>);

impl Lines {
    pub(crate) fn new(text: &str) -> Lines {
        let (mut lines, mut start, mut offset, mut previous) = (Vec::new(), 0, 0, '\0');
        for character in text.chars() {
            if character == '\r' || character == '\n' {
                lines.extend((previous != '\r' || character != '\n').then_some(start..offset));
                start = offset + 1;
            }
            (offset, previous) = (offset + character.len_utf16() as u32, character);
        }
        lines.push(start..offset);
        Lines(lines)
    }

    pub(crate) fn position(&self, offset: u32) -> Position {
        let line = self.0.partition_point(|line| line.start <= offset).saturating_sub(1);
        Position::new(line as u32, offset.min(self.0[line].end) - self.0[line].start)
    }

    /// A position past the end of its line, or of the text, stands for that end.
    pub(crate) fn offset(&self, position: Position) -> u32 {
        match self.0.get(position.line as usize) {
            Some(line) => line.start.saturating_add(position.character).min(line.end),
            None => self.0.last().map_or(0, |last| last.end),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_ending_counts_once() {
        let lines = Lines::new("😀\r\nb\rc\u{2028}d\n");
        for (offset, line, character) in [(2, 0, 2), (4, 1, 0), (8, 2, 2), (10, 3, 0)] {
            assert_eq!(lines.position(offset), Position::new(line, character));
            assert_eq!(lines.offset(Position::new(line, character)), offset);
        }
        assert_eq!([Position::new(0, u32::MAX), Position::new(9, 0)].map(|position| lines.offset(position)), [2, 10]);
    }
}
