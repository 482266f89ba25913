//! `toolchain tui`.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use toolchain_lexer::integers;
use toolchain_pipeline::Sources;
use toolchain_source::{Code, Diagnostic, File};

use super::show::BookName;
use crate::exit::{Failure, Outcome};
use crate::files::{is_standard_stream, name_of, read_bytes};
use crate::options::BuildOptions;
use crate::terminal;

/// Each line takes a row in two listings, so this bounds their memory.
const MAX_LINES: usize = 2_000_000;

/// Step forwards and backwards through expansion, assembly and execution
#[derive(clap::Args)]
#[command(after_help = "Examples:
  toolchain tui swap.asm
  toolchain tui gcd.asm --input \"48 18\" --single-pass

Press ? there for the keys, and q to quit.")]
pub(super) struct Tui {
    /// Source or an object file, or - for standard input
    file: PathBuf,
    /// The values for READ [default: ask for each]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    input: Option<String>,
    /// Whose macro tables to start with [default: by the program's notation]
    #[arg(long)]
    book: Option<BookName>,
    #[command(flatten)]
    build: BuildOptions,
}

enum Unusable {
    Unreadable(Failure),
    Refused(Box<Diagnostic>),
}

impl Tui {
    pub(super) fn execute(self) -> Outcome {
        let no_terminal = |detail: String| {
            Failure::Usage(format!(
                "`tui` needs a terminal{detail}; `run --trace` and `show all` print the same steps and tables"
            ))
        };
        if !io::stdout().is_terminal() {
            return Err(no_terminal(String::new()));
        }
        let mut options = toolchain_tui::Options::default();
        let input = integers(self.input.as_deref().unwrap_or_default()).collect::<Result<_, _>>();
        options.input = input.map_err(|error| Failure::Usage(format!("in `--input`, {error}")))?;
        (options.settings, options.book) = (self.build.settings(), self.book.map(Into::into));
        options.has_colour = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        let sources = self.read().map_err(|problem| match problem {
            Unusable::Unreadable(failure) => failure,
            Unusable::Refused(error) => terminal::refuse(*error),
        })?;
        let reload =
            || match self.build.macros.libraries.iter().chain([&self.file]).any(|path| is_standard_stream(path)) {
                true => Err("standard input cannot be read again".to_string()),
                false => self.read().map_err(|problem| match problem {
                    Unusable::Unreadable(failure) => failure.to_string(),
                    Unusable::Refused(error) => error.message,
                }),
            };
        toolchain_tui::run(sources, options, reload).map_err(|error| no_terminal(format!(" ({error})")))
    }

    /// Prints nothing, because on a reload the screen is in use.
    fn read(&self) -> Result<Sources, Unusable> {
        let libraries = self.build.macros.libraries.iter().map(|path| read(path)).collect::<Result<Vec<_>, _>>()?;
        Ok(Sources::new(libraries, read(&self.file)?))
    }
}

fn read(path: &Path) -> Result<File, Unusable> {
    let (name, bytes) = (name_of(path), read_bytes(path).map_err(Unusable::Unreadable)?);
    let file = File::new(&name, bytes).map_err(|error| Unusable::Refused(error.diagnostic(&name).into()))?;
    if file.line_count() > MAX_LINES {
        let message = format!("`{name}` is past the limit of 2,000,000 lines that `tui` shows");
        return Err(Unusable::Refused(Diagnostic::unplaced(Code::PastLimit, message).into()));
    }
    Ok(file)
}
