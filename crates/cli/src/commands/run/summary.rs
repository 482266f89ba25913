//! What `--stats` and `--dump` print after a run.

use std::io::{self, BufWriter, Write};

use toolchain_isa::{Cell, Register};
use toolchain_pipeline::{Program, condition_code_name, laid_out};
use toolchain_simulator::{Location, Machine};
use toolchain_source::count_of;

/// Writes to standard error. If that fails there is nowhere left to say so.
pub(super) fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) {
    let mut sink = BufWriter::new(io::stderr());
    let _ = write(&mut sink).and_then(|()| sink.flush());
}

pub(super) fn write_stats(program: &Program, counts: &[u64], steps: u64, sink: &mut dyn Write) -> io::Result<()> {
    writeln!(sink, "{:>10}  {:>5}  statement", "count", "line")?;
    let (map, machine) = (program.map(), program.machine());
    let instructions = (0..).zip(counts).filter(|(address, _)| program.image().cell(*address) == Cell::Instruction);
    for (address, count) in instructions.filter(|(_, count)| **count > 0 || !program.is_object_file) {
        let text = match program.statement_at(address) {
            Some(id) if map.origin(id).call.is_some() => laid_out(map.text(&program.sources.files, id), true),
            Some(id) => map.text(&program.sources.files, id).trim_end().to_string(),
            None => format!(
                "{address:03}  {}",
                machine.instruction_at(address).map(|it| program.spell(it)).unwrap_or_default()
            ),
        };
        let line = program.line_of(address).map(|line| line.to_string()).unwrap_or_default();
        writeln!(sink, "{count:>10}  {line:>5}  {text}")?;
    }
    writeln!(sink, "{} in all", count_of(steps, "step"))
}

pub(super) fn write_dump(program: &Program, machine: &Machine, sink: &mut dyn Write) -> io::Result<()> {
    for register in Register::ALL {
        writeln!(sink, "{} = {}", register.name(), machine.value(Location::Register(register)))?;
    }
    writeln!(sink, "CC = {}", condition_code_name(machine.condition_code()))?;
    for variable in program.variables() {
        let values = (variable.address..).take(variable.length as usize);
        write!(sink, "{} =", variable.name)?;
        write_values(values.map(|address| machine.value(Location::Memory(address))), sink)?;
    }
    // An object file names nothing, so the words that changed stand for its variables.
    if program.is_object_file {
        let start = program.machine();
        let words = (0..program.image().object.digits.memory_words()).map(Location::Memory);
        for word in words.filter(|word| machine.value(*word) != start.value(*word)) {
            writeln!(sink, "{} = {}", program.describe(word), machine.value(word))?;
        }
    }
    Ok(())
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
