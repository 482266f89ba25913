//! The values of a constant: how many bytes they take, and what those bytes are.

use std::ops::Range;

use toolchain_bytewise::{bytes_of, from_hex, number_in};
use toolchain_expressions::Mistake;
use toolchain_lexer::{Token, Tokens};
use toolchain_source::{Advice, Code, Fix, count_of};

use super::{Constant, Type, is_digits};
use crate::isa::{LAST_ADDRESS, ebcdic};

/// The room that a constant takes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Size {
    pub(crate) repeats: u32,
    /// The length that is written after `L`.
    pub(crate) given_length: Option<u32>,
    /// The bytes of the first value, which is the length of its label.
    pub(crate) length: u32,
    /// The bytes of all its values, without the repeats.
    pub(crate) once: u32,
    /// Its address is a multiple of this.
    pub(crate) boundary: u32,
}

impl Size {
    /// It stops just past the last address, so that no sum of addresses overflows.
    pub(crate) fn total(self) -> u32 {
        self.repeats.saturating_mul(self.once).min(LAST_ADDRESS + 2)
    }
}

fn bad(range: Range<usize>, message: impl Into<String>) -> Mistake {
    Mistake::new(Code::BadConstant, range, message)
}

/// A quote or an ampersand is written twice to stand for one.
fn characters(text: &str, range: &Range<usize>) -> Result<Vec<u8>, Mistake> {
    let missing = |character| bad(range.clone(), format!("EBCDIC, the code of the 360, has no `{character}`"));
    let text = text.replace("''", "'").replace("&&", "&");
    text.chars().map(|character| ebcdic::byte_of(character).ok_or_else(|| missing(character))).collect()
}

/// An odd number of digits gets a 0 in front.
fn hexadecimal(digits: &str, range: &Range<usize>) -> Result<Vec<u8>, Mistake> {
    let whole = format!("{}{digits}", "0".repeat(digits.len() % 2));
    from_hex(&whole).ok_or_else(|| {
        bad(range.clone(), format!("`{digits}` is not hexadecimal")).help("the digits are 0 to 9 and A to F")
    })
}

/// The value of a term such as `X'1F'`, `B'101'` or `C'A'`. IBM calls those self-defining.
pub(crate) fn self_defining(letter: &str, text: &str, range: Range<usize>) -> Result<i64, Mistake> {
    let bytes = match letter.to_ascii_uppercase().as_str() {
        "X" => hexadecimal(text, &range)?,
        "C" => characters(text, &range)?,
        "B" => {
            let bits = u32::from_str_radix(text, 2).map_err(|_| bad(range, "`B'…'` takes 1 to 32 digits, each 0 or 1"));
            return bits.map(i64::from);
        }
        "" if text.parse::<i64>().is_err() => {
            let advice = Advice::new(
                format!("a character is written `C'{text}'`"),
                [Fix::replace(&format!("'{text}'"), format!("C'{text}'"))],
            );
            return Err(bad(range, format!("`'{text}'` has no letter for its type")).help(advice));
        }
        other => {
            let literal = format!("={}'{text}'", if other.is_empty() { "F" } else { other });
            let help =
                format!("for a constant in storage write the literal `{literal}`, and for a number just its digits");
            let advice = Advice::new(help, [Fix::replace(&format!("{letter}'{text}'"), literal)]);
            return Err(bad(range, format!("`{letter}'{text}'` cannot be part of an expression")).help(advice));
        }
    };
    match bytes.len() {
        1..=4 => Ok(number_in(&bytes) as i64),
        length => Err(bad(range, format!("this has {length} bytes, and a term may have 1 to 4"))
            .help("a longer constant is declared with `DC`, or written as a literal with `=` in front")),
    }
}

impl Constant {
    /// The text of each value. A comma is part of the value in `C'…'`, and inside brackets or quotes in `A(…)`.
    pub(crate) fn each_value(&self, line: &str) -> Vec<Range<usize>> {
        let Some(all) = self.values.clone() else { return Vec::new() };
        if self.kind == Type::Characters {
            return vec![all];
        }
        let (mut tokens, mut ends) = (Tokens::new(line, all.clone()), Vec::new());
        while let Some(next) = tokens.next() {
            tokens.eat_attribute_quote();
            ends.extend((next.token == Token::Comma).then_some(next.start));
        }
        let starts = [all.start].into_iter().chain(ends.iter().map(|comma| comma + 1));
        let trimmed = |(start, end): (usize, usize)| {
            let start = end - line[start..end].trim_start().len();
            start..start + line[start..end].trim_end().len()
        };
        starts.zip(ends.iter().copied().chain([all.end])).map(trimmed).collect()
    }

    /// `number` works out a count or a length.
    pub(crate) fn size(
        &self,
        line: &str,
        is_reserved: bool,
        mut number: impl FnMut(Range<usize>) -> Result<i64, Mistake>,
    ) -> Result<Size, Mistake> {
        let longest = match self.kind {
            Type::Address => 4,
            kind if kind.is_number() => 8,
            _ if is_reserved => 65_535,
            _ => 256,
        };
        let mut within = |range: &Range<usize>, what: &str, least: u32, most: u32| {
            let value = number(range.clone())?;
            let fitting = u32::try_from(value).ok().filter(|value| (least..=most).contains(value));
            fitting.ok_or_else(|| {
                bad(range.clone(), format!("this {what} is {value}, and must be from {least} to {most}"))
            })
        };
        let repeats = self.count.as_ref().map(|it| within(it, "count", 0, LAST_ADDRESS + 1)).transpose()?.unwrap_or(1);
        let given_length = self.length.as_ref().map(|it| within(it, "length", 1, longest)).transpose()?;

        let own_length = |value: Range<usize>| match self.kind {
            Type::Characters => characters(&line[value.clone()], &value).map(|bytes| bytes.len() as u32),
            Type::Hexadecimal => Ok(value.len().div_ceil(2) as u32),
            kind => Ok(kind.usual_bytes()),
        };
        let lengths = self.each_value(line).into_iter().map(|value| given_length.map_or_else(|| own_length(value), Ok));
        let lengths: Vec<u32> = lengths.collect::<Result<_, _>>()?;
        if lengths.contains(&0) {
            return Err(bad(self.range.clone(), "this constant is empty"));
        }
        let length = lengths.first().copied().or(given_length).unwrap_or(self.kind.usual_bytes());
        // A length that is written out turns the alignment off.
        let boundary = if given_length.is_some() { 1 } else { self.kind.usual_bytes() };
        Ok(Size { repeats, given_length, length, once: lengths.iter().sum::<u32>().max(length), boundary })
    }

    /// The bytes of one value that is no address, and whether it had to be cut to fit a given length.
    pub(crate) fn bytes(&self, line: &str, value: Range<usize>, size: Size) -> Result<(Vec<u8>, bool), Mistake> {
        let (text, place) = (&line[value.clone()], if value.is_empty() { self.range.clone() } else { value });
        if self.kind.is_number() {
            if !is_digits(text.strip_prefix(['+', '-']).unwrap_or(text)) {
                let help = "write whole numbers in decimal, with commas between them; a symbol's value is `A(NAME)`";
                return Err(bad(place, format!("`{text}` is not a whole number")).help(help));
            }
            let half = 1_i128 << (8 * size.length - 1);
            let number = text.parse().ok().filter(|number| (-half..half).contains(number)).ok_or_else(|| {
                let room = count_of(size.length, "byte");
                bad(place, format!("{text} does not fit in {room}, where the range is {} to {}", -half, half - 1))
            })?;
            return Ok((bytes_of(number as u64, size.length as usize).collect(), false));
        }
        // Text is filled or cut at its right, and hexadecimal digits at their left.
        let is_text = self.kind == Type::Characters;
        let mut bytes = if is_text { characters(text, &place)? } else { hexadecimal(text, &place)? };
        let (length, filler) =
            (size.given_length.map_or(bytes.len(), |it| it as usize), if is_text { ebcdic::BLANK } else { 0 });
        let turn = |bytes: &mut [u8]| {
            if is_text {
            } else {
                bytes.reverse()
            }
        };
        turn(&mut bytes);
        let is_cut = bytes.iter().skip(length).any(|byte| *byte != filler);
        bytes.resize(length, filler);
        turn(&mut bytes);
        Ok((bytes, is_cut))
    }
}
