//! `toolchain compare`.

use std::path::PathBuf;

use clap::ValueEnum;
use toolchain_pipeline::Program;
use toolchain_readers::{IcOptions, Kind};
use toolchain_source::Files;

use crate::exit::{Failure, Outcome, require};
use crate::files::{is_standard_stream, read_text};
use crate::options::BuildOptions;
use crate::terminal;

/// Check your own table for a program against the right one
#[derive(clap::Args)]
#[command(after_help = "Examples:
  toolchain compare symtab sum.asm my_symtab.txt
  ./my_pass1 sum.asm | toolchain compare ic sum.asm -")]
pub(super) struct Compare {
    /// Which table yours is
    #[arg(ignore_case = true)]
    table: TableName,
    /// The program
    file: PathBuf,
    /// Your table, in any layout, or - for standard input
    mine: PathBuf,
    /// Read (DL,01) as DS and (DL,02) as DC
    #[arg(long)]
    swap_dl: bool,
    #[command(flatten)]
    build: BuildOptions,
}

#[derive(Clone, Copy, ValueEnum)]
enum TableName {
    Symtab,
    Littab,
    Pooltab,
    #[value(aliases = ["ic1", "ic2"])]
    Ic,
    Code,
    #[value(alias = "namtab")]
    Mnt,
    #[value(alias = "deftab")]
    Mdt,
    Expanded,
}

impl Compare {
    pub(super) fn execute(self) -> Outcome {
        if is_standard_stream(&self.file) && is_standard_stream(&self.mine) {
            return Err(Failure::Usage("the program and the table cannot both be standard input".to_string()));
        }
        let (kind, needs_assembly) = match self.table {
            TableName::Symtab => (Kind::Symtab, true),
            TableName::Littab => (Kind::Littab, true),
            TableName::Pooltab => (Kind::Pooltab, true),
            TableName::Ic => (Kind::Ic, true),
            TableName::Code => (Kind::Code, true),
            TableName::Mnt => (Kind::Mnt, false),
            TableName::Mdt => (Kind::Mdt, false),
            TableName::Expanded => (Kind::Expanded, false),
        };
        let (sources, settings) = (self.build.macros.read(&self.file)?, self.build.settings());
        if sources.is_object_file() {
            let name = sources.file().name();
            return Err(Failure::Usage(format!("`{name}` is not source; give the program first, and then your table")));
        }
        let mut files = Files::default();
        let mine = files.add(read_text(&self.mine)?);
        let program = match needs_assembly {
            true => Program::build(sources, &settings),
            false => Program::expand(sources, &settings, &mut ()),
        };
        // The program's warnings are beside the point here.
        if program.has_errors() {
            return terminal::report(&program);
        }
        let mut options = IcOptions::default();
        (options.swap_dl, options.condition_base) = (self.swap_dl, settings.condition_base);
        let mut comparison = toolchain_grading::compare(kind, &program, &files, mine, options);
        if settings.strict {
            comparison.diagnostics.make_strict();
        }
        terminal::report_in_files(&comparison.diagnostics, &files);
        terminal::print_result(&comparison.report)?;
        require(comparison.is_right && !comparison.diagnostics.has_errors())
    }
}
