//! Time and memory for many of one thing, and for ten times as many.

use anyhow::{Result, ensure};

use crate::measure::{Bench, Cost, OUTPUT, milliseconds};

const SMALL: usize = 20_000;

struct Workload {
    name: &'static str,
    /// The statements for item `index` of `count`.
    item: fn(usize, usize) -> String,
    /// How many words each item assembles to; none if it is an error.
    words: Option<usize>,
}

const WORKLOADS: [Workload; 6] = [
    Workload {
        name: "symbols",
        item: |index, count| format!("S{index} ADD AREG, S{}", (index + 7) % count),
        words: Some(1),
    },
    Workload { name: "literals in one pool", item: |index, _| format!("ADD AREG, ='{index}'"), words: Some(2) },
    Workload { name: "pools", item: |_, _| "ADD AREG, ='1'\nLTORG".to_string(), words: Some(2) },
    Workload {
        name: "macros",
        item: |index, _| format!("MACRO\nM{index} &R\nPRINT &R\nMEND\nM{index} AREG"),
        words: Some(1),
    },
    Workload {
        name: "forward `EQU`s, in a chain",
        item: |index, count| {
            if index + 1 == count { format!("E{index} EQU 0") } else { format!("E{index} EQU E{}+1", index + 1) }
        },
        words: Some(0),
    },
    Workload { name: "errors", item: |index, _| format!("S{index} ADD AREG, MISSING{index}"), words: None },
];

pub(crate) fn run(bench: &Bench) -> Result<()> {
    println!("\n| `asm` of many | 20,000 | Memory | 200,000 | Memory | Growth in time |\n|---|--:|--:|--:|--:|--:|");
    for workload in WORKLOADS.iter().filter(|workload| bench.wants(workload.name)) {
        let cost_of = |count: usize| {
            bench.write("many.asm", "", (0..count).map(|index| (workload.item)(index, count)), "STOP\nEND\n")?;
            let cost = bench.time_repeatedly(&["toolchain", "asm", "many.asm"], i32::from(workload.words.is_none()))?;
            let words = bench.lines(OUTPUT)?.filter(|line| !line.starts_with([';', '-'])).count();
            ensure!(words == workload.words.map_or(0, |words| words * count + 1), "wrong output for {}", workload.name);
            Ok(cost)
        };
        print_growth(workload.name, cost_of(SMALL)?, cost_of(10 * SMALL)?);
    }
    Ok(())
}

pub(crate) fn print_growth(name: &str, small: Cost, large: Cost) {
    let cells = [small, large].map(|cost| format!("{} | {} MiB", milliseconds(cost.cpu), cost.mebibytes));
    println!("| {name} | {} | {:.1}× |", cells.join(" | "), large.cpu.as_secs_f64() / small.cpu.as_secs_f64());
}
