//! The lexers of whole lines. Fields, arguments and comments are all found from their tokens.

use std::ops::Range;

use logos::{Lexer, Logos};
use memchr::memchr2;

use crate::names::{continues_name, rest_of_word};
use crate::{is_attribute, name_length, quoted_end};

/// A token of a line. Every byte belongs to one, so a line can be put together again from its pieces.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Piece {
    #[regex(r"[ \t]+")]
    Blanks,
    /// A name or a number.
    #[regex(r"[A-Za-z0-9_$]+", rest_of_word)]
    Word,
    /// Text in quotes, or a quote that opens nothing: that of `T'&A`, or one that is never closed.
    #[regex(r#"['"]"#, rest_of_quoted)]
    Quoted,
    #[token(";")]
    #[token("//")]
    CommentSign,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token("=")]
    Equals,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("[")]
    OpenSquare,
    #[token("]")]
    CloseSquare,
    #[token("<")]
    OpenAngle,
    #[token(">")]
    CloseAngle,
    /// Any other character.
    #[regex(r"[^\x00-\x7f]", word_or_other)]
    Other,
}

/// A label or an operation. Unlike a name it may hold `&` and `.`, as it does in the body of a macro.
#[derive(Logos)]
#[logos(utf8 = false)]
enum FieldWord {
    #[regex(br#"[^ \t,:()='"]+"#)]
    Word,
}

/// The length of the label or operation that `text` starts with.
#[inline]
pub(crate) fn field_word_length(text: &[u8]) -> usize {
    let mut lexer = FieldWord::lexer(text);
    if matches!(lexer.next(), Some(Ok(FieldWord::Word))) { lexer.span().end } else { 0 }
}

fn word_or_other(lexer: &mut Lexer<Piece>) -> Piece {
    if !lexer.slice().starts_with(continues_name) {
        return Piece::Other;
    }
    lexer.bump(name_length(lexer.remainder()));
    Piece::Word
}

fn rest_of_quoted(lexer: &mut Lexer<Piece>) {
    let (line, quote) = (lexer.source(), lexer.span());
    if !is_attribute(line, quote.start)
        && let Some(end) = quoted_end(line, quote.start)
    {
        lexer.bump(end - quote.end);
    }
}

/// The pieces of `line` from the byte `start` on, each with its place in the line.
#[inline]
pub(crate) fn pieces(line: &str, start: usize) -> impl Iterator<Item = (Piece, Range<usize>)> {
    let mut lexer = Piece::lexer(line);
    lexer.bump(start);
    lexer.spanned().map(|(piece, range)| (piece.unwrap_or(Piece::Other), range))
}

/// Where the first `;` or `//` outside quotes is, looking from `start`; else the line's length.
#[inline]
pub(crate) fn comment_start(line: &str, start: usize) -> usize {
    let bytes = line.as_bytes();
    // Only a quote can keep a sign from starting a comment, so what comes before both need not be lexed.
    let Some(sign) = memchr2(b';', b'/', &bytes[start..]).map(|at| start + at) else { return line.len() };
    let from = memchr2(b'\'', b'"', &bytes[start..sign]).map_or(sign, |at| start + at);
    pieces(line, from).find(|(piece, _)| *piece == Piece::CommentSign).map_or(line.len(), |(_, sign)| sign.start)
}

/// A line up to its `;` or `//` comment. A sign in quoted text, as [`quoted_end`] finds it, starts none.
pub fn without_comment(line: &str) -> &str {
    &line[..comment_start(line, 0)]
}

/// Each name and number in a text, in quotes too, and each other character by itself.
pub fn words_and_signs(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let first = text.chars().next()?;
        let (item, rest) = text.split_at(name_length(text).max(first.len_utf8()));
        text = rest;
        Some(item)
    })
}

#[cfg(test)]
mod tests {
    use super::Piece::*;
    use super::*;

    fn check(line: &str, expected: &[(Piece, &str)]) {
        let found: Vec<_> = pieces(line, 0).map(|(piece, range)| (piece, &line[range])).collect();
        assert_eq!(found, expected);
    }

    #[test]
    fn every_byte_belongs_to_a_piece() {
        check(
            "GO: &Größe/€",
            &[(Word, "GO"), (Colon, ":"), (Blanks, " "), (Other, "&"), (Word, "Größe"), (Other, "/"), (Other, "€")],
        );
        check("éa//", &[(Word, "éa"), (CommentSign, "//")]);
    }

    #[test]
    fn a_quote_takes_what_it_encloses_unless_it_opens_nothing() {
        check("='a, b'", &[(Equals, "="), (Quoted, "'a, b'")]);
        check("L'X,'", &[(Word, "L"), (Quoted, "'"), (Word, "X"), (Comma, ","), (Quoted, "'")]);
    }

    #[test]
    fn a_comment_starts_only_outside_quotes() {
        assert_eq!(without_comment("LDA =C'A;B' ; load"), "LDA =C'A;B' ");
        assert_eq!(without_comment("DC \"//\"// two"), "DC \"//\"");
        assert_eq!(without_comment("DC 6/2"), "DC 6/2");
        assert_eq!(without_comment("DC 6/2, ';' ; three"), "DC 6/2, ';' ");
        assert_eq!(without_comment("DC L'X ; X's length"), "DC L'X ");
        assert_eq!(without_comment("DC '19 ; Ann's age"), "DC '19 ");
    }

    #[test]
    fn words_are_found_inside_quotes_too() {
        assert_eq!(words_and_signs("X1+'é 2'").collect::<Vec<_>>(), ["X1", "+", "'", "é", " ", "2", "'"]);
    }
}
