//! Parsing an expansion-time expression.

use std::ops::Range;

use compact_str::CompactString;
use toolchain_lexer::{is_attribute, name_length, quoted_end};
use toolchain_source::{Advice, Code, Fix};

use super::template::{LineCompiler, Style};
use crate::definition::{BareParameter, Expression, Operation, Piece, Reference, Relation};
use crate::problem::{Problem, too_deep};
use crate::{MAX_NESTING, Value};

pub(super) fn bad(range: Range<usize>, message: impl AsRef<str>) -> Problem {
    Problem::new(Code::BadExpansionStatement, range, message)
}

impl LineCompiler<'_> {
    /// Compiles as much of `part` as is an expression.
    pub(super) fn expression(&mut self, part: Range<usize>) -> Result<Expression, Problem> {
        let mut parser =
            Parser { line: self, at: part.start, end: part.end, operations: Vec::new(), operands: Vec::new() };
        parser.either()?;
        let Parser { operations, operands, at, .. } = parser;
        self.size += operations.len();
        Ok(Expression { operations, operands, range: part.start..at })
    }

    pub(super) fn whole_expression(&mut self, part: Range<usize>) -> Result<Expression, Problem> {
        let expression = self.expression(part.clone())?;
        match self.text[expression.range.end..part.end].trim() {
            "" => Ok(expression),
            _ => Err(unexpected(self.text, expression.range.end..part.end)),
        }
    }

    /// Where the word of an expression that starts `part` ends: `X&I`, `&LIST[2]`, `T'&A`, `='5'`.
    pub(super) fn word_end(&self, part: Range<usize>) -> usize {
        let text = &self.text[..part.end];
        let mut at = part.start;
        loop {
            let is_count = || text[part.start..at].to_ascii_uppercase().ends_with("%NITEMS");
            at = match text.as_bytes()[at..] {
                [b'-', b'>', ..] => at + 2,
                [b'[', ..] => self.closing(at..part.end).unwrap_or(at) + 1,
                [b'(', ..] if is_count() => self.closing(at..part.end).unwrap_or(at) + 1,
                [b'\'', ..] if is_attribute(text, at) => at + 1,
                [b'\'' | b'"', ..] => return quoted_end(text, at).unwrap_or(at),
                [b'=', ..] if at > part.start => return at,
                [] | [b' ' | b'\t' | b',' | b'(' | b')' | b'+' | b'-' | b'*' | b'/' | b'<' | b'>' | b'!', ..] => {
                    return at;
                }
                _ => at + 1,
            };
        }
    }
}

pub(super) fn unexpected(text: &str, part: Range<usize>) -> Problem {
    let rest = text[part.clone()].trim_start();
    let word = rest.split_whitespace().next().unwrap_or_default();
    let start = part.end - rest.len();
    let problem = bad(start..start + word.len(), format!("`{word}` is not expected here"));
    if word.starts_with(['=', '<', '>', '!']) || word.starts_with('.') && word.get(3..4) == Some(".") {
        let help = "comparisons are written `EQ`, `NE`, `LT`, `LE`, `GT` and `GE`";
        return problem.help(Advice::new(help, respelt_comparison(&text[..start], rest)));
    }
    match word.to_uppercase().as_str() {
        "&&" => return problem.help(Advice::write("AND".into())),
        "||" => return problem.help(Advice::write("OR".into())),
        "THEN" | "DO" => return problem.help(Advice::new(format!("leave out `{word}`"), [Fix::delete(word)])),
        _ => {}
    }
    problem.help("join the parts of an expression with an operator, and start a comment with `;`")
}

/// A fix for the comparison of another language that `rest` starts with.
fn respelt_comparison(before: &str, rest: &str) -> Option<Fix> {
    const SPELLINGS: [(&str, &str); 6] = [
        ("EQ", "= == .EQ."),
        ("NE", "!= <> .NE."),
        ("LT", "< .LT."),
        ("LE", "<= =< .LE."),
        ("GT", "> .GT."),
        ("GE", ">= => .GE."),
    ];
    let length =
        if rest.starts_with('.') { 4 } else { rest.len() - rest.trim_start_matches(['=', '<', '>', '!']).len() };
    let (sign, after) = rest.split_at_checked(length)?;
    let (word, _) = SPELLINGS.iter().find(|(_, signs)| signs.split(' ').any(|own| own.eq_ignore_ascii_case(sign)))?;
    let gap = |is_there: bool| if is_there { "" } else { " " };
    let (left, right) = (gap(before.ends_with(char::is_whitespace)), gap(after.starts_with(char::is_whitespace)));
    Some(Fix::replace(sign, format!("{left}{word}{right}")))
}

/// A method for each level of precedence, loosest first.
struct Parser<'a, 'b> {
    line: &'a mut LineCompiler<'b>,
    at: usize,
    end: usize,
    operations: Vec<Operation>,
    operands: Vec<(Range<usize>, usize)>,
}

type Parsed = Result<(), Problem>;

impl<'b> Parser<'_, 'b> {
    fn rest(&self) -> &'b str {
        self.line.text[self.at..self.end].trim_start()
    }

    fn next_start(&self) -> usize {
        self.end - self.rest().len()
    }

    fn eat_word(&mut self, word: &str) -> bool {
        let is_next = self.rest()[..name_length(self.rest())].eq_ignore_ascii_case(word);
        if is_next {
            self.at = self.next_start() + word.len();
        }
        is_next
    }

    fn eat_sign(&mut self, signs: &[char]) -> Option<char> {
        let sign = self.rest().chars().next().filter(|first| signs.contains(first))?;
        self.at = self.next_start() + 1;
        Some(sign)
    }

    fn deeper(&mut self, parse: fn(&mut Self) -> Parsed) -> Parsed {
        if self.line.depth >= MAX_NESTING {
            return Err(too_deep("brackets and signs", self.at - 1..self.at));
        }
        self.line.depth += 1;
        let parsed = parse(self);
        self.line.depth -= 1;
        parsed
    }

    fn either(&mut self) -> Parsed {
        self.conditions("OR", true, Self::both)
    }

    fn both(&mut self) -> Parsed {
        self.conditions("AND", false, Self::negation)
    }

    fn conditions(&mut self, word: &str, when: bool, operand: fn(&mut Self) -> Parsed) -> Parsed {
        operand(self)?;
        while self.eat_word(word) {
            let skip = self.operations.len();
            self.operations.push(Operation::Truth);
            operand(self)?;
            self.operations[skip] = Operation::Skip { when, to: self.operations.len() };
            self.operations.push(Operation::Truth);
        }
        Ok(())
    }

    fn negation(&mut self) -> Parsed {
        if !self.eat_word("NOT") {
            return self.comparison();
        }
        self.deeper(Self::negation)?;
        self.operations.push(Operation::Not);
        Ok(())
    }

    fn comparison(&mut self) -> Parsed {
        let start = self.next_start();
        self.sum()?;
        let left = start..self.at;
        let Some((_, relation)) = Relation::NAMES.into_iter().find(|(name, _)| self.eat_word(name)) else {
            return Ok(());
        };
        let right_start = self.next_start();
        self.sum()?;
        let bare = self.bare_parameter(right_start..self.at, false).or_else(|| self.bare_parameter(left, true));
        self.operations.push(Operation::Compare(relation, bare, start..self.at));
        Ok(())
    }

    fn bare_parameter(&self, range: Range<usize>, is_left: bool) -> Option<Box<BareParameter>> {
        let word = &self.line.text[range.clone()];
        let (reference @ Reference::Parameter(_), slot) = self.line.look_up(word)? else { return None };
        if self.line.definition.is_bare(reference) || word.starts_with(|first: char| first == '%' || first.is_numeric())
        {
            return None;
        }
        let message = format!("`{word}` is compared with a number, so it is taken to mean the parameter `&{word}`");
        let warning = Problem::new(Code::BareParameter, range, message).help(Advice::write(format!("&{word}")));
        Some(Box::new(BareParameter { is_left, slot, warning }))
    }

    fn sum(&mut self) -> Parsed {
        self.arithmetic(&['+', '-'], Self::product)
    }

    fn product(&mut self) -> Parsed {
        self.arithmetic(&['*', '/'], Self::factor)
    }

    fn arithmetic(&mut self, signs: &[char], operand: fn(&mut Self) -> Parsed) -> Parsed {
        let start = self.next_start();
        operand(self)?;
        while let Some(sign) = self.eat_sign(signs) {
            operand(self)?;
            self.operations.push(Operation::Arithmetic(sign, start..self.at));
        }
        Ok(())
    }

    fn factor(&mut self) -> Parsed {
        let start = self.next_start();
        if let Some(sign) = self.eat_sign(&['+', '-']) {
            self.operations.push(Operation::Push(Value::Number(0)));
            self.deeper(Self::factor)?;
            self.operations.push(Operation::Arithmetic(sign, start..self.at));
        } else if self.eat_sign(&['(']).is_some() {
            self.deeper(Self::either)?;
            if self.eat_sign(&[')']).is_none() {
                let advice = Advice::close_bracket(&self.line.text[start..self.at]);
                let unclosed = bad(start..start + 1, "this bracket is not closed").help(advice);
                let is_closed_later = self.rest().contains(')');
                return Err(if is_closed_later { unexpected(self.line.text, self.at..self.end) } else { unclosed });
            }
        } else {
            let operation = self.operand(start)?;
            self.operands.push((start..self.at, self.operations.len()));
            self.operations.push(operation);
        }
        Ok(())
    }

    fn operand(&mut self, start: usize) -> Result<Operation, Problem> {
        let before = self.at;
        self.at = self.line.word_end(start..self.end);
        let word = &self.line.text[start..self.at];
        if word.is_empty() && self.rest().starts_with(['\'', '"']) {
            return Err(bad(start..self.end, "this quote is not closed"));
        }
        if word.is_empty() {
            let place = self.line.text.floor_char_boundary(before.saturating_sub(1))..before;
            return Err(bad(place, "a value is missing after this").help("write `''` for a null value"));
        }
        if word.bytes().all(|byte| byte.is_ascii_digit()) {
            let too_big = |_| Problem::new(Code::BadValue, start..self.at, "this number overflows 64 bits");
            return word.parse().map(|number| Operation::Push(Value::Number(number))).map_err(too_big);
        }
        let template = match word.starts_with(['\'', '"']) {
            true => self.line.template(start + 1..self.at - 1, Style::Quoted),
            false => self.line.template(start..self.at, Style::Word),
        };
        Ok(match &template.pieces[..] {
            [] => Operation::Push(Value::Text(CompactString::default())),
            [Piece::Text(text)] => Operation::Push(Value::Text(text.into())),
            [Piece::Value(slot)] => Operation::Load(*slot),
            _ => Operation::Join(template),
        })
    }
}
