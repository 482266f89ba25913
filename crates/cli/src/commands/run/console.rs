//! The machine's connection to standard input, output and error.

use std::io::{self, BufWriter, IsTerminal, Stderr, StdoutLock, Write};
use std::ops::ControlFlow;

use toolchain_lexer::NotAnInteger;
use toolchain_machine::Console;
use toolchain_pipeline::Build;
use toolchain_source::{Diagnostic, count_of};

use super::input::Input;
use crate::exit::{Failure, Outcome};
use crate::terminal;

const MAX_WARNINGS_SHOWN: usize = 100;

pub(super) struct StandardConsole<'a> {
    build: &'a Build,
    input: Input,
    results: BufWriter<StdoutLock<'static>>,
    /// Whether someone is watching, and so should see each value as it is printed.
    is_watched: bool,
    trace: Option<BufWriter<Stderr>>,
    warnings: usize,
    /// What ended the run early.
    failure: Option<Failure>,
}

impl<'a> StandardConsole<'a> {
    pub(super) fn new(build: &'a Build, input: Input, traces: bool) -> StandardConsole<'a> {
        StandardConsole {
            build,
            input,
            results: terminal::results(),
            is_watched: traces || io::stdout().is_terminal(),
            trace: traces.then(|| BufWriter::new(io::stderr())),
            warnings: 0,
            failure: None,
        }
    }

    pub(super) fn finish(mut self) -> Outcome {
        self.flush();
        if self.warnings > MAX_WARNINGS_SHOWN {
            let rest = count_of(self.warnings - MAX_WARNINGS_SHOWN, "more warning");
            terminal::say(&format!("... and {rest}, past the limit of {MAX_WARNINGS_SHOWN} that are shown\n"));
        }
        self.failure.map_or(Ok(()), Err)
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
        if let Err(error) = writeln!(self.results, "{value}") {
            self.failure = Some(error.into());
        } else if self.is_watched {
            self.flush();
        }
        self.go_on()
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
