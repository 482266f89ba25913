//! What a header says about the columns under it.

use toolchain_sheets::{Line, Word};

use crate::Column;

/// One name in a header.
#[derive(Clone)]
pub(crate) struct Heading {
    pub(crate) text: String,
    /// The columns that it may stand for.
    pub(crate) columns: Vec<usize>,
    /// Whether it is the own name of one of them, so that it cannot mean a column which we do not know.
    pub(crate) is_sure: bool,
}

/// The parts of a name such as `mdt_index`, `MDTIndex` or `#PP`, in small letters.
fn parts_of(text: &str) -> Vec<String> {
    let (mut spaced, mut last) = (String::new(), ' ');
    for character in text.chars() {
        spaced.extend((character.is_uppercase() && last.is_lowercase()).then_some(' '));
        spaced.extend(character.to_lowercase());
        last = character;
    }
    spaced.split(|it: char| !it.is_alphanumeric()).filter(|part| !part.is_empty()).map(str::to_string).collect()
}

pub(crate) fn names_a_column(columns: &[Column], text: &str) -> bool {
    parts_of(text).iter().any(|part| columns.iter().any(|column| column.may_be_named(part)))
}

fn single_words(line: &Line) -> Vec<Line> {
    line.cut_before(|_| true).into_iter().filter(|word| !word.is_blank()).collect()
}

/// Whether a line names columns, and holds no numbers.
pub(crate) fn is_header(columns: &[Column], line: &Line) -> bool {
    let count = |parts: &[Line]| parts.iter().filter(|part| names_a_column(columns, part.text())).count();
    !line.is_blank() && !line.filled().any(Word::is_numeral) && {
        let words = single_words(line);
        count(&words) == words.len() || count(&line.groups()) > 1 || count(&words) > 2
    }
}

/// Whether it has the names that `show` prints, to the letter. Its last column may be one of prose.
pub(crate) fn is_ours(columns: &[Column], header: &Line) -> bool {
    let words = single_words(header);
    let own = words.iter().take_while(|word| columns.iter().any(|column| column.name == word.text())).count();
    own > 1 && own + 1 >= words.len()
}

/// The ways to cut a header into the names of columns, because a name may have several words.
pub(crate) fn readings(columns: &[Column], header: &Line) -> Vec<Vec<Heading>> {
    let groups: Vec<Line> =
        header.groups().into_iter().filter(|group| !group.is_blank() || group.text() == "#").collect();
    let by_groups = headings(columns, &groups, |column| column.is_wide());
    let by_words = headings(columns, &single_words(header), |_| true);
    let known: Vec<Heading> = by_words.iter().filter(|heading| !heading.columns.is_empty()).cloned().collect();
    let mut readings = vec![by_groups, headings(columns, &single_words(header), |_| false), by_words, known];
    readings.retain(|headings| headings.len() > 1 && headings.iter().any(|heading| !heading.columns.is_empty()));
    readings.dedup_by(|one, other| one.iter().map(|it| &it.text).eq(other.iter().map(|it| &it.text)));
    readings
}

/// Neighbours that name one column are one heading, if `may_span` says so of that column.
fn headings(columns: &[Column], names: &[Line], may_span: fn(&Column) -> bool) -> Vec<Heading> {
    let parts: Vec<Vec<String>> = names.iter().map(|name| parts_of(name.text())).collect();
    let is_own_name = |column: &Column, parts: &[String]| matches!(parts, [only] if column.is_named(only));
    let mut headings: Vec<Heading> = Vec::new();
    for (name, own) in names.iter().zip(&parts) {
        // `Value` may mean the address, but not beside a column called `Address`.
        let is_meant = |column: &Column| {
            let is_taken = !column.is_wide() && parts.iter().any(|other| is_own_name(column, other));
            is_own_name(column, own) || !is_taken && own.iter().any(|part| column.may_be_named(part))
        };
        let meant: Vec<usize> = (0..columns.len()).filter(|at| is_meant(&columns[*at])).collect();
        let is_sure = columns.iter().any(|column| is_own_name(column, own));
        let is_shared = |at: &usize| meant.contains(at) && may_span(&columns[*at]);
        match headings.last_mut().filter(|last| last.columns.iter().any(is_shared)) {
            Some(last) => {
                last.columns.retain(is_shared);
                last.text += &format!(" {}", name.text());
            }
            None => headings.push(Heading { text: name.quoted(), columns: meant, is_sure }),
        }
    }
    headings
}
