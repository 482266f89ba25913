//! `toolchain decode`.

use std::io::{self, Write};
use std::path::Path;

use toolchain_machine::table::{Cell, Table};
use toolchain_pipeline::{Readings, machine_named};
use toolchain_source::printable;
use toolchain_tables::Format;

use super::compare::FormatName;
use crate::course_files::CourseOptions;
use crate::exit::{Outcome, unless_pipe_closed};
use crate::flags::Flags;
use crate::options::ConditionOption;
use crate::terminal;

/// Take one instruction apart, and work out its target address
#[derive(clap::Args)]
#[command(after_help = "Examples:
  toolchain decode 03C300 --registers B=6000,X=90
  toolchain decode 022030 --registers PC=3000 --memory 3030=003600,3600=103000
  toolchain decode 5823D010 --registers R13=1000,R3=8
  toolchain decode 04 1 211")]
pub(super) struct Decode {
    /// Its bytes in hexadecimal or in bits; on Dhamdhere's machine, its digits
    #[arg(required = true)]
    word: Vec<String>,
    /// What the registers hold, in hexadecimal on SIC and else in decimal. PC is its value after the fetch
    #[arg(long, value_name = "NAME=VALUE,…")]
    registers: Vec<String>,
    /// What memory holds: hexadecimal bytes, or on Dhamdhere's machine a number
    #[arg(long, value_name = "ADDRESS=CONTENTS,…")]
    memory: Vec<String>,
    /// The machine: dhamdhere, sic, sicxe or s360 [default: each that has such an instruction]
    #[arg(long, value_name = "NAME", value_parser = machine_named)]
    machine: Option<&'static str>,
    /// How to write the result
    #[arg(long, default_value = "text")]
    format: FormatName,
    #[command(flatten)]
    conditions: ConditionOption,
    #[command(flatten)]
    course: CourseOptions,
}

impl Decode {
    pub(super) fn execute(self, flags: &Flags) -> Outcome {
        let settings = self.course.setup(Path::new("."), flags)?.settings;
        let readings = Readings::of(&self.word.join(" "), &self.registers.join(","), &self.memory.join(","), &settings);
        let readings = readings.map_err(terminal::refuse_input)?;
        let (table, mut results) = (readings.table(), terminal::results());
        let written = match self.format {
            FormatName::Text => write_by_lines(&table, &mut results),
            FormatName::Csv => toolchain_tables::write(&[table], Format::Csv, false, &mut results),
            FormatName::Json => toolchain_tables::write(&[table], Format::Json, false, &mut results),
        };
        unless_pipe_closed(written.and_then(|()| results.flush()))?;
        readings.doubt(&settings).iter().for_each(|doubt| terminal::note(doubt));
        Ok(())
    }
}

/// A row is too wide for a terminal, so each of its cells gets a line, and so does each sentence of the working.
fn write_by_lines(table: &Table, sink: &mut dyn Write) -> io::Result<()> {
    const MARGIN: usize = 12;
    for (index, row) in table.rows().enumerate() {
        write!(sink, "{}", if index > 0 { "\n" } else { "" })?;
        for (name, cell) in table.columns.iter().zip(row).filter(|(_, cell)| *cell != Cell::Empty) {
            let text = printable(&cell.to_string()).replace(". ", &format!(".\n{:MARGIN$}", ""));
            writeln!(sink, "{name:MARGIN$}{text}")?;
        }
    }
    Ok(())
}
