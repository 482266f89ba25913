//! The machine's connection to standard input, output and error.

use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow;
use std::sync::Arc;

use toolchain_lexer::NotAnInteger;
use toolchain_machine::Console;
use toolchain_pipeline::Build;
use toolchain_source::{Diagnostic, count_of};

use super::devices::{Devices, Sink};
use super::input::Input;
use super::outputs::Outputs;
use crate::exit::{Failure, Outcome};
use crate::terminal;

const MAX_WARNINGS_SHOWN: usize = 100;

pub(super) struct StandardConsole<'a> {
    build: &'a Build,
    input: Input,
    devices: Devices,
    outputs: Arc<Outputs>,
    /// Whether someone is watching, and so should see each value as it is printed.
    is_watched: bool,
    traces: bool,
    warnings: usize,
    /// What ended the run early.
    failure: Option<Failure>,
}

impl<'a> StandardConsole<'a> {
    pub(super) fn new(build: &'a Build, input: Input, devices: Devices, traces: bool) -> StandardConsole<'a> {
        StandardConsole {
            build,
            input,
            outputs: Outputs::saved_on_interrupt(devices.written_files()),
            devices,
            is_watched: traces || io::stdout().is_terminal(),
            traces,
            warnings: 0,
            failure: None,
        }
    }

    pub(super) fn finish(mut self) -> Outcome {
        if let Err(error) = self.outputs.streams().close() {
            self.failure.get_or_insert(error.into());
        }
        let saved = self.outputs.files().close();
        if self.failure.is_none() {
            self.devices.note_unused();
        }
        if self.warnings > MAX_WARNINGS_SHOWN {
            let rest = count_of(self.warnings - MAX_WARNINGS_SHOWN, "more warning");
            terminal::say(&format!("... and {rest}, past the limit of {MAX_WARNINGS_SHOWN} that are shown\n"));
        }
        saved.and(self.failure.map_or(Ok(()), Err))
    }

    fn flush(&mut self) {
        if let Err(error) = self.outputs.streams().flush() {
            self.failure.get_or_insert(error.into());
        }
    }

    /// Goes on after a write to standard output, unless that has failed.
    fn after(&mut self, written: io::Result<()>) -> ControlFlow<()> {
        if let Err(error) = written {
            self.failure = Some(error.into());
        } else if self.is_watched {
            self.flush();
        }
        self.go_on()
    }

    /// Ends the run if a device's file has failed.
    fn unless_failed<T>(&mut self, outcome: Outcome<T>) -> ControlFlow<(), T> {
        outcome.map_err(|failure| self.failure = Some(failure)).map_or(ControlFlow::Break(()), ControlFlow::Continue)
    }

    fn go_on(&self) -> ControlFlow<()> {
        if self.failure.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

impl Console for StandardConsole<'_> {
    fn read(&mut self, target: &dyn Fn() -> String) -> Option<Result<i64, NotAnInteger>> {
        if self.input.must_wait() {
            self.flush();
        }
        self.input.next(target)
    }

    fn print(&mut self, value: i64) -> ControlFlow<()> {
        let written = writeln!(self.outputs.streams().results, "{value}");
        self.after(written)
    }

    fn read_byte(&mut self, device: u8) -> ControlFlow<(), Option<u8>> {
        if let Some(outcome) = self.devices.read(device, &self.outputs) {
            return self.unless_failed(outcome);
        }
        if self.input.must_wait() {
            self.flush();
        }
        ControlFlow::Continue(self.input.next_byte())
    }

    fn write_byte(&mut self, device: u8, byte: u8) -> ControlFlow<()> {
        let sink = self.devices.sink(device, &self.outputs);
        let written = match self.unless_failed(sink)? {
            Sink::StandardOutput => self.outputs.streams().write_byte(byte),
            Sink::StandardError => self.outputs.streams().trace.write_all(&[byte]),
            Sink::File(index) => {
                let written = self.outputs.files().write(index, byte);
                return self.unless_failed(written);
            }
        };
        self.after(written)
    }

    fn warn(&mut self, warning: &dyn Fn() -> Diagnostic) {
        self.warnings += 1;
        if self.warnings > MAX_WARNINGS_SHOWN {
            return;
        }
        self.flush();
        terminal::say(&self.build.render_warning(warning(), terminal::style()));
    }

    fn wants_steps(&self) -> bool {
        self.traces
    }

    fn stepped(&mut self, _address: u32, trace_line: &dyn Fn() -> String) -> ControlFlow<()> {
        if writeln!(self.outputs.streams().trace, "{}", trace_line()).is_err() {
            self.failure = Some(Failure::ClosedPipe);
        }
        self.go_on()
    }
}
