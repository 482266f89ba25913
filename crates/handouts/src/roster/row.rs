//! The rows of a class list, and the student that each would be.

use unicode_normalization::UnicodeNormalization;

use super::Student;
use super::header::Column;

/// This line is added to the text. Only a quote that is still open takes it into a cell.
const END_OF_TEXT: &str = "\n\0";

pub(super) struct Row {
    pub(super) line: usize,
    /// They have single blanks.
    pub(super) cells: Vec<String>,
    /// Its quote has made one cell of all the rows after it.
    pub(super) is_unclosed: bool,
}

/// The rows that have anything in them.
pub(super) fn rows(text: &str, separator: u8) -> Vec<Row> {
    let text = format!("{text}{END_OF_TEXT}");
    let mut reader =
        csv::ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes());
    // A Mac may save a letter and its accent apart, so they are joined.
    let cell = |text: &str| text.nfc().collect::<String>().split_whitespace().collect::<Vec<_>>().join(" ");
    let row = |record: csv::StringRecord| {
        // The reader passes over empty lines, and counts them with the row that comes next.
        let (line, start) = record.position().map_or((0, 0), |it| (it.line() as usize, it.byte() as usize));
        let skipped = text.as_bytes()[start..].iter().take_while(|byte| b"\r\n".contains(byte));
        let line = line + skipped.filter(|byte| **byte == b'\n').count();
        Row { line, cells: record.iter().map(cell).collect(), is_unclosed: record.as_slice().ends_with(END_OF_TEXT) }
    };
    let is_filled = |row: &Row| row.cells.iter().any(|cell| !cell.is_empty() && cell != "\0");
    // Excel takes a first line such as `sep=;` for a hint.
    let is_hint = |row: &Row| row.line == 1 && row.cells[0].starts_with("sep=");
    reader.records().flatten().map(row).filter(is_filled).filter(|row| !is_hint(row)).collect()
}

pub(super) fn is_id(word: &str) -> bool {
    word.contains(|it: char| it.is_ascii_digit() || it == '@')
}

/// `Na` may be a name, but is no number.
fn is_missing(column: Column, cell: &str) -> bool {
    let says_so = ["na", "n/a", "nil", "none", "null", "tbd"].iter().any(|word| word.eq_ignore_ascii_case(cell));
    cell.chars().all(|it| it == '-') || column.is_id() && says_so
}

impl Row {
    pub(super) fn text(&self) -> String {
        self.cells.iter().filter(|cell| !cell.is_empty()).cloned().collect::<Vec<_>>().join(", ")
    }

    pub(super) fn student_under(&self, columns: &[Option<Column>]) -> Result<Student, String> {
        let mut cells = self.cells.clone();
        let mut beyond = cells.split_off(columns.len().min(cells.len()));
        beyond.retain(|cell| !cell.is_empty());
        match (columns.last(), cells.last_mut()) {
            _ if beyond.is_empty() => {}
            // The comma of `Patil, Asha` parts no cells, if the name is the last one.
            (Some(Some(Column::FullName)), Some(name)) => *name = format!("{name}, {}", beyond.join(", ")),
            _ => {
                return Err(format!(
                    "line {} has more cells than the header; put a name with a comma in quotes",
                    self.line
                ));
            }
        }
        let filled = columns.iter().zip(&cells).filter_map(|(column, cell)| Some(((*column)?, cell.as_str())));
        let mut filled: Vec<(Column, &str)> = filled.filter(|(column, cell)| !is_missing(*column, cell)).collect();
        filled.sort_by_key(|(column, _)| *column);
        let in_column = |wanted: Column| filled.iter().find(|it| it.0 == wanted).map_or("", |it| it.1).to_string();
        let id = filled.first().filter(|(column, _)| column.is_id());
        let division =
            if id.is_some_and(|it| it.0 == Column::RollNumber) { in_column(Column::Division) } else { String::new() };
        // Beside a surname alone, `Name` is the first name.
        let is_part = |column: Column| {
            column.is_name() && (column != Column::FullName || in_column(Column::FirstName).is_empty())
        };
        let parts: Vec<&str> = filled.iter().filter(|(column, _)| is_part(*column)).map(|(_, cell)| *cell).collect();
        let (id, account) = (id.map_or("", |it| it.1).to_string(), in_column(Column::Account));
        Ok(Student { name: parts.join(" "), id, division, account, line: self.line })
    }

    /// The number in front of the rest, if there is one.
    pub(super) fn serial(&self) -> Option<u32> {
        self.text().split_once(' ')?.0.trim_end_matches(['.', ')', ',']).parse().ok()
    }

    /// Without a header, the longest word that has a digit is the ID. If rows are `counted`, their numbers are not.
    pub(super) fn student_alone(&self, are_counted: bool) -> Student {
        let text = self.text();
        let words = text.split(' ').skip(usize::from(are_counted && self.serial().is_some()));
        let (ids, name): (Vec<&str>, Vec<&str>) = words.partition(|word| is_id(word));
        let id = ids
            .iter()
            .rev()
            .map(|id| id.trim_end_matches(','))
            .max_by_key(|id| (!id.contains('@'), id.chars().count()));
        let (name, id) = (name.join(" ").trim_end_matches(',').into(), id.unwrap_or_default().into());
        Student { name, id, line: self.line, ..Student::default() }
    }
}
