//! Items that a release exported and that nothing here uses. They stay so that its users' code still builds.

#![allow(deprecated)]

use toolchain_sheets::{Line, Word};
use toolchain_source::{FileId, Span};

use crate::{Entry, Reader, Role};

#[deprecated = "a table is named by its key"]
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

#[deprecated = "the marker learns a table's columns from the right answer"]
pub struct WrittenTable<Name> {
    entries: Vec<Entry<Name>>,
    parameters: Vec<Vec<String>>,
}

impl<Name: Clone> WrittenTable<Name> {
    /// The likeliest way to read it.
    pub fn readings(&self) -> impl Iterator<Item = (Vec<Entry<Name>>, Option<String>)> + Clone {
        std::iter::once((self.entries.clone(), None))
    }

    /// The parameters that are listed in the row on a line, without their `&`.
    pub fn parameters(&self, line: Span) -> &[String] {
        self.entries.iter().zip(&self.parameters).find(|(entry, _)| entry.line == line).map_or(&[], |(_, names)| names)
    }
}

fn names(line: &Line) -> impl Iterator<Item = String> {
    line.cut_before(|_| true)
        .into_iter()
        .filter(|it| it.filled().any(|word| !word.is_numeral()))
        .map(|it| it.text().to_string())
}

fn numbers(line: &Line) -> Vec<i64> {
    line.filled().filter_map(Word::decimal).collect()
}

impl<'a> Reader<'a> {
    fn numbered_rows(&mut self, file: FileId, title: &str) -> Vec<Line> {
        self.section(file, &[title], |line| names(line).next().is_some() && !numbers(line).is_empty()).rows
    }

    #[deprecated = "the readers take nothing for granted, and warn instead"]
    pub fn assumptions(&self) -> &[String] {
        &[]
    }

    #[deprecated = "use `toolchain_sheets::Sheet::section`"]
    pub fn statement_rows(&mut self, file: FileId, titles: &[&str]) -> Vec<(String, Span)> {
        let titles: Vec<String> =
            titles.iter().filter(|title| !title.is_empty()).map(|title| title.to_uppercase()).collect();
        let titles: Vec<&str> = titles.iter().map(String::as_str).collect();
        let is_heading = |line: &Line| {
            let is_named = |word: &Word| word.has_small_letters() && crate::tables::role_named(word) != Role::Other;
            line.is_blank()
                || line.filled().take(1).any(is_named)
                || titles.iter().any(|it| line.place_of_title(it).is_some())
        };
        let rows = self.section(file, &titles, |line| !is_heading(line)).rows;
        rows.iter().map(|line| (line.text().to_string(), line.span())).collect()
    }

    #[deprecated = "use `toolchain_sheets::Sheet::section`"]
    pub fn list_rows(&mut self, file: FileId, titles: &[&str]) -> Vec<(String, Span)> {
        self.statement_rows(file, titles)
    }

    #[deprecated = "use `toolchain_sheets::Sheet::section`"]
    #[doc(hidden)]
    pub fn statements(&mut self, file: FileId, kind: Kind) -> Vec<(&'a str, Span)> {
        let rows = self.statement_rows(file, &[&format!("{kind:?}")]);
        rows.into_iter().map(|(_, line)| (self.files.text(line), line)).collect()
    }

    #[deprecated = "use `Reader::symtab`"]
    pub fn written_symtab(&mut self, file: FileId) -> WrittenTable<String> {
        WrittenTable { entries: self.symtab(file), parameters: Vec::new() }
    }

    /// Each row's symbol or literal, and its numbers.
    #[deprecated = "use `toolchain_grading::AnswerKey`"]
    pub fn tii(&mut self, file: FileId) -> Vec<(String, Vec<i64>, Span)> {
        let rows = self.numbered_rows(file, "TII");
        rows.iter().filter_map(|line| Some((names(line).next()?, numbers(line), line.span()))).collect()
    }

    #[deprecated = "use `toolchain_grading::AnswerKey`"]
    pub fn written_mnt(&mut self, file: FileId) -> WrittenTable<String> {
        use Role::{Count, Ev, Index, Kp, Kpdtp, Mdtp, Pp, Sstp};
        let entry = |line: &Line| {
            let (numbers, index) = (numbers(line), line.filled().take(1).filter(|first| first.is_numeral()).count());
            let roles: &[Role] = match numbers.len() - index.min(numbers.len()) {
                0 | 1 => &[Mdtp],
                2 => &[Count, Mdtp],
                3 | 4 => &[Pp, Kp, Mdtp, Kpdtp],
                _ => &[Pp, Kp, Ev, Mdtp, Kpdtp, Sstp],
            };
            let numbers = [Index][..index].iter().chain(roles).copied().zip(numbers.into_iter().map(Some)).collect();
            let parameters = names(line).skip(1).map(|name| name.trim_start_matches('&').to_string()).collect();
            (Entry { line: line.span(), name: names(line).next().unwrap_or_default(), numbers }, parameters)
        };
        let (entries, parameters) = self.numbered_rows(file, "MNT").iter().map(entry).unzip();
        WrittenTable { entries, parameters }
    }

    #[deprecated = "use `toolchain_grading::AnswerKey`"]
    #[doc(hidden)]
    pub fn mnt(&mut self, file: FileId) -> Vec<Entry<String>> {
        self.written_mnt(file).entries
    }
}
