//! Telling the columns of a class list by their headers.

/// A student is known by the first of these that the list has for them, so the most lasting one comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Column {
    Id,
    /// Each division of a class may count its own from 1.
    RollNumber,
    /// Its header says only that it is some number or ID, as `Hall Ticket No` does.
    OtherNumber,
    Account,
    Division,
    FullName,
    FirstName,
    MiddleName,
    LastName,
}

/// The words that say what a column holds. The first kind that a header has a word of wins.
const TELLING: [(Column, &str); 8] = [
    (Column::Account, "email mail username login"),
    (Column::RollNumber, "roll rollno rno seat 座號"),
    (
        Column::Id,
        "id uid identifier idnumber studentid prn usn reg regno regd register registration enrolment enrollment \
         admission matric matriculation 學號 学号 학번",
    ),
    (Column::Division, "div division"),
    (Column::FirstName, "first firstname given forename"),
    (Column::MiddleName, "middle"),
    (Column::LastName, "last lastname surname family"),
    (Column::FullName, "name names fullname 姓名 이름 성명"),
];
/// A header may have these words too. With any other, as in `Father's name`, it may be about someone else.
const OF_THE_STUDENT: &str = "student students candidate candidates learner participant user your s of the full no \
                              num number address e sis university college exam official";
/// A number with one of these words in its header does not tell a student.
const OF_SOMETHING_ELSE: &str = "s sr sl si serial line row page phone mobile contact whatsapp father mother parent \
                                 teacher course class section group batch room subject assignment of";

impl Column {
    pub(super) fn is_name(self) -> bool {
        self >= Column::FullName
    }

    pub(super) fn is_id(self) -> bool {
        self <= Column::Account
    }

    /// The kind of each cell of a row, if the row is a header.
    pub(super) fn in_header(cells: &[String]) -> Option<Vec<Option<Column>>> {
        let words: Vec<Vec<String>> = cells.iter().map(|cell| words_of(cell)).collect();
        let is_header = words.iter().any(|words| Column::surely_under(words).is_some());
        is_header.then(|| words.iter().map(|it| Column::surely_under(it).or(Column::likely_under(it))).collect())
    }

    fn surely_under(words: &[String]) -> Option<Column> {
        let lists = || TELLING.iter().map(|(_, list)| *list).chain([OF_THE_STUDENT]);
        let is_known = |word: &String| lists().flat_map(str::split_whitespace).any(|it| it == word);
        match TELLING.iter().find(|(_, list)| has(words, list)).map(|(column, _)| *column) {
            _ if !words.iter().all(is_known) => None,
            Some(Column::FullName) if has(words, "university college exam") => None,
            Some(Column::FullName) if has(words, "user") => Some(Column::Account),
            None if has(words, "student candidate") && has(words, "no num number") => Some(Column::Id),
            None if has(words, "student students candidate learner participant") => Some(Column::FullName),
            told => told,
        }
    }

    /// `No.` alone only counts the rows.
    fn likely_under(words: &[String]) -> Option<Column> {
        let is_number = has(words.get(1..)?, "id no num number") && !has(words, OF_SOMETHING_ELSE);
        is_number.then_some(if has(words, "roll") { Column::RollNumber } else { Column::OtherNumber })
    }
}

fn has(words: &[String], list: &str) -> bool {
    words.iter().any(|word| list.split_whitespace().any(|it| it == word))
}

/// In small letters. A capital after a small letter starts a word, as in `StudentName`.
/// What is in brackets is only a remark.
fn words_of(header: &str) -> Vec<String> {
    let (mut spaced, mut is_after_small) = (String::new(), false);
    for character in header.split('(').next().unwrap_or_default().chars() {
        spaced.extend((is_after_small && character.is_uppercase()).then_some(' ').into_iter().chain([character]));
        is_after_small = character.is_lowercase();
    }
    spaced.split(|it: char| !it.is_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_lowercase).collect()
}
