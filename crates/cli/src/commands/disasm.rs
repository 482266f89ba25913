//! `toolchain disasm`.

use std::path::PathBuf;

use toolchain_pipeline::{Settings, Sources};

use crate::exit::Outcome;
use crate::files::{Output, read_text};
use crate::flags::{Flags, Work};
use crate::options::{ConditionOption, LinkOptions, MachineOption, build_program};

/// Print source for the words or bytes that an object file loads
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
    #[command(flatten)]
    machine: MachineOption,
    /// Treat warnings as errors
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    link: LinkOptions,
}

impl Disasm {
    pub(super) fn execute(self, flags: &Flags) -> Outcome {
        self.output.protect([&self.object])?;
        let mut settings = Settings::default();
        (settings.strict, settings.machine) = (self.strict, self.machine.machine);
        self.link.apply_to(&mut settings);
        settings.linking.leaves_externals_open = true;
        self.conditions.apply_to(&mut settings);
        let build = build_program(Sources::new([], read_text(&self.object)?), &settings, flags, &[Work::Disassemble])?;
        self.output.write(build.program().disassembly())
    }
}
