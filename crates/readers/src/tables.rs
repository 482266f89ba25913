//! SYMTAB, LITTAB and POOLTAB: rows of a name and some numbers.

use std::collections::HashSet;

use toolchain_sheets::{Line, Word};
use toolchain_source::{FileId, Span};

use self::Role::{Address, Count, First, Index, Length, Name, Other};
use crate::Reader;

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    Index,
    /// A symbol, a literal, a macro's name, or a statement.
    Name,
    Address,
    /// Becomes the address, unless another column is that.
    Value,
    Length,
    /// The first literal of a pool.
    First,
    /// How many literals a pool has, or how many parameters a macro has.
    Count,
    Pp,
    Kp,
    Ev,
    Mdtp,
    Kpdtp,
    Sstp,
    /// The last row of a macro, in Beck's NAMTAB.
    End,
    /// A column that is not checked.
    Other,
    /// Free text, which may hold anything.
    Notes,
    /// The statement that a row stems from.
    Source,
    /// Its name is none of the usual ones.
    Unknown,
    /// The number of a pool.
    Pool,
}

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

/// Whether numbers run 0, 1, 2 or 1, 2, 3.
pub(crate) fn is_counting(mut numbers: impl Iterator<Item = Option<i64>>) -> bool {
    let Some(Some(first @ (0 | 1))) = numbers.next() else { return false };
    numbers.zip(first + 1..).all(|(number, expected)| number == Some(expected))
}

/// The column that a word of a header names.
pub(crate) fn role_named(word: &Word) -> Role {
    let names: [(Role, &[&str]); 6] = [
        (Index, &["INDEX", "IDX", "NO", "SR"]),
        (Name, &["SYMBOL", "LITERAL", "NAME", "LABEL"]),
        (Address, &["ADDR", "LC", "LOC"]),
        (Length, &["LEN", "SIZE"]),
        (First, &["FIRST"]),
        (Count, &["COUNT"]),
    ];
    let is_named = |(_, names): &(Role, &[&str])| names.iter().any(|name| word.text().starts_with(name));
    names.into_iter().find(is_named).map_or(Other, |(role, _)| role)
}

/// A row before its numbers have roles.
struct Row<Name> {
    line: Span,
    name: Name,
    /// How many of the numbers stand before the name.
    before: usize,
    numbers: Vec<Option<i64>>,
    /// The roles of the numbers, if the header or the row itself names them all.
    roles: Option<Vec<Role>>,
}

/// `name_among` picks the name from a row's cells, and gives its place unless it has no cell.
type NameFinder<Name> = fn(&[&Word]) -> Option<(Option<usize>, Name)>;

fn read_row<Name>(line: &Line, header: &[Role], name_among: NameFinder<Name>) -> Option<Row<Name>> {
    // In `Symbol: A, Address: 106` the row is its own header.
    let is_label = |at: &usize| {
        let is_marked =
            line.gap_before(at + 1).contains(':') || line.words().get(at + 1).is_some_and(|next| next.text() == "=");
        is_marked && line.words()[*at].has_small_letters() && role_named(&line.words()[*at]) != Other
    };
    let (mut cells, mut labels, mut label) = (Vec::new(), Vec::new(), Other);
    for (at, word) in line.words().iter().enumerate().filter(|(_, word)| word.text() != "=") {
        if is_label(&at) {
            label = role_named(word);
        } else {
            cells.push(word);
            labels.push(std::mem::replace(&mut label, Other));
        }
    }
    let roles = [&labels[..], header]
        .into_iter()
        .find(|roles| roles.len() == cells.len() && roles.iter().any(|it| matches!(it, Address | First)));
    let named = roles.and_then(|roles| roles.iter().position(|role| *role == self::Name));
    let (at, name) =
        named.and_then(|at| Some((Some(at), name_among(&[cells[at], cells[at]])?.1))).or_else(|| name_among(&cells))?;
    // Words after the name, such as its kind or a note, say nothing that pass II needs.
    let is_number = |place: &usize| Some(*place) != at && (cells[*place].is_numeral() || cells[*place].is_filler());
    let places: Vec<usize> = (0..cells.len()).filter(is_number).collect();
    let number = |word: &Word| if word.is_filler() { Some(None) } else { word.decimal().map(Some) };
    let numbers: Vec<Option<i64>> = places.iter().map(|place| number(cells[*place])).collect::<Option<_>>()?;
    let has_few_words = roles.is_some() || cells.len() - places.len() <= 2 && places.len() <= 4;
    let before = places.iter().filter(|place| Some(**place) < at).count();
    let roles = roles.map(|roles| places.iter().map(|place| roles[*place]).collect());
    (has_few_words && !numbers.is_empty()).then_some(Row { line: line.span(), name, before, numbers, roles })
}

fn symbol_among(cells: &[&Word]) -> Option<(Option<usize>, String)> {
    let is_name = |word: &&Word| toolchain_lexer::is_name(word.text());
    let has_literal = cells.iter().any(|word| word.text().starts_with('='));
    match (cells.iter().position(is_name), cells) {
        _ if has_literal => None,
        (Some(at), _) => Some((Some(at), cells[at].text().to_string())),
        // The IC refers to a symbol by its index, so the table can do without the names.
        (None, [index, _]) => Some((None, format!("(S,{})", index.decimal()?))),
        _ => None,
    }
}

/// A literal without its `=` stands before its address.
fn literal_among(cells: &[&Word]) -> Option<(Option<usize>, i64)> {
    let is_bare = cells.iter().all(|word| word.is_numeral() || word.is_filler());
    let at = cells
        .iter()
        .position(|word| word.text().starts_with('='))
        .or(cells.len().checked_sub(2).filter(|_| is_bare))?;
    Some((Some(at), cells[at].text().trim_start_matches('=').parse().ok()?))
}

/// The roles of the numbers in a table that does not name them.
fn usual_roles<Name>(rows: &[Row<Name>], main: Role) -> Vec<Role> {
    let width = rows.iter().map(|row| row.numbers.len()).max().unwrap_or(0);
    let column = |at: usize| rows.iter().map(move |row| *row.numbers.get(at)?);
    let is_index = |at: usize| width > 1 && is_counting(column(at)) && (rows.len() > 2 || main == First && width > 2);
    let leads = width > 1
        && rows.iter().all(|row| {
            row.before > 0
                || column(0).max() < column(1).min()
                    && is_counting(column(0))
                    && row.numbers.len() == 2
                    && main == Address
        });
    let index = if leads { Some(0) } else { [0, width.saturating_sub(1)].into_iter().find(|at| is_index(*at)) };
    // Lengths repeat and addresses hardly do, which shows their order.
    let others: Vec<usize> = (0..width).filter(|at| Some(*at) != index).collect();
    let repeats =
        |at: usize| column(at).collect::<HashSet<_>>().len() < rows.len() || column(at).max() == Some(Some(1));
    let is_second = matches!(others[..], [first, second, ..] if main == Address && repeats(first) && !repeats(second));
    let role = |at: usize| match others.iter().position(|other| *other == at) {
        None => Index,
        Some(place) if place == usize::from(is_second) => main,
        Some(0 | 1) if main == Address => Length,
        Some(_) => Other,
    };
    (0..width).map(role).collect()
}

impl Reader<'_> {
    fn entries<Name>(
        &mut self,
        file: FileId,
        titles: &[&str],
        main: Role,
        name_among: NameFinder<Name>,
        help: &str,
    ) -> Vec<Entry<Name>> {
        let section = self.section(file, titles, |line| {
            read_row(line, &[], name_among).is_some()
                && (!line.is_prose()
                    || line.has_typed_numbers()
                    || line.text().contains(',')
                    || line.filled().count() == 2)
        });
        let header: Vec<Role> = section.header.iter().flat_map(Line::filled).map(role_named).collect();
        let mut rows = Vec::new();
        for line in &section.rows {
            match read_row(line, &header, name_among) {
                Some(row) => rows.push(row),
                None => self.unreadable(line.span(), "this row cannot be read", help),
            }
        }
        let usual = usual_roles(&rows, main);
        let entry = |Row { line, name, numbers, roles, .. }| Entry {
            line,
            name,
            numbers: roles.unwrap_or_else(|| usual.clone()).into_iter().zip(numbers).collect(),
        };
        rows.into_iter().map(entry).collect()
    }

    pub fn symtab(&mut self, file: FileId) -> Vec<Entry<String>> {
        let help = "a row of SYMTAB is a symbol and its address, with or without an index before and a length after";
        self.entries(file, &["SYMTAB", "SYMBOLTABLE", "SYMBOL"], Address, symbol_among, help)
    }

    pub fn littab(&mut self, file: FileId) -> Vec<Entry<i64>> {
        let help = "a row of LITTAB is a literal and its address, such as `='5' 211`, with or without an index before";
        self.entries(file, &["LITTAB", "LITERALTABLE", "LITERAL"], Address, literal_among, help)
    }

    /// Without a header, two columns may be an index and a first literal, or a first literal and a count.
    pub fn pooltab(&mut self, file: FileId) -> Vec<PoolReading> {
        let help =
            "a row of POOLTAB is the LITTAB index of a pool's first literal, with or without an index and a count";
        let no_name: NameFinder<()> = |cells| cells.iter().all(|word| word.is_numeral()).then_some((None, ()));
        let entries = self.entries(file, &["POOLTAB", "POOLTABLE", "POOL"], First, no_name, help);
        let of_last = |entry: &Entry<()>| Entry {
            numbers: Vec::from_iter(entry.numbers.last().map(|(_, it)| (First, *it))),
            ..*entry
        };
        let has_index = entries.iter().all(|entry| entry.numbers.len() == 2 && entry.numbers[1].0 == Other)
            && is_counting(entries.iter().map(|entry| entry.get(First)));
        has_index.then(|| entries.iter().map(of_last).collect()).into_iter().chain([entries]).collect()
    }
}
