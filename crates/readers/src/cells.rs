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

/// A row of codes with a dash in place of words such as `No machine code` or `No IC for EQU`.
pub(crate) fn with_dash_for_no_code(row: &str) -> String {
    let small = row.to_ascii_lowercase();
    let phrases = ["no machine code", "no intermediate code", "no ic", "no code"];
    let Some(start) = phrases.iter().find_map(|phrase| small.find(phrase)) else { return row.to_string() };
    let is_in_phrase = |character: char| character.is_alphabetic() || " -".contains(character);
    format!("{} -- {}", row[..start].trim_end_matches('-'), row[start..].trim_start_matches(is_in_phrase))
}

pub(crate) fn cells<'a>(row: &'a str) -> Vec<Cell<'a>> {
    let mut follows_equals = false;
    // Java prints an entry of a map as `A=106`.
    let parts =
        |word: &'a str| word.split_once('=').filter(|(name, _)| is_name(name)).map_or([word, ""], <[&str; 2]>::from);
    let is_arrow = |word: &str| word.chars().all(|sign| sign == '-') && row.contains(&format!("{word}>"));
    let words = row.split(is_separator).flat_map(parts).filter(|word| !word.is_empty());
    let cells = words.filter_map(|word| {
        let content = word.trim_matches(['\'', '"', '=', '#']).trim_end_matches('.');
        let is_marked = word.contains('=') || std::mem::take(&mut follows_equals) && word.starts_with('\'');
        follows_equals = word == "=";
        let is_quoted = word.starts_with('\'') && word.ends_with('\'');
        Some(match content.parse() {
            Ok(value) if is_marked || is_quoted => Cell::Literal(value),
            Ok(value) => Cell::Number(value, content),
            Err(_) if content.is_empty() || word == "+" || is_arrow(word) => return None,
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
    // One word may stand before the pairs: the row's name, or in `Row [symbol=A, address=106]` that of a class.
    let (lead, pairs) = cells.split_at(cells.len() % 2);
    if pairs.len() >= 4
        && let Some(mut roles) = pairs.iter().step_by(2).map(key).collect::<Option<Vec<Role>>>()
    {
        let mut values: Vec<Cell> = pairs.iter().copied().skip(1).step_by(2).collect();
        let lead_role = match lead {
            [Cell::Name(_)] if roles.contains(&Role::Name) => None,
            [Cell::Number(..)] => Some(Role::Index),
            _ => lead.first().map(|_| Role::Name),
        };
        if let Some(role) = lead_role {
            roles.insert(0, role);
            values.insert(0, lead[0]);
        }
        (*header, cells) = (with_value_settled(roles), values);
    }
    if header.len() == cells.len() {
        let mut roles = header.iter();
        cells.retain(|_| roles.next() != Some(&Role::Other));
    }
    cells
}
