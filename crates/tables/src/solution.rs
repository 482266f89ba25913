//! The tables that a user asks for, from a file that is built only as far as they need.

use toolchain_machine::table::{Feature, Phase, Table, TableKind};
use toolchain_pipeline::{Build, Goal, Settings, Sources};
use toolchain_source::{Code, Diagnostic};

use crate::{Book, CallLog, MacroTable, MacroTables};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    /// Every table that says something about the program.
    All,
    One(TableKind),
}

#[derive(Debug, thiserror::Error)]
#[error("`{file}` is an object file, whose only table is `code`")]
pub struct NotInObjectFile {
    file: String,
}

pub struct Solution {
    build: Build,
    calls: CallLog,
    wanted: Vec<Wanted>,
}

impl Solution {
    pub fn new(sources: Sources, settings: &Settings, wanted: &[Wanted]) -> Result<Solution, NotInObjectFile> {
        let named =
            || wanted.iter().filter_map(|wanted| if let Wanted::One(kind) = wanted { Some(kind) } else { None });
        let needs_source = |kind: &TableKind| !kind.has(Feature::InObjectFiles) && !kind.has(Feature::OfTheMachine);
        if sources.is_object_file() && named().any(needs_source) {
            return Err(NotInObjectFile { file: sources.file().name().to_string() });
        }
        let wants_all = wanted.contains(&Wanted::All);
        let goal = match named().any(|kind| kind.phase >= Phase::PassOne) {
            true => Goal::Check,
            false if wants_all => Goal::AllTables,
            false => Goal::Expansion,
        };
        let (mut settings, mut calls) = (settings.clone(), CallLog::default());
        settings.single_pass |= wants_all || named().any(|kind| kind.has(Feature::NeedsSinglePass));
        // A log of the calls takes time and memory, so it is kept only if a table shows it.
        let build = match wants_all || named().any(|kind| kind.phase == Phase::Calls) {
            true => Build::new(sources, &settings, goal, &mut calls),
            false => Build::new(sources, &settings, goal, &mut ()),
        };
        Ok(Solution { build, calls, wanted: wanted.to_vec() })
    }

    pub fn build(&self) -> &Build {
        &self.build
    }

    /// Each wanted table once. Without a `book`, the program's notation decides. `base` is the number of a first row.
    pub fn tables(&self, book: Option<Book>, base: usize) -> Vec<Table<'_>> {
        let (program, expansion) = (self.build.program(), self.build.expansion());
        let book = book.unwrap_or(Book::of_macros(expansion));
        let mut keys: Vec<&str> = Vec::new();
        for wanted in &self.wanted {
            let kinds = if let Wanted::One(kind) = wanted { vec![*kind] } else { self.applicable(book) };
            keys.extend(kinds.iter().map(|kind| kind.key).filter(|key| !keys.contains(key)).collect::<Vec<_>>());
        }
        let macro_tables = MacroTables::new(program.source(), expansion, &self.calls, book, base);
        let table =
            |key| MacroTable::with_key(key).map(|name| macro_tables.table(name)).or_else(|| program.table(key, base));
        keys.into_iter().filter_map(table).collect()
    }

    /// The error to give after the tables, if they lack rows.
    pub fn shortfall(&self) -> Option<Diagnostic> {
        let message = "the tables of the calls are past the limit of 256 MiB, so the later calls are missing";
        self.calls.is_full().then(|| Diagnostic::unplaced(Code::PastLimit, message))
    }

    fn applicable(&self, book: Book) -> Vec<TableKind> {
        let has_macros = !self.build.expansion().definitions.is_empty();
        let of_macros =
            MacroTable::ALL.iter().filter(|table| has_macros && table.is_in(book)).map(|table| table.kind());
        let applies = |kind: &&TableKind| match self.build.is_object_file() {
            true => kind.has(Feature::InObjectFiles),
            false => self.build.map().statement_count() > 0,
        };
        of_macros.chain(self.build.machine().tables().iter().filter(applies).copied()).collect()
    }
}
