//! The tables that a user asks for with the steps among them, and their page.

use std::io::{self, Write};

use maud::html;
use toolchain_machine::table::Table;
use toolchain_pipeline::{Build, Reach, Settings, Sources};
use toolchain_source::{Diagnostic, printable};
use toolchain_stepper::{STEPS, Stepper};
use toolchain_tables::{Book, Format, NoSuchTable, Solution, Wanted, sections};

use crate::Figure;
use crate::html::{self, Look};

/// A browser is slow to lay out more, and no one prints them.
const MOST_ROWS: usize = 5_000;
const MOST_ERRORS: usize = 10;

pub struct Working {
    solution: Solution,
    stepper: Option<Stepper>,
    book: Option<Book>,
    base: usize,
}

impl Working {
    pub fn new(sources: Sources, settings: &Settings, wanted: &[Wanted]) -> Result<Working, NoSuchTable> {
        let (book, base) = (settings.conventions().book.map(Book::from), settings.conventions().index_base());
        let (steps, others): (Vec<Wanted>, Vec<Wanted>) = wanted.iter().partition(|it| **it == Wanted::One(STEPS));
        let stepper = (!steps.is_empty()).then(|| {
            // One module has its steps without the others, as it has its tables.
            let mut settings = settings.clone();
            settings.linking.leaves_externals_open |= sources.programs().count() == 1;
            let mut stepper = Stepper::new(sources.clone(), &settings, Vec::new(), book);
            stepper.count_rows_from_zero(base == 0);
            stepper
        });
        Ok(Working { solution: Solution::new(sources, settings, &others)?, stepper, book, base })
    }

    pub fn solution(&self) -> &Solution {
        &self.solution
    }

    /// The build that has gone furthest, whose messages are the ones to give.
    pub fn build(&self) -> &Build {
        let is_further =
            |build: &&Build| self.solution.build().reach() == Reach::Expanded && build.reach() != Reach::Expanded;
        self.stepper.as_ref().map(Stepper::build).filter(is_further).unwrap_or(self.solution.build())
    }

    pub fn tables(&self, format: Format) -> Vec<Table<'_>> {
        let mut tables = self.solution.tables_in(format, self.book, self.base);
        tables.extend(self.stepper.as_ref().map(Stepper::steps_table));
        tables
    }

    fn is_whole(&self, tables: &[Table]) -> bool {
        self.solution.is_whole() && tables.iter().any(|table| table.kind != STEPS)
    }

    pub fn write(&self, format: Format, sink: &mut dyn Write) -> io::Result<()> {
        let tables = self.tables(format);
        toolchain_tables::write(&tables, format, self.is_whole(&tables), sink)
    }

    /// The source and then the tables, as one page of HTML. Those whose keys are in `blank` are left to be filled in.
    pub fn page(&self, blank: &[&str]) -> String {
        let (build, tables) = (self.solution.build(), self.tables(Format::Text));
        let (sources, is_whole) = (build.sources(), self.is_whole(&tables));
        let figure = |table: &Table| {
            let figure = Figure::on_paper(table, build, MOST_ROWS);
            match blank.contains(&figure.key) {
                true => html::table(&figure.blank(), Look::Blank),
                false => html::table(&figure, Look::Printed),
            }
        };
        let title = sources.file().name().rsplit(['/', '\\']).next().unwrap_or_default();
        let source = |file| {
            let name = if sources.all().count() > 1 { sources.files.get(file).name() } else { "Source" };
            html::source(name, &html::source_figure(&sources.files, file, 0, MOST_ROWS), true)
        };
        let errors = self.build().diagnostics().iter().filter(|it| self.build().diagnostics().is_error(it));
        let body = html! {
            main.worked {
                header { h1 { (printable(title)) } p { (self.build().program().machine_title()) } }
                @for file in sources.all() { (source(file)) }
                @for error in errors.take(MOST_ERRORS).chain(&self.shortfall()) {
                    p.note { "This error may leave the tables incomplete: " (self.build().summary(error)) }
                }
                @if is_whole {
                    @for section in sections(&tables) {
                        h2 { (section.heading) }
                        @for table in section.filled { (figure(table)) }
                        @if !section.empty.is_empty() { p.note { "Empty: " (section.empty.join(", ")) } }
                    }
                } @else {
                    @for table in &tables { (figure(table)) }
                }
            }
        };
        html::page(title, body)
    }

    /// The error to give after the tables, if they lack rows.
    pub fn shortfall(&self) -> Option<Diagnostic> {
        self.solution.shortfall().or_else(|| self.stepper.as_ref()?.steps_shortfall())
    }
}
