//! The commands. Each has a module with its flags, its examples and its work.

mod asm;
mod check;
mod compare;
mod course;
mod decode;
mod disasm;
mod example;
mod exercise;
mod expand;
mod explain;
mod lab;
mod lsp;
mod manual;
mod pass2;
mod run;
mod show;
mod test;
mod tui;

use clap::{Parser, Subcommand};

pub(crate) use self::show::tables_named;
use crate::exit::Outcome;
use crate::files::is_standard_stream;
use crate::flags::Flags;

/// A macro processor, assembler and simulator for Dhamdhere's machine, Beck's SIC and SIC/XE, and Donovan's System/360
#[derive(Parser)]
#[command(
    name = "toolchain",
    version,
    max_term_width = 100,
    after_help = "Examples:
  toolchain example factorial -o factorial.asm
  toolchain run factorial.asm --input 5
  toolchain show all factorial.asm
  toolchain tui factorial.asm
  toolchain example sic_sum -o sum.asm
  toolchain show addressing,object sum.asm
  toolchain lab Pass1.java
  toolchain exercise pass1

Exit codes:
  0  done, perhaps with warnings
  1  the input has errors, or a test or a comparison failed
  2  wrong usage, or a file cannot be read or written
  3  the program faulted
  4  the program reached the step limit"
)]
pub(crate) struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Run(run::Run),
    Check(check::Check),
    Expand(expand::Expand),
    Asm(asm::Asm),
    Show(show::Show),
    Pass2(pass2::Pass2),
    Disasm(disasm::Disasm),
    Decode(decode::Decode),
    Tui(tui::Tui),
    Test(test::Test),
    Compare(compare::Compare),
    Lab(lab::Lab),
    Exercise(exercise::Exercise),
    Course(course::Course),
    Example(example::Example),
    Explain(explain::Explain),
    Lsp(lsp::Lsp),
    Completions(manual::Completions),
    Man(manual::Man),
}

impl Cli {
    /// Whether a word has been taken for a file to link, though one of the files does not exist.
    pub(crate) fn has_stray_word(&self) -> bool {
        let (file, linked) = match &self.command {
            Command::Run(run::Run { file, linked, .. })
            | Command::Show(show::Show { file, linked, .. })
            | Command::Tui(tui::Tui { file, linked, .. }) => (file, linked),
            _ => return false,
        };
        !linked.is_empty() && linked.iter().chain([file]).any(|path| !path.exists() && !is_standard_stream(path))
    }

    pub(crate) fn execute(self, flags: &Flags) -> Outcome {
        match self.command {
            Command::Run(command) => command.execute(flags),
            Command::Check(command) => command.execute(flags),
            Command::Expand(command) => command.execute(flags),
            Command::Asm(command) => command.execute(flags),
            Command::Show(command) => command.execute(flags),
            Command::Pass2(command) => command.execute(flags),
            Command::Disasm(command) => command.execute(flags),
            Command::Decode(command) => command.execute(flags),
            Command::Tui(command) => command.execute(flags),
            Command::Test(command) => command.execute(flags),
            Command::Compare(command) => command.execute(flags),
            Command::Lab(command) => command.execute(flags),
            Command::Exercise(command) => command.execute(flags),
            Command::Course(command) => command.execute(flags),
            Command::Example(command) => command.execute(),
            Command::Explain(command) => command.execute(flags),
            Command::Lsp(command) => command.execute(flags),
            Command::Completions(command) => command.execute(),
            Command::Man(command) => command.execute(),
        }
    }
}
