//! Writing the tables of pass 1 as the samples of a student's pass 2 are laid out.

use toolchain_machine::table::Table;

use crate::bench::Bench;
use crate::code::file_name;

/// A line of a sample, in which some words can be replaced.
#[derive(Clone)]
pub(super) struct Template {
    /// Words and the gaps between them, in turn.
    pieces: Vec<String>,
}

impl Template {
    /// If `parts_digits`, `IS04` is two words.
    pub(super) fn new(line: &str, parts_digits: bool) -> Template {
        let class = |it: &char| (it.is_alphanumeric(), parts_digits && it.is_ascii_digit());
        let characters: Vec<char> = line.chars().collect();
        Template { pieces: characters.chunk_by(|one, next| class(one) == class(next)).map(String::from_iter).collect() }
    }

    /// Each word with its place.
    pub(super) fn words(&self) -> impl DoubleEndedIterator<Item = (usize, &str)> + Clone {
        self.pieces.iter().map(String::as_str).enumerate().filter(|(_, it)| it.starts_with(char::is_alphanumeric))
    }

    pub(super) fn numbers(&self) -> impl DoubleEndedIterator<Item = (usize, &str)> + Clone {
        self.words().filter(|(_, word)| word.starts_with(|it: char| it.is_ascii_digit()))
    }

    pub(super) fn word(&self, place: usize) -> &str {
        self.pieces.get(place).map_or("", String::as_str)
    }

    /// A number gets zeros in front if the one that it replaces has them.
    pub(super) fn set(&mut self, place: usize, word: &str) {
        let Some(old) = self.pieces.get_mut(place) else { return };
        let is_number = word.bytes().all(|digit| digit.is_ascii_hexdigit());
        let (word, width) = match is_number && word.starts_with(|it: char| it.is_ascii_digit()) {
            true => (word.trim_start_matches('0'), if old.starts_with('0') { old.len() } else { 1 }),
            false => (word, 0),
        };
        *old = format!("{word:0>width$}");
    }

    /// An address keeps its width, since pass 2 may copy its digits into the code.
    pub(super) fn set_address(&mut self, place: usize, address: &str) {
        if let Some(old) = self.pieces.get_mut(place) {
            *old = format!("{:0>1$}", address.trim_start_matches('0'), old.len().max(1));
        }
    }

    pub(super) fn text(&self) -> String {
        self.pieces.concat()
    }
}

/// A table with a name or a literal and its address in each row, and perhaps an index.
pub(super) struct Keyed {
    pub(super) file: String,
    title: String,
    row: Template,
    name: usize,
    address: usize,
    index: Option<usize>,
    /// A last line such as `END *`, by which the program may know that the table is over.
    closing: Option<String>,
    ending: &'static str,
}

impl Keyed {
    pub(super) fn read(file: &str, text: &str) -> Option<Keyed> {
        let is_row = |row: &Template| row.numbers().next().is_some() && (2..=4).contains(&row.words().count());
        let title_lines = text.lines().take_while(|line| !is_row(&Template::new(line, false)));
        let title = title_lines.map(|line| format!("{line}\n")).collect();
        let row = text.lines().map(|line| Template::new(line, false)).find(is_row)?;
        let has_sign = |place: &usize| place.checked_sub(1).is_some_and(|gap| row.word(gap).contains('='));
        let numbers = || row.numbers().filter(|(place, _)| !has_sign(place));
        let (address, _) = numbers().max_by_key(|(_, digits)| u32::from_str_radix(digits, 16).ok())?;
        let others: Vec<usize> = row.words().map(|(place, _)| place).filter(|place| *place != address).collect();
        let is_index =
            |place: &usize| others.len() > 1 && !has_sign(place) && matches!(row.word(*place).parse(), Ok(0..=1_u8));
        let index = row.words().next().map(|(place, _)| place).filter(is_index);
        let name = others.iter().copied().find(|place| Some(*place) != index)?;
        let closing = text.trim_end().lines().next_back().filter(|it| !it.contains(char::is_numeric)).map(String::from);
        Some(Keyed { file: file.into(), title, row, name, address, index, closing, ending: ending_of(text) })
    }

    /// The index of its first row, if it has an index.
    pub(super) fn base(&self) -> Option<usize> {
        self.row.word(self.index?).parse().ok()
    }

    pub(super) fn has_literals(&self) -> bool {
        !self.row.word(self.name).starts_with(char::is_alphabetic)
    }

    /// `key` is the column of `table` that names each row.
    pub(super) fn write(&self, table: &Table, key: &str) -> (String, String) {
        let row = |(at, [name, address]): (usize, [String; 2])| {
            let mut row = self.row.clone();
            row.set(self.name, name.trim_matches(['=', '\'']));
            row.set_address(self.address, &address);
            self.index.zip(self.base()).into_iter().for_each(|(place, base)| row.set(place, &(base + at).to_string()));
            row.text()
        };
        let rows = columns(table, [key, "address"]).into_iter().enumerate().map(row);
        let rows: Vec<String> = rows.chain(self.closing.clone()).collect();
        let ending = if rows.is_empty() { "" } else { self.ending };
        (self.file.clone(), format!("{}{}{ending}", self.title, rows.join("\n")))
    }
}

pub(super) fn ending_of(text: &str) -> &'static str {
    if text.ends_with('\n') { "\n" } else { "" }
}

/// Some columns of each row of a table, as text.
pub(super) fn columns<const N: usize>(table: &Table, names: [&str; N]) -> Vec<[String; N]> {
    let places = names.map(|name| table.columns.iter().position(|own| *own == name));
    table.rows().map(|row| places.map(|at| at.map_or(String::new(), |at| row[at].to_string()))).collect()
}

/// The files that a program reads with its sample `name`, each with its text. If the source names none,
/// they are the tables that lie beside the sample.
pub(super) fn companions<'a>(name: &str, bench: &Bench<'a>) -> Vec<(&'a str, String)> {
    let mut files = bench.files_read();
    if !files.contains(&name) {
        let folder = |path: &str| path[..path.len() - file_name(path).len()].to_string();
        let beside = bench.folder.files.keys().filter(|file| folder(file) == folder(name) && !bench.writes(file));
        let called = |word| beside.clone().find(|file| file_name(file).to_lowercase().contains(word));
        files.extend(["sym", "lit", "pool"].into_iter().filter_map(called).map(String::as_str));
    }
    files
        .into_iter()
        .filter(|file| *file != name)
        .filter_map(|file| Some((file, bench.folder.text_of(file)?)))
        .collect()
}
