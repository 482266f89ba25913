//! The lexer of whole lines. Fields, arguments and comments are all found from its tokens.

use std::ops::Range;

use logos::{Lexer, Logos};

use crate::names::continues_name;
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

/// A word that starts in ASCII may go on in another script.
#[inline]
fn rest_of_word(lexer: &mut Lexer<Piece>) {
    if lexer.source().as_bytes().get(lexer.span().end).is_some_and(|next| !next.is_ascii()) {
        lexer.bump(name_length(lexer.remainder()));
    }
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
    // A line with neither character cannot have a comment, so it need not be read to its end.
    if memchr::memchr2(b';', b'/', &line.as_bytes()[start..]).is_none() {
        return line.len();
    }
    pieces(line, start).find(|(piece, _)| *piece == Piece::CommentSign).map_or(line.len(), |(_, sign)| sign.start)
}

/// A line up to its `;` or `//` comment. A sign between quotes starts none.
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
        assert_eq!(without_comment("DC '19 ; Ann's age"), "DC '19 ");
    }

    #[test]
    fn words_are_found_inside_quotes_too() {
        assert_eq!(words_and_signs("X1+'é 2'").collect::<Vec<_>>(), ["X1", "+", "'", "é", " ", "2", "'"]);
    }
}
