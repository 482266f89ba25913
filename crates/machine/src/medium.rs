//! What a machine's programs read and write, and how a user types that.

use std::fmt::Write;

use toolchain_lexer::integers;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    /// Integers, typed with blanks or commas between them.
    Numbers,
    /// Bytes, typed as text with escapes such as `\n`.
    Bytes,
}

impl Medium {
    /// The values that `text` stands for, or what is wrong with it.
    pub fn read(self, text: &str) -> Result<Vec<i64>, String> {
        match self {
            Medium::Numbers => integers(text).collect::<Result<_, _>>().map_err(|error| error.to_string()),
            Medium::Bytes => Ok(unescaped(text)?.into_iter().map(i64::from).collect()),
        }
    }

    /// The inverse of [`Medium::read`].
    pub fn write(self, values: &[i64]) -> String {
        match self {
            Medium::Numbers => values.iter().map(i64::to_string).collect::<Vec<_>>().join(" "),
            Medium::Bytes => escaped(values.iter().map(|value| *value as u8)),
        }
    }
}

const ESCAPES: [(char, u8); 6] = [('0', 0), ('n', b'\n'), ('r', b'\r'), ('t', b'\t'), ('\\', b'\\'), ('"', b'"')];

/// The bytes of a text in which a backslash starts an escape.
pub fn unescaped(mut text: &str) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    while let Some((before, rest)) = text.split_once('\\') {
        let simple = ESCAPES.into_iter().find(|(letter, _)| rest.starts_with(*letter)).map(|(_, byte)| (byte, 1));
        let digits = rest.strip_prefix('x').and_then(|rest| rest.get(..2)).filter(|digits| !digits.starts_with('+'));
        let Some((byte, length)) = simple.or_else(|| Some((u8::from_str_radix(digits?, 16).ok()?, 3))) else {
            let typed: String = rest.chars().take(if rest.starts_with('x') { 3 } else { 1 }).collect();
            return Err(format!(r"`\{typed}` is not an escape; they are `\0`, `\n`, `\r`, `\t`, `\\` and `\xHH`"));
        };
        bytes.extend(before.bytes().chain([byte]));
        text = &rest[length..];
    }
    bytes.extend(text.bytes());
    Ok(bytes)
}

/// Text that shows every byte, and that [`unescaped`] reads back.
pub fn escaped(bytes: impl IntoIterator<Item = u8>) -> String {
    let mut text = String::new();
    for byte in bytes {
        match ESCAPES.into_iter().find(|(_, own)| *own == byte) {
            Some((letter, _)) => text.extend(['\\', letter]),
            None if (b' '..=b'~').contains(&byte) => text.push(byte.into()),
            None => write!(text, "\\x{byte:02X}").unwrap_or_default(),
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_byte_can_be_typed_as_it_is_shown() {
        assert_eq!(unescaped(&escaped(0..=255)), Ok((0..=255).collect()));
        assert_eq!(unescaped(r"a\x4a\0é"), Ok(vec![97, 0x4a, 0, 0xc3, 0xa9]));
    }

    #[test]
    fn a_wrong_escape_is_quoted() {
        for (text, quoted) in
            [(r"a\qb", r"`\q`"), (r"\x4", r"`\x4`"), (r"\x+4", r"`\x+4`"), (r"\xé1", r"`\xé1`"), ("\\", r"`\`")]
        {
            assert!(unescaped(text).is_err_and(|error| error.starts_with(quoted)), "{text}");
        }
    }
}
