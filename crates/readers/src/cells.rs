//! Cutting a row of a table into cells.

use toolchain_lexer::{is_name, name_length};

use crate::Role;
use crate::columns::{cell_roles, with_value_settled};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cell<'a> {
    /// With its text, whose sign and zeros matter in machine code.
    Number(i64, &'a str),
    Literal(i64),
    Name(&'a str),
    /// A name with `&`. It is held without that, and without any default.
    Parameter(&'a str),
    /// A dash or the like, for a value that is not known.
    Blank,
    Unreadable,
}

pub(crate) fn is_separator(character: char) -> bool {
    character.is_whitespace() || ",;:|()[]{}<>\\".contains(character) || ('\u{2500}'..='\u{257f}').contains(&character)
}

/// Whether a word only shows that its cell is empty.
pub(crate) fn is_filler(word: &str) -> bool {
    word.chars().all(|character| "-_?*".contains(character))
        || ["null", "none", "nan", "nil", "n/a", "-x-"].iter().any(|filler| filler.eq_ignore_ascii_case(word))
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
            Err(_) if is_filler(content) => Cell::Blank,
            Err(_) if content.starts_with('&') => Cell::Parameter(&content[1..1 + name_length(&content[1..])]),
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
        let Cell::Name(name) = cell else { return None };
        cell_roles(name, true)?.first().copied()
    };
    if cells.len() >= 4
        && cells.len().is_multiple_of(2)
        && let Some(roles) = cells.iter().step_by(2).map(key).collect()
    {
        (*header, cells) = (with_value_settled(roles), cells.into_iter().skip(1).step_by(2).collect());
    }
    if header.len() == cells.len() {
        let mut roles = header.iter();
        cells.retain(|_| roles.next() != Some(&Role::Other));
    }
    cells
}
