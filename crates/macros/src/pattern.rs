//! The headers of pattern macros, and finding the one that a line matches.

use std::cmp::Reverse;

use compact_str::CompactString;
use toolchain_lexer::{Names, name_length, quoted_end, same_name};
use toolchain_source::Code;

use crate::problem::Problem;

const OPERATORS: [&str; 15] =
    [":=", "==", "!=", "<>", "<=", ">=", "+=", "-=", "*=", "/=", "++", "--", "->", "&&", "||"];

#[derive(Clone, Debug)]
enum Part {
    Word(CompactString),
    /// The number of its parameter.
    Marker(usize),
}

#[derive(Clone, Debug)]
pub(crate) struct Header {
    parts: Vec<Part>,
    /// `%1` to `%9`, in order of first appearance.
    pub(crate) markers: Names<()>,
}

/// Splits off a word, a number, a quoted string, an operator or one other character.
fn token(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start();
    let first = text.chars().next()?;
    let after_first = &text[first.len_utf8()..];
    let length = match first {
        '\'' | '"' => quoted_end(text, 0).unwrap_or(1),
        '%' if after_first.starts_with(|digit| ('1'..='9').contains(&digit)) => 2,
        '&' if name_length(after_first) > 0 => 1 + name_length(after_first),
        '0'..='9' => match text[name_length(text)..].strip_prefix('.') {
            Some(fraction) if fraction.starts_with(|digit: char| digit.is_ascii_digit()) => {
                name_length(text) + 1 + name_length(fraction)
            }
            _ => name_length(text),
        },
        _ if OPERATORS.iter().any(|operator| text.starts_with(operator)) => 2,
        _ => name_length(text).max(first.len_utf8()),
    };
    Some(text.split_at(length))
}

fn tokens(text: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(token(text), |(_, rest)| token(rest)).map(|(token, _)| token)
}

/// Splits off what a marker takes: a token, a bracketed group, a literal or a negative number.
fn argument(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start();
    let (first, mut rest) = token(text)?;
    let is_constant = |text: &str| text.starts_with(|first: char| first.is_ascii_digit() || "'\"".contains(first));
    if matches!(first, "=" | "-") && is_constant(rest) {
        rest = token(rest)?.1;
    }
    let mut depth = usize::from(matches!(first, "(" | "[" | "{"));
    while depth > 0 {
        let (next, after) = token(rest)?;
        depth = depth + usize::from(matches!(next, "(" | "[" | "{")) - usize::from(matches!(next, ")" | "]" | "}"));
        rest = after;
    }
    Some(text.split_at(text.len() - rest.len()))
}

fn is_marker(token: &str) -> bool {
    token.len() == 2 && token.starts_with('%')
}

pub(crate) fn has_marker(header: &str) -> bool {
    tokens(header).any(is_marker)
}

impl Header {
    pub(crate) fn parse(text: &str) -> Result<Header, Problem> {
        if tokens(text).take(2).all(is_marker) {
            return Err(Problem::new(Code::BadPattern, 0..0, "one of a pattern's first two tokens must be fixed")
                .help("start the header with a word or a sign, as in `PATTERN %1 = %2`"));
        }
        let mut markers = Names::default();
        let part = |token: &str| match is_marker(token) {
            true => Part::Marker(markers.intern(token, || ())),
            false => Part::Word(token.into()),
        };
        let parts = tokens(text).map(part).collect();
        Ok(Header { parts, markers })
    }

    fn marker_count(&self) -> usize {
        self.parts.iter().filter(|part| matches!(part, Part::Marker(_))).count()
    }

    fn arguments<'a>(&self, mut rest: &'a str) -> Option<Vec<&'a str>> {
        let mut arguments = Vec::new();
        for part in &self.parts {
            let (found, after) = if matches!(part, Part::Word(_)) { token(rest)? } else { argument(rest)? };
            let wanted = match part {
                Part::Word(word) => word.as_str(),
                Part::Marker(number) => {
                    arguments.extend((*number == arguments.len()).then_some(found));
                    arguments[*number]
                }
            };
            rest = same_name(found, wanted).then_some(after)?;
        }
        rest.trim().is_empty().then_some(arguments)
    }
}

/// The pattern macros, indexed by their first fixed token: `[0]` if it comes first, `[1]` if second.
#[derive(Default)]
pub(crate) struct Patterns([Names<Vec<(Header, u32)>>; 2]);

impl Patterns {
    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.0.iter().all(Names::is_empty)
    }

    pub(crate) fn add(&mut self, header: Header, definition: u32) {
        for (part, index) in header.parts.iter().zip(&mut self.0) {
            if let Part::Word(word) = part {
                let entry = index.intern(word, Vec::new);
                return index[entry].push((header.clone(), definition));
            }
        }
    }

    /// The macro that the whole of `text` calls, and its arguments. Adds the bytes read to `work`.
    pub(crate) fn find<'a>(&self, text: &'a str, work: &mut usize) -> Option<(u32, Vec<&'a str>)> {
        let keys = [token(text), argument(text).and_then(|(_, rest)| token(rest))];
        let candidates = keys.iter().zip(&self.0).filter_map(|(key, index)| index.get((*key)?.0)).flatten();
        let matches = candidates.filter_map(|(header, definition)| {
            *work += text.len();
            Some((header, *definition, header.arguments(text)?))
        });
        let (_, definition, arguments) =
            matches.min_by_key(|(header, definition, _)| (header.marker_count(), Reverse(*definition)))?;
        Some((definition, arguments))
    }
}
