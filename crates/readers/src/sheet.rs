//! Tables saved from a spreadsheet: cells between commas, semicolons or tabs, and columns of notes.

use toolchain_lexer::without_comment;

use crate::Role;
use crate::columns::{cell_roles, header_roles, with_value_settled};

/// Whether the cells of a file are set apart by `;`, as they are where the comma is the decimal sign.
pub(crate) fn uses_semicolons<'a>(lines: impl Iterator<Item = &'a str>) -> bool {
    let lines: Vec<&str> = lines.filter(|line| !line.trim().is_empty()).take(100).collect();
    // A comment has a blank on at least one side of its sign.
    let has_separator = |line: &&&str| {
        let (before, rest) = line.split_at(without_comment(line).len());
        !before.ends_with([' ', '\t']) && rest.starts_with(';') && !rest.starts_with("; ")
    };
    3 * lines.iter().filter(has_separator).count() > 2 * lines.len()
}

/// The cells of a line. A separator in double quotes or in brackets belongs to its cell.
pub(crate) fn cells_between(line: &str, separator: char) -> Vec<&str> {
    let (mut is_quoted, mut depth) = (false, 0_usize);
    let is_between = |character: char| {
        is_quoted ^= character == '"';
        depth = (depth + usize::from(character == '(' && !is_quoted))
            .saturating_sub(usize::from(character == ')' && !is_quoted));
        character == separator && !is_quoted && (depth == 0 || separator != ',')
    };
    line.split(is_between).collect()
}

/// A spreadsheet, or a program that has read one, writes the address 105 as `105.0`.
pub(crate) fn without_zero_fractions(line: &str) -> String {
    let mut parts = line.split('.');
    let mut text = parts.next().unwrap_or_default().to_string();
    for part in parts {
        let rest = part.trim_start_matches('0');
        let follows_number = text.ends_with(|last: char| last.is_ascii_digit());
        match follows_number && rest.len() < part.len() && !rest.starts_with(char::is_alphanumeric) {
            true => text += rest,
            false => text.extend([".", part]),
        }
    }
    text
}

/// The line that names a table's columns.
pub(crate) struct Header {
    separator: Option<char>,
    /// Each cell's text, and the roles of the columns that it names. A name that is not known has none.
    cells: Vec<(String, Option<Vec<Role>>)>,
    /// Where the last column starts, in characters, if it holds notes and the columns are lined up with blanks.
    notes_at: Option<usize>,
}

impl Header {
    pub(crate) fn read(line: &str) -> Option<Header> {
        let separator = ['|', '│', '\t', ','].into_iter().find(|separator| line.trim().contains(*separator));
        let texts = separator.map_or_else(
            || line.split("  ").filter(|text| !text.trim().is_empty()).collect(),
            |it| cells_between(line, it),
        );
        let mut cells: Vec<_> =
            texts.iter().map(|text| (text.trim().to_string(), cell_roles(text, texts.len() == 1))).collect();
        // Only a table of statements has the source as its main column. Beside another it is a note.
        let has_main_column =
            cells.iter().any(|(_, roles)| roles.iter().flatten().any(|role| matches!(role, Role::Name | Role::Other)));
        for role in cells.iter_mut().flat_map(|(_, roles)| roles).flatten().filter(|role| **role == Role::Source) {
            *role = if has_main_column { Role::Notes } else { Role::Name };
        }
        let named = cells.iter().filter(|(text, _)| !text.is_empty());
        let known = named.clone().filter(|(_, roles)| roles.is_some()).count();
        let has_number = line.split(|it: char| !it.is_alphanumeric()).any(|word| word.parse::<i64>().is_ok());
        let is_mostly_known = known >= 2 && 2 * known >= named.count() && !has_number && !line.contains(['&', '=']);
        let last_is_notes = cells.last().and_then(|(_, roles)| roles.as_ref()?.last()) == Some(&Role::Notes);
        let last_name = line.trim_end().rfind("  ").filter(|_| last_is_notes && separator.is_none());
        let notes_at = last_name.map(|at| line[..at].chars().count() + 2);
        (header_roles(line).is_some() || is_mostly_known).then_some(Header { separator, cells, notes_at })
    }

    pub(crate) fn roles(&self) -> Vec<Role> {
        with_value_settled(
            self.cells.iter().flat_map(|(_, roles)| roles.clone().unwrap_or(vec![Role::Unknown])).collect(),
        )
    }

    /// The names of the columns that are known, but hold nothing that is checked.
    pub(crate) fn unchecked_names(&self) -> Vec<String> {
        let names = self.cells.iter().flat_map(|(text, roles)| {
            let (count, words) = (roles.as_ref().map_or(1, Vec::len), text.split_whitespace());
            if words.clone().count() == count { words.collect() } else { vec![text.as_str(); count] }
        });
        names.zip(self.roles()).filter(|(_, role)| *role == Role::Other).map(|(name, _)| name.to_string()).collect()
    }

    /// The table that its columns belong to, for a file of several tables without titles.
    pub(crate) fn table(&self) -> Option<&'static str> {
        let names: String = self.cells.iter().map(|(text, _)| text.to_lowercase()).collect();
        let tables = [("pool", "pooltab"), ("symbol", "symtab"), ("literal", "littab")];
        tables
            .into_iter()
            .find(|(word, key)| names.contains(word) && (*key == "pooltab") != self.roles().contains(&Role::Address))
            .map(|(_, key)| key)
    }

    /// Takes the columns with these roles out of the header and the rows, if each row can be cut into its columns.
    /// It returns the names of those that were not known.
    pub(crate) fn drop_columns<'a>(
        &mut self,
        unwanted: &[Role],
        rows: impl Iterator<Item = &'a mut String>,
    ) -> Vec<String> {
        let mut roles = self.roles().into_iter();
        let is_kept: Vec<bool> = (self.cells.iter())
            .map(|(_, own)| {
                let own: Vec<Role> = roles.by_ref().take(own.as_ref().map_or(1, Vec::len)).collect();
                own.is_empty() || !own.iter().all(|role| unwanted.contains(role))
            })
            .collect();
        let mut rows: Vec<&mut String> = rows.collect();
        let Some(separator) = self.separator else {
            for row in rows.into_iter().filter(|_| is_kept.last() == Some(&false)) {
                let at = self.notes_at.and_then(|at| row.char_indices().nth(at)).map(|(at, _)| at);
                row.truncate(at.filter(|at| row[..*at].ends_with("  ")).unwrap_or(row.len()));
            }
            return Vec::new();
        };
        // A row may lack its last cells, and a note at the end may hold separators. Tabs that only line things up fit neither way.
        let needed = self
            .cells
            .iter()
            .zip(&is_kept)
            .rposition(|((text, _), is_kept)| *is_kept && !text.is_empty())
            .map_or(0, |at| at + 1);
        let fits = |row: &&mut String| {
            let cells = cells_between(row, separator);
            cells.len() == is_kept.len()
                || cells.len() >= needed
                    && !is_kept[needed..].iter().all(|it| *it)
                    && cells.iter().take(needed).all(|cell| !cell.is_empty())
        };
        // A remark under the table has no columns.
        rows.retain(|row| fits(row) || row.contains(separator) && row.contains(|it: char| it.is_ascii_digit()));
        if !is_kept.contains(&false) || !rows.iter().all(fits) {
            return Vec::new();
        }
        for row in &mut rows {
            let kept = cells_between(row, separator).into_iter().zip(&is_kept).filter(|(_, is_kept)| **is_kept);
            **row = kept.map(|(cell, _)| cell).collect::<Vec<_>>().join("\t");
        }
        let mut is_kept = is_kept.into_iter();
        let dropped = self.cells.extract_if(.., |_| is_kept.next() == Some(false));
        dropped.filter(|(_, roles)| roles.is_none()).map(|(text, _)| text).collect()
    }
}
