//! Cutting a row of a table into cells.

use toolchain_lexer::is_name;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cell<'a> {
    /// With its text, whose sign and zeros matter in machine code.
    Number(i64, &'a str),
    Literal(i64),
    Name(&'a str),
    /// A dash or the like, for a value that is not known.
    Blank,
    Unreadable,
}

pub(crate) fn is_separator(character: char) -> bool {
    character.is_whitespace() || ",;:|()[]{}<>\\".contains(character) || ('\u{2500}'..='\u{257f}').contains(&character)
}

pub(crate) fn cells(row: &str) -> Vec<Cell<'_>> {
    let mut follows_equals = false;
    let words = row.split(is_separator).filter(|word| !word.is_empty());
    let cells = words.filter_map(|word| {
        let bare = word.trim_matches(['\'', '"', '=', '#']).trim_end_matches('.');
        let is_marked = word.contains('=') || std::mem::take(&mut follows_equals) && word.starts_with('\'');
        follows_equals = word == "=";
        let is_quoted = word.starts_with('\'') && word.ends_with('\'');
        Some(match bare.parse() {
            Ok(value) if is_marked || is_quoted => Cell::Literal(value),
            Ok(value) => Cell::Number(value, bare),
            Err(_) if bare.is_empty() || word == "+" || word == "-" && row.contains("->") => return None,
            Err(_) if bare.chars().all(|character| "-_?*".contains(character)) => Cell::Blank,
            Err(_) if ["null", "None", "NULL"].contains(&bare) => Cell::Blank,
            Err(_) if is_name(bare) => Cell::Name(bare),
            Err(_) => Cell::Unreadable,
        })
    });
    cells.collect()
}

pub(crate) fn has_digit(text: &str) -> bool {
    cells(text).iter().any(|cell| matches!(cell, Cell::Number(..) | Cell::Literal(_) | Cell::Blank))
}
