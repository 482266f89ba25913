//! Small helpers for putting users' text into messages.

use std::borrow::Cow;
use std::fmt::Display;

use toolchain_lexer::{Tokens, without_comment};

/// A visible stand-in for a character that could drive a terminal or reorder a line.
pub(crate) fn stand_in(character: char) -> Option<char> {
    const CONTROL_PICTURES: u32 = 0x2400;
    match character {
        '\t' | '\n' => None,
        '\0'..='\x1f' => char::from_u32(CONTROL_PICTURES + u32::from(character)),
        '\x7f'..='\u{9f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => Some('\u{fffd}'),
        _ => None,
    }
}

/// The text with every control character but tab and newline made visible.
pub fn printable(text: &str) -> Cow<'_, str> {
    if text.chars().all(|character| stand_in(character).is_none()) {
        return Cow::Borrowed(text);
    }
    text.chars().map(|character| stand_in(character).unwrap_or(character)).collect()
}

/// The text cut to at most `most` characters, the last of them an ellipsis.
pub fn abridge(text: &str, most: usize) -> Cow<'_, str> {
    if text.chars().nth(most).is_none() {
        return Cow::Borrowed(text);
    }
    text.chars().take(most.saturating_sub(1)).chain(['…']).collect()
}

/// "1 word", "3 words".
pub fn count_of(count: impl Display, noun: &str) -> String {
    let count = count.to_string();
    let plural = if count == "1" { "" } else { "s" };
    format!("{count} {noun}{plural}")
}

/// A clause with a capital letter and a full stop.
pub fn as_sentence(clause: &str) -> String {
    let mut characters = clause.trim_end_matches('.').chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).chain(['.']).collect()
}

/// A statement without its comment and with single blanks outside its quotes, to be quoted in a sentence.
pub fn squeezed(statement: &str) -> String {
    let mut tokens = Tokens::new(statement, 0..without_comment(statement).len());
    let (mut text, mut end) = (String::new(), 0);
    loop {
        tokens.eat_attribute_quote();
        let Some(token) = tokens.next() else { return text };
        text += statement[end..token.start].trim();
        text += if statement[end..token.start].ends_with(char::is_whitespace) && end > 0 { " " } else { "" };
        text += token.text;
        end = token.end();
    }
}
