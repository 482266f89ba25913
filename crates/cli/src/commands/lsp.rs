//! `toolchain lsp`.

use std::io::{self, BufWriter, IsTerminal};

use toolchain_ide::EXPANSION_STEPS_WHILE_TYPING;
use toolchain_lsp::{Ending, serve};
use toolchain_pipeline::MACHINES;

use crate::exit::{Outcome, require};
use crate::flags::{Flags, Job, Work};
use crate::options::BuildOptions;
use crate::terminal;

/// Be the language server of an editor, on standard input and output
#[derive(clap::Args)]
#[command(
    mut_arg("max_expansion", |flag| flag.default_value(EXPANSION_STEPS_WHILE_TYPING.to_string())),
    after_help = "Examples:
  toolchain lsp
  toolchain lsp --machine sicxe --lib macros.asm

An editor starts this command by itself. docs/editors.md has the set-up for VS Code, Neovim and Helix."
)]
pub(super) struct Lsp {
    /// Some editors add this flag, though there is no other way to talk to the server
    #[arg(long, hide = true)]
    stdio: bool,
    #[command(flatten)]
    build: BuildOptions,
}

impl Lsp {
    pub(super) fn execute(self, flags: &Flags) -> Outcome {
        if io::stdin().is_terminal() {
            terminal::note("this command is for an editor to start, and is waiting for one; Ctrl+C ends it");
        }
        let named = self.build.settings().machine;
        for machine in MACHINES.iter().filter(|machine| named.is_none_or(|name| machine.names().contains(&name))) {
            flags.weigh(|| Job::new(*machine, &[Work::Expand, Work::Assemble, Work::ReadObject, Work::Load]));
        }
        flags.note_idle();
        let output = BufWriter::new(io::stdout().lock());
        let ending = serve(io::stdin(), output, self.build.settings(), self.build.macros.libraries)?;
        require(ending == Ending::Orderly)
    }
}
