//! What a cell means, as the spellings that are right for it.

use std::rc::Rc;

use smallvec::{SmallVec, smallvec};
use toolchain_sheets::{Word, stem_of, words_in};
use toolchain_source::squeezed;

use crate::Notation;

/// The first spelling is the one that is shown.
#[derive(Clone)]
pub struct Value(SmallVec<[Spelling; 1]>);

#[derive(Clone)]
enum Spelling {
    Empty,
    Number(i64),
    /// Decimal numbers, one after another.
    Numbers(SmallVec<[i64; 3]>),
    /// Hexadecimal digits, in capitals.
    Bytes(Box<str>),
    /// `joined` has its words with a blank only where two would otherwise run together.
    Text {
        shown: Box<str>,
        joined: Box<str>,
        stems: Box<[u32]>,
    },
    Test(Box<str>, Rc<dyn Fn(&Word) -> bool>),
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || "_$".contains(character)
}

/// A number is the same without the zeros in front of it.
fn without_zeros(word: &Word) -> &str {
    let text = word.text();
    let is_number = text.len() > 1 && text.bytes().all(|digit| digit.is_ascii_digit());
    if is_number { &text[text.bytes().position(|digit| digit != b'0').unwrap_or(text.len() - 1)..] } else { text }
}

impl Value {
    pub fn empty() -> Value {
        Value(smallvec![Spelling::Empty])
    }

    /// A number, in the notation of its column.
    pub fn number(number: impl TryInto<i64>) -> Value {
        Value(smallvec![number.try_into().map_or(Spelling::Empty, Spelling::Number)])
    }

    /// Decimal numbers that make one cell, as the fields of a word do.
    pub fn numbers(numbers: impl IntoIterator<Item = i64>) -> Value {
        Value(smallvec![Spelling::Numbers(numbers.into_iter().collect())])
    }

    /// Bytes, given as hexadecimal digits. They may be written apart or together, or as bits.
    pub fn bytes(digits: &str) -> Value {
        if digits.is_empty() { Value::empty() } else { Value(smallvec![Spelling::Bytes(digits.into())]) }
    }

    /// A name or a statement. Its case and its punctuation mean nothing, except within quotes.
    pub fn text(text: &str) -> Value {
        let words = words_in(text);
        let is_dash = |word: &&Word| word.is_filler() && word.text() != "*" && !word.text().contains(is_in_word);
        let words = &words[words.iter().take_while(is_dash).count()..];
        let words = &words[..words.len() - words.iter().rev().take_while(is_dash).count()];
        let mut joined = String::new();
        for word in words.iter().map(without_zeros) {
            joined.extend((joined.ends_with(is_in_word) && word.starts_with(is_in_word)).then_some(' '));
            joined += word;
        }
        let stems = words.iter().filter(|word| !word.is_filler()).map(Word::stem).collect();
        match words {
            [] => Value::empty(),
            _ => Value(smallvec![Spelling::Text { shown: squeezed(text).into(), joined: joined.into(), stems }]),
        }
    }

    /// A name, which may have the `&` of a parameter or the dot of a sequencing symbol.
    pub fn name(name: &str) -> Value {
        let bare = name.trim_start_matches(['&', '.']);
        [bare.to_string(), format!("&{bare}"), format!(".{bare}")].iter().fold(Value::text(name), Value::or_text)
    }

    /// Any one word that `test` accepts. `shown` is an example.
    pub fn passing(shown: &str, test: impl Fn(&Word) -> bool + 'static) -> Value {
        Value(smallvec![Spelling::Test(shown.into(), Rc::new(test))])
    }

    /// Either this or the other.
    pub fn or(mut self, other: Value) -> Value {
        self.0.extend(other.0);
        self
    }

    pub fn or_text(self, text: impl AsRef<str>) -> Value {
        self.or(Value::text(text.as_ref()))
    }

    pub fn or_empty(self) -> Value {
        self.or(Value::empty())
    }

    pub(crate) fn is_empty(&self) -> bool {
        matches!(self.0[0], Spelling::Empty)
    }

    pub(crate) fn as_number(&self) -> Option<i64> {
        if let Spelling::Number(number) = self.0[0] { Some(number) } else { None }
    }

    pub(crate) fn shown(&self, notation: Notation) -> String {
        match &self.0[0] {
            Spelling::Number(number) if notation == Notation::Decimal => number.to_string(),
            Spelling::Number(number) => format!("{number:04X}"),
            Spelling::Numbers(numbers) => numbers.iter().map(i64::to_string).collect::<Vec<_>>().join(", "),
            Spelling::Bytes(text) | Spelling::Text { shown: text, .. } | Spelling::Test(text, _) => text.to_string(),
            Spelling::Empty => String::new(),
        }
    }

    /// Adds the stems of the words that it may be written with. Returns how many words each spelling has.
    pub(crate) fn add_stems(&self, notations: &[Notation], stems: &mut Vec<u32>) -> SmallVec<[usize; 8]> {
        let decimal = |number: &i64| stem_of(itoa::Buffer::new().format(*number));
        let mut add = |spelling: &Spelling| {
            let before = stems.len();
            match spelling {
                Spelling::Number(number) => {
                    stems.push(decimal(number));
                    stems.extend(notations.contains(&Notation::Hexadecimal).then(|| stem_of(&format!("0{number:X}"))));
                    return 1;
                }
                Spelling::Numbers(numbers) => stems.extend(numbers.iter().map(decimal)),
                Spelling::Bytes(digits) => stems.push(stem_of(&format!("0{digits}"))),
                Spelling::Text { stems: own, .. } => stems.extend(own),
                Spelling::Test(shown, _) => stems.push(stem_of(shown)),
                Spelling::Empty => {}
            }
            stems.len() - before
        };
        self.0.iter().map(&mut add).collect()
    }

    /// Calls `found` with the number of words of each spelling that `words` start with.
    pub(crate) fn match_start(&self, words: &[Word], notation: Notation, mut found: impl FnMut(usize)) {
        let first = words.first();
        for spelling in &self.0 {
            let length = match spelling {
                // Lab programs write -1 for a number that is not known.
                Spelling::Empty if first.is_some_and(|word| word.text() == "-1") => {
                    found(0);
                    Some(1)
                }
                Spelling::Empty => Some(0),
                Spelling::Number(number) => first.filter(|word| notation.read(word) == Some(*number)).map(|_| 1),
                Spelling::Numbers(numbers) => length_of_numbers(numbers, words),
                Spelling::Bytes(digits) => length_of_bytes(digits, words, notation),
                Spelling::Text { joined, .. } => length_of_text(joined, words),
                Spelling::Test(_, test) => first.filter(|word| test(word)).map(|_| 1),
            };
            length.into_iter().for_each(&mut found);
        }
    }

    /// Whether all of `words`, but for any fillers around them, spell it.
    pub(crate) fn is_spelt_by(&self, words: &[Word], notation: Notation) -> bool {
        let mut is_spelt = false;
        for start in 0..=words.iter().take_while(|word| word.is_filler()).count() {
            let words = &words[start..];
            self.match_start(words, notation, |length| is_spelt |= words[length..].iter().all(Word::is_filler));
        }
        is_spelt
    }
}

impl Notation {
    pub(crate) fn read(self, word: &Word) -> Option<i64> {
        if self == Notation::Decimal { word.decimal() } else { word.hexadecimal() }
    }
}

fn length_of_numbers(numbers: &[i64], words: &[Word]) -> Option<usize> {
    let mut filled = words.iter().zip(1..).filter(|(word, length)| *length == 1 || !word.is_filler());
    numbers.iter().try_fold(0, |_, number| {
        // The sign of `-00 0 005` belongs to the whole word.
        let is_same = |word: &Word| word.decimal() == Some(*number) && word.text().starts_with('-') == (*number < 0);
        filled.next().filter(|(word, _)| is_same(word)).map(|(_, length)| length)
    })
}

fn length_of_bytes(digits: &str, words: &[Word], notation: Notation) -> Option<usize> {
    let length_of = |mut rest: &str| {
        let mut words = words.iter();
        let mut length = 0;
        while !rest.is_empty() {
            (rest, length) = (rest.strip_prefix(words.next()?.digits())?, length + 1);
        }
        Some(length)
    };
    let first = words.first()?;
    let is_number = |radix| first.decimal().is_some() && first.decimal() == i64::from_str_radix(digits, radix).ok();
    let bits = || digits.chars().map(|digit| format!("{:04b}", digit.to_digit(16).unwrap_or(0))).collect::<String>();
    let may_be_bits = first.text().len() >= 4 && first.text().bytes().all(|digit| matches!(digit, b'0' | b'1'));
    match notation {
        Notation::Decimal if is_number(16) => Some(1),
        Notation::Spreadsheet if is_number(10) => Some(1),
        _ => length_of(digits).or_else(|| may_be_bits.then(|| length_of(&bits()))?),
    }
}

fn length_of_text(mut rest: &str, words: &[Word]) -> Option<usize> {
    let mut needs_blank = false;
    for (word, length) in words.iter().zip(1..) {
        let text = without_zeros(word);
        let next = if needs_blank && text.starts_with(is_in_word) { rest.strip_prefix(' ') } else { Some(rest) };
        // A name may be padded with `_`.
        let padded = || Some("").filter(|_| next == Some(text.trim_end_matches('_')));
        match next.and_then(|next| next.strip_prefix(text)).or_else(padded) {
            Some("") => return Some(length),
            Some(after) => (rest, needs_blank) = (after, text.ends_with(is_in_word)),
            None if word.is_filler() && length > 1 => {}
            None => return None,
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(value: Value, right: &[&str], wrong: &[&str]) {
        let is_spelt_by = |text: &&str| value.is_spelt_by(&words_in(text), Notation::Hexadecimal);
        assert_eq!(right.iter().copied().filter(is_spelt_by).collect::<Vec<_>>(), right);
        assert_eq!(wrong.iter().copied().find(is_spelt_by), None);
    }

    #[test]
    fn a_statement_is_compared_by_its_words() {
        check(Value::text("AR 1,12"), &["ar 1, 12", "** AR\t01\t12 -"], &["AR 11,2", "AR 112", "AR1,12", "AR 1,12,3"]);
        check(Value::text("J A+1"), &["J A + 1"], &["J A-1", "+J A+1", "J A"]);
        check(Value::text("L =C'a b'"), &["l = c'a b'"], &["L =C'A B'", "L =C'ab'", "L C'a b'"]);
        check(Value::text("X EQU *"), &["x equ *"], &["X EQU"]);
    }

    #[test]
    fn code_keeps_its_zeros_and_its_sign() {
        check(Value::bytes("03201A"), &["03 20 1a", "0x03201A", "00000011 00100000 00011010"], &["3201A", "03201"]);
        check(Value::numbers([0, 0, 5]), &["+00 0 005", "0 0 5"], &["-00 0 005", "0 5"]);
        check(Value::number(29), &["1dH", "001D"], &["29", ""]);
    }
}
