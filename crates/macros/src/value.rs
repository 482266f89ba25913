//! The value of a parameter or a variable.

use std::fmt;

use compact_str::{CompactString, ToCompactString};
use toolchain_lexer::{Arguments, Blanks};

use crate::MAX_NESTING;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Number(i64),
    /// Text is kept as typed even if it reads as a number, so that `007` generates `007`.
    Text(CompactString),
}

impl Value {
    pub(crate) const NULL: Value = Value::Text(CompactString::const_new(""));

    /// The number that it is or spells: `5`, `'5'`, or the `5-1` that `DOWN &N-1` passes.
    #[inline]
    pub(crate) fn number(&self) -> Option<i64> {
        match self {
            Value::Number(number) => Some(*number),
            Value::Text(text) => text.parse().ok().or_else(|| spelt_number(unquoted(text))),
        }
    }

    /// As a condition: anything but 0 and null.
    #[inline]
    pub(crate) fn holds(&self) -> bool {
        self.number().map_or_else(|| !self.comparable().is_empty(), |number| number != 0)
    }

    /// As text to compare: without quotes, outer blanks or case.
    pub(crate) fn comparable(&self) -> CompactString {
        CompactString::from_str_to_uppercase(unquoted(&self.to_compact_string()))
    }

    #[inline]
    pub(crate) fn write_to(&self, text: &mut String) {
        match self {
            Value::Number(number) => text.push_str(itoa::Buffer::new().format(*number)),
            Value::Text(own) => text.push_str(own),
        }
    }

    #[inline]
    pub(crate) fn text_length(&self) -> usize {
        match self {
            Value::Number(_) => 0,
            Value::Text(text) => text.len(),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Value::Number(number) => number.fmt(formatter),
            Value::Text(text) => text.fmt(formatter),
        }
    }
}

fn between<'a>(text: &'a str, pairs: &[(char, char)]) -> Option<&'a str> {
    pairs.iter().find_map(|(open, close)| text.strip_prefix(*open)?.strip_suffix(*close))
}

pub(crate) fn unquoted(text: &str) -> &str {
    between(text.trim(), &[('\'', '\''), ('"', '"')]).unwrap_or(text).trim()
}

/// The items of `(A,B)`, `<A,B>` or `A,B`. Null has none.
pub(crate) fn items(list: &str) -> Vec<CompactString> {
    let split = |text: &str| -> Vec<CompactString> {
        Arguments::new(text, 0..text.len(), Blanks::Separate).map(|argument| argument.text).collect()
    };
    let outer = split(list);
    match &outer[..] {
        [only] => between(only, &[('(', ')'), ('<', '>')]).map(split).unwrap_or_else(|| outer.clone()),
        _ => outer,
    }
}

fn spelt_number(text: &str) -> Option<i64> {
    let mut sum = Sum { rest: text, depth: 0 };
    sum.terms().filter(|_| sum.rest.is_empty())
}

/// Reads arithmetic on plain numbers.
struct Sum<'a> {
    rest: &'a str,
    depth: usize,
}

impl Sum<'_> {
    fn eat(&mut self, signs: &[char]) -> Option<char> {
        let sign = self.rest.trim_start().chars().next().filter(|first| signs.contains(first))?;
        self.rest = self.rest.trim_start()[1..].trim_start();
        Some(sign)
    }

    fn terms(&mut self) -> Option<i64> {
        let mut sum = self.factors()?;
        while let Some(sign) = self.eat(&['+', '-']) {
            sum = arithmetic(sign, sum, self.factors()?)?;
        }
        Some(sum)
    }

    fn factors(&mut self) -> Option<i64> {
        let mut product = self.factor()?;
        while let Some(sign) = self.eat(&['*', '/']) {
            product = arithmetic(sign, product, self.factor()?)?;
        }
        Some(product)
    }

    fn factor(&mut self) -> Option<i64> {
        let sign = self.eat(&['+', '-']).unwrap_or('+');
        let size = if self.depth < MAX_NESTING && self.eat(&['(']).is_some() {
            self.depth += 1;
            let inner = self.terms()?;
            self.depth -= 1;
            self.eat(&[')']).map(|_| inner)?
        } else {
            let (digits, rest) = self.rest.split_at(self.rest.bytes().take_while(u8::is_ascii_digit).count());
            self.rest = rest;
            digits.parse().ok()?
        };
        arithmetic(sign, 0, size)
    }
}

/// `None` on overflow or division by zero.
#[inline]
pub(crate) fn arithmetic(sign: char, left: i64, right: i64) -> Option<i64> {
    match sign {
        '+' => left.checked_add(right),
        '-' => left.checked_sub(right),
        '*' => left.checked_mul(right),
        _ => left.checked_div(right),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_that_spells_a_number_is_one() {
        let number = |text: &str| Value::Text(text.into()).number();
        assert_eq!(number("007"), Some(7));
        assert_eq!(number("'-4'"), Some(-4));
        assert_eq!(number("9-1-2*(1+2)"), Some(2));
        assert_eq!([number(""), number("F1"), number("3-"), number("1/0"), number("(1,2)")], [None; 5]);
    }

    #[test]
    fn lists_lose_one_pair_of_brackets() {
        assert_eq!(items("(00,03,04)"), ["00", "03", "04"]);
        assert_eq!(items("<A,(B,C)>"), ["A", "(B,C)"]);
        assert_eq!(items("(A),(B)"), ["(A)", "(B)"]);
        assert_eq!(items("X"), ["X"]);
        assert!(items("").is_empty() && items("()").is_empty());
    }
}
