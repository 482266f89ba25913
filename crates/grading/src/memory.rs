//! A case's `memory`: reading it, and checking it after the run.

use toolchain_lexer::{is_name, without_comment};
use toolchain_machine::{Medium, NoSuchPlace, Processor};
use toolchain_source::abridge;

use crate::cases::integers;
use crate::output::excerpt;
use crate::report::Failure;

/// `TAB+1 = 3 4`: the values from a place onwards.
#[derive(Clone, Debug)]
pub(crate) struct MemoryCheck {
    /// A symbol or a register; empty for a plain address.
    name: String,
    offset: u32,
    expected: Expected,
}

#[derive(Clone, Debug)]
enum Expected {
    Words(Vec<i64>),
    Bytes(Vec<u8>),
}

fn hexadecimal(bytes: &[u8]) -> String {
    format!("X'{}'", bytes.iter().map(|byte| format!("{byte:02X}")).collect::<String>())
}

/// Writes each `C'…'` as `X'…'`, so that no sign in a text is taken for part of the list.
fn with_texts_in_hexadecimal(mut text: &str) -> String {
    let mut plain = String::new();
    while let [before, inside, rest] = text.splitn(3, '\'').collect::<Vec<_>>()[..] {
        plain += &match before.strip_suffix(['C', 'c']) {
            Some(before) => before.to_string() + &hexadecimal(inside.as_bytes()),
            None => format!("{before}'{inside}'"),
        };
        text = rest;
    }
    plain + text
}

/// The bytes of a list of constants like `X'0A00'`.
fn bytes(text: &str) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    for constant in text.split([' ', '\t', ',']).filter(|constant| !constant.is_empty()) {
        let digits = constant.strip_prefix(['X', 'x'])?.strip_prefix('\'')?.strip_suffix('\'')?;
        for start in (0..digits.len()).step_by(2) {
            bytes.push(u8::from_str_radix(digits.get(start..start + 2)?, 16).ok()?);
        }
    }
    Some(bytes).filter(|bytes| !bytes.is_empty())
}

fn number(text: &str) -> Option<u32> {
    text.strip_prefix("0x").map_or(text.parse().ok(), |digits| u32::from_str_radix(digits, 16).ok())
}

pub(crate) fn memory_checks(text: &str) -> Option<Vec<MemoryCheck>> {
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
        let expected = bytes(values).map(Expected::Bytes).or_else(words).filter(|_| !place.is_empty())?;
        // The name of a control section may stand before that of a symbol.
        (name.is_empty() || name.split('.').all(is_name))
            .then(|| checks.push(MemoryCheck { name: name.to_string(), offset, expected }))?;
        place = next;
    }
    Some(checks).filter(|checks| !checks.is_empty())
}

pub(crate) fn check_memory(processor: &dyn Processor, check: &MemoryCheck) -> Result<(), Failure> {
    let MemoryCheck { name, offset, expected } = check;
    let place = match (name.as_str(), offset) {
        (_, 0) if !name.is_empty() => name.clone(),
        ("", _) => offset.to_string(),
        _ => format!("{name}+{offset}"),
    };
    let failure = |reason| match reason {
        NoSuchPlace::UnknownName => Failure::new(format!("the program has no symbol `{name}`")),
        NoSuchPlace::OutsideMemory => Failure::new(format!("`{place}` is outside memory")),
    };
    let texts = match expected {
        Expected::Words(words) => {
            let actual = processor.values(name, *offset, words.len()).map_err(failure)?;
            (actual != *words)
                .then(|| [excerpt(Medium::Numbers, words, &actual), excerpt(Medium::Numbers, &actual, words)])
        }
        Expected::Bytes(bytes) => {
            let no_bytes = || Failure::new("the case checks bytes, and this program's machine has only words");
            let actual = processor.bytes(name, *offset, bytes.len()).ok_or_else(no_bytes)?.map_err(failure)?;
            let is_text = |bytes: &[u8]| bytes.iter().all(|byte| (b' '..=b'~').contains(byte));
            let spelt = |own: &[u8]| match is_text(bytes) && is_text(&actual) {
                true => format!("C'{}'", String::from_utf8_lossy(own)),
                false => hexadecimal(own),
            };
            (actual != *bytes).then(|| [bytes, &actual].map(|own| abridge(&spelt(own), 200).into_owned()))
        }
    };
    let Some([expected, actual]) = texts.map(|texts| texts.map(|text| format!("{place} = {text}"))) else {
        return Ok(());
    };
    Err(Failure::new("the memory is wrong").comparing(expected, actual))
}
