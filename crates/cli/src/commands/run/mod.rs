//! `toolchain run`.

mod console;
mod input;
mod summary;

use std::path::PathBuf;

use toolchain_pipeline::Program;
use toolchain_simulator::Outcome as Ending;

use self::console::StandardConsole;
use self::input::Input;
use crate::exit::{Exit, Failure, Outcome};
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
    #[arg(long, value_name = "N", default_value_t = toolchain_simulator::DEFAULT_MAX_STEPS)]
    max_steps: u64,
    #[command(flatten)]
    build: BuildOptions,
}

impl Run {
    pub(super) fn execute(self) -> Outcome {
        let program = Program::build(self.build.macros.read(&self.file)?, &self.build.settings());
        terminal::report(&program)?;
        let mut machine = program.machine();
        let mut console = StandardConsole::new(&program, Input::new(self.input.as_deref()), self.trace, self.stats);
        let ending = machine.run(self.max_steps, &mut console);
        let (counts, has_warned) = console.finish()?;
        if let Some(error) = program.explain_outcome(&ending, &machine) {
            terminal::say(&format!("{}\n", program.render(&error, terminal::style())));
        }
        if self.stats {
            summary::print(|sink| summary::write_stats(&program, &counts, machine.steps(), sink));
        }
        if self.dump {
            summary::print(|sink| summary::write_dump(&program, &machine, sink));
        }
        match ending {
            Ending::Faulted(..) => Err(Failure::Reported(Exit::Fault)),
            Ending::StepLimit(_) => Err(Failure::Reported(Exit::StepLimit)),
            Ending::Stopped | Ending::Interrupted => crate::exit::require(!(has_warned && program.settings.strict)),
        }
    }
}
