//! `toolchain disasm`.

use std::path::PathBuf;

use toolchain_assembler::disassemble;
use toolchain_pipeline::{Program, Settings, Sources};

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
        (settings.condition_base, settings.strict) = (self.conditions.base(), self.strict);
        let program = Program::build(Sources::new([], read_text(&self.object)?), &settings);
        terminal::report(&program)?;
        self.output.write(disassemble(&program.image().object, settings.condition_base))
    }
}
