//! The machine's connection to standard input, output and error.

use std::io::{self, BufWriter, IsTerminal, Stderr, StdoutLock, Write};
use std::ops::ControlFlow;

use toolchain_lexer::NotAnInteger;
use toolchain_machine::Console;
use toolchain_pipeline::Build;
use toolchain_source::{Diagnostic, count_of};

use super::devices::Devices;
use super::input::Input;
use super::pictures::Pictures;
use crate::exit::{Failure, Outcome};
use crate::terminal;

const MAX_WARNINGS_SHOWN: usize = 100;

pub(super) struct StandardConsole<'a> {
    build: &'a Build,
    input: Input,
    devices: Devices,
    /// None unless standard output is a terminal.
    pictures: Option<Pictures>,
    results: BufWriter<StdoutLock<'static>>,
    /// Whether someone is watching, and so should see each value as it is printed.
    is_watched: bool,
    trace: Option<BufWriter<Stderr>>,
    warnings: usize,
    /// What ended the run early.
    failure: Option<Failure>,
}

impl<'a> StandardConsole<'a> {
    pub(super) fn new(build: &'a Build, input: Input, devices: Devices, traces: bool) -> StandardConsole<'a> {
        StandardConsole {
            build,
            input,
            devices,
            pictures: io::stdout().is_terminal().then(Pictures::default),
            results: terminal::results(),
            is_watched: traces || io::stdout().is_terminal(),
            trace: traces.then(|| BufWriter::new(io::stderr())),
            warnings: 0,
            failure: None,
        }
    }

    pub(super) fn finish(mut self) -> Outcome {
        let ending = self.pictures.take().map(Pictures::finish).unwrap_or_default();
        let _ = self.results.write_all(ending.as_bytes());
        self.flush();
        let flushed = self.devices.flush();
        if self.warnings > MAX_WARNINGS_SHOWN {
            let rest = count_of(self.warnings - MAX_WARNINGS_SHOWN, "more warning");
            terminal::say(&format!("... and {rest}, past the limit of {MAX_WARNINGS_SHOWN} that are shown\n"));
        }
        flushed.and(self.failure.map_or(Ok(()), Err))
    }

    /// Keeps the two streams in order when they go to one place.
    fn flush(&mut self) {
        if let Some(trace) = &mut self.trace {
            let _ = trace.flush();
        }
        if let Err(error) = self.results.flush() {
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
        let written = writeln!(self.results, "{value}");
        self.after(written)
    }

    fn read_byte(&mut self, device: u8) -> ControlFlow<(), Option<u8>> {
        if let Some(outcome) = self.devices.read(device) {
            return self.unless_failed(outcome);
        }
        if self.input.must_wait() {
            self.flush();
        }
        ControlFlow::Continue(self.input.next_byte())
    }

    fn write_byte(&mut self, device: u8, byte: u8) -> ControlFlow<()> {
        if let Some(outcome) = self.devices.write(device, byte) {
            return self.unless_failed(outcome);
        }
        let written = match &mut self.pictures {
            Some(pictures) => self.results.write_all(pictures.text_for(byte).as_bytes()),
            None => self.results.write_all(&[byte]),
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
        self.trace.is_some()
    }

    fn stepped(&mut self, _address: u32, trace_line: &dyn Fn() -> String) -> ControlFlow<()> {
        if self.trace.as_mut().is_some_and(|trace| writeln!(trace, "{}", trace_line()).is_err()) {
            self.failure = Some(Failure::ClosedPipe);
        }
        self.go_on()
    }
}
