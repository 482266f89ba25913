//! `toolchain run`.

mod console;
mod devices;
mod input;
mod outputs;
mod pictures;
pub(super) mod stepped;
mod written;

use std::io::{IsTerminal, Write};
use std::path::PathBuf;

use toolchain_machine::Ending;
use toolchain_pipeline::RunOptions;

use self::console::StandardConsole;
pub(super) use self::devices::DeviceOption;
use self::devices::Devices;
use self::input::Input;
use crate::exit::{Exit, Failure, Outcome, require, unless_pipe_closed};
use crate::flags::{Flags, Work};
use crate::options::{BuildOptions, build_program};
use crate::terminal;

/// Expand, assemble and run a program, or run an object file
#[derive(clap::Args)]
#[command(after_help = "Examples:
  toolchain run factorial.asm
  toolchain run gcd.asm --input \"48 18\" --trace
  toolchain run sort.asm --dump < numbers.txt
  toolchain run copy.asm --device F1=in.txt --device 05=out.txt
  toolchain run main.asm library.obj --at 4000")]
pub(super) struct Run {
    /// Source or an object file, or - for standard input
    pub(super) file: PathBuf,
    /// More files to link with it, source or object
    #[arg(value_name = "MORE")]
    pub(super) linked: Vec<PathBuf>,
    /// The values for READ, or the text for RD with \0, \n, \\ and \xHH [default: standard input]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    input: Option<String>,
    #[command(flatten)]
    devices: DeviceOption,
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
    pub(super) fn execute(self, flags: &Flags) -> Outcome {
        let setup = self.build.macros.setup(&self.file, flags)?;
        let sources = setup.read(&self.file, &self.linked)?;
        let build = build_program(sources, &setup.settings, flags, &[Work::Load, Work::Run])?;
        let sources = setup.inputs().chain([&self.file]).chain(&self.linked);
        let tied = self.devices.tied_on(build.machine());
        let devices = Devices::new(tied, sources.cloned().collect(), self.input.is_none());
        let input = Input::new(self.input.as_deref(), build.machine().medium())?;
        let mut console = StandardConsole::new(&build, input, devices, self.trace);
        let run = build.run(RunOptions::up_to(setup.settings.max_steps()).counting(self.stats), &mut console);
        unless_pipe_closed(console.finish())?;
        if matches!(run.ending(), Ending::Stopped) {
            let mut results = terminal::results();
            unless_pipe_closed(run.write_results(&mut results).and_then(|()| results.flush()))?;
            let wants_hint = !build.machine().has_input_and_output() && !self.dump && std::io::stderr().is_terminal();
            if wants_hint && run.processor().results().next().is_none() {
                terminal::note("no variable has changed; `--dump` shows the registers");
            }
        }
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
