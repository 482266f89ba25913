//! Time and memory for assembling and linking a tenth of SIC/XE's memory, and all of it.

use anyhow::{Result, ensure};

use crate::measure::{Bench, Cost, OUTPUT};
use crate::scaling::print_growth;

/// A routine takes 16 bytes, so 65,000 of them all but fill 1 MiB.
const SMALL: usize = 6_500;
const ROUTINE_BYTES: usize = 16;
const ROUTINES_PER_SECTION: usize = 50;

/// Each routine calls one far away, so it needs an M record. With `has_sections` that is an external name.
fn routine(index: usize, count: usize, has_sections: bool) -> String {
    let (section, sections) = (index / ROUTINES_PER_SECTION, count / ROUTINES_PER_SECTION);
    let called = (section + 1) % sections * ROUTINES_PER_SECTION;
    let head = match has_sections && index.is_multiple_of(ROUTINES_PER_SECTION) {
        true => format!(
            "S{section} {}\n EXTDEF R{index}\n EXTREF R{called}\n",
            if index == 0 { "START 0" } else { "CSECT" }
        ),
        false => String::new(),
    };
    format!("{head}R{index} LDA #{}\n COMPR A,T\n JLT R{index}\n +JSUB R{called}\n FLOAT\n RSUB", index % 4096)
}

/// The bytes that the T records of the last output hold.
fn bytes_in_records(bench: &Bench) -> Result<usize> {
    Ok(bench.lines(OUTPUT)?.filter(|line| line.starts_with('T')).map(|line| (line.len() - 9) / 2).sum())
}

fn assemble(bench: &Bench, count: usize, has_sections: bool) -> Result<Cost> {
    bench.write("big.asm", "", (0..count).map(|index| routine(index, count, has_sections)), " END\n")?;
    let cost = bench.time_repeatedly(&["toolchain", "asm", "big.asm"], 0)?;
    ensure!(bytes_in_records(bench)? == count * ROUTINE_BYTES, "wrong object program");
    Ok(cost)
}

fn link(bench: &Bench, count: usize) -> Result<Cost> {
    assemble(bench, count, true)?;
    bench.write("big.obj", "", bench.lines(OUTPUT)?, "")?;
    let cost =
        bench.time_repeatedly(&["toolchain", "show", "memory", "--format", "csv", "--at", "1000", "big.obj"], 0)?;
    // The last routine calls the first, which is loaded at 1000.
    ensure!(bench.lines(OUTPUT)?.last().is_some_and(|row| row.contains("4B 10 10 00")), "wrong memory");
    Ok(cost)
}

type Workload = fn(&Bench, usize) -> Result<Cost>;

pub(crate) fn run(bench: &Bench) -> Result<()> {
    const WORKLOADS: [(&str, Workload); 3] = [
        ("SIC/XE `asm`: one section", |bench, count| assemble(bench, count, false)),
        ("SIC/XE `asm`: sections of 800 bytes", |bench, count| assemble(bench, count, true)),
        ("SIC/XE `show memory`: linking their object file", link),
    ];
    println!(
        "\n| Workload | 104 KB of code | Memory | 1,040 KB | Memory | Growth in time |\n|---|--:|--:|--:|--:|--:|"
    );
    for (name, cost_of) in WORKLOADS.into_iter().filter(|(name, _)| bench.wants(name)) {
        print_growth(name, cost_of(bench, SMALL)?, cost_of(bench, 10 * SMALL)?);
    }
    Ok(())
}
