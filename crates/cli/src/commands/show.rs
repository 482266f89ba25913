//! `toolchain show`.

use std::io::Write;
use std::path::PathBuf;

use clap::ValueEnum;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use toolchain_handouts::Working;
use toolchain_machine::table::{Phase, TableKind};
use toolchain_pipeline::MACHINES;
use toolchain_stepper::STEPS;
use toolchain_tables::{Book, Format, Wanted, table_kinds};

use crate::exit::{Failure, Outcome, unless_pipe_closed};
use crate::flags::{Flags, Job, Work};
use crate::options::{BuildOptions, one_of};
use crate::terminal;

/// Print the tables of the macro processor, the assembler and the loader
#[derive(clap::Args)]
#[command(after_help = "Examples:
  toolchain show all sum.asm
  toolchain show symtab,littab,pooltab,ic1 sum.asm
  toolchain show mnt,mdt,ala --book donovan --format markdown swap.asm
  toolchain show all,steps --format html sum.asm > solution.html
  toolchain show symtab,ic --format html --blank all sum.asm > question.html
  toolchain show addressing,object copy.asm
  toolchain show st,lt,bt,code prog360.asm
  toolchain show estab,memory --at 4000 main.asm library.obj")]
pub(super) struct Show {
    /// The tables, separated by commas
    #[arg(value_name = "TABLE", required = true, num_args = 1, action = clap::ArgAction::Set)]
    #[arg(value_delimiter = ',', ignore_case = true, value_parser = table_parser())]
    tables: Vec<Wanted>,
    /// The source, or - for standard input
    pub(super) file: PathBuf,
    /// More files to link with it, source or object
    #[arg(value_name = "MORE")]
    pub(super) linked: Vec<PathBuf>,
    /// How to write the tables
    #[arg(long, default_value = "text")]
    format: FormatName,
    /// In HTML, leave these tables to be filled in; all for every one that is shown
    #[arg(long, value_name = "TABLE,…", value_delimiter = ',', ignore_case = true, value_parser = table_parser())]
    #[arg(hide_possible_values = true)]
    blank: Vec<Wanted>,
    /// Whose macro tables to draw [default: by the program's notation]
    #[arg(long)]
    book: Option<BookName>,
    /// The number of a table's first row
    #[arg(long, value_name = "N", default_value = "1", value_parser = one_of(["0", "1"]))]
    index_base: usize,
    #[command(flatten)]
    build: BuildOptions,
}

/// Each word that can stand for tables, with what it stands for.
fn choices() -> Vec<(PossibleValue, Wanted)> {
    let groups = [
        ("all", "every table that applies, as a worked solution", Wanted::All),
        ("macros", "the macro processor's part of `all`", Wanted::Macros),
        ("assembler", "the assembler's part of `all`", Wanted::Assembler),
    ];
    let groups = groups.map(|(name, meaning, wanted)| (PossibleValue::new(name).help(meaning), wanted));
    let meaning = |kind: TableKind| kind.title.split_once('(').map_or("", |(_, rest)| rest.trim_end_matches(')'));
    // Machines that share a key may each have another name for it.
    let aliases = |key| {
        let kinds = MACHINES.iter().flat_map(|machine| machine.tables());
        kinds.filter(move |kind| kind.key == key).filter_map(|kind| kind.alias)
    };
    let table = |kind: TableKind| {
        (PossibleValue::new(kind.key).aliases(aliases(kind.key)).help(meaning(kind)), Wanted::One(kind))
    };
    groups.into_iter().chain(table_kinds().into_iter().chain([STEPS]).map(table)).collect()
}

pub(crate) fn tables_named(typed: &str) -> Option<Wanted> {
    choices().into_iter().find(|(value, _)| value.matches(typed, true)).map(|(_, wanted)| wanted)
}

fn table_parser() -> impl TypedValueParser<Value = Wanted> {
    PossibleValuesParser::new(choices().into_iter().map(|(value, _)| value))
        .try_map(|typed| tables_named(&typed).ok_or("there is no such table"))
}

#[derive(Clone, Copy, ValueEnum)]
enum FormatName {
    Text,
    Markdown,
    Csv,
    Json,
    Html,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum BookName {
    Dhamdhere,
    Beck,
    Donovan,
}

impl Show {
    fn job(working: &Working, flags: &Flags) -> Job {
        let book = working.build().settings().conventions().book.map(Book::from);
        let from = |base| working.solution().tables(book, base);
        let kinds: Vec<TableKind> = working.tables(Format::Json).iter().map(|table| table.kind).collect();
        let has = |phase| kinds.iter().any(|kind| kind.phase == phase);
        let differs = || from(0).iter().zip(from(1)).any(|(one, other)| one.rows().ne(other.rows()));
        let of_steps = [Work::ShowMacroTables, Work::NumberRows, Work::ReadIc, Work::Load];
        Job::of_build(working.build())
            .and(if has(Phase::Stepping) { &of_steps } else { &[] })
            .and(if has(Phase::Running) { &[Work::Load, Work::Run] } else { &[] })
            .and_if(kinds.iter().any(|kind| kind.phase < Phase::PassOne), Work::ShowMacroTables)
            .and_if(has(Phase::Loading), Work::Load)
            .and_if(kinds.iter().any(|kind| kind.key == "object"), Work::WriteObject)
            .and_if(kinds.iter().any(|kind| ["ic1", "ic2", "optab"].contains(&kind.key)), Work::ReadIc)
            .and_if(flags.is_idle("index-base") && differs(), Work::NumberRows)
    }

    /// The keys of the tables to leave blank. A group spares the steps, and the tables that describe the machine.
    fn blank_keys(&self, working: &Working) -> Outcome<Vec<&'static str>> {
        let shown: Vec<TableKind> = working.tables(Format::Text).iter().map(|table| table.kind).collect();
        let mut keys = Vec::new();
        for wanted in &self.blank {
            let is_meant = |kind: &&TableKind| match wanted {
                Wanted::One(one) => one.key == kind.key,
                _ if kind.key == STEPS.key || ["optab", "pot"].contains(&kind.key) => false,
                Wanted::Macros => kind.phase < Phase::PassOne,
                Wanted::Assembler => kind.phase >= Phase::PassOne,
                _ => true,
            };
            if let Wanted::One(TableKind { key, .. }) = wanted
                && !shown.iter().any(|kind| is_meant(&kind))
            {
                return Err(Failure::Usage(format!(
                    "`--blank` names `{key}`, which is not among the tables that are shown"
                )));
            }
            keys.extend(shown.iter().filter(is_meant).map(|kind| kind.key));
        }
        Ok(keys)
    }

    pub(super) fn execute(self, flags: &Flags) -> Outcome {
        let format = match self.format {
            FormatName::Text => Some(Format::Text),
            FormatName::Markdown => Some(Format::Markdown),
            FormatName::Csv => Some(Format::Csv),
            FormatName::Json => Some(Format::Json),
            FormatName::Html => None,
        };
        if format.is_some() && !self.blank.is_empty() {
            return Err(Failure::Usage("`--blank` makes a page to print, so it needs `--format html`".into()));
        }
        let setup = self.build.macros.setup(&self.file, flags)?;
        let working = Working::new(setup.read(&self.file, &self.linked)?, &setup.settings, &self.tables)
            .map_err(|error| Failure::Usage(error.to_string()))?;
        flags.check(|| Show::job(&working, flags));
        let mut results = terminal::results();
        let written = match format {
            Some(format) => working.write(format, &mut results),
            None => results.write_all(working.page(&self.blank_keys(&working)?).as_bytes()),
        };
        unless_pipe_closed(written.and_then(|()| results.flush()))?;
        terminal::report(working.build())?;
        if self.tables == [Wanted::Macros] && working.tables(Format::Json).is_empty() {
            terminal::note("this file has no macros; `toolchain show assembler` prints the tables that it does have");
        }
        working.shortfall().map_or(Ok(()), |error| Err(terminal::refuse_in(working.build(), &error)))
    }
}
