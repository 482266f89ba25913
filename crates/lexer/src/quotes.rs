//! The rules for quotes. They look ahead and behind, which a regular expression cannot, so the tokens call them.

use memchr::{memchr, memmem};

use crate::name_length;

/// Whether the quote at `at` belongs to an attribute such as `T'&A`, and so opens nothing.
pub fn is_attribute(line: &str, at: usize) -> bool {
    let is_word_part = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$' | b'&' | 0x80..);
    let [before @ .., b'T' | b'L' | b'S' | b't' | b'l' | b's', b'\''] = &line.as_bytes()[..=at] else {
        return false;
    };
    let after = &line[at + 1..];
    let name = after.strip_prefix(['&', '%']).unwrap_or(after);
    // `L'*` is the length of the statement itself.
    let is_own_length = after.starts_with('*') && line[..at].ends_with(['L', 'l']);
    let length = if is_own_length { 1 } else { name_length(name) };
    !before.last().is_some_and(is_word_part) && length > 0 && !name[length..].starts_with('\'')
}

/// The offset just past the quote that closes the one at `open`, if there is one.
/// Two apostrophes in a row stand for one, and close nothing.
#[inline]
pub fn quoted_end(line: &str, open: usize) -> Option<usize> {
    let bytes = line.as_bytes();
    let inside = &bytes[open + 1..];
    let mut length = memchr(bytes[open], inside)?;
    while inside[length..].starts_with(b"''") {
        length += 2 + memchr(b'\'', &inside[length + 2..])?;
    }
    // In `DC '19 ; Ann's age` the second quote is an apostrophe in the comment.
    let is_apostrophe = inside.get(length + 1).is_some_and(u8::is_ascii_alphanumeric)
        && (memchr(b';', &inside[..length]).is_some() || memmem::find(&inside[..length], b"//").is_some());
    (!is_apostrophe).then_some(open + length + 2)
}
