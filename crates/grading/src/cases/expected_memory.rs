//! Reading a case's `memory`.

use toolchain_lexer::{is_name, without_comment};

/// `TAB+1 = 3 4`: the values from a place onwards.
#[derive(Clone, Debug)]
pub(crate) struct MemoryCheck {
    /// A symbol or a register; empty for a plain address.
    pub(crate) name: String,
    pub(crate) offset: u32,
    pub(crate) expected: Expected,
}

#[derive(Clone, Debug)]
pub(crate) enum Expected {
    Words(Vec<i64>),
    Constants(Vec<Constant>),
}

#[derive(Clone, Debug)]
pub(crate) struct Constant {
    pub(crate) bytes: Vec<u8>,
    /// If so, the bytes are UTF-8, and the machine may have others for the same characters.
    pub(crate) is_text: bool,
}

pub(crate) fn in_hexadecimal(letter: char, bytes: &[u8]) -> String {
    format!("{letter}'{}'", bytes.iter().map(|byte| format!("{byte:02X}")).collect::<String>())
}

/// Writes the text of each `C'…'` in hexadecimal, so that no sign in a text is taken for part of the list.
fn with_texts_in_hexadecimal(mut text: &str) -> String {
    let mut plain = String::new();
    while let [before, inside, rest] = text.splitn(3, '\'').collect::<Vec<_>>()[..] {
        plain += &match before.strip_suffix(['C', 'c']) {
            Some(before) => before.to_string() + &in_hexadecimal('C', inside.as_bytes()),
            None => format!("{before}'{inside}'"),
        };
        text = rest;
    }
    plain + text
}

/// A list of constants like `X'0A00'`, in which a text is also written in hexadecimal.
fn constants(text: &str) -> Option<Vec<Constant>> {
    let constant = |written: &str| {
        let digits = written.strip_prefix(['X', 'x', 'C'])?.strip_prefix('\'')?.strip_suffix('\'')?;
        let byte = |start: usize| u8::from_str_radix(digits.get(start..start + 2)?, 16).ok();
        let bytes = (0..digits.len()).step_by(2).map(byte).collect::<Option<Vec<u8>>>()?;
        Some(Constant { bytes, is_text: written.starts_with('C') })
    };
    let constants: Vec<Constant> =
        text.split([' ', '\t', ',']).filter(|written| !written.is_empty()).map(constant).collect::<Option<_>>()?;
    constants.iter().any(|constant| !constant.bytes.is_empty()).then_some(constants)
}

fn number(text: &str) -> Option<u32> {
    text.strip_prefix("0x").map_or(text.parse().ok(), |digits| u32::from_str_radix(digits, 16).ok())
}

pub(super) fn memory_checks(text: &str) -> Option<Vec<MemoryCheck>> {
    let text = with_texts_in_hexadecimal(text);
    let text = without_comment(&text).split('+').map(str::trim).collect::<Vec<_>>().join("+");
    let mut parts = text.split('=').map(str::trim).peekable();
    let mut place = parts.next()?;
    let mut checks = Vec::new();
    while let Some(part) = parts.next() {
        // Between two `=` stand the values of one check and the place of the next.
        let (values, next) = if parts.peek().is_some() { part.rsplit_once([' ', '\t', ','])? } else { (part, "") };
        let (name, offset) = match place.split_once('+') {
            Some((name, offset)) => (name, number(offset)?),
            None => number(place).map_or((place, 0), |address| ("", address)),
        };
        let words = || integers(values).filter(|values| !values.is_empty()).map(Expected::Words);
        let expected = constants(values).map(Expected::Constants).or_else(words).filter(|_| !place.is_empty())?;
        // The name of a control section may stand before that of a symbol.
        (name.is_empty() || name.split('.').all(is_name))
            .then(|| checks.push(MemoryCheck { name: name.to_string(), offset, expected }))?;
        place = next;
    }
    Some(checks).filter(|checks| !checks.is_empty())
}

/// The numbers before any remark.
pub(super) fn integers(text: &str) -> Option<Vec<i64>> {
    toolchain_lexer::integers(without_comment(text)).collect::<Result<_, _>>().ok()
}
