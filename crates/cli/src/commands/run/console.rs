//! The machine's connection to standard input, output and error.

use std::io::{self, BufWriter, IsTerminal, Stderr, StdoutLock, Write};
use std::ops::ControlFlow;

use toolchain_pipeline::Program;
use toolchain_simulator::{Console, InputError, Location, Step};
use toolchain_source::{Diagnostics, count_of};

use super::input::Input;
use crate::exit::{Failure, Outcome};
use crate::terminal;

const MAX_WARNINGS_SHOWN: usize = 100;

pub(super) struct StandardConsole<'a> {
    program: &'a Program,
    input: Input,
    results: BufWriter<StdoutLock<'static>>,
    /// Whether someone is watching, and so should see each value as it is printed.
    is_watched: bool,
    trace: Option<BufWriter<Stderr>>,
    /// How often the word at each address ran; empty unless that is wanted.
    counts: Vec<u64>,
    warnings: usize,
    /// What ended the run early.
    failure: Option<Failure>,
}

impl<'a> StandardConsole<'a> {
    pub(super) fn new(program: &'a Program, input: Input, traces: bool, counts: bool) -> StandardConsole<'a> {
        StandardConsole {
            program,
            input,
            results: terminal::results(),
            is_watched: traces || io::stdout().is_terminal(),
            trace: traces.then(|| BufWriter::new(io::stderr())),
            counts: vec![0; if counts { program.image().cells().len() } else { 0 }],
            warnings: 0,
            failure: None,
        }
    }

    /// Gives the counts, and whether there was a warning.
    pub(super) fn finish(mut self) -> Outcome<(Vec<u64>, bool)> {
        self.flush();
        if self.warnings > MAX_WARNINGS_SHOWN {
            let rest = count_of(self.warnings - MAX_WARNINGS_SHOWN, "more warning");
            terminal::say(&format!("... and {rest}, past the limit of {MAX_WARNINGS_SHOWN} that are shown\n"));
        }
        self.failure.map_or(Ok((self.counts, self.warnings > 0)), Err)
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
    fn read(&mut self, target: Location) -> Result<i64, InputError> {
        if self.input.must_wait() {
            self.flush();
        }
        self.input.next(|| self.program.describe(target))
    }

    fn print(&mut self, value: i64) -> ControlFlow<()> {
        if let Err(error) = writeln!(self.results, "{value}") {
            self.failure = Some(error.into());
        } else if self.is_watched {
            self.flush();
        }
        self.go_on()
    }

    fn warn(&mut self, step: &Step) {
        self.warnings += 1;
        if self.warnings > MAX_WARNINGS_SHOWN {
            return;
        }
        self.flush();
        let mut warning = Diagnostics::from(self.program.explain_unwritten(step));
        if self.program.settings.strict {
            warning.make_strict();
        }
        terminal::say(&warning.render(&self.program.sources.files, self.program.map(), terminal::style()));
    }

    fn wants_steps(&self) -> bool {
        self.trace.is_some() || !self.counts.is_empty()
    }

    fn stepped(&mut self, step: &Step) -> ControlFlow<()> {
        if let Some(count) = self.counts.get_mut(step.address as usize) {
            *count += 1;
        }
        if self.trace.as_mut().is_some_and(|trace| writeln!(trace, "{}", self.program.trace_line(step)).is_err()) {
            self.failure = Some(Failure::ClosedPipe);
        }
        self.go_on()
    }
}
