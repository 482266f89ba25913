//! What a statement says, whatever its layout.

use toolchain_lexer::{is_attribute, quoted_end, without_comment, words_and_signs};

/// Two statements say the same if their meanings are equal. A meaning has no index, marks, layout, case or comment,
/// but text in quotes is kept to the letter. `(P,1)`, `?1` and `#1` all become `#1`.
///
/// With `is_loose`, so do `P 1`, `P1`, `@1` and the like, which could otherwise be operands.
pub(super) fn meaning(text: &str, is_loose: bool) -> String {
    let code = without_comment(text);
    let (_, rest) = split_index(code);
    let tokens = tokens(rest);
    let (mut words, mut rest): (Vec<String>, _) = (Vec::new(), &tokens[..]);
    while let [token, after @ ..] = rest {
        rest = after;
        if let Some((mark, after)) = mark(&tokens[tokens.len() - after.len() - 1..], is_loose) {
            words.push(mark);
            rest = after;
        } else if token.is_quoted {
            words.push(token.text.replace([' ', '\t'], "␣"));
        } else if token.text == "."
            && words.last().is_some_and(|last| is_number(last))
            && after.first().is_some_and(|next| next.text == "0")
        {
            // A spreadsheet writes 5 as `5.0`.
            rest = &after[1..];
        } else if !token.text.starts_with([',', ':', '|', '│', '\'', '"', '[', ']']) {
            words.push(token.text.to_uppercase());
        }
    }
    let is_filler = |word: &&String| ["-", "_", "NAN", "NULL", "NONE"].contains(&word.as_str());
    let start = words.iter().take_while(|word| is_filler(word) || ["+", "*"].contains(&word.as_str())).count();
    let end = words.len() - words[start..].iter().rev().take_while(is_filler).count();
    words[start..end].join(" ").trim_end_matches(" * *").to_string()
}

/// The number that a row starts with, and the rest after any sign that sets it off: `3) `, `[3] -> `.
pub(super) fn split_index(row: &str) -> (Option<i64>, &str) {
    let start = row.trim_start_matches([' ', '\t', '|', '│', '[', '(', '{', '"', '\'']);
    let Some((first, Ok(index))) = words_and_signs(start).next().map(|first| (first, first.parse())) else {
        return (None, row);
    };
    let rest = &start[first.len()..];
    let rest = rest.strip_prefix(".0").filter(|rest| !rest.starts_with(char::is_alphanumeric)).unwrap_or(rest);
    let rest = rest.strip_prefix(['.', ')', ']', '"', '\'']).unwrap_or(rest);
    let rest = ["->", "=>", "= "].iter().find_map(|arrow| rest.trim_start().strip_prefix(arrow)).unwrap_or(rest);
    (
        Some(index),
        if row.trim_start().starts_with(['(', '{']) && rest.starts_with(',') {
            rest.trim_end().strip_suffix([')', '}']).unwrap_or(rest)
        } else {
            rest
        },
    )
}

/// A row without the quotes that a spreadsheet or Python puts round its cells.
pub(super) fn unquoted(row: &str) -> String {
    let (mut text, mut rest) = (String::new(), row);
    while let Some(first) = rest.chars().next() {
        let starts_cell = text.trim_end_matches(' ').chars().next_back().is_none_or(|last| ",\t|[({:".contains(last));
        let inside = &rest[first.len_utf8()..];
        rest = match first {
            // A spreadsheet is told by this quote that the cell is no formula.
            '\'' if starts_cell && inside.starts_with(['=', '+', '-', '@']) && !row.contains('[') => inside,
            '\'' | '"' if starts_cell && let Some(end) = cell_end(inside, first) => {
                text += inside[..end].trim_start_matches("'+").replace("\"\"", "\"").as_str();
                &inside[end + 1..]
            }
            _ => {
                text.push(first);
                inside
            }
        };
    }
    text
}

/// Where the quote is that closes a cell. Another cell or the end of the row must follow it.
fn cell_end(inside: &str, quote: char) -> Option<usize> {
    const MOST_QUOTES: usize = 16;
    let ends_cell = |at: &usize| {
        inside[at + 1..].trim_start_matches(' ').chars().next().is_none_or(|next| ",\t|])}:".contains(next))
    };
    inside.match_indices(quote).map(|(at, _)| at).take(MOST_QUOTES).find(ends_cell)
}

struct Token<'a> {
    text: &'a str,
    is_quoted: bool,
}

fn is_number(text: &str) -> bool {
    text.parse::<i64>().is_ok()
}

fn tokens(code: &str) -> Vec<Token<'_>> {
    let (mut tokens, mut at, mut quotes_end, mut is_text) = (Vec::new(), 0, 0, false);
    for text in words_and_signs(code) {
        let is_quote = text == "'" || text == "\"";
        if is_quote && at >= quotes_end && !is_attribute(code, at) {
            quotes_end = quoted_end(code, at).unwrap_or(0);
            // `'5'` and `5` are one constant.
            is_text = quotes_end > 0 && !code[at + 1..quotes_end - 1].split(',').all(|value| is_number(value.trim()));
        }
        let is_quoted = is_text && at < quotes_end;
        // Markdown escapes a sign with a backslash.
        if text != "\\" && (is_quoted || !text.trim().is_empty()) {
            tokens.push(Token { text: if is_quote { "'" } else { text }, is_quoted });
        }
        at += text.len();
    }
    tokens
}

/// The parameter, variable or sequencing symbol that `tokens` start with, if they do, and the tokens after it.
fn mark<'a, 'b>(tokens: &'b [Token<'a>], is_loose: bool) -> Option<(String, &'b [Token<'a>])> {
    let spelt = |kind: &str, number: &str| match (kind.to_uppercase().as_str(), number.parse::<u32>().ok()?) {
        ("P" | "ARG" | "#" | "?" | "@" | "%" | "&" | "$" | "{", number) => Some(format!("#{number}")),
        (kind @ ("E" | "S"), number) => Some(format!("({kind}){number}")),
        _ => None,
    };
    // The kind and the number may be one word, or have a separator between them.
    let pair = |tokens: &'b [Token<'a>]| {
        let (kind, rest) = tokens.split_first()?;
        let letters = kind.text.trim_end_matches(|last: char| last.is_ascii_digit());
        if letters.len() < kind.text.len() {
            return Some((spelt(letters, &kind.text[letters.len()..])?, rest));
        }
        let separators = rest
            .iter()
            .take(2)
            .take_while(|token| [",", ":", "-", " "].contains(&token.text) && letters.starts_with(char::is_alphabetic))
            .count();
        let (number, rest) = rest[separators..].split_first()?;
        Some((spelt(letters, number.text)?, rest))
    };
    let closed = |(mark, rest): (String, &'b [Token<'a>])| {
        Some((mark, rest.split_first().filter(|(close, _)| ")>]}".contains(close.text))?.1))
    };
    match tokens.first()?.text {
        "#" | "?" => pair(tokens),
        "(" | "<" | "[" if tokens.get(1)?.text.starts_with(char::is_alphabetic) => closed(pair(&tokens[1..])?),
        "{" if is_loose => closed(pair(&tokens[1..]).or_else(|| pair(tokens))?),
        _ => pair(tokens).filter(|_| is_loose),
    }
}
