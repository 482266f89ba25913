//! The titles that a table goes by.

use super::ComparedTable;
use crate::table::TableKind;

/// A table's key, the book's name for it, and what that stands for. `compared` adds its name in a sentence.
pub fn titles(kind: TableKind, compared: Option<ComparedTable>) -> Vec<String> {
    let (name, meaning) = kind.title.split_once(" (").unwrap_or((kind.title, ""));
    let meaning =
        meaning.split([',', ')']).next().filter(|meaning| meaning.ends_with("table") || meaning.ends_with("array"));
    let all = [Some(kind.key), kind.alias, Some(name), meaning, compared.map(|table| table.title)];
    all.into_iter().flatten().map(str::to_string).collect()
}
