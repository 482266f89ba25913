//! Tables whose rows are a name and some numbers.

use toolchain_source::{FileId, Span};

use crate::cells::{Cell, checked_cells};
use crate::columns::is_counting;
use crate::notes::{is_plain_row, or_unreadable};
use crate::sections::Shape;
use crate::{Reader, Role};

/// A row: its name, and its numbers with what they mean.
#[derive(Clone, Debug)]
pub struct Entry<Name> {
    pub line: Span,
    pub name: Name,
    /// None where the row has a dash.
    pub numbers: Vec<(Role, Option<i64>)>,
}

impl<Name> Entry<Name> {
    pub fn get(&self, role: Role) -> Option<i64> {
        self.numbers.iter().find(|(found, _)| *found == role)?.1
    }
}

/// A row before its columns have roles.
pub(crate) struct Row<Name> {
    pub(crate) name: Name,
    /// How many of the numbers stand before the name.
    pub(crate) before: usize,
    pub(crate) numbers: Vec<Option<i64>>,
    /// The names that follow a macro's own.
    pub(crate) parameters: Vec<String>,
}

/// A table whose columns of numbers may be meant in more than one way.
pub struct WrittenTable<Name> {
    pub(crate) rows: Vec<(Row<Name>, Span)>,
    /// Each gives a role to every column. The likeliest comes first.
    pub(crate) layouts: Vec<Vec<Role>>,
    /// Whether a header gave the layout.
    pub(crate) is_named: bool,
}

impl<Name: Clone> WrittenTable<Name> {
    /// Each way to read it, the likeliest first, with what that assumes.
    pub fn readings(&self) -> impl Iterator<Item = (Vec<Entry<Name>>, Option<String>)> + Clone {
        self.layouts.iter().map(|roles| {
            let entry = |(row, line): &(Row<Name>, Span)| Entry {
                line: *line,
                name: row.name.clone(),
                numbers: roles.iter().copied().zip(row.numbers.iter().copied()).collect(),
            };
            let is_open = !self.is_named && roles.iter().filter(|role| **role != Role::Index).count() > 1;
            let nouns: Vec<String> = roles.iter().map(|role| role.noun()).collect();
            (
                self.rows.iter().map(entry).collect(),
                is_open.then(|| format!("the numbers in a row are: {}", nouns.join(", "))),
            )
        })
    }

    pub(crate) fn likeliest(&self) -> Vec<Entry<Name>> {
        self.readings().next().map(|(entries, _)| entries).unwrap_or_default()
    }

    /// The parameters that are listed in the row on a line, without their `&`.
    pub fn parameters(&self, line: Span) -> &[String] {
        let at = self.rows.partition_point(|(_, own)| *own < line);
        let is_only_row = self.rows.get(at + 1).is_none_or(|(_, next)| *next != line);
        self.rows.get(at).filter(|_| is_only_row).map_or(&[], |(row, _)| &row.parameters)
    }
}

pub(crate) fn number(cell: &Cell) -> Option<Option<i64>> {
    match cell {
        Cell::Number(number, _) | Cell::Literal(number) => Some(Some(*number)),
        Cell::Blank => Some(None),
        Cell::Name(_) | Cell::Parameter(_) | Cell::Unreadable => None,
    }
}

/// Words that say what kind of thing a row is about, or whether it is defined. They are not checked.
pub(crate) fn is_kind_or_flag(cell: &Cell) -> bool {
    const WORDS: &str = "yes no true false y n t f ok not defined undefined used unused label variable var constant const \
        symbol ds dc equ r a relative absolute relocatable";
    matches!(cell, Cell::Name(word) if WORDS.split(' ').any(|known| known.eq_ignore_ascii_case(word)))
}

/// An index may be written as it is in the IC: `(S,1)` or `S1`.
fn drop_tag_of_index(cells: &mut Vec<Cell>) {
    let index = |word, tag| {
        let digits = str::strip_prefix(word, tag)?;
        Some(Cell::Number(digits.parse().ok()?, digits))
    };
    match cells[..] {
        [Cell::Name("S" | "L"), Cell::Number(..), Cell::Name(_) | Cell::Literal(_), ..] => _ = cells.remove(0),
        [Cell::Name(word), Cell::Literal(_), _, ..] if let Some(index) = index(word, 'L') => cells[0] = index,
        // In `S1 Variable 106` it is the symbol.
        [Cell::Name(word), second @ Cell::Name(name), _, ..]
            if (name.len() == 1 || !is_kind_or_flag(&second))
                && let Some(index) = index(word, 'S') =>
        {
            cells[0] = index
        }
        _ => {}
    }
}

/// The most numbers that a row has, not counting the dashes at its end.
fn width<Name>(rows: &[(Row<Name>, Span)]) -> usize {
    let filled =
        |row: &Row<Name>| row.numbers.iter().rposition(Option::is_some).map_or(0, |last| last + 1).max(row.before + 1);
    rows.iter().map(|(row, _)| filled(row).min(row.numbers.len())).max().unwrap_or(0)
}

impl Reader<'_> {
    /// Reads each row with `parse`, which is given the cells that are checked and the header. It returns the header too.
    pub(crate) fn rows<Name>(
        &mut self,
        file: FileId,
        title: &str,
        help: &str,
        parse: impl Fn(Vec<Cell>, &[Role]) -> Option<Row<Name>>,
    ) -> (Vec<(Row<Name>, Span)>, Vec<Role>) {
        let parse_under = |text: &str, header: &mut Vec<Role>| {
            let mut cells = checked_cells(text, header);
            drop_tag_of_index(&mut cells);
            parse(cells, header)
        };
        let is_row = |text: &str| is_plain_row(text, |text| parse_under(text, &mut Vec::new()));
        let mut section = self.section(file, &[title], Shape::Named, is_row);
        let mut read = |row| self.read_row(row, help, |text, _| or_unreadable(parse_under(text, &mut section.header)));
        let rows = section.rows.iter().filter_map(|row| Some((read(row)?, row.1))).collect();
        (rows, section.header)
    }

    /// Gives roles to the columns. They are the header's if it fits, and otherwise each of `usual` for that many
    /// columns, after an index if there seems to be one. Each layout must have the role `main`.
    pub(crate) fn table<Name>(
        &mut self,
        rows: Vec<(Row<Name>, Span)>,
        header: &[Role],
        main: Role,
        help: &str,
        usual: impl Fn(usize) -> Vec<Vec<Role>>,
    ) -> WrittenTable<Name> {
        let count = width(&rows);
        let widest = rows.iter().map(|(row, _)| row.numbers.len()).max().unwrap_or(0);
        let named: Vec<Role> =
            header.iter().copied().filter(|role| !matches!(role, Role::Name | Role::Other)).collect();
        let is_usual = |role: &Role| *role == Role::Index || (1..=6).any(|count| usual(count).concat().contains(role));
        if (count..=widest).contains(&named.len())
            && named.iter().all(is_usual)
            && (named.contains(&main) || named.len() > 1)
        {
            return WrittenTable { rows, layouts: vec![named], is_named: true };
        }
        let leads = !rows.is_empty() && rows.iter().all(|(row, _)| row.before > 0);
        let counts = is_counting(rows.iter().map(|(row, _)| row.numbers.first().copied().flatten()));
        let has_index =
            if leads { count > 1 || counts && rows.len() > 1 } else { count > 1 && counts && rows.len() > 2 };
        let indexed = || usual(count.saturating_sub(1)).into_iter().map(|roles| [vec![Role::Index], roles].concat());
        let mut layouts: Vec<Vec<Role>> = match has_index {
            true => indexed().chain(usual(count).into_iter().filter(|_| !leads)).collect(),
            false => {
                usual(count).into_iter().chain(indexed().filter(|_| counts && count > 1 && rows.len() > 1)).collect()
            }
        };
        // No number may go unchecked.
        let most = layouts.iter().map(Vec::len).max().unwrap_or(0);
        layouts.retain(|roles| roles.len() >= count.min(most));
        for (_, line) in rows.iter().filter(|(row, _)| row.numbers.iter().skip(most).any(Option::is_some)) {
            self.unreadable(*line, "this row has more numbers than the table has columns", help);
        }
        WrittenTable { rows, layouts, is_named: false }
    }
}
