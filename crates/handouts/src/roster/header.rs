//! Telling the columns of a class list by their headers.

/// A student is known by the first of these that the list has for them, so the most lasting one comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Column {
    Id,
    /// Each division of a class may count its own from 1.
    RollNumber,
    Account,
    FullName,
    FirstName,
    MiddleName,
    LastName,
}

/// The words that say what a column holds. The first kind that a header has a word of wins.
const TELLING: [(Column, &str); 7] = [
    (Column::Account, "email mail username login"),
    (Column::RollNumber, "roll rollno rno seat"),
    (
        Column::Id,
        "id uid identifier idnumber studentid prn usn reg regno regd register registration enrolment enrollment admission \
         matric matriculation",
    ),
    (Column::FirstName, "first firstname given forename"),
    (Column::MiddleName, "middle"),
    (Column::LastName, "last lastname surname family"),
    (Column::FullName, "name names fullname"),
];
/// A header may have these words too. With any other, as in `Father's name` or `Course ID`, it is about someone else.
const OF_THE_STUDENT: &str = "student students candidate candidates learner participant user s of the full no num number \
                              address e sis university college exam official";

impl Column {
    pub(super) fn is_name(self) -> bool {
        self >= Column::FullName
    }

    pub(super) fn under(header: &str) -> Option<Column> {
        let words = words_of(header);
        let has = |list: &str| words.iter().any(|word| list.split_whitespace().any(|it| it == word));
        let lists = || TELLING.iter().map(|(_, list)| *list).chain([OF_THE_STUDENT]);
        let is_known = |word: &String| lists().flat_map(str::split_whitespace).any(|it| it == word);
        let told = TELLING.iter().find(|(_, list)| has(list)).map(|(column, _)| *column);
        match told {
            _ if !words.iter().all(is_known) => None,
            Some(Column::FullName) if has("university college exam") => None,
            Some(Column::FullName) if has("user") => Some(Column::Account),
            // `No.` alone only counts the rows.
            None if has("student candidate") && has("no num number") => Some(Column::Id),
            None if has("student students candidate learner participant") => Some(Column::FullName),
            _ => told,
        }
    }
}

/// In small letters. A capital after a small letter starts a word, as in `StudentName`, and a remark in brackets has none.
fn words_of(header: &str) -> Vec<String> {
    let (mut spaced, mut is_after_small) = (String::new(), false);
    for character in header.split('(').next().unwrap_or_default().chars() {
        spaced.extend((is_after_small && character.is_uppercase()).then_some(' ').into_iter().chain([character]));
        is_after_small = character.is_lowercase();
    }
    spaced.split(|it: char| !it.is_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_lowercase).collect()
}
