//! Tables of a name and some numbers: SYMTAB, LITTAB, POOLTAB and the MNT.

use std::collections::HashSet;

use toolchain_source::{FileId, Span};

use crate::cells::{Cell, cells, checked_cells, has_digit};
use crate::columns::is_counting;
use crate::{Kind, Reader, Role};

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

/// One way to read a POOLTAB.
pub type PoolReading = Vec<Entry<()>>;

/// A row before its columns have roles.
struct Row<Name> {
    line: Span,
    name: Name,
    /// How many of the numbers stand before the name.
    before: usize,
    numbers: Vec<Option<i64>>,
}

fn number(cell: &Cell) -> Option<Option<i64>> {
    match cell {
        Cell::Number(number, _) | Cell::Literal(number) => Some(Some(*number)),
        Cell::Blank => Some(None),
        Cell::Name(_) | Cell::Unreadable => None,
    }
}

fn with_roles<Name>(rows: Vec<Row<Name>>, roles: &[Role]) -> Vec<Entry<Name>> {
    let entry =
        |Row { line, name, numbers, .. }| Entry { line, name, numbers: roles.iter().copied().zip(numbers).collect() };
    rows.into_iter().map(entry).collect()
}

/// The roles of the numeric columns: the header's if they fit, else an index if there seems to be
/// one, and then `usual` for that many more columns.
fn roles<Name>(rows: &[Row<Name>], header: &[Role], usual: impl Fn(usize) -> Vec<Role>) -> Vec<Role> {
    let count = rows.iter().map(|row| row.numbers.len()).max().unwrap_or(0);
    let named: Vec<Role> = header.iter().copied().filter(|role| !matches!(role, Role::Name | Role::Other)).collect();
    let is_usual = |role: &Role| *role == Role::Index || (1..=6).any(|count| usual(count).contains(role));
    if named.len() == count && named.iter().all(is_usual) {
        return named;
    }
    let leads = rows.iter().all(|row| row.before > 0);
    let counts = is_counting(rows.iter().map(|row| row.numbers.first().copied().flatten()));
    let has_index = if leads { count > 1 || counts && rows.len() > 1 } else { count > 1 && counts && rows.len() > 2 };
    [if has_index { vec![Role::Index] } else { Vec::new() }, usual(count - usize::from(has_index))].concat()
}

impl Reader<'_> {
    fn named_rows(&mut self, file: FileId, kind: Kind, help: &str) -> (Vec<Row<String>>, Vec<Role>) {
        let mut section = self.section(file, kind, has_digit);
        let mut rows = Vec::new();
        for (text, line) in section.rows {
            let mut cells = checked_cells(text, &mut section.header);
            let before = cells.iter().position(|cell| matches!(cell, Cell::Name(_)));
            let name = before.map(|at| cells.remove(at));
            let is_flag = |word: &str| ["yes", "no", "true", "false", "y", "n"].contains(&word.to_lowercase().as_str());
            cells.retain(|cell| !matches!(cell, Cell::Name(word) if is_flag(word)));
            match (name, before, cells.iter().map(number).collect::<Option<Vec<_>>>()) {
                (Some(Cell::Name(name)), Some(before), Some(numbers)) if (1..=7).contains(&numbers.len()) => {
                    rows.push(Row { line, name: name.to_string(), before, numbers })
                }
                _ => self.unreadable(line, "this row cannot be read", help),
            }
        }
        (rows, section.header)
    }

    /// Reports the rows that have more numbers than there are roles, so that none goes unchecked.
    fn entries<Name>(&mut self, rows: Vec<Row<Name>>, roles: &[Role], help: &str) -> Vec<Entry<Name>> {
        for row in rows.iter().filter(|row| row.numbers.len() > roles.len()) {
            self.unreadable(row.line, "this row has more numbers than the table has columns", help);
        }
        with_roles(rows, roles)
    }

    pub fn symtab(&mut self, file: FileId) -> Vec<Entry<String>> {
        let help = "a row of SYMTAB is a symbol and its address, with or without an index before and a length after";
        let (rows, header) = self.named_rows(file, Kind::Symtab, help);
        // Lengths repeat and addresses hardly do, which shows their order where no header does.
        let column = |at: usize| rows.iter().filter_map(move |row| *row.numbers.get(row.before + at)?);
        let repeats = |at: usize| column(at).collect::<HashSet<_>>().len() < column(at).count();
        let is_length_first = column(1).count() > 0
            && column(0).max() < column(1).min()
            && (repeats(0) || column(0).max() == Some(1))
            && !repeats(1);
        let order = if is_length_first { [Role::Length, Role::Address] } else { [Role::Address, Role::Length] };
        let roles = roles(&rows, &header, |_| order.to_vec());
        self.entries(rows, &roles, help)
    }

    pub fn mnt(&mut self, file: FileId) -> Vec<Entry<String>> {
        use Role::*;
        let help = "a row of the MNT is a macro's name and its numbers; name the columns in a header, such as `name pp kp mdtp`";
        let (rows, mut header) = self.named_rows(file, Kind::Mnt, help);
        header.iter_mut().filter(|role| matches!(role, First | Address)).for_each(|role| *role = Mdtp);
        // Two numbers are NAMTAB's if each macro starts just after the one before it ends.
        let pairs = || rows.iter().map(|row| row.numbers[row.before..].iter().flatten().copied().collect::<Vec<_>>());
        let is_namtab = pairs().next().is_some_and(|first| matches!(first[..], [0 | 1, end] if end > 1))
            && pairs()
                .zip(pairs().skip(1))
                .all(|(one, next)| one.last().map(|end| end.saturating_add(1)) == next.first().copied());
        let usual = |count| match count {
            1 => vec![Mdtp],
            2 if is_namtab || header.contains(&End) => vec![Mdtp, End],
            2 => vec![Count, Mdtp],
            3 | 4 => vec![Pp, Kp, Mdtp, Kpdtp],
            _ => vec![Pp, Kp, Ev, Mdtp, Kpdtp, Sstp],
        };
        let roles = roles(&rows, &header, usual);
        self.entries(rows, &roles, help)
    }

    pub fn littab(&mut self, file: FileId) -> Vec<Entry<i64>> {
        let help = "a row of LITTAB is a literal and its address, such as `='5' 211`, with or without an index before";
        let mut section = self.section(file, Kind::Littab, has_digit);
        let mut rows = Vec::new();
        for (text, line) in section.rows {
            let cells = checked_cells(text, &mut section.header);
            // A literal without its `=` is found by the header, or else stands before the address.
            let by_header = section
                .header
                .iter()
                .position(|role| *role == Role::Name)
                .filter(|_| section.header.len() == cells.len());
            let marked = cells.iter().position(|cell| matches!(cell, Cell::Literal(_)));
            let before = marked.or(by_header).unwrap_or(cells.len().saturating_sub(2));
            let mut numbers = cells.iter().map(number).collect::<Option<Vec<_>>>().unwrap_or_default();
            match (before < numbers.len()).then(|| numbers.remove(before)).flatten() {
                Some(name) => {
                    // The literal's value may be given again, before its address.
                    if numbers.len() == before + 2 && numbers[before] == Some(name) {
                        numbers.remove(before);
                    }
                    rows.push(Row { line, name, before, numbers })
                }
                None => self.unreadable(line, "this row cannot be read", help),
            }
        }
        let roles = roles(&rows, &section.header, |_| vec![Role::Address]);
        self.entries(rows, &roles, help)
    }

    /// Without a header, two columns may be an index and a first literal, or a first literal and a count.
    pub fn pooltab(&mut self, file: FileId) -> Vec<PoolReading> {
        use Role::*;
        let help =
            "a row of POOLTAB is the LITTAB index of a pool's first literal, with or without an index and a count";
        let section = self.section(file, Kind::Pooltab, has_digit);
        let mut rows: Vec<(Span, Vec<Option<i64>>)> = Vec::new();
        for (text, line) in &section.rows {
            match cells(text).iter().map(number).collect::<Option<Vec<_>>>() {
                // A list on one line: `[0, 2, 5]` or `#1 #3`.
                Some(numbers)
                    if section.rows.len() == 1
                        && (text.contains('[') || text.matches('#').count() > 1 || numbers.len() > 3) =>
                {
                    rows.extend(numbers.into_iter().map(|number| (*line, vec![number])))
                }
                Some(numbers) if numbers.len() <= 3 => rows.push((*line, numbers)),
                _ => self.unreadable(*line, "this row cannot be read", help),
            }
        }
        let header: Vec<Role> = section.header.iter().map(|role| if *role == Length { Count } else { *role }).collect();
        let layouts = match rows.iter().map(|(_, numbers)| numbers.len()).max().unwrap_or(1) {
            count if header.len() == count && header.contains(&First) => vec![header],
            1 => vec![vec![First]],
            2 if header.contains(&Count) => vec![vec![First, Count]],
            2 if is_counting(rows.iter().map(|(_, numbers)| numbers.first().copied().flatten())) => {
                vec![vec![Index, First], vec![First, Count]]
            }
            2 => vec![vec![First, Count]],
            _ => vec![vec![Index, First, Count]],
        };
        let row =
            |line: &Span, numbers: &[Option<i64>]| Row { line: *line, name: (), before: 0, numbers: numbers.to_vec() };
        let as_columns =
            |roles: &Vec<Role>| with_roles(rows.iter().map(|(line, numbers)| row(line, numbers)).collect(), roles);
        let as_list = match &rows[..] {
            [(line, numbers)] if section.header.len() < 2 => {
                Some(with_roles(numbers.chunks(1).map(|first| row(line, first)).collect(), &[First]))
            }
            _ => None,
        };
        layouts.iter().map(as_columns).chain(as_list).collect()
    }
}
