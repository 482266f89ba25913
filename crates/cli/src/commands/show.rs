//! `toolchain show`.

use std::io::Write;
use std::path::PathBuf;

use clap::ValueEnum;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use toolchain_macros::Observer;
use toolchain_pipeline::{Program, Sources};
use toolchain_source::{Code, Diagnostic};
use toolchain_tables::{Book, CallLog, Format, Name, Stage, View, write_tables};

use crate::exit::{Failure, Outcome};
use crate::options::{BuildOptions, one_of};
use crate::terminal;

/// Print the tables of the macro processor and the assembler
#[derive(clap::Args)]
#[command(after_help = "Examples:
  toolchain show all sum.asm
  toolchain show symtab,littab,pooltab,ic1 sum.asm
  toolchain show mnt,mdt,ala --book donovan --format markdown swap.asm")]
pub(super) struct Show {
    /// The tables, separated by commas
    #[arg(value_name = "TABLE", required = true, num_args = 1, action = clap::ArgAction::Set)]
    #[arg(value_delimiter = ',', ignore_case = true, value_parser = table_parser())]
    tables: Vec<Wanted>,
    /// The source, or - for standard input
    file: PathBuf,
    /// How to write the tables
    #[arg(long, default_value = "text")]
    format: FormatName,
    /// Whose macro tables to draw [default: by the program's notation]
    #[arg(long)]
    book: Option<BookName>,
    /// The number of a table's first row
    #[arg(long, value_name = "N", default_value = "1", value_parser = one_of(["0", "1"]))]
    index_base: usize,
    #[command(flatten)]
    build: BuildOptions,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Wanted {
    All,
    One(Name),
}

fn table_parser() -> impl TypedValueParser<Value = Wanted> {
    let title = |name: &Name| name.title().split_once('(').map_or("", |(_, rest)| rest.trim_end_matches(')'));
    let tables = Name::ALL.iter().map(|name| PossibleValue::new(name.key()).help(title(name)));
    let all = PossibleValue::new("all").help("every table that applies, as a worked solution");
    PossibleValuesParser::new([all].into_iter().chain(tables)).map(|key| {
        Name::ALL
            .iter()
            .find(|name| name.key().eq_ignore_ascii_case(&key))
            .map_or(Wanted::All, |name| Wanted::One(*name))
    })
}

#[derive(Clone, Copy, ValueEnum)]
enum FormatName {
    Text,
    Markdown,
    Csv,
    Json,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum BookName {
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

impl Show {
    pub(super) fn execute(self) -> Outcome {
        let sources = self.build.macros.read(&self.file)?;
        let mut calls = CallLog::default();
        let program = match self.wants(|name| name.stage() == Stage::Calls) {
            true => self.build(sources, &mut calls)?,
            false => self.build(sources, &mut ())?,
        };
        let book = self.book.map_or_else(|| Book::of(&program), Book::from);
        let view = View { program: &program, calls: &calls, book, base: self.index_base };
        let mut names: Vec<Name> = Vec::new();
        for wanted in &self.tables {
            let more = if let Wanted::One(name) = wanted { vec![*name] } else { view.applicable() };
            names.extend(more.into_iter().filter(|name| !names.contains(name)).collect::<Vec<_>>());
        }
        let format = match self.format {
            FormatName::Text => Format::Text,
            FormatName::Markdown => Format::Markdown,
            FormatName::Csv => Format::Csv,
            FormatName::Json => Format::Json,
        };
        let tables: Vec<_> = names.into_iter().map(|name| view.table(name)).collect();
        let mut results = terminal::results();
        write_tables(&tables, format, self.tables == [Wanted::All], &mut results)?;
        results.flush()?;
        terminal::report(&program)?;
        if calls.is_full() {
            let message = "the tables of the calls are past the limit of 256 MiB, so the later calls are missing";
            return Err(terminal::refuse(Diagnostic::unplaced(Code::PastLimit, message)));
        }
        Ok(())
    }

    fn wants(&self, is_it: impl Fn(Name) -> bool) -> bool {
        self.tables.iter().any(|wanted| !matches!(wanted, Wanted::One(name) if !is_it(*name)))
    }

    /// Goes only as far as the tables need, so that macros for any machine can be shown.
    fn build(&self, sources: Sources, observer: &mut impl Observer) -> Outcome<Program> {
        let mut settings = self.build.settings();
        settings.single_pass |= self.wants(|name| name == Name::Tii);
        let is_named = |stage: Stage| {
            self.tables.iter().any(|wanted| matches!(wanted, Wanted::One(name) if name.stage() >= stage))
        };
        if sources.is_object_file() {
            if self.tables.iter().any(|wanted| !matches!(wanted, Wanted::All | Wanted::One(Name::Code | Name::Optab))) {
                let name = sources.file().name();
                let advice = "`toolchain disasm` turns it into source";
                return Err(Failure::Usage(format!(
                    "`{name}` is an object file, whose only table is `code`; {advice}"
                )));
            }
            return Ok(Program::load(sources, &settings));
        }
        if !self.wants(|name| name.stage() >= Stage::PassOne) {
            return Ok(Program::expand(sources, &settings, observer));
        }
        let mut program = Program::assemble(sources, &settings, observer);
        if !program.defines_macros() {
            program.require_statements();
        } else if program.assembly.is_for_another_machine && !is_named(Stage::PassOne) {
            let sources = program.sources.clone();
            drop(program);
            return Ok(Program::expand(sources, &settings, &mut ()));
        }
        Ok(program)
    }
}
