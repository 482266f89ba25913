//! The `toolchain` command. All reading and writing of files and the terminal is in this crate.

mod commands;
mod exit;
mod files;
mod folders;
mod options;
mod terminal;

use std::process::ExitCode;

use clap::Parser;

use crate::commands::Cli;
use crate::exit::{Exit, Failure};

fn main() -> ExitCode {
    // On Windows the shell leaves `*.asm` for the program to expand.
    let exit = match Cli::parse_from(wild::args_os()).execute() {
        Ok(()) | Err(Failure::ClosedPipe) => Exit::Done,
        Err(Failure::Reported(exit)) => exit,
        Err(failure) => terminal::report_failure(&failure),
    };
    ExitCode::from(exit as u8)
}
