//! Checking a student's own tables against the right ones.
//!
//! The macro processor's tables are described here, and the assembler's by the machine. The marker reads them all.

mod asked;
mod conventions;
mod expanded;
mod lists;
mod mdt;
mod mnt;
mod renumbering;
mod report;
mod results;
mod soundness;
mod verdict;

use std::cell::OnceCell;

use toolchain_course::Optab;
use toolchain_machine::compare::{ComparedTable, Findings};
use toolchain_machine::table::{Feature, Phase, Table};
use toolchain_marking::{Blank, Marked, Presence, Reading, Spec, Wanted, mark};
use toolchain_pipeline::{Build, Goal, Settings, Sources};
use toolchain_sheets::Sheet;
use toolchain_source::{Code, Diagnostic, Diagnostics, FileId, Files};
use toolchain_tables::{Book, Results, table_kinds};

pub use self::asked::compared_tables;
use self::asked::{Asked, RESULTS, asked_tables, is_idle_in, titles_of};
use self::expanded::Macros;
pub use self::report::Report;
pub use self::verdict::Verdict;

/// Each row is held with its reasons in several readings, so this bounds the memory and the time.
const MAX_STATEMENTS: usize = 500_000;

pub struct Comparison {
    /// Every row was read, and none differs.
    pub is_right: bool,
    /// The verdict and the findings.
    pub report: String,
    /// Why nothing could be compared, if that is so.
    pub diagnostics: Diagnostics,
}

/// The right version of some tables, to check students' versions against.
pub struct AnswerKey {
    asked: Vec<Asked>,
    build: Build,
    book: Book,
    /// A second expansion, which keeps what the macro processor's tables need. It is made when one of them is.
    macros: OnceCell<Macros>,
    results: OnceCell<Results>,
}

impl AnswerKey {
    pub fn new(table: ComparedTable, sources: Sources, settings: &Settings) -> AnswerKey {
        AnswerKey::of_tables(&[table.key], sources, settings)
    }

    /// Each name is one that a table of [`compared_tables`] is called, or `all` for every table that is handed in.
    pub fn of_tables(names: &[&str], sources: Sources, settings: &Settings) -> AnswerKey {
        let (mut settings, named) = (settings.clone(), asked_tables(names, &compared_tables()));
        let named = || named.iter().filter(|asked| asked.presence == Presence::Always);
        let wants_all = names.iter().any(|name| name.eq_ignore_ascii_case("all"));
        let goal = match named().any(|asked| asked.table.phase >= Phase::PassOne) {
            true => Goal::Program,
            false if wants_all => Goal::AllTables,
            false => Goal::Expansion,
        };
        let needs_one_pass =
            |key: &str| table_kinds().iter().any(|kind| kind.key == key && kind.has(Feature::NeedsSinglePass));
        settings.lists_forward_references |= wants_all || named().any(|asked| needs_one_pass(asked.key));
        let needs_all_modules =
            |key: &str| table_kinds().iter().any(|kind| kind.key == key && kind.needs_all_modules());
        settings.linking.leaves_externals_open |= !named().any(|asked| needs_all_modules(asked.key));
        settings.needs_no_code |= !wants_all && named().all(|asked| asked.table.phase <= Phase::PassOne);
        let build = Build::new(sources, &settings, goal, &mut ());
        let of_macros =
            compared_tables().into_iter().filter(|table| table.phase < Phase::PassOne && !build.is_object_file());
        let own: Vec<ComparedTable> =
            of_macros.chain(build.machine().compared_tables().iter().copied()).chain([RESULTS]).collect();
        let mut asked = asked_tables(names, &own);
        // A table that the machine lacks stays on the list, so that the verdict can say so.
        asked.extend(named().filter(|it| own.iter().all(|table| table.key != it.table.key)).copied());
        let book = asked.iter().find_map(Asked::book).or(settings.conventions().book.map(Book::from));
        let book = book.unwrap_or(Book::of_macros(build.expansion()));
        AnswerKey { asked, build, book, macros: OnceCell::new(), results: OnceCell::new() }
    }

    /// Whose ways are the usual ones in the macro processor's tables, if not those of the program's notation.
    pub fn in_book(self, book: Option<Book>) -> AnswerKey {
        AnswerKey { book: book.unwrap_or(self.book), ..self }
    }

    /// Looks for no tables but these, and for each in only one of its forms, which saves time.
    pub fn keeping_only(mut self, names: &[&str]) -> AnswerKey {
        self.asked.retain(|it| it.presence == Presence::ForOthers || names.iter().any(|name| it.table.is_called(name)));
        self.asked.dedup_by_key(|asked| asked.table);
        self
    }

    /// Whether any of the right tables is known. A program with errors still has those that they cannot change.
    pub fn is_known(&self) -> bool {
        self.asked.iter().any(|asked| asked.presence != Presence::ForOthers && self.knows(asked))
    }

    pub fn build(&self) -> &Build {
        &self.build
    }

    fn knows(&self, asked: &Asked) -> bool {
        let is_clean =
            self.build.diagnostics().iter().all(|it| it.code.is_warning() && it.code != Code::ErrorInFragment);
        let build = if asked.table.phase < Phase::PassOne && !is_clean { &self.macros().build } else { &self.build };
        soundness::has_right_table(build, asked.table.phase)
    }

    fn results(&self) -> &Results {
        self.results.get_or_init(|| Results::of(&self.build))
    }

    fn macros(&self) -> &Macros {
        self.macros.get_or_init(|| Macros::of(&self.build))
    }

    fn spec(&self, asked: &Asked, book: Book, reading: &Reading) -> Option<Spec<'_>> {
        match asked.table.key {
            "results" if self.results().error().is_some() => None,
            "results" => Some(results::results(self.results(), self.build.machine())),
            _ if asked.table.phase >= Phase::PassOne => self.build.program().spec(asked.key, reading),
            "mnt" => Some(mnt::mnt(&self.build, asked.key, book, reading)),
            "mdt" => Some(mdt::mdt(&self.build, book, reading)),
            "pass1" => Some(expanded::first_pass(&self.build)),
            "expanded" => Some(self.macros().expanded()),
            _ => Some(lists::list(self.macros(), asked.key, book, reading)),
        }
    }

    fn size(&self, asked: &Asked) -> usize {
        if asked.table.phase >= Phase::PassOne { self.build.program().size() } else { self.macros().size(asked.table) }
    }

    /// Finds each table in the files `mine`, and marks it.
    pub fn mark(&self, files: &Files, mine: &[FileId]) -> Result<Report, Box<Diagnostic>> {
        let refusal = |code, message: &str| Box::new(Diagnostic::unplaced(code, message));
        let is_own = |asked: &Asked| {
            !asked.table.phase.is_of_a_machine() || self.build.machine().compared_tables().contains(&asked.table)
        };
        if let Some(asked) = self.asked.iter().find(|asked| !is_own(asked)) {
            let (machine, key) = (self.build.program().machine_title(), asked.name);
            return Err(refusal(Code::UnreadableTable, &format!("there is no such table as `{key}` for {machine}")));
        }
        let asked = self.markable();
        if let Some(error) = asked.iter().find(|asked| asked.table == RESULTS).and_then(|_| self.results().error()) {
            return Err(refusal(error.code, &format!("the run has no results: {}", self.build.summary(error))));
        }
        if asked.iter().any(|asked| self.size(asked) > MAX_STATEMENTS) {
            return Err(refusal(
                Code::PastLimit,
                "the program is past the limit of 500,000 statements that are compared",
            ));
        }
        let sheets: Vec<Sheet> = mine.iter().map(|file| Sheet::read(files, *file)).collect::<Result<_, _>>()?;
        let course = self.build.machine().optab().filter(|optab| optab.differs_from_the_book()).and_then(Optab::course);
        let tables = asked.into_iter().zip(self.mark_sheets(&sheets)).filter_map(|(asked, marked)| {
            let marked = marked?;
            let course = course.filter(|_| asked.table.phase.is_of_a_machine());
            let findings =
                Findings::of(&marked, files).assuming(course.map(|it| format!("you follow the course in {it}")));
            let findings = self.unless_renumbered(findings, asked, &marked, &sheets);
            Some((*asked, marked, findings))
        });
        Ok(Report::new(tables, &self.build.sources().files, files, mine))
    }

    /// The marks alone for each table that is found or named, for a caller that puts them into words itself.
    pub fn marks(&self, sheets: &[Sheet]) -> Vec<(ComparedTable, Marked)> {
        let tables = self.markable().into_iter().zip(self.mark_sheets(sheets));
        tables.filter_map(|(asked, marked)| Some((asked.table, marked?))).collect()
    }

    /// The tables that this program has, and whose right versions are known.
    fn markable(&self) -> Vec<&Asked> {
        let has_macros = !self.build.expansion().definitions.is_empty();
        let applies =
            |asked: &&Asked| asked.presence == Presence::Always || has_macros || asked.table.phase >= Phase::PassOne;
        // The titles of the linker's tables are common words, so they count only in a program that needs a linker.
        let is_idle = |asked: &&Asked| {
            asked.presence == Presence::IfTitled && is_idle_in(&self.build, asked.table.phase, asked.key)
        };
        self.asked.iter().filter(|asked| !is_idle(asked)).filter(applies).filter(|asked| self.knows(asked)).collect()
    }

    /// The marks for each of those that is found.
    fn mark_sheets(&self, sheets: &[Sheet]) -> Vec<Option<Marked>> {
        let wanted = self.markable().into_iter().map(|asked| {
            let titles = titles_of(asked, &self.build);
            // The tables of several modules differ enough from the assembler's to be told without a title.
            let needs_no_title = asked.table.phase == Phase::Loading && self.build.program().shares_names();
            let presence =
                if asked.presence == Presence::IfTitled && needs_no_title { Presence::IfThere } else { asked.presence };
            Wanted::new(asked.key, titles, presence, move |reading| self.spec(asked, self.book, reading))
        });
        mark(&wanted.collect::<Vec<_>>(), sheets)
    }

    /// Checks the table in the file `mine`.
    pub fn compare(&self, files: &Files, mine: FileId) -> Comparison {
        match self.mark(files, &[mine]) {
            Ok(report) => {
                Comparison { is_right: report.is_right(), report: report.text(), diagnostics: Diagnostics::default() }
            }
            Err(error) => Comparison { is_right: false, report: String::new(), diagnostics: (*error).into() },
        }
    }

    /// As [`AnswerKey::compare`], for a front end that lays out the findings itself.
    pub fn verdict(&self, files: &Files, mine: FileId) -> Verdict {
        Verdict::new(self.mark(files, &[mine]))
    }

    /// The first table as one to fill in. `shown` is how the book draws it, with rows that count from `base`.
    pub fn blank(&self, shown: &Table, most_rows: usize, base: usize) -> Option<Blank<'_>> {
        let asked = self.asked.iter().find(|asked| asked.presence == Presence::Always)?;
        if self.size(asked) > MAX_STATEMENTS {
            return None;
        }
        let spec = self.spec(asked, self.book, &Reading::of_blank(base))?;
        let rows = shown.rows().take(most_rows).map(|row| row.iter().map(ToString::to_string).collect()).collect();
        let sources = self.build.sources();
        Some(Blank::new(spec, shown.columns, rows, sources.files.line_span(sources.program, 1)?))
    }
}
