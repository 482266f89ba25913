//! A note at the end of a row: `BUF 104 ; four words`.

use toolchain_source::Span;

use crate::Reader;

/// Only so many places in a row are tried as the start of a note.
const MOST_PLACES: usize = 16;

/// The rest of a row from one of its words on.
pub(crate) struct Note<'a> {
    row: &'a str,
    start: usize,
}

impl<'a> Note<'a> {
    pub(crate) fn before(&self) -> &'a str {
        &self.row[..self.start]
    }

    fn text(&self) -> &'a str {
        &self.row[self.start..]
    }

    /// Whether a separator or a comment sign sets it apart, and not just one blank.
    fn is_set_apart(&self) -> bool {
        let before = self.before().trim_end_matches(['"', '\'']);
        before.ends_with("  ") || before.trim_end_matches(' ').ends_with(['\t', '|', '│', ',']) || self.has_sign()
    }

    fn has_sign(&self) -> bool {
        [";", "//", "# ", "<-", "-- ", "- ", "("].iter().any(|sign| self.text().starts_with(sign))
    }

    /// Whether it is written like a sentence, rather than like one more cell.
    pub(crate) fn is_wordy(&self) -> bool {
        let words = self.text().split(|character: char| !character.is_alphanumeric());
        let count = words.filter(|word| word.len() > 1 && word.chars().all(char::is_alphabetic)).count();
        count > 1
            || count == 1
                && self.text().contains(char::is_lowercase)
                && !self.text().contains(|it: char| it.is_ascii_digit())
    }

    fn is_plausible(&self) -> bool {
        let text = self.text();
        let words: Vec<&str> = text.split([' ', '\t', ',', '|', '"']).filter(|word| !word.is_empty()).take(8).collect();
        // `BUF 104` is a second row on the line, and `(S,1)` is one operand too many.
        let is_rows = words.len().is_multiple_of(2)
            && words.chunks(2).all(|pair| pair[1].parse::<i64>().is_ok() && !pair[0].contains(char::is_lowercase));
        let starts_with_count = words.first().is_some_and(|first| first.starts_with(|it: char| it.is_ascii_digit()))
            && text.split(['\t', ',', '|']).next().is_some_and(|cell| {
                cell.contains(' ') && cell.contains(char::is_lowercase) && !cell.trim_end().contains("  ")
            });
        match text.chars().next() {
            Some('(' | '-') => self.has_sign() && self.is_wordy(),
            _ if self.has_sign() => text.contains(char::is_alphabetic),
            Some(first) if first.is_alphabetic() => !is_rows && (self.is_set_apart() || self.is_wordy()),
            _ => self.is_set_apart() && starts_with_count,
        }
    }
}

/// The places where a note may start, the likeliest first.
fn notes_in(row: &str) -> Vec<Note<'_>> {
    let is_start = |at: &usize| row[..*at].ends_with([' ', '\t', ',', '|', '│', '"']) || row[*at..].starts_with(';');
    let starts = row.char_indices().filter(|(_, first)| !first.is_whitespace()).map(|(at, _)| at).filter(is_start);
    let notes =
        starts.take(4 * MOST_PLACES).map(|start| Note { row, start }).filter(Note::is_plausible).take(MOST_PLACES);
    let (mut apart, others): (Vec<_>, Vec<_>) = notes.partition(Note::is_set_apart);
    // Cells are given up from the right, so that none that can be read is taken for a note.
    apart.reverse();
    apart.into_iter().chain(others).collect()
}

/// Whether `parse` takes the row whole, or without a note that is set apart from it.
pub(crate) fn is_plain_row<T>(row: &str, parse: impl Fn(&str) -> Option<T>) -> bool {
    parse(row).is_some() || notes_in(row).iter().any(|note| note.is_set_apart() && parse(note.before()).is_some())
}

impl Reader<'_> {
    /// What `parse` makes of a row, if need be without a note at its end. It is also given that note.
    pub(crate) fn read_row<T>(
        &mut self,
        (row, line): &(String, Span),
        help: &str,
        mut parse: impl FnMut(&str, Option<&Note>) -> Result<T, String>,
    ) -> Option<T> {
        let problem = match parse(row, None) {
            Ok(parsed) => return Some(parsed),
            Err(problem) => problem,
        };
        let parsed = notes_in(row).iter().find_map(|note| parse(note.before(), Some(note)).ok());
        match parsed {
            Some(_) => self.assume("the words at the end of a row are a note".to_string()),
            None => self.unreadable(*line, problem, help),
        }
        parsed
    }
}

/// The message for a row about which nothing more exact can be said.
pub(crate) fn or_unreadable<T>(parsed: Option<T>) -> Result<T, String> {
    parsed.ok_or_else(|| "this row cannot be read".to_string())
}
