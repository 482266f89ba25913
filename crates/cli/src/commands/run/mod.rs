//! `toolchain run`.

mod console;
mod input;

use std::path::PathBuf;

use toolchain_machine::Ending;
use toolchain_pipeline::RunOptions;

use self::console::StandardConsole;
use self::input::Input;
use crate::exit::{Exit, Failure, Outcome, require, unless_pipe_closed};
use crate::options::BuildOptions;
use crate::terminal;

/// Expand, assemble and run a program, or run an object file
#[derive(clap::Args)]
#[command(after_help = "Examples:
  toolchain run factorial.asm
  toolchain run gcd.asm --input \"48 18\" --trace
  toolchain run sort.asm --dump < numbers.txt")]
pub(super) struct Run {
    /// Source or an object file, or - for standard input
    file: PathBuf,
    /// The values for READ [default: standard input]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    input: Option<String>,
    /// Print each step with what it changed
    #[arg(long)]
    trace: bool,
    /// Print the registers and variables at the end
    #[arg(long)]
    dump: bool,
    /// Print how often each line ran
    #[arg(long)]
    stats: bool,
    /// Stop after this many steps; 0 for no limit
    #[arg(long, value_name = "N", default_value_t = toolchain_machine::DEFAULT_MAX_STEPS)]
    max_steps: u64,
    #[command(flatten)]
    build: BuildOptions,
}

impl Run {
    pub(super) fn execute(self) -> Outcome {
        let build = self.build.program(&self.file)?;
        let mut console = StandardConsole::new(&build, Input::new(self.input.as_deref()), self.trace);
        let run = build.run(RunOptions::up_to(self.max_steps).counting(self.stats), &mut console);
        unless_pipe_closed(console.finish())?;
        if let Some(error) = run.ending().error() {
            terminal::say(&format!("{}\n", build.render(error, terminal::style())));
        }
        if self.stats {
            terminal::say_at_length(|sink| run.write_statistics(sink));
        }
        if self.dump {
            terminal::say_at_length(|sink| run.write_dump(sink));
        }
        match run.ending() {
            Ending::Faulted(_) => Err(Failure::Reported(Exit::Fault)),
            Ending::StepLimit(_) => Err(Failure::Reported(Exit::StepLimit)),
            Ending::Stopped | Ending::Interrupted => require(run.strict_error().is_none()),
        }
    }
}
