//! Where quoted text ends and where a comment starts.

use crate::name_length;

/// Whether the quote at `at` belongs to an attribute such as `T'&A`, and so opens nothing.
pub fn is_attribute(line: &str, at: usize) -> bool {
    let is_word_part = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$' | b'&' | 0x80..);
    let [before @ .., b'T' | b'L' | b'S' | b't' | b'l' | b's', b'\''] = &line.as_bytes()[..=at] else {
        return false;
    };
    let after = &line[at + 1..];
    let name = after.strip_prefix(['&', '%']).unwrap_or(after);
    let length = name_length(name);
    !before.last().is_some_and(is_word_part) && length > 0 && !name[length..].starts_with('\'')
}

/// The offset just past the quote that closes the one at `open`, if there is one.
#[inline]
pub fn quoted_end(line: &str, open: usize) -> Option<usize> {
    let bytes = line.as_bytes();
    let inside = &bytes[open + 1..];
    let length = inside.iter().position(|byte| *byte == bytes[open])?;
    // In `DC '19 ; Ann's age` the second quote is an apostrophe in the comment.
    let is_apostrophe = inside.get(length + 1).is_some_and(u8::is_ascii_alphanumeric)
        && (inside[..length].contains(&b';') || inside[..length].windows(2).any(|pair| pair == b"//"));
    (!is_apostrophe).then_some(open + length + 2)
}

/// The offset after the quote at `at` and whatever it encloses.
#[inline]
pub(crate) fn skip_quoted(line: &str, at: usize) -> usize {
    if is_attribute(line, at) { at + 1 } else { quoted_end(line, at).unwrap_or(at + 1) }
}

/// Whether there is a `;` or a `/`. Lines are short, so this looks at eight bytes at a time, inline.
#[inline(always)]
pub(crate) fn has_comment_sign(bytes: &[u8]) -> bool {
    const EACH_BYTE: u64 = 0x0101_0101_0101_0101;
    let in_chunk = |chunk: &[u8; 8]| {
        // Subtracting 1 from each byte sets a top bit that was clear only if some byte is 0.
        let has_zero = |word: u64| word.wrapping_sub(EACH_BYTE) & !word & (0x80 * EACH_BYTE);
        let has = |sign: u8| has_zero(u64::from_le_bytes(*chunk) ^ (u64::from(sign) * EACH_BYTE));
        has(b';') | has(b'/') != 0
    };
    match bytes.last_chunk() {
        Some(last) => in_chunk(last) || bytes.as_chunks().0.iter().any(in_chunk),
        None => bytes.iter().any(|byte| matches!(byte, b';' | b'/')),
    }
}

/// Where the first `;` or `//` outside quotes is, looking from `from`; else the line's length.
#[inline]
pub(crate) fn comment_start(line: &str, from: usize) -> usize {
    let bytes = line.as_bytes();
    if !has_comment_sign(&bytes[from..]) {
        return bytes.len();
    }
    let mut at = from;
    while let Some(byte) = bytes.get(at) {
        at = match byte {
            b';' => break,
            b'/' if bytes.get(at + 1) == Some(&b'/') => break,
            b'\'' | b'"' => skip_quoted(line, at),
            _ => at + 1,
        };
    }
    at
}
