//! `toolchain compare`.

use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use toolchain_grading::{AnswerKey, compared_tables};
use toolchain_machine::compare::ComparedTable;
use toolchain_machine::table::Phase;
use toolchain_source::Files;

use crate::exit::{Failure, Outcome, require, unless_pipe_closed};
use crate::files::{is_standard_stream, read_text};
use crate::options::BuildOptions;
use crate::terminal;

/// Check your own table for a program against the right one
#[derive(clap::Args)]
#[command(after_help = "Examples:
  toolchain compare symtab sum.asm my_symtab.txt
  ./my_pass1 sum.asm | toolchain compare ic sum.asm -
  toolchain compare object copy.asm my_records.txt

Beck's namtab, deftab and argtab are read as mnt, mdt and aptab.")]
pub(super) struct Compare {
    /// Which table yours is
    #[arg(ignore_case = true, value_parser = table_parser())]
    table: ComparedTable,
    /// The program
    file: PathBuf,
    /// Your table, in any layout, or - for standard input
    mine: PathBuf,
    /// On SIC, a file to link with the program; may be repeated
    #[arg(long = "with", value_name = "FILE")]
    linked: Vec<PathBuf>,
    /// Read (DL,01) as DS and (DL,02) as DC
    #[arg(long)]
    swap_dl: bool,
    #[command(flatten)]
    build: BuildOptions,
}

fn table_parser() -> impl TypedValueParser<Value = ComparedTable> {
    let value = |table: &ComparedTable| PossibleValue::new(table.key).aliases(table.aliases);
    PossibleValuesParser::new(compared_tables().iter().map(value)).try_map(|typed| {
        compared_tables().into_iter().find(|table| table.is_called(&typed)).ok_or("there is no such table")
    })
}

impl Compare {
    pub(super) fn execute(self) -> Outcome {
        if is_standard_stream(&self.file) && is_standard_stream(&self.mine) {
            return Err(Failure::Usage("the program and the table cannot both be standard input".to_string()));
        }
        let (sources, mut settings) = (self.build.read(&self.file, &self.linked)?, self.build.settings());
        if sources.is_object_file() && self.table.phase != Phase::Loading {
            let name = sources.file().name();
            return Err(Failure::Usage(format!("`{name}` is not source; give the program first, and then your table")));
        }
        let mut files = Files::default();
        let mine = files.add(read_text(&self.mine)?);
        settings.swap_dl = self.swap_dl;
        let key = AnswerKey::new(self.table, sources, &settings);
        // The program's warnings are beside the point here.
        let of_the_program = if key.build().has_errors() { terminal::report(key.build()) } else { Ok(()) };
        if of_the_program.is_err() && !key.is_known() {
            return of_the_program;
        }
        let comparison = key.compare(&files, mine);
        terminal::report_in_files(&comparison.diagnostics, &files);
        unless_pipe_closed(terminal::print_result(&comparison.report))?;
        of_the_program.and(require(comparison.is_right))
    }
}
