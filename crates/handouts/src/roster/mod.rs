//! A class list, as a spreadsheet or a course platform saves it, or as a plain list of names.

mod header;

use std::collections::HashMap;

use toolchain_source::{abridge, count_of};

use self::header::Column;

const SEPARATORS: [u8; 4] = *b",;\t|";
/// A title and a few remarks may stand above the header.
const MOST_LINES_ABOVE: usize = 30;
/// Grade books put rows with these names among the students.
const NO_STUDENTS: [&str; 6] = ["points possible", "points", "date", "class average", "average", "total"];

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Student {
    pub name: String,
    /// Their number or account, as the list has it. Either this or the name may be empty.
    pub id: String,
    line: usize,
    /// An address for mail is no one else's, even if the student is known by a number.
    account: String,
}

#[derive(Debug)]
#[non_exhaustive]
pub struct Roster {
    pub students: Vec<Student>,
    /// What was taken for granted or left out, each as a clause.
    pub notes: Vec<String>,
}

struct Row {
    line: usize,
    cells: Vec<String>,
}

impl Student {
    /// It depends on nothing else in the list. The hash is FNV-1a, and must stay so in every release.
    pub fn seed(&self, of_the_class: u64) -> u64 {
        let bytes = of_the_class.to_le_bytes().into_iter().chain(self.identity().into_bytes());
        let hash =
            bytes.fold(0xCBF2_9CE4_8422_2325, |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3));
        // Twelve digits are still easy to type, and two students hardly ever share them.
        hash % 1_000_000_000_000
    }

    fn identity(&self) -> String {
        plain(if self.id.is_empty() { &self.name } else { &self.id })
    }

    /// The number and the name, for a message or the name of a file.
    pub fn title(&self) -> String {
        format!("{} {}", self.id, self.name).trim().to_string()
    }
}

/// What stays the same when a list is saved again, for a spreadsheet may write `007` as `7` or `7.0`.
fn plain(text: &str) -> String {
    let text = text.trim_start_matches(['\'', '=']).trim_matches('"').to_lowercase();
    match text.strip_suffix(".0").or(text.strip_suffix(".00")).unwrap_or(&text).parse::<u128>() {
        Ok(number) => number.to_string(),
        Err(_) => text.split([' ', ',']).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" "),
    }
}

impl Roster {
    /// Fails with the reason, as a clause.
    pub fn read(text: &str) -> Result<Roster, String> {
        let readings = SEPARATORS.map(|separator| rows(text, separator));
        let headers = readings.iter().filter_map(|rows| Some((rows, header_in(rows)?)));
        let roster = match headers.rev().max_by_key(|(_, (_, columns))| columns.iter().flatten().count()) {
            Some((rows, (at, columns))) => Roster::under_header(&rows[at], &columns, &rows[at + 1..])?,
            None => {
                let cell_count = |rows: &&Vec<Row>| rows.iter().map(|row| row.cells.len()).sum::<usize>();
                Roster::without_header(readings.iter().rev().max_by_key(cell_count).map_or(&[], Vec::as_slice))?
            }
        };
        roster.check().map(|()| roster)
    }

    fn under_header(header: &Row, columns: &[Option<Column>], rows: &[Row]) -> Result<Roster, String> {
        let (mut students, mut left_out) = (Vec::new(), Vec::new());
        let has_names = columns.iter().flatten().any(|column| column.is_name());
        for row in rows.iter().filter(|row| row.cells != header.cells) {
            let student = row.student(columns)?;
            let is_remark = match student.id.is_empty() {
                true => student.name.is_empty() || NO_STUDENTS.contains(&&*plain(student.name.trim_end_matches(':'))),
                false => student.name.is_empty() && has_names && !is_id(&student.id),
            };
            if is_remark { left_out.push(row.line.to_string()) } else { students.push(student) }
        }
        let known_by = columns
            .iter()
            .zip(&header.cells)
            .filter_map(|(column, name)| Some(((*column)?, name)))
            .min_by_key(|it| it.0);
        let known_by = known_by.map(|(column, name)| match column.is_name() {
            true => "students are known by their names".to_string(),
            false => format!("students are known by the column `{name}`"),
        });
        let left_out = (!left_out.is_empty()).then(|| {
            format!(
                "no student is named in {}: {}",
                count_of(left_out.len(), "line"),
                abridge(&left_out.join(", "), 60)
            )
        });
        Ok(Roster { students, notes: known_by.into_iter().chain(left_out).collect() })
    }

    /// A short number in front only counts the rows, and would change with the list.
    fn without_header(rows: &[Row]) -> Result<Roster, String> {
        let student = |row: &Row| {
            row.check_quotes()?;
            let text = row
                .cells
                .iter()
                .map(|cell| squeezed(cell))
                .filter(|cell| !cell.is_empty())
                .collect::<Vec<_>>()
                .join(", ");
            let is_count = |word: &&str| word.trim_end_matches(['.', ')', ',']).parse::<u16>().is_ok_and(|it| it < 100);
            let words: Vec<&str> = text.split(' ').collect();
            let counted = usize::from(words.len() > 1 && words.first().is_some_and(is_count));
            let (ids, name): (Vec<&str>, Vec<&str>) = words[counted..].iter().partition(|word| is_id(word));
            let id = ids.first().map_or("", |id| id.trim_end_matches(',')).to_string();
            Ok(Student {
                name: name.join(" ").trim_end_matches(',').into(),
                id,
                line: row.line,
                account: String::new(),
            })
        };
        let note = "the list has no header such as `Name` or `Roll No`, so each of its lines is taken for a student";
        Ok(Roster { students: rows.iter().map(student).collect::<Result<_, String>>()?, notes: vec![note.into()] })
    }

    fn check(&self) -> Result<(), String> {
        let mut seen: HashMap<String, &Student> = HashMap::new();
        // A row without a number may be for anyone of its name.
        let numberless: Vec<String> =
            self.students.iter().filter(|it| it.id.is_empty()).map(Student::identity).collect();
        for student in &self.students {
            let Student { id, line, .. } = student;
            if id.parse::<f64>().is_ok() && id.to_uppercase().contains("E+") {
                return Err(format!(
                    "in line {line}, a spreadsheet has rounded the number to `{id}`; format its column as text"
                ));
            }
            let name = Some(plain(&student.name)).filter(|name| numberless.contains(name));
            let mut keys: Vec<String> = [student.identity(), plain(&student.account)].into_iter().chain(name).collect();
            keys.retain(|key| !key.is_empty());
            if let Some(earlier) = keys.iter().find_map(|key| seen.get(key)) {
                return Err(format!(
                    "lines {} and {line} are for one student, `{}` and `{}`; remove one, or tell them apart in a column `ID`",
                    earlier.line,
                    earlier.title(),
                    student.title()
                ));
            }
            seen.extend(keys.into_iter().map(|key| (key, student)));
        }
        if self.students.is_empty() { Err("it names no student".into()) } else { Ok(()) }
    }
}

impl Row {
    fn student(&self, columns: &[Option<Column>]) -> Result<Student, String> {
        self.check_quotes()?;
        let mut cells: Vec<String> = self.cells.iter().map(|cell| squeezed(cell)).collect();
        let beyond: Vec<String> =
            cells.split_off(columns.len().min(cells.len())).into_iter().filter(|it| !it.is_empty()).collect();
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
        let mut filled: Vec<(Column, &str)> = filled.filter(|(_, cell)| cell.chars().any(|it| it != '-')).collect();
        filled.sort_by_key(|(column, _)| *column);
        let first =
            |is_wanted: fn(Column) -> bool| filled.iter().find(|it| is_wanted(it.0)).map_or("", |it| it.1).to_string();
        let has_first_name = filled.iter().any(|(column, _)| *column == Column::FirstName);
        // Beside a surname alone, `Name` is the first name.
        let is_part = |column: Column| column.is_name() && (column != Column::FullName || !has_first_name);
        let name =
            filled.iter().filter(|(column, _)| is_part(*column)).map(|(_, cell)| *cell).collect::<Vec<_>>().join(" ");
        Ok(Student { name, id: first(|it| !it.is_name()), line: self.line, account: first(|it| it == Column::Account) })
    }

    /// A quote that is never closed would make one cell of all the rows after it.
    fn check_quotes(&self) -> Result<(), String> {
        match self.cells.last().is_some_and(|cell| cell.ends_with(END_OF_TEXT)) {
            true => Err(format!("line {} opens a quote that is never closed", self.line)),
            false => Ok(()),
        }
    }
}

/// This line is added to the text. Only a quote that is still open takes it into a cell.
const END_OF_TEXT: &str = "\n\0";

/// The rows that have anything in them.
fn rows(text: &str, separator: u8) -> Vec<Row> {
    let text = format!("{text}{END_OF_TEXT}");
    let mut reader =
        csv::ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes());
    let row = |record: csv::StringRecord| {
        // The reader passes over empty lines, and counts them with the row that comes next.
        let (line, start) = record.position().map_or((0, 0), |it| (it.line() as usize, it.byte() as usize));
        let skipped =
            text.as_bytes()[start..].iter().take_while(|byte| b"\r\n".contains(byte)).filter(|it| **it == b'\n');
        Row { line: line + skipped.count(), cells: record.iter().map(String::from).collect() }
    };
    let is_filled =
        |row: &Row| row.cells.iter().any(|cell| cell.contains(|it: char| !it.is_whitespace() && it != '\0'));
    // Excel takes a first line such as `sep=;` for a hint.
    let is_hint = |row: &Row| row.line == 1 && row.cells[0].starts_with("sep=");
    reader.records().flatten().map(row).filter(is_filled).filter(|row| !is_hint(row)).collect()
}

/// The first of the rows that name the most columns, with its index. A title may name one by chance.
fn header_in(rows: &[Row]) -> Option<(usize, Vec<Option<Column>>)> {
    let named =
        rows.iter().take(MOST_LINES_ABOVE).map(|row| row.cells.iter().map(|cell| Column::under(cell)).collect());
    let count = |columns: &Vec<Option<Column>>| columns.iter().flatten().count();
    named.enumerate().rev().filter(|(_, columns)| count(columns) > 0).max_by_key(|(_, columns)| count(columns))
}

fn is_id(word: &str) -> bool {
    word.contains(|it: char| it.is_ascii_digit() || it == '@')
}

fn squeezed(cell: &str) -> String {
    cell.replace(['\u{200b}', '\u{feff}'], "").split_whitespace().collect::<Vec<_>>().join(" ")
}
