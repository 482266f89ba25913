//! A program as the page holds it: its files, its input, and the conventions of the course.

use serde::{Deserialize, Serialize};
use toolchain_ide::Analysis;
use toolchain_pipeline::{Settings, Sources, machine_named};
use toolchain_source::File;
use toolchain_tables::Book;
use tsify::Tsify;

use crate::Outcome;
use crate::wording::WORDING;

/// A browser copies the whole text for each check, so the limit is lower than that of the command line.
pub(crate) const MAX_FILE_BYTES: usize = 4 << 20;

#[derive(Clone, Deserialize, PartialEq, Tsify)]
pub struct Project {
    pub(crate) files: Vec<ProjectFile>,
    pub(crate) input: String,
    pub(crate) settings: Conventions,
}

#[derive(Clone, Deserialize, PartialEq, Tsify)]
#[serde(rename_all = "camelCase")]
pub(crate) struct ProjectFile {
    pub(crate) name: String,
    pub(crate) text: String,
    /// Only its macros are read. The other files are linked in their order.
    pub(crate) is_library: bool,
}

/// Each stands for a flag of the command line.
#[derive(Clone, Deserialize, Serialize, PartialEq, Tsify)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Conventions {
    pub(crate) machine: Option<String>,
    pub(crate) book: Option<BookName>,
    pub(crate) single_pass: bool,
    pub(crate) two_macro_passes: bool,
    pub(crate) only_comp_sets_cc: bool,
    pub(crate) conditions_from_zero: bool,
    pub(crate) rows_from_zero: bool,
    pub(crate) swap_dl: bool,
    pub(crate) strict: bool,
    pub(crate) load_address: Option<u32>,
    pub(crate) direct_fallback: bool,
    pub(crate) ignore_lengths: bool,
    pub(crate) separator: Option<char>,
    pub(crate) max_steps: u64,
    pub(crate) max_expansion: u64,
}

#[derive(Clone, Copy, Deserialize, Serialize, PartialEq, Tsify)]
pub enum BookName {
    Dhamdhere,
    Beck,
    Donovan,
}

impl From<BookName> for Book {
    fn from(name: BookName) -> Book {
        match name {
            BookName::Dhamdhere => Book::Dhamdhere,
            BookName::Beck => Book::Beck,
            BookName::Donovan => Book::Donovan,
        }
    }
}

impl From<Book> for BookName {
    fn from(book: Book) -> BookName {
        match book {
            Book::Dhamdhere => BookName::Dhamdhere,
            Book::Beck => BookName::Beck,
            Book::Donovan => BookName::Donovan,
        }
    }
}

impl Conventions {
    pub(crate) fn book(&self) -> Option<Book> {
        self.book.map(Book::from)
    }

    /// The number of a table's first row.
    pub(crate) fn index_base(&self) -> usize {
        usize::from(!self.rows_from_zero)
    }

    fn settings(&self) -> Outcome<Settings> {
        let mut settings = Settings::default();
        let machine = |name: &str| machine_named(name).map_err(|help| format!("`{name}` is no machine; {help}."));
        settings.machine = self.machine.as_deref().map(machine).transpose()?;
        settings.single_pass = self.single_pass;
        settings.expansion.two_passes = self.two_macro_passes;
        settings.expansion.max_steps = self.max_expansion;
        settings.only_comp_sets_cc = self.only_comp_sets_cc;
        settings.count_conditions_from_zero(self.conditions_from_zero);
        settings.swap_dl = self.swap_dl;
        settings.strict = self.strict;
        settings.wording = WORDING;
        settings.linking.load_address = self.load_address;
        settings.linking.direct_fallback = self.direct_fallback;
        settings.linking.ignores_lengths = self.ignore_lengths;
        settings.linking.separator = self.separator;
        Ok(settings)
    }
}

impl Project {
    /// The place in `files` of each file of [`Sources::all`], which has the libraries first.
    pub(crate) fn order(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.files.len()).collect();
        order.sort_by_key(|index| !self.files[*index].is_library);
        order
    }

    pub(crate) fn analyse(&self) -> Outcome<Analysis> {
        let (sources, settings) = self.prepare()?;
        Ok(Analysis::new(sources, self.order().into_iter().map(|index| self.files[index].text.as_str()), &settings))
    }

    /// What a build starts from.
    pub(crate) fn prepare(&self) -> Outcome<(Sources, Settings)> {
        let read = |is_library: bool| -> Outcome<Vec<File>> {
            let files = self.files.iter().filter(|file| file.is_library == is_library);
            files.map(|file| text_file(&file.name, &file.text)).collect()
        };
        let mut programs = read(false)?.into_iter();
        let main = programs.next().ok_or("Every file is a macro library. Make one of them a program.")?;
        let (sources, settings) = (Sources::new(read(true)?, main).linking(programs), self.settings.settings()?);
        if let Some(second) = sources.programs().nth(1).filter(|_| !sources.machine(&settings).links()) {
            let (first, second) = (sources.file().name(), sources.files.get(second).name());
            return Err(format!(
                "The machine of `{first}` has no linking loader, so `{second}` cannot be part of its program. \
                 If that file holds macros, make it a macro library; otherwise remove it."
            ));
        }
        Ok((sources, settings))
    }
}

pub(crate) fn too_large(name: &str) -> String {
    format!("`{name}` is larger than the page's limit of 4 MiB for one file. The command line takes 64 MiB.")
}

/// Cleans a text that was typed or pasted, just as one that is read from a disk.
pub(crate) fn text_file(name: &str, text: &str) -> Outcome<File> {
    if text.len() > MAX_FILE_BYTES {
        return Err(too_large(name));
    }
    File::new(name, text).map_err(|error| format!("`{name}` {error}."))
}

#[cfg(test)]
impl Project {
    /// A program of one file, written with ` | ` between its lines.
    pub(crate) fn of(source: &str) -> Project {
        let file = ProjectFile { name: "p.asm".to_string(), text: source.replace(" | ", "\n"), is_library: false };
        Project { files: vec![file], input: String::new(), settings: crate::catalogue::default_conventions() }
    }
}
