//! The tables that a user asks for, from a file that is built only as far as they need.

use std::cell::OnceCell;
use std::io::{self, Write};

use toolchain_machine::table::{Feature, Phase, Table, TableKind};
use toolchain_pipeline::{Build, Goal, Settings, Sources};
use toolchain_source::{Code, Control, Diagnostic};

use crate::expanded::{EXPANDED, Expanded};
use crate::results::RESULTS;
use crate::{Book, CallLog, Format, MacroTable, MacroTables, Results};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Wanted {
    /// Every table that says something about the program.
    All,
    /// Those of [`Wanted::All`] that the macro processor fills.
    Macros,
    /// The rest of them.
    Assembler,
    One(TableKind),
}

impl Wanted {
    fn has_macro_tables(&self) -> bool {
        matches!(self, Wanted::All | Wanted::Macros)
    }

    fn has_assembler_tables(&self) -> bool {
        matches!(self, Wanted::All | Wanted::Assembler)
    }
}

/// Why a table that was asked for by name cannot be made from this file.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum NoSuchTable {
    #[error("`{file}` is an object file, whose only {tables}; {} turns it into source", Control::Command("disasm"))]
    InObjectFile { file: String, tables: String },
    #[error("{machine} has no table `{key}`; its assembler's {tables}")]
    OnThisMachine { machine: &'static str, key: &'static str, tables: String },
}

/// "table is `code`", or "tables are `estab`, `memory`".
fn named_in_a_sentence<'a>(kinds: impl Iterator<Item = &'a TableKind>) -> String {
    match &kinds.map(|kind| format!("`{}`", kind.key)).collect::<Vec<_>>()[..] {
        [only] => format!("table is {only}"),
        several => format!("tables are {}", several.join(", ")),
    }
}

pub struct Solution {
    build: Build,
    calls: CallLog,
    expanded: OnceCell<Expanded>,
    results: OnceCell<Results>,
    wanted: Vec<Wanted>,
}

impl Solution {
    pub fn new(sources: Sources, settings: &Settings, wanted: &[Wanted]) -> Result<Solution, NoSuchTable> {
        let named =
            || wanted.iter().filter_map(|wanted| if let Wanted::One(kind) = wanted { Some(kind) } else { None });
        let needs_source = |kind: &TableKind| !kind.has(Feature::InObjectFiles) && !kind.has(Feature::OfTheMachine);
        // The build tells which machine a source file is for, so only an object file's is asked for here.
        let loader = sources.is_object_file().then(|| sources.machine(settings));
        if let Some(machine) =
            loader.filter(|machine| sources.programs().all(|file| machine.is_object_file(&sources.files, file)))
            && (named().any(needs_source) || wanted.contains(&Wanted::Macros))
        {
            let tables = named_in_a_sentence(machine.tables().iter().filter(|kind| kind.has(Feature::InObjectFiles)));
            return Err(NoSuchTable::InObjectFile { file: sources.file().name().to_string(), tables });
        }
        let goal = match wanted.contains(&Wanted::Assembler) || named().any(|kind| kind.phase >= Phase::PassOne) {
            true => Goal::Check,
            false if wanted.contains(&Wanted::All) => Goal::AllTables,
            false => Goal::Expansion,
        };
        let (mut settings, mut calls) = (settings.clone(), CallLog::default());
        // One module has its tables without the others. Only the loader's tables need them all.
        settings.needs_all_modules |= named().any(TableKind::needs_all_modules);
        settings.linking.leaves_externals_open |= sources.programs().count() == 1 && !settings.needs_all_modules;
        settings.needs_no_code |=
            !wanted.iter().any(Wanted::has_assembler_tables) && named().all(|kind| kind.phase <= Phase::PassOne);
        settings.lists_forward_references |=
            wanted.iter().any(Wanted::has_assembler_tables) || named().any(|kind| kind.has(Feature::NeedsSinglePass));
        // A log of the calls takes time and memory, so it is kept only if a table shows it.
        let shows_calls = |kind: &TableKind| kind.phase == Phase::Calls && *kind != EXPANDED;
        let build = match wanted.iter().any(Wanted::has_macro_tables) || named().any(shows_calls) {
            true => Build::new(sources, &settings, goal, &mut calls),
            false => Build::new(sources, &settings, goal, &mut ()),
        };
        let machine = build.machine();
        let is_missing =
            |kind: &&TableKind| kind.phase.is_of_a_machine() && machine.tables().iter().all(|own| own.key != kind.key);
        // An empty file is for no machine, and has an error of its own.
        let is_empty = build.diagnostics().iter().any(|error| error.code == Code::EmptyProgram);
        if let Some(missing) = named().find(is_missing).filter(|_| !is_empty) {
            let (key, tables) = (missing.key, named_in_a_sentence(machine.tables().iter()));
            return Err(NoSuchTable::OnThisMachine { machine: build.program().machine_title(), key, tables });
        }
        Ok(Solution { build, calls, expanded: OnceCell::new(), results: OnceCell::new(), wanted: wanted.to_vec() })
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
            keys.extend(
                self.kinds(*wanted, book)
                    .iter()
                    .map(|kind| kind.key)
                    .filter(|key| !keys.contains(key))
                    .collect::<Vec<_>>(),
            );
        }
        let macro_tables = MacroTables::new(program.source(), expansion, &self.calls, book, base);
        let table = |key| match MacroTable::with_key(key) {
            Some(name) => Some(macro_tables.table(name)),
            None if key == EXPANDED.key => Some(self.expanded().table(&self.build, false)),
            None if key == RESULTS.key => Some(self.results.get_or_init(|| Results::of(&self.build)).table()),
            None => program.table(key, base),
        };
        keys.into_iter().filter_map(table).collect()
    }

    /// The tables as a worked solution has them: typeset, and with only the part of OPTAB that the program uses.
    pub fn worked_tables(&self, book: Option<Book>, base: usize) -> Vec<Table<'_>> {
        let mut tables = self.tables(book, base);
        for table in &mut tables {
            if table.kind == EXPANDED {
                *table = self.expanded().table(&self.build, true);
            } else if let Some(used) = self.build.program().used_part(table.kind.key) {
                *table = used;
            }
        }
        tables
    }

    /// Whether no table of the translation was asked for by name. The formats for reading then give a worked solution.
    pub fn is_whole(&self) -> bool {
        let is_named =
            |wanted: &Wanted| matches!(wanted, Wanted::One(kind) if *kind != RESULTS || self.wanted.len() == 1);
        !self.wanted.iter().any(is_named)
    }

    /// The tables as `format` has them.
    pub fn tables_in(&self, format: Format, book: Option<Book>, base: usize) -> Vec<Table<'_>> {
        let is_worked = self.is_whole() && matches!(format, Format::Text | Format::Markdown);
        if is_worked { self.worked_tables(book, base) } else { self.tables(book, base) }
    }

    pub fn write(&self, format: Format, book: Option<Book>, base: usize, sink: &mut dyn Write) -> io::Result<()> {
        crate::write(&self.tables_in(format, book, base), format, self.is_whole(), sink)
    }

    /// The error to give after the tables, if they lack rows.
    pub fn shortfall(&self) -> Option<Diagnostic> {
        let message = "the tables of the calls are past the limit of 256 MiB, so the later calls are missing";
        let of_the_run = || self.results.get()?.error().cloned();
        self.calls.is_full().then(|| Diagnostic::unplaced(Code::PastLimit, message)).or_else(of_the_run)
    }

    fn expanded(&self) -> &Expanded {
        self.expanded.get_or_init(|| Expanded::of(&self.build))
    }

    fn kinds(&self, wanted: Wanted, book: Book) -> Vec<TableKind> {
        let mut kinds = if let Wanted::One(kind) = wanted { vec![kind] } else { Vec::new() };
        if wanted.has_macro_tables() && !self.build.is_object_file() {
            let has_macros = !self.build.expansion().definitions.is_empty();
            kinds.extend(
                MacroTable::ALL.iter().filter(|table| has_macros && table.is_in(book)).map(|table| table.kind()),
            );
            kinds.extend((has_macros || self.expanded().has_generated_lines()).then_some(EXPANDED));
        }
        let applies = |kind: &&TableKind| match self.build.is_object_file() {
            true => kind.has(Feature::InObjectFiles) && self.build.program().needs_table(kind.key),
            false => self.build.map().statement_count() > 0 && self.build.program().needs_table(kind.key),
        };
        kinds.extend(self.build.machine().tables().iter().filter(|_| wanted.has_assembler_tables()).filter(applies));
        kinds
    }
}
