//! `toolchain compare`.

use std::io::Write;
use std::path::PathBuf;

use clap::ValueEnum;
use clap::builder::{PossibleValue, PossibleValuesParser};
use toolchain_grading::{AnswerKey, compared_tables};
use toolchain_machine::compare::ComparedTable;
use toolchain_machine::table::Phase;
use toolchain_source::Files;
use toolchain_tables::Format;

use crate::exit::{Failure, Outcome, require, unless_pipe_closed};
use crate::files::{is_standard_stream, read_text};
use crate::flags::{Flags, Job, Work};
use crate::options::BuildOptions;
use crate::terminal;

/// Mark your own tables for a program against the right ones
#[derive(clap::Args)]
#[command(after_help = "Examples:
  toolchain compare symtab sum.asm my_symtab.txt
  toolchain compare symtab,littab,ic sum.asm tables.txt ic.txt
  ./my_assembler sum.asm | toolchain compare all sum.asm -
  toolchain compare object copy.asm my_records.txt --format csv

Beck's namtab, deftab and argtab are read as mnt, mdt and aptab.")]
pub(super) struct Compare {
    /// Which tables to look for, separated by commas
    #[arg(value_name = "TABLE", required = true, num_args = 1, action = clap::ArgAction::Set)]
    #[arg(value_delimiter = ',', ignore_case = true, value_parser = table_parser())]
    tables: Vec<String>,
    /// The program
    file: PathBuf,
    /// The files that hold your tables, in any layout, or - for standard input
    #[arg(required = true)]
    mine: Vec<PathBuf>,
    /// How to write the marks
    #[arg(long, default_value = "text")]
    format: FormatName,
    /// A file to link with the program; may be repeated
    #[arg(long = "with", value_name = "FILE")]
    linked: Vec<PathBuf>,
    #[command(flatten)]
    build: BuildOptions,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum FormatName {
    Text,
    Csv,
    Json,
}

pub(super) fn table_names() -> impl Iterator<Item = PossibleValue> {
    compared_tables().into_iter().map(|table| PossibleValue::new(table.key).aliases(table.aliases))
}

fn table_parser() -> PossibleValuesParser {
    PossibleValuesParser::new([PossibleValue::new("all")].into_iter().chain(table_names()))
}

impl Compare {
    pub(super) fn execute(self, flags: &Flags) -> Outcome {
        if self.mine.iter().chain([&self.file]).filter(|path| is_standard_stream(path)).count() > 1 {
            return Err(Failure::Usage("the program and the table cannot both be standard input".to_string()));
        }
        let setup = self.build.macros.setup(&self.file, flags)?;
        let sources = setup.read(&self.file, &self.linked)?;
        let names: Vec<&str> = self.tables.iter().map(String::as_str).collect();
        let is_of_loader =
            |name: &&str| compared_tables().iter().any(|it| it.is_called(name) && it.phase == Phase::Loading);
        if sources.is_object_file() && !names.iter().all(is_of_loader) {
            let name = sources.file().name();
            return Err(Failure::Usage(format!("`{name}` is not source; give the program first, and then your table")));
        }
        let mut files = Files::default();
        let mine: Vec<_> = self.mine.iter().map(|path| Ok(files.add(read_text(path)?))).collect::<Outcome<_>>()?;
        let key = AnswerKey::of_tables(&names, sources, &setup.settings);
        flags.check(|| {
            let is_asked = |table: &&ComparedTable| {
                names.iter().any(|name| table.is_called(name) || name.eq_ignore_ascii_case("all"))
            };
            let asked = || key.build().machine().compared_tables().iter().filter(is_asked);
            Job::of_build(key.build())
                .and_if(asked().any(|table| ["ic", "optab"].contains(&table.key)), Work::ReadIc)
                .and_if(asked().any(|table| table.phase == Phase::Loading), Work::Load)
        });
        // The program's warnings are beside the point here.
        let of_the_program = if key.build().has_errors() { terminal::report(key.build()) } else { Ok(()) };
        if of_the_program.is_err() && !key.is_known() {
            return of_the_program;
        }
        let report = match key.mark(&files, &mine) {
            Ok(report) => report,
            Err(error) => {
                terminal::report_in_files(&(*error).into(), &files);
                return require(false);
            }
        };
        let (tables, mut results) = (report.tables(), terminal::results());
        let written = match self.format {
            FormatName::Text => results.write_all(report.text().as_bytes()),
            FormatName::Csv => toolchain_tables::write(&tables[..1], Format::Csv, false, &mut results),
            FormatName::Json => toolchain_tables::write(&tables, Format::Json, false, &mut results),
        };
        unless_pipe_closed(written.and_then(|()| results.flush()))?;
        of_the_program.and(require(report.is_right()))
    }
}
