//! `toolchain explain`.

use toolchain_source::Code;

use crate::exit::{Failure, Outcome};
use crate::terminal;

/// An entry for each code, starting with a line `## CODE: title`.
const EXPLANATIONS: &str = include_str!("../../explanations.md");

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
        // A checkout on Windows may have changed the line endings.
        let text = EXPLANATIONS.replace('\r', "");
        let entry = |code: &Code| text.split("\n## ").find(|entry| entry.starts_with(code.id()));
        let Some(asked) = self.code else {
            let titles = Code::ALL.iter().filter_map(|code| entry(code)?.split_inclusive('\n').next());
            return terminal::print_result(titles.collect::<String>());
        };
        let code = Code::ALL.iter().find(|code| code.id().eq_ignore_ascii_case(asked.trim_matches(['[', ']'])));
        match code.and_then(entry) {
            Some(entry) => terminal::print_result(format!("{}\n", entry.trim_end())),
            None => Err(Failure::Usage(format!("there is no code `{asked}`; `toolchain explain` lists them all"))),
        }
    }
}
