//! Cutting a row of a table into cells.

use toolchain_lexer::is_name;

use crate::Role;
use crate::columns::header_roles;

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

pub(crate) fn cells<'a>(row: &'a str) -> Vec<Cell<'a>> {
    let mut follows_equals = false;
    // Java prints an entry of a map as `A=106`.
    let parts =
        |word: &'a str| word.split_once('=').filter(|(name, _)| is_name(name)).map_or([word, ""], <[&str; 2]>::from);
    let words = row.split(is_separator).flat_map(parts).filter(|word| !word.is_empty());
    let cells = words.filter_map(|word| {
        let content = word.trim_matches(['\'', '"', '=', '#']).trim_end_matches('.');
        let is_marked = word.contains('=') || std::mem::take(&mut follows_equals) && word.starts_with('\'');
        follows_equals = word == "=";
        let is_quoted = word.starts_with('\'') && word.ends_with('\'');
        Some(match content.parse() {
            Ok(value) if is_marked || is_quoted => Cell::Literal(value),
            Ok(value) => Cell::Number(value, content),
            Err(_) if content.is_empty() || word == "+" || word == "-" && row.contains("->") => return None,
            Err(_) if content.chars().all(|character| "-_?*".contains(character)) => Cell::Blank,
            Err(_) if ["null", "None", "NULL"].contains(&content) => Cell::Blank,
            Err(_) if is_name(content) => Cell::Name(content),
            Err(_) => Cell::Unreadable,
        })
    });
    cells.collect()
}

/// The cells of a row without those that are not checked. In `Symbol: A, Address: 106` the row is its own header.
pub(crate) fn checked_cells<'a>(row: &'a str, header: &mut Vec<Role>) -> Vec<Cell<'a>> {
    let mut cells = cells(row);
    let key = |cell: &Cell| {
        if let Cell::Name(name) = cell { header_roles(name)?.first().copied().or(Some(Role::Other)) } else { None }
    };
    if cells.len() >= 4
        && cells.len().is_multiple_of(2)
        && let Some(roles) = cells.iter().step_by(2).map(key).collect()
    {
        (*header, cells) = (roles, cells.into_iter().skip(1).step_by(2).collect());
    }
    if header.len() == cells.len() {
        let mut roles = header.iter();
        cells.retain(|_| roles.next() != Some(&Role::Other));
    }
    cells
}

pub(crate) fn has_digit(text: &str) -> bool {
    cells(text).iter().any(|cell| matches!(cell, Cell::Number(..) | Cell::Literal(_) | Cell::Blank))
}
