//! What is shown after a run: how often each line ran, and the registers and variables.

use std::io::{self, Write};

use toolchain_machine::Contents;
use toolchain_source::count_of;

use crate::Run;

impl Run<'_> {
    /// The run must have been made with [`RunOptions::counting`](crate::RunOptions::counting).
    pub fn write_statistics(&self, sink: &mut dyn Write) -> io::Result<()> {
        writeln!(sink, "{:>10}  {:>5}  statement", "count", "line")?;
        let (program, source) = (self.build.program(), self.build.program().source());
        for address in program.instruction_addresses() {
            let count = self.counts.get(address as usize).copied().unwrap_or(0);
            // In an object file, a word that never ran is probably data.
            if count == 0 && program.statement_at(address).is_none() {
                continue;
            }
            let text = match program.statement_at(address) {
                Some(id) if source.map.origin(id).call.is_some() => {
                    self.build.machine().laid_out(source.text(id), true)
                }
                Some(id) => source.text(id).trim_end().to_string(),
                None => program.instruction_text(address),
            };
            let line = program.line_of(address).map(|(_, line)| line.to_string()).unwrap_or_default();
            writeln!(sink, "{count:>10}  {line:>5}  {text}")?;
        }
        writeln!(sink, "{} in all", count_of(self.processor().steps(), "step"))
    }

    pub fn write_dump(&self, sink: &mut dyn Write) -> io::Result<()> {
        self.processor().dump().try_for_each(|(name, contents)| write_contents(&name, contents, sink))
    }

    /// Writes the variables that are the result of a program that has no other output.
    pub fn write_results(&self, sink: &mut dyn Write) -> io::Result<()> {
        self.processor().results().try_for_each(|(name, contents)| write_contents(&name, contents, sink))
    }
}

fn write_contents(name: &str, contents: Contents, sink: &mut dyn Write) -> io::Result<()> {
    write!(sink, "{name} =")?;
    match contents {
        Contents::Text(text) => writeln!(sink, " {text}"),
        Contents::Numbers(values) => write_values(values, sink),
    }
}

/// A long run of one value is written once, with its length.
fn write_values(values: impl Iterator<Item = i64>, sink: &mut dyn Write) -> io::Result<()> {
    const LONGEST_RUN_IN_FULL: usize = 10;
    let mut values = values.peekable();
    while let Some(value) = values.next() {
        match 1 + std::iter::from_fn(|| values.next_if_eq(&value)).count() {
            length @ ..=LONGEST_RUN_IN_FULL => write!(sink, "{}", format!(" {value}").repeat(length))?,
            length => write!(sink, " {value} ({length} times)")?,
        }
    }
    writeln!(sink)
}
