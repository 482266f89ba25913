//! Cutting a file into rows, and a row into words.

use std::borrow::Cow;

use toolchain_source::{Code, Diagnostic, FileId, Files, Place, Span};

use crate::hexadecimal;

/// Each row is held as words, so this bounds the memory.
const MOST_LINES: usize = 2_000_000;

/// A line of a table, cut into words.
#[derive(Clone)]
#[non_exhaustive]
pub struct WrittenRow<'a> {
    pub line: Span,
    pub text: &'a str,
    /// Each with its position in the line.
    pub words: Vec<(usize, &'a str)>,
}

const HEADINGS: [&str; 25] = [
    "symbol",
    "symtab",
    "label",
    "name",
    "literal",
    "littab",
    "address",
    "addr",
    "value",
    "loc",
    "location",
    "locctr",
    "length",
    "block",
    "section",
    "line",
    "opcode",
    "operand",
    "table",
    "intermediate",
    "listing",
    "estab",
    "register",
    "explicit",
    "code",
];

pub fn is_heading_word(word: &str) -> bool {
    HEADINGS.iter().any(|heading| heading.eq_ignore_ascii_case(word))
}

fn is_separator(character: char) -> bool {
    character.is_whitespace() || ",;:|()[]{}>\"".contains(character) || ('\u{2500}'..='\u{257f}').contains(&character)
}

/// Whether a word only shows that its cell is empty, or is part of a ruled line.
pub fn is_filler(word: &str) -> bool {
    word.chars().all(|character| "-_*=+#`".contains(character))
        || ["null", "none", "nil"].iter().any(|it| it.eq_ignore_ascii_case(word))
}

/// The length of the `(NAME)` that `rest` starts with, if `word` is the type of an address constant.
fn address_in_brackets(word: &str, rest: &str) -> Option<usize> {
    const LONGEST: usize = 200;
    let letters = word.trim_matches(|it: char| it == '=' || it.is_ascii_digit());
    (["A", "AL"].iter().any(|own| own.eq_ignore_ascii_case(letters)) && rest.starts_with('(')).then_some(())?;
    let mut depth = 0;
    let closes = |byte: u8| {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        depth == 0
    };
    rest.bytes().take(LONGEST).position(closes).map(|last| last + 1)
}

/// A blank or a comma inside `C'…'` belongs to its word, and so do the brackets of `A(…)`.
pub fn words(text: &str) -> Vec<(usize, &str)> {
    let (mut words, mut at) = (Vec::new(), 0);
    while let Some(start) = text[at..].find(|it| !is_separator(it)).map(|skipped| at + skipped) {
        // CSV has a quote in front of a cell that would pass for a formula.
        let start = start + usize::from(["'=", "'+", "'@"].iter().any(|guarded| text[start..].starts_with(guarded)));
        let plain = text[start..].find(is_separator).map_or(text.len(), |length| start + length);
        let opening = text[start..plain].find('\'').filter(|quote| *quote > 0).map(|quote| start + quote + 1);
        at = opening
            .and_then(|after| Some(after + text[after..].find('\'')? + 1))
            .map_or(plain, |closed| closed.max(plain));
        at += address_in_brackets(&text[start..at], &text[at..]).unwrap_or(0);
        let word = &text[start..at];
        // Python prints a name in quotes.
        words.push((start, if word.starts_with('\'') { word.trim_matches('\'') } else { word }));
    }
    words
}

impl<'a> WrittenRow<'a> {
    /// The words that say something.
    pub fn cells(&self) -> impl Iterator<Item = &'a str> + Clone {
        self.words.iter().map(|(_, word)| *word).filter(|word| !is_filler(word))
    }

    /// Whether it is a title, the names of the columns, or a sentence such as `Program length: 107A`.
    pub fn is_heading(&self) -> bool {
        let text = self.text.to_ascii_lowercase();
        let has_number =
            self.cells().any(|word| word.len() > 1 && word.starts_with(|first: char| first.is_ascii_digit()));
        self.cells().any(is_heading_word) && !has_number
            || text.contains("program") && (text.contains("length") || text.contains("size"))
    }

    pub fn unreadable(&self, what: &str) -> Diagnostic {
        Diagnostic::new(
            Code::UnreadableTable,
            Place::whole_line(self.line),
            format!("this row cannot be read: it should have {what}"),
        )
    }
}

/// The entries of a map or a list of rows that Python or Java has printed on one line.
fn entries_of_collection(line: &str) -> Option<Vec<&str>> {
    const LONGEST: usize = 1 << 16;
    let inside =
        line[line.find(['{', '['])? + 1..].trim_end().strip_suffix(['}', ']']).filter(|it| it.len() < LONGEST)?;
    let (mut depth, mut is_quoted) = (0, false);
    let ends_entry = |character: char| {
        is_quoted ^= character == '"';
        depth +=
            if is_quoted { 0 } else { i32::from("([{".contains(character)) - i32::from(")]}".contains(character)) };
        character == ',' && depth == 0 && !is_quoted
    };
    let entries: Vec<&str> = inside.split(ends_entry).collect();
    // The items of `['LOOP', 12, 'R']` are cells, and so are those of `{'symbol': 'LOOP', 'value': 12}`.
    let is_row = |entry: &&str| words(entry).len() > 1 && entry.contains(|it: char| it.is_ascii_digit());
    (entries.len() > 1 && entries.iter().all(is_row)).then_some(entries)
}

/// A file's lines. Those of a table in Markdown lose the backslashes that it puts before some signs.
/// A collection that is printed on one line gives a line for each entry.
pub fn lines(files: &Files, file: FileId) -> Vec<(Cow<'_, str>, Span)> {
    let unescaped = |text: &str| text.split("\\\\").map(|part| part.replace('\\', "")).collect::<Vec<_>>().join("\\");
    let mut lines = Vec::new();
    for (text, line) in files.lines(file) {
        match entries_of_collection(text).filter(|_| lines.len() < MOST_LINES) {
            Some(entries) => lines.extend(entries.into_iter().map(|entry| (entry.into(), line))),
            None => lines.push((if text.starts_with('|') { unescaped(text).into() } else { text.into() }, line)),
        }
    }
    lines
}

/// The lines that are neither empty, nor ruled, nor comments, nor a title above the table.
pub fn rows<'a>(lines: &'a [(Cow<str>, Span)], is_operation: fn(&str) -> bool) -> impl Iterator<Item = WrittenRow<'a>> {
    let rows = lines.iter().map(|(text, line)| WrittenRow { line: *line, text, words: words(text) });
    let is_comment =
        |row: &WrittenRow| [".", ";", "```", "sep="].iter().any(|sign| row.text.trim_start().starts_with(sign));
    let mut has_begun = false;
    rows.filter(move |row| row.cells().next().is_some() && !is_comment(row)).filter(move |row| {
        let is_data = |word: &str| hexadecimal(word).is_some() || is_operation(word);
        has_begun |= !row.is_heading() && row.cells().any(is_data);
        has_begun || row.is_heading()
    })
}

/// The error for a table that has too many lines to be compared.
pub fn past_the_limit(files: &Files, file: FileId) -> Option<Diagnostic> {
    let (_, line) = files.lines(file).nth(MOST_LINES)?;
    let message = format!("this is past the limit of {MOST_LINES} lines that are compared");
    Some(Diagnostic::new(Code::PastLimit, Place::whole_line(line), message))
}
