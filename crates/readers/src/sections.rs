//! Finding one table in a file that may hold several, with titles, headers and rules.

use toolchain_source::{Code, Diagnostic, FileId, MAX_LINE_BYTES, Place, Span};

use crate::cells::with_dash_for_no_code;
use crate::collections::{split_collection, split_statements};
use crate::columns::words_of;
use crate::sheet::{Header, cells_between, uses_semicolons, without_zero_fractions};
use crate::titles::{LineKind, classify};
use crate::{Reader, Role, column_order};

/// More rows than this in a student's table are refused, which bounds the memory and time.
const MAX_ROWS: usize = 2_000_000;
/// A header is looked for among this many lines, so that a name and a date may stand above it.
const MOST_LINES_ABOVE_HEADER: usize = 12;

/// What a table's rows are made of, which decides what else may stand among them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shape {
    /// A name and some numbers, as in SYMTAB.
    Named,
    /// Codes, as in the IC.
    Coded,
    Statements,
    /// Names or values, perhaps under a new title for each macro.
    Lists,
}

/// The rows of a table, and the roles of its columns if it has a header.
pub(crate) struct Section {
    pub(crate) rows: Vec<(String, Span)>,
    pub(crate) header: Vec<Role>,
}

fn has_number_like(text: &str) -> bool {
    words_of(text).iter().any(|word| word.starts_with(|first: char| first.is_ascii_digit()))
}

/// Whether a line has more words than numbers. One that has not may be a mistyped row.
fn is_prose(text: &str) -> bool {
    let words = words_of(text);
    let count = words.iter().filter(|word| word.len() > 1 && word.chars().all(char::is_alphabetic)).count();
    count >= 2 && 2 * count > words.len()
}

impl<'a> Reader<'a> {
    /// The rows of the table with one of the keys `titles`. `is_row` tells a row from a heading or a closing remark.
    pub(crate) fn section(
        &mut self,
        file: FileId,
        titles: &[&str],
        shape: Shape,
        is_row: impl Fn(&str) -> bool,
    ) -> Section {
        let mut rows = self.lines_under_title(file, titles, shape);
        match shape {
            Shape::Lists => column_order::restore(&mut rows, &column_order::OF_LISTS, MOST_LINES_ABOVE_HEADER),
            Shape::Coded => column_order::restore(&mut rows, &column_order::OF_CODES, MOST_LINES_ABOVE_HEADER),
            Shape::Named | Shape::Statements => {}
        }
        let mut header = self.take_header(&mut rows, shape);
        if let Some(header) = &mut header {
            let roles = header.roles();
            let is_complete =
                roles.contains(&Role::Name) && (roles.contains(&Role::Address) || roles.contains(&Role::Mdtp));
            let unwanted: &[Role] = match shape {
                Shape::Named if is_complete => &[Role::Notes, Role::Other, Role::Unknown],
                _ => &[Role::Notes],
            };
            let mut unchecked = if shape == Shape::Named { header.unchecked_names() } else { Vec::new() };
            unchecked.extend(header.drop_columns(unwanted, rows.iter_mut().map(|(text, _)| text)));
            for name in unchecked {
                self.assume(format!("the column `{name}` need not be checked"));
            }
        }
        if matches!(shape, Shape::Named | Shape::Coded) {
            // A long table may have its header again on each page.
            let own = header.as_ref().map(Header::roles);
            rows.retain(|(text, _)| own.is_none() || is_row(text) || Header::read(text).map(|it| it.roles()) != own);
            self.drop_outer_remarks(&mut rows, is_row);
        }
        let mut header = header.map(|header| header.roles()).unwrap_or_default();
        header.retain(|role| *role != Role::Notes);
        Section { rows, header }
    }

    /// Each line of a file with its kind. A list that was printed on one line gives a line for each item.
    fn classified_lines(
        &self,
        file: FileId,
        shape: Shape,
    ) -> impl Iterator<Item = (LineKind, String, Span)> + Clone + use<'a> {
        let has_semicolons = uses_semicolons(self.files.lines(file).map(|(text, _)| text));
        self.files.lines(file).flat_map(move |(text, line)| {
            if text.len() > MAX_LINE_BYTES {
                return vec![(LineKind::Other, text.to_string(), line)];
            }
            let text = if has_semicolons { cells_between(text, ';').join("\t") } else { text.to_string() };
            let text = if shape == Shape::Statements { text } else { without_zero_fractions(&text) };
            let text = if shape == Shape::Coded { with_dash_for_no_code(&text) } else { text };
            let statements = if shape == Shape::Statements { split_statements(&text) } else { None };
            let is_list_of_rows = shape == Shape::Named || statements.is_some();
            let (first, rows) = match statements
                .or_else(|| split_collection(&text))
                .map(|(title, rows)| (classify(title), title, rows))
            {
                Some((kind @ LineKind::Title(_), title, rows)) => ((kind, title), rows),
                Some((LineKind::Decoration, title, rows)) if is_list_of_rows => ((LineKind::Decoration, title), rows),
                _ => ((classify(&text), text.as_str()), Vec::new()),
            };
            let rows = rows.into_iter().map(|row| (classify(row), row));
            [first].into_iter().chain(rows).map(|(kind, text)| (kind, text.to_string(), line)).collect()
        })
    }

    /// The lines under the first of `titles` that the file has. Without one, they are those above any title.
    fn lines_under_title(&mut self, file: FileId, titles: &[&str], shape: Shape) -> Vec<(String, Span)> {
        let lines = self.classified_lines(file, shape);
        let table_of_header = |text: &str| {
            (shape == Shape::Named && !has_number_like(text)).then(|| Header::read(text)?.table()).flatten()
        };
        // The first place of each table is noted, so that the file is searched once.
        let mut starts: Vec<(&str, bool, usize)> = Vec::new();
        for (at, (kind, text, _)) in lines.clone().enumerate() {
            let found = if let LineKind::Title(key) = kind {
                Some((key, true))
            } else {
                table_of_header(&text).map(|key| (key, false))
            };
            starts.extend(
                found
                    .filter(|found| starts.iter().all(|(key, is_title, _)| (*key, *is_title) != *found))
                    .map(|(key, is_title)| (key, is_title, at)),
            );
        }
        let start_of = |wants_title: bool| {
            titles
                .iter()
                .find_map(|own| starts.iter().find(|(key, is_title, _)| key == own && *is_title == wants_title))
        };
        // What stands above the first header is looked at later, so that the verdict can say what was left out.
        let later_header = start_of(false).filter(|(_, _, at)| *at > MOST_LINES_ABOVE_HEADER || starts[0].2 < *at);
        let (own, _, start) = start_of(true).or(later_header).copied().unwrap_or(("", false, 0));

        let mut rows: Vec<(String, Span)> = Vec::new();
        for (kind, text, line) in lines.skip(start) {
            match kind {
                LineKind::Decoration => {}
                LineKind::Title(key) if key == own && shape == Shape::Lists => rows.push((text, line)),
                LineKind::Title(key) if key == own && rows.is_empty() => {}
                LineKind::Title(_) => break,
                LineKind::Other if text.len() > MAX_LINE_BYTES || rows.len() == MAX_ROWS => {
                    let message = "this table is past the limit of 2,000,000 rows, or this line past that of 64 KiB";
                    self.diagnostics.push(Diagnostic::new(Code::PastLimit, Place::whole_line(line), message));
                    break;
                }
                LineKind::Other
                    if rows.len() > 1 && table_of_header(&text).is_some_and(|key| !titles.contains(&key)) =>
                {
                    break;
                }
                LineKind::Other => rows.push((text, line)),
            }
        }
        rows
    }

    /// Takes the header off the rows, with all that stands above it.
    fn take_header(&mut self, rows: &mut Vec<(String, Span)>, shape: Shape) -> Option<Header> {
        let is_header_at = |at: usize, header: &Header| {
            let roles = header.roles();
            match shape {
                // A statement such as `SIZE WORD COUNT` has only words that may head a column.
                Shape::Statements if at > 0 || roles.contains(&Role::Unknown) => {
                    roles.first() == Some(&Role::Index) && roles.len() > 1 && !roles.contains(&Role::Address)
                }
                Shape::Lists => roles.contains(&Role::Notes) && roles.len() > 1,
                _ => roles.len() > 1 || rows[..at].iter().all(|(text, _)| !has_number_like(text)),
            }
        };
        let headers = rows
            .iter()
            .take(MOST_LINES_ABOVE_HEADER + 1)
            .enumerate()
            .filter_map(|(at, (text, _))| Some((at, Header::read(text)?)));
        let mut headers = headers.filter(|(at, header)| is_header_at(*at, header)).peekable();
        let (mut at, mut header) = headers.next()?;
        // Of two such lines together, the upper one is a title.
        while let Some(lower) = headers.next_if(|(next, _)| *next == at + 1 && shape != Shape::Statements) {
            (at, header) = lower;
        }
        let above: Vec<_> = rows.drain(..=at).take(at).collect();
        self.assume_no_rows(&above);
        Some(header)
    }

    /// Drops the headings above the first row and the remarks below the last.
    fn drop_outer_remarks(&mut self, rows: &mut Vec<(String, Span)>, is_row: impl Fn(&str) -> bool) {
        // Where most rows have a note, prose is no sign of a heading.
        let numbered = || rows.iter().filter(|(text, _)| has_number_like(text)).take(100);
        let is_prose_rare = 2 * numbered().filter(|(text, _)| is_row(text)).count() >= numbered().count();
        let is_remark = |text: &str| !is_row(text) && is_prose(text) && (is_prose_rare || !has_number_like(text));
        let first =
            rows.iter().take_while(|(text, _)| is_remark(text) || !is_row(text) && !has_number_like(text)).count();
        let above: Vec<_> = rows.drain(..first).collect();
        let below = rows.split_off(rows.len() - rows.iter().rev().take_while(|(text, _)| is_remark(text)).count());
        self.assume_no_rows(&above);
        self.assume_no_rows(&below);
    }

    /// Lines without a number could not have been rows, so they need no mention.
    fn assume_no_rows(&mut self, lines: &[(String, Span)]) {
        let mut numbers =
            lines.iter().filter(|(text, _)| has_number_like(text)).map(|(_, line)| self.files.line_number(*line));
        let clause = match (numbers.next(), numbers.next_back()) {
            (Some(first), Some(last)) if first != last => format!("lines {first} to {last} are not part of the table"),
            (Some(only), _) => format!("line {only} is not part of the table"),
            (None, _) => return,
        };
        self.assume(clause);
    }

    /// The rows of an MDT or the lines of a program, under one of the keys `titles`.
    pub fn statement_rows(&mut self, file: FileId, titles: &[&str]) -> Vec<(String, Span)> {
        self.section(file, titles, Shape::Statements, |_| true).rows
    }

    /// The lines of a table such as PNTAB, with its titles and headers, which may name a macro.
    pub fn list_rows(&mut self, file: FileId, titles: &[&str]) -> Vec<(String, Span)> {
        self.section(file, titles, Shape::Lists, |_| true).rows
    }
}
