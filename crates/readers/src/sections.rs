//! Finding one table in a file that may hold several, with titles, headers and rules.

use toolchain_lexer::without_comment;
use toolchain_source::{Code, Diagnostic, Diagnostics, FileId, Files, Place, Span};

use crate::collections::split_collection;
use crate::columns::{Role, header_roles, words_of};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    Symtab,
    Littab,
    Pooltab,
    Ic,
    Code,
    Mnt,
    Mdt,
    Expanded,
}

/// The words of a title that say nothing about which table it is.
const FILLERS: [&str; 24] = [
    "the",
    "of",
    "contents",
    "content",
    "pass",
    "output",
    "generated",
    "is",
    "variant",
    "final",
    "table",
    "after",
    "for",
    "1",
    "2",
    "i",
    "ii",
    "one",
    "two",
    "assembler",
    "processor",
    "my",
    "program",
    "source",
];

/// What is left of each title without the fillers. A title of another table ends a section too.
const TITLES: [(&str, Option<Kind>); 10] = [
    ("symtab symtable symboltable symbol* symbols* sym* st*", Some(Kind::Symtab)),
    ("littab littable literaltable literal* literals* lit*", Some(Kind::Littab)),
    ("pooltab pooltable pool* literalpool*", Some(Kind::Pooltab)),
    ("ic ic1 ic2 intermediate intermediatecode", Some(Kind::Ic)),
    ("machinecode targetcode objectcode", Some(Kind::Code)),
    ("mnt namtab macroname*", Some(Kind::Mnt)),
    ("mdt deftab macrodefinition*", Some(Kind::Mdt)),
    ("expanded expandedcode expansion macroexpansion", Some(Kind::Expanded)),
    ("optab tii listing xref pass1 pntab evntab ssntab kpdtab kpdt sstab pdt sst empty", None),
    ("aptab evtab apt evt argtab ala argumentlistarray parametername* keywordparameterdefault*", None),
];

#[derive(Clone, Copy)]
enum LineKind {
    /// Blank, a rule, a comment or a heading that names no table.
    Decoration,
    Title(Option<Kind>),
    Other,
}

fn classify(text: &str) -> LineKind {
    let trimmed = text.trim();
    if without_comment(trimmed).is_empty() || !text.contains(char::is_alphanumeric) {
        return LineKind::Decoration;
    }
    let head = text.split(['(', ':']).next().unwrap_or_default();
    let words = words_of(head);
    let key: String = words.iter().filter(|word| !FILLERS.contains(&word.as_str())).map(String::as_str).collect();
    // A name with a star is a title only with the word "table": alone it may head a column.
    let says_table = words.iter().any(|word| word == "table");
    let is_it = |name: &str| name == key || says_table && name.strip_suffix('*') == Some(&key);
    let starts_with_word = words.first().is_some_and(|first| first.starts_with(char::is_alphabetic) && first != "is");
    // `IC 1` may be a row for a symbol named IC, and `ST: 205` one for ST.
    let has_number = words_of(text).iter().any(|word| word.parse::<i64>().is_ok());
    let may_be_title =
        starts_with_word && (!has_number || words.iter().any(|word| word == "pass" || word == "variant"));
    match TITLES.iter().find(|(names, _)| names.split(' ').any(is_it)) {
        Some((_, kind)) if may_be_title => LineKind::Title(*kind),
        _ if key == "code" && text.to_lowercase().contains("(machine code)") => LineKind::Title(Some(Kind::Code)),
        _ if is_remark(&words) => LineKind::Decoration,
        _ if may_be_title && key.is_empty() && words.len() > 1 => LineKind::Decoration,
        _ if trimmed.starts_with("=== ") && trimmed.ends_with("====") || trimmed.starts_with("# ") && !has_number => {
            LineKind::Decoration
        }
        _ => LineKind::Other,
    }
}

/// A heading with a number, a count under the table, or an editor's last word on the run.
fn is_remark(words: &[String]) -> bool {
    let word = |index: usize| words.get(index).map_or("", String::as_str);
    match word(0) {
        "assignment" | "experiment" | "practical" => true,
        "total" | "number" | "no" => ["of", "number", "no", "symbols", "literals", "entries"].contains(&word(1)),
        "process" => ["finished", "exited", "returned"].contains(&word(1)),
        _ => false,
    }
}

/// Such a line may be a mistyped first row, so it is not passed over as a heading.
fn has_number_like(text: &str) -> bool {
    words_of(text).iter().any(|word| word.starts_with(|first: char| first.is_ascii_digit()))
}

/// The rows of a table, and the roles of its columns if it has a header.
pub(crate) struct Section<'a> {
    pub(crate) rows: Vec<(&'a str, Span)>,
    pub(crate) header: Vec<Role>,
}

/// Reads tables from files, and gathers what it has to say about them.
pub struct Reader<'a> {
    pub(crate) files: &'a Files,
    pub diagnostics: Diagnostics,
}

impl<'a> Reader<'a> {
    /// More rows than this in a student's table are refused, which bounds the memory and time.
    const MAX_ROWS: usize = 2_000_000;

    pub fn new(files: &'a Files) -> Reader<'a> {
        Reader { files, diagnostics: Diagnostics::default() }
    }

    pub(crate) fn unreadable(&mut self, line: Span, message: impl AsRef<str>, help: &str) {
        // In a table a `;` separates cells, so what follows it is underlined too.
        let row = self.files.text(line).trim_end();
        let place = Place::Line(line.into(), row.len() - row.trim_start().len()..row.len());
        self.diagnostics.push(Diagnostic::new(Code::UnreadableTable, place, message).help(help));
    }

    pub(crate) fn ambiguous(&mut self, line: Span, message: impl AsRef<str>, help: &str) {
        self.diagnostics.push(Diagnostic::new(Code::AmbiguousTable, Place::whole_line(line), message).help(help));
    }

    /// The lines under the first title of this kind; without one, those above any title.
    /// `is_row` tells the first row from the headings above it.
    pub(crate) fn section(&mut self, file: FileId, kind: Kind, is_row: impl Fn(&str) -> bool) -> Section<'a> {
        let has_collections = matches!(kind, Kind::Symtab | Kind::Littab | Kind::Pooltab | Kind::Mnt);
        let parts = move |(text, line): (&'a str, Span)| {
            let collection = split_collection(text).filter(|_| text.len() <= toolchain_source::MAX_LINE_BYTES);
            let titled = collection.map(|(title, rows)| (classify(title), rows));
            let (first, rows) = match titled {
                Some((class @ LineKind::Title(_), rows)) => (class, rows),
                Some((LineKind::Decoration, rows)) if has_collections => (LineKind::Decoration, rows),
                _ => (classify(text), Vec::new()),
            };
            [(first, text, line)].into_iter().chain(rows.into_iter().map(move |row| (classify(row), row, line)))
        };
        let lines = self.files.lines(file).flat_map(parts);
        let title =
            lines.clone().position(|(class, ..)| matches!(class, LineKind::Title(found) if found == Some(kind)));
        let mut section = Section { rows: Vec::new(), header: Vec::new() };
        for (class, text, line) in lines.skip(title.map_or(0, |title| title + 1)) {
            match class {
                LineKind::Decoration => {}
                LineKind::Title(found) if found == Some(kind) && section.rows.is_empty() => {}
                LineKind::Title(_) => break,
                LineKind::Other
                    if text.len() > toolchain_source::MAX_LINE_BYTES || section.rows.len() == Self::MAX_ROWS =>
                {
                    let message = "this table is past the limit of 2,000,000 rows, or this line past that of 64 KiB";
                    self.diagnostics.push(Diagnostic::new(Code::PastLimit, Place::whole_line(line), message));
                    break;
                }
                LineKind::Other if section.rows.is_empty() => match header_roles(text) {
                    Some(roles) => section.header = roles,
                    None if is_row(text) || has_number_like(text) => section.rows.push((text, line)),
                    None => {}
                },
                LineKind::Other => section.rows.push((text, line)),
            }
        }
        section
    }

    /// The rows of an MDT or the lines of an expanded program, as text.
    pub fn statements(&mut self, file: FileId, kind: Kind) -> Vec<(&'a str, Span)> {
        self.section(file, kind, |_| true).rows
    }
}
