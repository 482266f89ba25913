//! `toolchain disasm`.

use std::path::PathBuf;

use toolchain_pipeline::{Build, Goal, Settings, Sources};

use crate::exit::Outcome;
use crate::files::{Output, read_text};
use crate::options::ConditionOption;
use crate::terminal;

/// Print source that assembles to a given object file
#[derive(clap::Args)]
#[command(after_help = "Examples:
  toolchain disasm sum.sm
  toolchain asm sum.asm | toolchain disasm -")]
pub(super) struct Disasm {
    /// The object file, or - for standard input
    object: PathBuf,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    conditions: ConditionOption,
    /// Treat warnings as errors
    #[arg(long)]
    strict: bool,
}

impl Disasm {
    pub(super) fn execute(self) -> Outcome {
        self.output.protect([&self.object])?;
        let mut settings = Settings::default();
        settings.strict = self.strict;
        self.conditions.apply_to(&mut settings);
        let build = Build::new(Sources::new([], read_text(&self.object)?), &settings, Goal::Program, &mut ());
        terminal::report(&build)?;
        self.output.write(build.program().disassembly())
    }
}
