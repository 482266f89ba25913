//! A class list, as a spreadsheet or a course platform saves it, or as a plain list of names.

mod header;
mod row;
mod student;

use std::collections::{HashMap, HashSet};

use toolchain_source::abridge;

use self::header::Column;
use self::row::{Row, is_id, rows};
pub use self::student::Student;
use self::student::plain;

const SEPARATORS: [u8; 4] = *b",;\t|";
/// A title and a few remarks may stand above the header.
const MOST_LINES_ABOVE: usize = 30;
/// Grade books put rows with these names among the students.
const NO_STUDENTS: [&str; 7] =
    ["points possible", "points", "date", "class average", "average", "total", "student test"];

#[derive(Debug)]
#[non_exhaustive]
pub struct Roster {
    pub students: Vec<Student>,
    /// What was taken for granted or left out, each as a clause.
    pub notes: Vec<String>,
}

struct Header {
    columns: Vec<Option<Column>>,
    names: Vec<String>,
}

impl Roster {
    /// Fails with the reason, as a clause.
    pub fn read(text: &str) -> Result<Roster, String> {
        let readings = SEPARATORS.map(|separator| rows(text, separator));
        let merit = |rows: &&Vec<Row>| {
            let named = Header::among(rows).map(|(header, _)| header.count());
            (named, if named.is_some() { 0 } else { rows.iter().map(|row| row.cells.len()).sum() })
        };
        let rows = readings.iter().rev().max_by_key(merit).map_or(&[][..], Vec::as_slice);
        if let Some(row) = rows.iter().find(|row| row.is_unclosed) {
            return Err(format!("line {} opens a quote that is never closed", row.line));
        }
        let (read, note) = match Header::among(rows) {
            Some((header, below)) => (header.read(below)?, header.note()),
            None => {
                // A number in front that starts low only counts the rows, and would change with the list.
                let are_counted = rows.iter().find_map(Row::serial).is_some_and(|first| first < 100);
                let note = "the list has no header such as `Name` or `Roll No`, so each line is taken for a student";
                (rows.iter().map(|row| (row, row.student_alone(are_counted))).collect(), note.to_string())
            }
        };
        let roster = Roster::without_remarks(read, note);
        roster.check().map(|()| roster)
    }

    /// A heading, a total or a signature lacks the name or the number that most rows have. A row in doubt gets a sheet.
    fn without_remarks(read: Vec<(&Row, Student)>, note: String) -> Roster {
        let named: Vec<&Student> = read.iter().map(|(_, student)| student).filter(|it| !it.name.is_empty()).collect();
        let have_names = !named.is_empty() && 3 * named.len() >= read.len();
        let have_numbers = have_names && 2 * named.iter().filter(|it| is_id(&it.id)).count() >= named.len();
        let (mut students, mut notes) = (Vec::new(), vec![note]);
        for (row, student) in read {
            let Student { name, id, line, .. } = &student;
            let is_remark = NO_STUDENTS.contains(&&*plain(name.trim_end_matches(':')))
                || name.is_empty() && (id.is_empty() || have_names && (id.contains(' ') || !is_id(id)))
                || have_numbers && id.contains(' ') && !is_id(id);
            let text = abridge(&row.text(), 50).into_owned();
            if is_remark {
                notes.push(format!("line {line} is no student: {text}"));
                continue;
            }
            notes.extend(
                (have_numbers && !is_id(id)).then(|| format!("line {line} has no number, but gets a sheet: {text}")),
            );
            students.push(student);
        }
        Roster { students, notes }
    }

    fn check(&self) -> Result<(), String> {
        let mut seen: HashMap<String, &Student> = HashMap::new();
        // A row without a number may be for anyone of its name.
        let numberless: HashSet<String> =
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
                let (first, titles) = (earlier.line, format!("`{}` and `{}`", earlier.title(), student.title()));
                let help = "remove one, or tell them apart in a column `ID`";
                return Err(format!("lines {first} and {line} are for one student, {titles}; {help}"));
            }
            seen.extend(keys.into_iter().map(|key| (key, student)));
        }
        if self.students.is_empty() { Err("it names no student".into()) } else { Ok(()) }
    }
}

impl Header {
    fn of(row: &Row) -> Option<Header> {
        Some(Header { columns: Column::in_header(&row.cells)?, names: row.cells.clone() })
    }

    fn count(&self) -> usize {
        self.columns.iter().flatten().count()
    }

    /// The first of the rows that name the most columns, since a title may name one by chance, and the rows below it.
    fn among(rows: &[Row]) -> Option<(Header, &[Row])> {
        let headers: Vec<Option<Header>> = rows.iter().take(MOST_LINES_ABOVE).map(Header::of).collect();
        let best = (0..headers.len()).rev().max_by_key(|at| headers[*at].as_ref().map(Header::count))?;
        // Merged cells spread a header over two rows, of which the lower says more exactly.
        let is_part = |at: usize| headers.get(at).is_some_and(Option::is_some) && rows[at].cells.len() > 1;
        let first = best - usize::from(best > 0 && is_part(best - 1));
        let last = best + usize::from(is_part(best + 1));
        let merged = headers.into_iter().take(last + 1).skip(first).flatten().reduce(|upper, mut lower| {
            for (at, (column, name)) in upper.columns.into_iter().zip(upper.names).enumerate() {
                match lower.columns.get(at) {
                    Some(Some(_)) => {}
                    Some(None) => (lower.columns[at], lower.names[at]) = (column, name),
                    None => _ = (lower.columns.push(column), lower.names.push(name)),
                }
            }
            lower
        });
        Some((merged?, &rows[last + 1..]))
    }

    /// A long list may have its header again on each page, or another for each division.
    fn read<'a>(&self, rows: &'a [Row]) -> Result<Vec<(&'a Row, Student)>, String> {
        let named = self.names.iter().zip(&self.columns).filter(|(_, column)| column.is_some_and(Column::is_name));
        let mut seen = HashSet::new();
        if let Some((name, _)) = named.into_iter().find(|(name, _)| !seen.insert(name.to_lowercase())) {
            return Err(format!("its header has `{name}` twice; put the two halves of the list one under the other"));
        }
        let (mut columns, mut read) = (self.columns.clone(), Vec::new());
        for row in rows {
            match Header::of(row).filter(|again| again.count() >= self.count()) {
                Some(again) => columns = again.columns,
                None => read.push((row, row.student_under(&columns)?)),
            }
        }
        Ok(read)
    }

    fn note(&self) -> String {
        let ids = self
            .columns
            .iter()
            .zip(&self.names)
            .filter_map(|(column, name)| Some((column.filter(|it| it.is_id())?, name)));
        let mut ids: Vec<(Column, &String)> = ids.collect();
        ids.sort_by_key(|(column, _)| *column);
        match ids.iter().map(|(_, name)| name.as_str()).collect::<Vec<_>>().join("`, or else by `") {
            names if names.is_empty() => "students are known by their names; a column `ID` would count instead".into(),
            names => format!("students are known by the column `{names}`"),
        }
    }
}
