//! Between places in a cleaned file and places in the editor.
//!
//! The engines count bytes of a text that has lost its invisible characters and curly quotes. The editor
//! counts UTF-16 units of the text as it was typed.

use std::ops::Range;

use toolchain_source::kept_offsets;

/// For each byte of a cleaned text, and for its end: the units that its character takes in the editor.
pub struct Offsets(Vec<Range<u32>>);

impl Offsets {
    pub fn new(typed: &str, cleaned: &str) -> Offsets {
        let (mut offsets, mut byte, mut units) = (Vec::with_capacity(cleaned.len() + 1), 0, 0);
        for (kept, character) in kept_offsets(typed).into_iter().zip(cleaned.chars()) {
            units += typed[byte..kept].encode_utf16().count() as u32;
            byte = kept;
            // Nothing can be put between the two characters of a Windows line ending.
            let start = units - u32::from(typed[kept..].starts_with('\n') && typed[..kept].ends_with('\r'));
            offsets.extend(std::iter::repeat_n(start..units + character.len_utf16() as u32, character.len_utf8()));
        }
        let end = offsets.last().map_or(0, |last| last.end);
        offsets.push(end..end);
        Offsets(offsets)
    }

    /// Invisible characters just before or after the bytes are left out.
    pub fn in_editor(&self, bytes: Range<usize>) -> Range<u32> {
        let of = |byte: usize| &self.0[byte.min(self.0.len() - 1)];
        let start = of(bytes.start).start;
        start..if bytes.is_empty() { start } else { of(bytes.end - 1).end }
    }

    /// The first byte of the character at or after an offset of the editor.
    pub(crate) fn in_cleaned(&self, offset: u32) -> usize {
        self.0.partition_point(|units| units.end <= offset).min(self.0.len() - 1)
    }
}
