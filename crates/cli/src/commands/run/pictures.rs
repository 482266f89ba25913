//! A program may write any byte, and a terminal would obey some of them. So it is shown their pictures.

use toolchain_source::printable;

#[derive(Default)]
pub(super) struct Pictures {
    /// The first bytes of a character that takes several.
    pending: Vec<u8>,
    is_within_a_line: bool,
}

impl Pictures {
    /// What to show for the next byte. It is empty while a character is incomplete.
    pub(super) fn text_for(&mut self, byte: u8) -> String {
        self.pending.push(byte);
        self.is_within_a_line = byte != b'\n';
        let is_incomplete = str::from_utf8(&self.pending).is_err_and(|error| error.error_len().is_none());
        if is_incomplete { String::new() } else { self.take() }
    }

    fn take(&mut self) -> String {
        printable(&String::from_utf8_lossy(&std::mem::take(&mut self.pending))).into_owned()
    }

    /// What is left to show, so that the shell's prompt starts on a line of its own.
    pub(super) fn finish(mut self) -> String {
        self.take() + if self.is_within_a_line { "\n" } else { "" }
    }
}

#[cfg(test)]
mod tests {
    use super::Pictures;

    #[test]
    fn text_passes_and_control_bytes_become_pictures() {
        let mut pictures = Pictures::default();
        let shown: String = b"a\x1b[2J\0\n\xc3\xa9\xff\xc3".iter().map(|byte| pictures.text_for(*byte)).collect();
        assert_eq!(shown + &pictures.finish(), "a␛[2J␀\né\u{fffd}\u{fffd}\n");
    }
}
