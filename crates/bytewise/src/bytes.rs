//! Numbers as bytes, and bytes as hexadecimal digits.

/// The number that bytes spell, most significant first.
pub fn number_in(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0, |number, byte| number << 8 | u64::from(*byte))
}

/// The last `count` bytes of a number, most significant first.
pub fn bytes_of(number: u64, count: usize) -> impl Iterator<Item = u8> {
    number.to_be_bytes().into_iter().skip(8 - count)
}

pub fn hex(bytes: &[u8]) -> String {
    let digit = |half: u8| char::from(b"0123456789ABCDEF"[usize::from(half)]);
    bytes.iter().flat_map(|byte| [digit(byte >> 4), digit(byte & 0xF)]).collect()
}

/// As [`hex`], but a long constant is cut short, so that it fits in a listing.
pub fn abridged_hex(bytes: &[u8]) -> String {
    const MOST_BYTES: usize = 8;
    if bytes.len() > MOST_BYTES { hex(&bytes[..MOST_BYTES]) + "…" } else { hex(bytes) }
}

/// The inverse of [`hex`], in either case. None unless there are only whole pairs of digits.
pub fn from_hex(digits: &str) -> Option<Vec<u8>> {
    let (pairs, rest) = digits.as_bytes().as_chunks::<2>();
    let half = |digit: u8| char::from(digit).to_digit(16).map(|half| half as u8);
    pairs
        .iter()
        .map(|[high, low]| Some(half(*high)? << 4 | half(*low)?))
        .collect::<Option<_>>()
        .filter(|_| rest.is_empty())
}

/// The digits of `0x1F` or `1FH`. There are none for a word without such a mark.
pub fn without_hexadecimal_mark(word: &str) -> Option<&str> {
    word.strip_prefix("0x").or(word.strip_prefix("0X")).or(word.strip_suffix(['H', 'h']))
}

/// A number that is hexadecimal with or without a sign of it: `1F`, `0x1F`, `x1F`, `1FH` or `X'1F'`.
pub fn hexadecimal(word: &str) -> Option<u32> {
    toolchain_sheets::hexadecimal(word)
}
