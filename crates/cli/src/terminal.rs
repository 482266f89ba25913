//! Results go to standard output, and everything else to standard error.

use std::io::{self, BufWriter, IsTerminal, StdoutLock, Write};

use anstream::{AutoStream, ColorChoice};
use clap::builder::styling::AnsiColor;
use toolchain_pipeline::Build;
use toolchain_source::{Diagnostic, Diagnostics, Files, SourceMap, Style, printable};

use crate::exit::{Exit, Failure, Outcome, require};

pub(crate) fn style() -> Style {
    let stderr = io::stderr();
    let has_colour = stderr.is_terminal() && AutoStream::choice(&stderr) != ColorChoice::Never;
    if has_colour { Style::Coloured } else { Style::Plain }
}

pub(crate) fn results() -> BufWriter<StdoutLock<'static>> {
    BufWriter::with_capacity(1 << 16, io::stdout().lock())
}

pub(crate) fn print_result(bytes: impl AsRef<[u8]>) -> Outcome {
    let mut stdout = io::stdout().lock();
    stdout.write_all(bytes.as_ref())?;
    Ok(stdout.flush()?)
}

/// Writes to standard error. If that fails there is nowhere left to say so.
pub(crate) fn say(text: &str) {
    let _ = match style() {
        Style::Coloured => anstream::stderr().write_all(text.as_bytes()),
        Style::Plain => io::stderr().write_all(text.as_bytes()),
    };
}

/// Tells something that is neither an error nor a warning, so that `--strict` lets it pass.
pub(crate) fn note(text: &str) {
    say(&format!("note: {}\n", printable(text)));
}

/// Like [`say`], for a text that is too long to hold.
pub(crate) fn say_at_length(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) {
    let mut sink = BufWriter::new(io::stderr());
    let _ = write(&mut sink).and_then(|()| sink.flush());
}

pub(crate) fn report_failure(failure: &Failure) -> Exit {
    let red = if style() == Style::Coloured { AnsiColor::BrightRed.on_default().bold() } else { Default::default() };
    say(&format!("{red}error{red:#}: {}\n", printable(&failure.to_string())));
    Exit::Usage
}

/// Says why some input cannot be used. The command itself was right, so it ends with exit code 1.
pub(crate) fn refuse_input(reason: String) -> Failure {
    report_failure(&Failure::Usage(reason));
    Failure::Reported(Exit::Errors)
}

/// Prints a message that belongs to no line, and ends with exit code 1.
pub(crate) fn refuse(error: Diagnostic) -> Failure {
    report_in_files(&error.into(), &Files::default());
    Failure::Reported(Exit::Errors)
}

/// The same for a message that may point into a program.
pub(crate) fn refuse_in(build: &Build, error: &Diagnostic) -> Failure {
    say(&format!("{}\n", build.render(error, style()).trim_end()));
    Failure::Reported(Exit::Errors)
}

/// Prints the messages about files that hold no program.
pub(crate) fn report_in_files(diagnostics: &Diagnostics, files: &Files) {
    say(&diagnostics.render(files, &SourceMap::default(), style()));
}

/// Prints a program's messages, and fails if any is an error.
pub(crate) fn report(build: &Build) -> Outcome {
    let diagnostics = build.diagnostics();
    if diagnostics.count() > 0 {
        say(&build.render_diagnostics(style()));
    }
    if let Some(error) = diagnostics.first_error() {
        say(&format!("For an example of this mistake and its correction: toolchain explain {}\n", error.code.id()));
    }
    require(!build.has_errors())
}
