//! Splitting the operand field of a macro call or prototype into arguments.

use std::ops::Range;

use compact_str::CompactString;

use crate::fields::{is_blank, skip_blanks};
use crate::name_length;
use crate::pieces::{Piece, pieces};

/// What a blank between two words does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Blanks {
    /// It separates arguments, as a comma does.
    Separate,
    /// It ends the list, and the rest is a remark.
    EndTheList,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Argument {
    /// Without the blanks that mean nothing.
    pub text: CompactString,
    pub range: Range<usize>,
}

impl Argument {
    /// The two sides of `K=V` or `&K=V`, the name without its `&`.
    #[inline]
    pub fn keyword(&self) -> Option<(&str, &str)> {
        keyword(&self.text)
    }
}

#[inline]
fn keyword(text: &str) -> Option<(&str, &str)> {
    let text = text.strip_prefix('&').unwrap_or(text);
    let equals = memchr::memchr(b'=', text.as_bytes())?;
    let (name, value) = (&text[..equals], &text[equals + 1..]);
    (name_length(name) == equals && name.starts_with(|first: char| !first.is_ascii_digit())).then_some((name, value))
}

/// The arguments in part of a line. A comma always has an argument after it, perhaps an empty one.
pub struct Arguments<'a> {
    line: &'a str,
    at: usize,
    blanks: Blanks,
    has_more: bool,
}

impl<'a> Arguments<'a> {
    #[inline]
    pub fn new(line: &'a str, part: Range<usize>, blanks: Blanks) -> Arguments<'a> {
        let line = &line[..part.end];
        let at = skip_blanks(line.as_bytes(), part.start);
        Arguments { line, at, blanks, has_more: at < line.len() }
    }

    /// What is left after the last argument.
    pub fn remark(&self) -> Range<usize> {
        self.at..self.line.len()
    }

    /// The end of the text from `start` that has no comma or blank outside quotes and brackets.
    #[inline(always)]
    fn run_end(&self, start: usize) -> usize {
        let (mut brackets, mut angles) = (0_usize, 0_usize);
        for (piece, range) in pieces(self.line, start) {
            match piece {
                Piece::Comma | Piece::Blanks if brackets + angles == 0 => return range.start,
                Piece::Open | Piece::OpenSquare => brackets += 1,
                Piece::Close | Piece::CloseSquare => brackets = brackets.saturating_sub(1),
                Piece::OpenAngle if angles > 0 || self.opens_list(start, range.start) => angles += 1,
                Piece::CloseAngle => angles = angles.saturating_sub(1),
                _ => {}
            }
        }
        self.line.len()
    }

    /// Whether the `<` at `at` opens a list such as `<4,10>`. Within an argument it means "less than".
    fn opens_list(&self, argument_start: usize, at: usize) -> bool {
        (at == argument_start || self.line[..at].ends_with('=')) && self.line[at..].contains('>')
    }

    /// Whether `after`, which follows a blank, is still part of the argument `before`.
    fn joins(before: &str, after: &str) -> bool {
        let starts_keyword = after.starts_with('&') || keyword(after).is_some();
        match (before.as_bytes(), after.as_bytes()) {
            // A lone `*` is the location counter. `* + 2` is one argument, and `* X` is two.
            ([b'*'], [b'+' | b'-', b' ' | b'\t', ..] | [b'+', ..]) => true,
            ([b'*'], _) => false,
            // `K= 5` is one argument, and `K= J=5` is two.
            ([.., b'='], _) => !starts_keyword,
            // `A+ 1`, `A +1` and `A *3` are each one argument, but in `A *+1` the `*` starts another.
            ([.., b'+' | b'-' | b'*' | b'/'], _) => true,
            (_, [b'+' | b'/', ..]) => true,
            (_, [b'*', next, ..]) => !matches!(next, b',' | b'+' | b'-'),
            // `A - 1` is one argument, and `A -1` is two.
            (_, [b'-', next, ..]) => is_blank(*next),
            // `&K =5` and `K = 5` each give a keyword its value, but `X ='5'` is a name and a literal.
            (_, [b'=', next, ..]) if !is_blank(*next) => before.starts_with('&') && !before.contains('='),
            (_, [b'=', ..]) => keyword(&format!("{before}=")).is_some_and(|(_, value)| value.is_empty()),
            _ => false,
        }
    }
}

impl Iterator for Arguments<'_> {
    type Item = Argument;

    #[inline(always)]
    fn next(&mut self) -> Option<Argument> {
        if !self.has_more {
            return None;
        }
        let bytes = self.line.as_bytes();
        let start = self.at;
        let mut end = self.run_end(start);
        let mut text = CompactString::new(&self.line[start..end]);
        loop {
            self.at = skip_blanks(bytes, end);
            match bytes.get(self.at) {
                None => self.has_more = false,
                Some(b',') => self.at = skip_blanks(bytes, self.at + 1),
                Some(_) if Self::joins(&text, &self.line[self.at..]) => {
                    end = self.run_end(self.at);
                    text.push_str(&self.line[self.at..end]);
                    continue;
                }
                Some(_) => self.has_more = self.blanks == Blanks::Separate || text.ends_with('='),
            }
            return Some(Argument { text, range: start..end });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(line: &str, expected: &[&str]) {
        let found: Vec<_> =
            Arguments::new(line, 0..line.len(), Blanks::Separate).map(|argument| argument.text).collect();
        assert_eq!(found, expected, "{line}");
    }

    #[test]
    fn commas_and_blanks_separate() {
        check("A , B C,,D,", &["A", "B", "C", "", "D", ""]);
        check("", &[]);
    }

    #[test]
    fn quotes_and_brackets_protect() {
        check("'a, b' (1, 2),<3,4>,T(R1)", &["'a, b'", "(1, 2)", "<3,4>", "T(R1)"]);
    }

    #[test]
    fn blanks_around_an_operator_mean_nothing() {
        check("A + 1, B - 2, C * 3 D", &["A+1", "B-2", "C*3", "D"]);
        check("K = 5 J= ='6'", &["K=5", "J=='6'"]);
        check("* + 2 *", &["*+2", "*"]);
    }

    #[test]
    fn a_sign_that_leans_right_starts_an_argument() {
        check("5 -3 X ='5'", &["5", "-3", "X", "='5'"]);
        check("&K= &J=", &["&K=", "&J="]);
    }

    #[test]
    fn a_blank_can_end_the_list() {
        let line = "P, Q  THE REMARK";
        let mut arguments = Arguments::new(line, 0..line.len(), Blanks::EndTheList);
        assert_eq!(arguments.by_ref().count(), 2);
        assert_eq!(&line[arguments.remark()], "THE REMARK");
    }
}
