//! From places in a cleaned file to places in the editor.
//!
//! The engines count bytes of a text that has lost its invisible characters and curly quotes. The editor
//! counts UTF-16 units of the text as it was typed.

use toolchain_source::kept_offsets;

/// The editor's offset for each byte of a cleaned text, and for its end.
pub(crate) struct Offsets(Vec<u32>);

impl Offsets {
    pub(crate) fn new(typed: &str, cleaned: &str) -> Offsets {
        let (mut offsets, mut byte, mut units) = (Vec::with_capacity(cleaned.len() + 1), 0, 0);
        for (kept, character) in kept_offsets(typed).into_iter().zip(cleaned.chars()) {
            units += typed[byte..kept].encode_utf16().count() as u32;
            byte = kept;
            offsets.extend(std::iter::repeat_n(units, character.len_utf8()));
        }
        offsets.push(units + typed[byte..].encode_utf16().count() as u32);
        Offsets(offsets)
    }

    pub(crate) fn at(&self, byte: usize) -> u32 {
        self.0.get(byte).or(self.0.last()).copied().unwrap_or(0)
    }
}
