//! `toolchain explain`.

use toolchain_source::Code;

use crate::exit::{Failure, Outcome};
use crate::terminal;

/// Explain a message's code, with a wrong and a corrected example
#[derive(clap::Args)]
#[command(after_help = "Examples:
  toolchain explain E210
  toolchain explain          (lists every code)")]
pub(super) struct Explain {
    /// The code in the message's square brackets
    code: Option<String>,
}

impl Explain {
    pub(super) fn execute(self) -> Outcome {
        let Some(asked) = self.code else {
            let title = |code: &Code| format!("{}\n", code.explanation().lines().next().unwrap_or_default());
            return terminal::print_result(Code::ALL.iter().map(title).collect::<String>());
        };
        match Code::named(&asked) {
            Some(code) => terminal::print_result(code.explanation() + "\n"),
            None => Err(Failure::Usage(format!("there is no code `{asked}`; `toolchain explain` lists them all"))),
        }
    }
}
