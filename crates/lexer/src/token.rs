//! The tokens of an operand field.

use std::ops::Range;

use logos::Logos;

use crate::names::rest_of_word;
use crate::{is_attribute, quoted_end};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t]+")]
pub enum Token {
    /// Letters of any script, digits, `_` and `$`, not starting with a digit.
    #[regex(r"[A-Za-z_$\p{Alphabetic}][A-Za-z0-9_$]*", rest_of_word)]
    Name,
    /// A word that starts with a digit. It may not be a number: `0x10`, `5A`.
    #[regex(r"[0-9][A-Za-z0-9_$]*", rest_of_word)]
    Number,
    /// Text in quotes; the closing one may be missing.
    #[regex(r#"['"]"#, rest_of_quoted)]
    Quoted,
    #[token(",")]
    Comma,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("=")]
    Equals,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    /// Any other character.
    Other,
}

fn rest_of_quoted(lexer: &mut logos::Lexer<Token>) {
    let length = match quoted_end(lexer.source(), lexer.span().start) {
        Some(end) => end - lexer.span().end,
        None => lexer.remainder().trim_end().len(),
    };
    lexer.bump(length);
}

/// A token with its text and its place in the line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme<'a> {
    pub token: Token,
    pub text: &'a str,
    pub start: usize,
}

impl Lexeme<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub fn range(&self) -> Range<usize> {
        self.start..self.end()
    }
}

/// The tokens of part of a line, with one token of lookahead.
#[derive(Clone)]
pub struct Tokens<'a> {
    lexer: logos::Lexer<'a, Token>,
    next: Option<Lexeme<'a>>,
    consumed: usize,
}

impl<'a> Tokens<'a> {
    #[inline]
    pub fn new(line: &'a str, part: Range<usize>) -> Tokens<'a> {
        let mut lexer = Token::lexer(&line[..part.end]);
        lexer.bump(part.start);
        let next = Self::lex(&mut lexer);
        Tokens { lexer, next, consumed: part.start }
    }

    #[inline]
    fn lex(lexer: &mut logos::Lexer<'a, Token>) -> Option<Lexeme<'a>> {
        let token = lexer.next()?.unwrap_or(Token::Other);
        Some(Lexeme { token, text: lexer.slice(), start: lexer.span().start })
    }

    pub fn peek(&self) -> Option<Lexeme<'a>> {
        self.next
    }

    /// Takes the next token if it is of this kind.
    #[inline]
    pub fn eat(&mut self, token: Token) -> Option<Lexeme<'a>> {
        if self.next?.token == token { self.next() } else { None }
    }

    /// Takes the quote of an attribute such as `L'NAME`, if that comes next. It opens nothing.
    pub fn eat_attribute_quote(&mut self) -> bool {
        let line = self.lexer.source();
        let quote = self.next.filter(|next| next.token == Token::Quoted && is_attribute(line, next.start));
        quote.map(|quote| *self = Tokens::new(line, quote.start + 1..line.len())).is_some()
    }

    /// Where the next token starts, or else where the last one ends.
    pub fn next_start(&self) -> usize {
        self.next.map_or(self.consumed, |next| next.start)
    }

    /// Where the last token taken ends.
    pub fn position(&self) -> usize {
        self.consumed
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Lexeme<'a>;

    #[inline]
    fn next(&mut self) -> Option<Lexeme<'a>> {
        let lexeme = self.next?;
        self.consumed = lexeme.end();
        self.next = Self::lex(&mut self.lexer);
        Some(lexeme)
    }
}

#[cfg(test)]
mod tests {
    use super::{Token::*, *};

    fn check(line: &str, expected: &[(Token, &str)]) {
        let found: Vec<_> = Tokens::new(line, 0..line.len()).map(|lexeme| (lexeme.token, lexeme.text)).collect();
        assert_eq!(found, expected);
    }

    #[test]
    fn an_indexed_operand() {
        check("$T_1+25(R2)", &[(Name, "$T_1"), (Plus, "+"), (Number, "25"), (Open, "("), (Name, "R2"), (Close, ")")]);
    }

    #[test]
    fn names_of_any_script() {
        check("संख्या, größe €", &[(Name, "संख्या"), (Comma, ","), (Name, "größe"), (Other, "€")]);
    }

    #[test]
    fn quotes_closed_and_open() {
        check("=\"4\" '1, 2 ", &[(Equals, "="), (Quoted, "\"4\""), (Quoted, "'1, 2")]);
    }
}
