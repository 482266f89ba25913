//! Items that a release exported and that nothing here uses. They stay so that its users' code still builds.

#![allow(deprecated)]

use std::borrow::Cow;

use toolchain_machine::compare::{ABSENT, Cause, Finding, Findings, quoted};
use toolchain_sheets::{Line, Sheet, Word, words_in};
use toolchain_source::{Code, Diagnostic, Diagnostics, FileId, Files, Place, Span};

/// A line of a table, cut into words.
#[derive(Clone)]
#[non_exhaustive]
pub struct WrittenRow<'a> {
    pub line: Span,
    pub text: &'a str,
    /// Each with its position in the line.
    pub words: Vec<(usize, &'a str)>,
}

pub fn is_heading_word(word: &str) -> bool {
    let names = ["symbol", "label", "name", "literal", "address", "value", "length", "line", "table", "code"];
    names.iter().any(|name| name.eq_ignore_ascii_case(word))
}

pub fn is_filler(word: &str) -> bool {
    words_in(word).iter().all(Word::is_filler)
}

pub fn words(text: &str) -> Vec<(usize, &str)> {
    words_in(text).iter().map(|word| (word.range().start, &text[word.range()])).collect()
}

impl<'a> WrittenRow<'a> {
    pub fn cells(&self) -> impl Iterator<Item = &'a str> + Clone {
        self.words.iter().map(|(_, word)| *word).filter(|word| !is_filler(word))
    }

    pub fn is_heading(&self) -> bool {
        Line::new(self.text, self.line).is_prose() && self.cells().any(is_heading_word)
    }

    pub fn unreadable(&self, what: &str) -> Diagnostic {
        let message = format!("this row cannot be read: it should have {what}");
        Diagnostic::new(Code::UnreadableTable, Place::whole_line(self.line), message)
    }
}

pub fn lines(files: &Files, file: FileId) -> Vec<(Cow<'_, str>, Span)> {
    let sheet = Sheet::read(files, file).ok();
    let items = sheet.iter().flat_map(Sheet::lines).flat_map(|line| line.items(usize::from(line.text().contains('{'))));
    items.map(|line| (line.text().to_string().into(), line.span())).collect()
}

pub fn rows<'a>(
    lines: &'a [(Cow<str>, Span)],
    _is_operation: fn(&str) -> bool,
) -> impl Iterator<Item = WrittenRow<'a>> {
    let rows = lines.iter().map(|(text, line)| WrittenRow { line: *line, text, words: words(text) });
    rows.filter(|row| row.cells().next().is_some() && !row.text.trim_start().starts_with('.'))
}

pub fn past_the_limit(files: &Files, file: FileId) -> Option<Diagnostic> {
    Sheet::read(files, file).err().map(|error| *error)
}

#[derive(Clone, Copy)]
pub struct Column {
    name: &'static str,
    /// Whether a table is incomplete without it.
    is_required: bool,
}

impl Column {
    pub const fn required(name: &'static str) -> Column {
        Column { name, is_required: true }
    }

    pub const fn optional(name: &'static str) -> Column {
        Column { name, is_required: false }
    }

    pub const fn repetitive(self) -> Column {
        self
    }
}

/// What a cell should hold.
pub trait Expected: Clone {
    /// If not, anything will do.
    fn is_checked(&self) -> bool;

    fn accepts(&self, cell: &str) -> bool;

    /// How likely it is that `cell` was meant for this. Anything above 0 is possible, and from 50 on it is all but sure.
    fn likeness(&self, cell: &str) -> usize;

    fn text(&self) -> String;
}

/// A student's row beside the right one.
pub struct Pair<'a, Right> {
    /// What the row is about, such as "`LOOP`".
    pub subject: String,
    pub line: Span,
    pub cells: Vec<&'a str>,
    pub right: Vec<Right>,
    pub source: Option<Span>,
    /// What the caller knows the right row by.
    pub index: usize,
}

/// Adds a finding for each column of a pair that none of its cells is right for.
pub fn compare_cells<Right: Expected>(
    columns: &[Column],
    pairs: &[Pair<Right>],
    header: &str,
    findings: &mut Findings,
    explain: impl Fn(&Pair<Right>, usize, &str) -> (Option<Cause>, String),
) {
    for pair in pairs {
        let mut left = pair.cells.clone();
        let is_unmatched = |at: &usize| {
            let right = &pair.right[*at];
            right.is_checked() && left.iter().position(|cell| right.accepts(cell)).map(|at| left.remove(at)).is_none()
        };
        for at in (0..columns.len().min(pair.right.len())).filter(is_unmatched).collect::<Vec<_>>() {
            let (column, right) = (columns[at], &pair.right[at]);
            let meant =
                (0..left.len()).filter(|at| right.likeness(left[*at]) > 0).max_by_key(|at| right.likeness(left[*at]));
            let cell = meant.map(|at| left.remove(at));
            if cell.is_some() || column.is_required || header.contains(column.name) {
                let (cause, reason) = explain(pair, at, cell.unwrap_or(""));
                let (subject, mine) =
                    (format!("the {} of {}", column.name, pair.subject), cell.unwrap_or("(blank)").into());
                let (row, right, source) = (Some(pair.line), right.text(), pair.source);
                findings.add(cause, || Finding { subject, row, mine, right, source, reason });
            }
        }
    }
}

/// A row of the right table.
pub struct Entry<'a, Right> {
    pub name: &'a str,
    pub right: Vec<Right>,
    pub source: Option<Span>,
    /// Courses differ on whether the table has it.
    pub is_optional: bool,
    /// A section's name may also stand beside a symbol, which is then the name of the row.
    pub is_section: bool,
}

pub struct Keyed<'a, Right> {
    /// What a row is about, and which of those the table has.
    pub noun: &'static str,
    pub rule: &'static str,
    pub columns: &'static [Column],
    pub entries: Vec<Entry<'a, Right>>,
    /// The name of a row that has none.
    pub unnamed: Option<&'static str>,
}

impl<Right: Expected> Keyed<'_, Right> {
    pub fn compare(
        &self,
        written: &[WrittenRow],
        _diagnostics: &mut Diagnostics,
        explain: impl Fn(&Pair<Right>, usize, &str) -> (Option<Cause>, String),
    ) -> Findings {
        let rows: Vec<&WrittenRow> = written.iter().filter(|row| !row.is_heading()).collect();
        let (mut findings, mut pairs) = (Findings::new(rows.len()), Vec::new());
        let mut open: Vec<(usize, &Entry<Right>)> = self.entries.iter().enumerate().collect();
        let mut differ = |row, mine: String, right: &str, source| {
            let (subject, right, reason) = (format!("a {}", self.noun), right.to_string(), self.rule.to_string());
            findings.add(None, || Finding { subject, row, mine, right, source, reason });
        };
        for row in rows {
            let names = |cell: &str, entry: &Entry<Right>| {
                cell.trim_matches('=').eq_ignore_ascii_case(entry.name.trim_matches('='))
            };
            let named = (0..open.len()).filter(|at| row.cells().any(|cell| names(cell, open[*at].1)));
            let unnamed = || open.iter().position(|(_, entry)| Some(entry.name) == self.unnamed);
            match named.min_by_key(|at| open[*at].1.is_section).or_else(unnamed).map(|at| open.remove(at)) {
                Some((index, entry)) => {
                    let cells = row.cells().filter(|cell| !names(cell, entry)).collect();
                    let (subject, right) = (format!("`{}`", entry.name), entry.right.clone());
                    pairs.push(Pair { subject, line: row.line, cells, right, source: entry.source, index });
                }
                None => differ(Some(row.line), quoted(row.text), ABSENT, None),
            }
        }
        open.iter()
            .filter(|(_, it)| !it.is_optional)
            .for_each(|(_, it)| differ(None, ABSENT.into(), it.name, it.source));
        compare_cells(self.columns, &pairs, "", &mut findings, explain);
        findings
    }
}
