//! Numbers, and constants in quotes.

use std::ops::Range;

use toolchain_bytewise::{bytes_of, from_hex, hex, hexadecimal, number_in, without_hexadecimal_mark};
use toolchain_expressions::{Mistake, Term};
use toolchain_source::{Advice, Code, Fix};

use super::Operands;

fn bad(range: Range<usize>, message: String) -> Mistake {
    Mistake::new(Code::BadConstant, range, message)
}

pub(crate) fn number(word: &str, range: Range<usize>) -> Result<i64, Mistake> {
    let (digits, radix) = without_hexadecimal_mark(word).map_or((word, 10), |digits| (digits, 16));
    i64::from_str_radix(digits, radix).map_err(|_| {
        if !digits.is_empty() && digits.chars().all(|digit| digit.is_digit(radix)) {
            return bad(range, format!("the number `{word}` is too large"));
        }
        let unmarked = Some(word).filter(|word| hexadecimal(word).is_some() && radix == 10);
        let example = unmarked.unwrap_or("1F");
        let help = format!("a number is decimal, unless it is written like `0x{example}` or `{example}H`");
        let marked = unmarked.map(|digits| Fix::replace(digits, format!("0x{digits}")));
        bad(range, format!("`{word}` is not a number")).help(Advice::new(help, marked))
    })
}

/// The bytes of `C'…'`, `X'…'` or `W'…'`.
pub(crate) fn quoted_bytes(letter: &str, text: &str, range: Range<usize>) -> Result<Vec<u8>, Mistake> {
    let as_text = letter.is_empty().then(|| Fix::replace(&format!("'{text}'"), format!("C'{text}'")));
    match letter {
        _ if text.is_empty() => Err(bad(range, "this constant is empty".to_string())),
        "C" | "c" => Ok(text.replace("''", "'").into_bytes()),
        "X" | "x" => from_hex(text).ok_or_else(|| match text.chars().find(|digit| !digit.is_ascii_hexdigit()) {
            Some(other) => bad(range, format!("`{other}` is not a hexadecimal digit")).help("text is written `C'…'`"),
            None => bad(range, format!("`X'{text}'` has an odd number of digits")).help(Advice::new(
                format!("a byte takes two, so write `X'0{text}'`"),
                [Fix::replace(text, format!("0{text}"))],
            )),
        }),
        "W" | "w" => {
            let (sign, digits) = text.strip_prefix('-').map_or((1, text), |digits| (-1, digits));
            Ok(fitted(sign * number(digits, range.clone())?, 3, range)?.collect())
        }
        _ => Err(bad(range, format!("`{letter}'{text}'` is no kind of constant"))
            .help(Advice::new("text is written `C'EOF'`, bytes `X'F1'`, and a number without quotes", as_text))),
    }
}

/// A quoted constant as a term of an expression, where it must fit in a word.
pub(crate) fn quoted_value(letter: &str, text: &str, range: Range<usize>) -> Result<i64, Mistake> {
    let bytes = quoted_bytes(letter, text, range.clone())?;
    match bytes.len() {
        ..=3 => Ok(number_in(&bytes) as i64),
        length => Err(bad(range, format!("this constant has {length} bytes, and a word has 3"))
            .help("a longer constant is declared with `BYTE`, or written as a literal")),
    }
}

/// The bytes of an item that is just one quoted constant, and so has a length of its own.
pub(crate) fn bytes_of_item(line: &str, item: Range<usize>) -> Option<Result<Vec<u8>, Mistake>> {
    let Term::Quoted { letter, text } = Operands::single_term(line, item.clone())? else { return None };
    Some(quoted_bytes(letter, text, item))
}

/// A value in so many bytes, which may be read with or without a sign.
pub(crate) fn fitted(value: i64, count: usize, range: Range<usize>) -> Result<impl Iterator<Item = u8>, Mistake> {
    let (lowest, highest) = (-(1 << (8 * count - 1)), (1 << (8 * count)) - 1);
    if !(lowest..=highest).contains(&value) {
        let unit = if count == 1 { "byte" } else { "word" };
        return Err(bad(range, format!("{value} does not fit in a {unit}, which holds {lowest} to {highest}")));
    }
    Ok(bytes_of(value as u64, count))
}

/// Bytes as a constant that declares them: text if they all are, and else hexadecimal.
pub(crate) fn spelt(bytes: &[u8]) -> String {
    match bytes.iter().all(|byte| (b' '..=b'~').contains(byte) && *byte != b'\'') {
        true => format!("C'{}'", String::from_utf8_lossy(bytes)),
        false => format!("X'{}'", hex(bytes)),
    }
}
