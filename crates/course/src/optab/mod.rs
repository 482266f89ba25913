//! The table that is in force: a book's rows with a course's changes.

mod messages;
mod resolve;

use std::ops::Index;

use toolchain_lexer::Names;
use toolchain_source::{Code, Diagnostic, Diagnostics};

use crate::{Book, Change, Class, Course, Entry, FILE_NAME, Section};

#[derive(Clone, Debug)]
pub struct Optab {
    book: &'static Book,
    /// The book's rows in their order, and then the course's new ones.
    entries: Vec<Entry>,
    /// The row of each name and synonym, for each [`Section::namespace`].
    names: [Names<usize>; 3],
    /// For each class and code, the row that is read for it.
    by_code: [[Option<u16>; 256]; Class::ALL.len()],
    pub(crate) changes: Vec<Change>,
    /// The [`Course::title`], if a course has made it.
    course: Option<String>,
    has_decimal_addresses: bool,
}

impl Index<usize> for Optab {
    type Output = Entry;

    #[inline]
    fn index(&self, row: usize) -> &Entry {
        &self.entries[row]
    }
}

impl Optab {
    pub fn of_book(book: &'static Book) -> Optab {
        resolve::resolve(book, Vec::new(), &mut Diagnostics::default())
    }

    /// The same book under a course. It can be used only if none of the messages is an error.
    pub fn under(&self, course: &Course) -> (Optab, Diagnostics) {
        let (book, mut diagnostics) = (self.book, Diagnostics::default());
        let changes = course.changes(book, &mut diagnostics);
        let optab = resolve::resolve(book, changes, &mut diagnostics);
        let decimal_addresses = course.written.decimal_addresses.clone();
        if let Some(place) = decimal_addresses.clone().filter(|_| book.is_hexadecimal && !book.may_count_in_decimal) {
            let message = format!("the addresses of {} cannot be decimal", book.title);
            diagnostics.push(Diagnostic::new(Code::BadCourse, place, message));
        }
        if let Some((code, place)) = course.written.decimal_codes.first().filter(|_| book.is_hexadecimal) {
            let message = format!("{code} is read as a decimal number, so the tables show it as {code:02X}");
            let warning = Diagnostic::new(Code::DoubtfulCourse, place.clone(), message);
            diagnostics.push(warning.help(format!("write `0x` in front of each code: `0x{code}` or `0x{code:02X}`")));
        }
        let has_decimal_addresses = decimal_addresses.is_some() && book.may_count_in_decimal;
        (Optab { course: Some(course.title()), has_decimal_addresses, ..optab }, diagnostics)
    }

    /// This table with further changes, which win over the earlier ones.
    pub fn with(&self, changes: impl IntoIterator<Item = Change>) -> Optab {
        let changes = Change::merged(self.changes.iter().cloned().chain(changes));
        let optab = resolve::resolve(self.book, changes, &mut Diagnostics::default());
        Optab { course: self.course.clone(), has_decimal_addresses: self.has_decimal_addresses, ..optab }
    }

    /// The same as a course of its own, which no file has yet.
    pub fn trying(&self, changes: &[Change]) -> Optab {
        Optab { course: Some(format!("`{FILE_NAME}`")), ..self.with(changes.iter().cloned()) }
    }

    pub(crate) fn book(&self) -> &'static Book {
        self.book
    }

    /// What a message calls the course, if there is one.
    pub fn course(&self) -> Option<&str> {
        self.course.as_deref()
    }

    pub fn has_decimal_addresses(&self) -> bool {
        self.has_decimal_addresses
    }

    /// Whether a course may choose the length of an instruction.
    pub fn has_free_lengths(&self) -> bool {
        self.book.has_free_lengths
    }

    /// Whether a word is no operation here, but one that courses often add.
    pub fn has_usual_meaning(&self, name: &str) -> bool {
        self.operation_named(name).is_none() && self.book.usual(name).is_some()
    }

    /// A code as a course file has it.
    pub fn written(&self, code: u8) -> String {
        self.book.written(code)
    }

    /// Every row, those whose codes are taken too.
    /// The names that the course itself has, each with its row.
    pub fn listed(&self) -> impl Iterator<Item = (&str, usize)> {
        self.changes.iter().filter_map(|change| Some((change.name.as_str(), self.named(change.section, &change.name)?)))
    }

    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// The row of an instruction or a directive.
    #[inline]
    pub fn operation_named(&self, name: &str) -> Option<usize> {
        self.named(Section::Instructions, name)
    }

    #[inline]
    pub fn named(&self, section: Section, name: &str) -> Option<usize> {
        self.names[section.namespace()].get(name).copied()
    }

    /// Each word that is an instruction or a directive, with its row. The book's names come before all others.
    pub fn operation_names(&self) -> impl Iterator<Item = (&str, usize)> + Clone {
        self.names[Section::Instructions.namespace()].iter().map(|(name, row)| (name, *row))
    }

    /// The names that the course adds to a section of the book.
    pub fn new_names(&self, section: Section) -> impl Iterator<Item = &str> {
        let own = self.changes.iter().filter(move |change| change.section == section).map(|change| &*change.name);
        own.filter(move |name| self.book.position(section, name).is_none())
    }

    /// The names of a section, with the course's other names for them, but none whose code is taken.
    pub fn usable_names(&self, section: Section) -> impl Iterator<Item = &str> {
        let own = self.entries.iter().filter(move |it| it.section == section).map(|it| it.name.as_str());
        let others = self.new_names(section).filter(|name| self.entries.iter().all(|it| it.name != *name));
        own.chain(others).filter(move |name| self.named(section, name).is_some_and(|row| self[row].taken_by.is_none()))
    }

    /// The row that a code stands for. If several have it, they mean the same, and the course's own is preferred.
    #[inline]
    pub fn with_code(&self, class: Class, code: u8) -> Option<usize> {
        self.by_code[class as usize][usize::from(code)].map(usize::from)
    }

    /// The row that the code of `row` stands for when no register or condition comes with it.
    pub fn implying(&self, row: usize) -> Option<usize> {
        let is_it = |other: &usize| {
            let (entry, other) = (&self[row], &self[*other]);
            other.implied.is_some()
                && other.taken_by.is_none()
                && (other.class, other.code) == (entry.class, entry.code)
        };
        [row].into_iter().chain(0..self.entries.len()).find(is_it)
    }

    /// Whether anything in it is not as the book has it.
    pub fn differs_from_the_book(&self) -> bool {
        self.has_decimal_addresses || self.differences().next().is_some()
    }

    /// How it differs from the book, in a few words.
    pub fn summary(&self) -> String {
        let has = |differs: fn(&Change) -> bool| self.differences().any(|change| differs(&change));
        let points = [
            ("decimal addresses", self.has_decimal_addresses),
            ("other codes", has(|change| change.code.is_some() || change.class.is_some())),
            ("other lengths of instructions", has(|change| change.length.is_some())),
            ("other mnemonics", has(|change| change.like.is_some())),
        ];
        points.iter().filter(|(_, is_so)| *is_so).map(|(point, _)| *point).collect::<Vec<_>>().join(", ")
    }

    /// The changes, without what only repeats the book.
    pub(crate) fn differences(&self) -> impl Iterator<Item = Change> {
        self.changes.iter().filter_map(|change| {
            let own = self.book.position(change.section, &change.name).map(|row| &self.book.entries[row]);
            let Some(own) = own else { return Some(change.clone()) };
            let news = Change {
                code: change.code.filter(|code| Some(*code) != own.code),
                class: change.class.filter(|class| *class != own.class),
                length: change.length.filter(|length| *length != own.length),
                like: change.like.clone().filter(|like| *like != own.name),
                ..change.clone()
            };
            (!news.is_empty()).then_some(news)
        })
    }
}
