//! `toolchain asm`.

use std::path::PathBuf;

use crate::exit::Outcome;
use crate::files::Output;
use crate::flags::{Flags, Work};
use crate::options::{BuildOptions, build_program};

/// Assemble a program and write its object file
#[derive(clap::Args)]
#[command(after_help = "Examples:
  toolchain asm sum.asm
  toolchain asm sum.asm -o sum.sm
  toolchain asm copy.asm --separator \"^\"")]
pub(super) struct Asm {
    /// The source, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    build: BuildOptions,
}

impl Asm {
    pub(super) fn execute(self, flags: &Flags) -> Outcome {
        self.output.protect(self.build.macros.libraries.iter().chain([&self.file]))?;
        let mut settings = self.build.settings();
        settings.linking.leaves_externals_open = true;
        settings.linking.writes_object_file = true;
        let build = build_program(self.build.macros.read(&self.file)?, &settings, flags, &[Work::WriteObject])?;
        self.output.write(build.program().object_text())
    }
}
