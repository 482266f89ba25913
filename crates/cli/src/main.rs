//! The `toolchain` command. All reading and writing of files and the terminal is in this crate.

mod commands;
mod course_files;
mod double_click;
mod exit;
mod files;
mod flags;
mod folders;
mod guesses;
mod interruption;
mod options;
mod students;
mod terminal;

use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{CommandFactory, FromArgMatches};

use crate::commands::Cli;
use crate::exit::{Exit, Failure};
use crate::flags::Flags;

/// The download for Linux has musl built in, whose own allocator makes some commands several times slower.
#[cfg(target_env = "musl")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    // On Windows the shell leaves `*.asm` for the program to expand.
    let arguments: Vec<_> = wild::args_os().collect();
    let mut command = Cli::command();
    let parsed = command.try_get_matches_from_mut(&arguments).and_then(|it| Ok((Cli::from_arg_matches(&it)?, it)));
    let outcome = match parsed {
        Ok((cli, matches)) => match cli.has_stray_word().then(|| guesses::advice(&arguments)).flatten() {
            Some(advice) => Err(Failure::Usage(advice)),
            None => cli.execute(&Flags::typed(&command, &matches)),
        },
        Err(error) if matches!(error.kind(), ErrorKind::DisplayHelp | ErrorKind::DisplayVersion) => error.exit(),
        Err(_) if double_click::has_happened(&arguments) => double_click::open_prompt(&arguments),
        Err(error) => Err(Failure::Usage(guesses::advice(&arguments).unwrap_or_else(|| error.exit()))),
    };
    let exit = match outcome {
        Ok(()) | Err(Failure::ClosedPipe) => Exit::Done,
        Err(Failure::Reported(exit)) => exit,
        Err(failure) => terminal::report_failure(&failure),
    };
    ExitCode::from(exit as u8)
}
