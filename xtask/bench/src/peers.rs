//! The same work, done by toolchain and by a production tool.

use std::fs;
use std::io::ErrorKind;

use anyhow::{Result, ensure};

use crate::calls;
use crate::measure::{Bench, OUTPUT, median, milliseconds};

const PRIME: &str = "15485863";

struct Workload {
    name: &'static str,
    ours: &'static [&'static str],
    peer: &'static [&'static str],
    /// How many times faster toolchain is meant to be.
    target: f64,
    rounds: usize,
    /// Whether the output is right; the flag tells if it is the peer's.
    check: fn(&Bench, bool) -> Result<bool>,
}

const WORKLOADS: [Workload; 13] = [
    Workload {
        name: "`expand`: 100,000 nested calls with keywords, labels and comments",
        ours: &["toolchain", "expand", "ledger.asm"],
        peer: &["m4", "ledger.m4"],
        target: 4.0,
        rounds: 21,
        check: |bench, _| calls::ledger_expansion_is_right(bench),
    },
    Workload {
        name: "`expand`: 200,000 plain calls with long names",
        ours: &["toolchain", "expand", "calls.asm"],
        peer: &["m4", "calls.m4"],
        target: 3.0,
        rounds: 21,
        check: |bench, _| calls::plain_expansion_is_right(bench),
    },
    Workload {
        name: "`expand`: a `SET`/`AIF` loop of 500,000 lines",
        ours: &["toolchain", "expand", "fill.asm"],
        peer: &["m4", "fill.m4"],
        target: 5.0,
        rounds: 21,
        check: |bench, _| calls::generated_lines_are(bench, (1..=500_000).map(|at| format!("MOVEM AREG, AREA+{at}"))),
    },
    Workload {
        name: "`asm`: the plain calls, to an object file",
        ours: &["toolchain", "asm", "calls.asm"],
        peer: &["as", "calls.s", "-o", "calls.o"],
        target: 3.0,
        rounds: 21,
        check: calls::plain_object_is_right,
    },
    Workload {
        name: "`run`: a sieve of 100,000 numbers, 100 times",
        ours: &["toolchain", "run", "sieve.asm", "--max-steps", "0"],
        peer: &["lua5.4", "sieve.lua"],
        target: 1.0,
        rounds: 21,
        check: |bench, _| Ok(bench.lines(OUTPUT)?.eq(["9592"])),
    },
    Workload {
        name: "`run`: an insertion sort of 8,000 numbers",
        ours: &["toolchain", "run", "sort.asm", "--max-steps", "0"],
        peer: &["lua5.4", "sort.lua"],
        target: 1.0,
        rounds: 21,
        check: |bench, _| sort_is_right(bench),
    },
    Workload {
        name: "`run`: counting to 100,000,000",
        ours: &["toolchain", "run", "count.asm", "--max-steps", "0"],
        peer: &["lua5.4", "count.lua"],
        target: 1.0,
        rounds: 21,
        check: |bench, _| Ok(bench.lines(OUTPUT)?.eq(["100000000"])),
    },
    Workload {
        name: "`run`: trial division of 15,485,863",
        ours: &["toolchain", "run", "prime.asm", "--max-steps", "0", "--input", PRIME],
        peer: &["lua5.4", "prime.lua", PRIME],
        target: 1.0,
        rounds: 21,
        check: |bench, _| Ok(bench.lines(OUTPUT)?.eq([PRIME])),
    },
    Workload {
        name: "`run` on SIC/XE: counting to 5,000,000, 20 times",
        ours: &["toolchain", "run", "sic_count.asm", "--max-steps", "0"],
        peer: &["lua5.4", "sic_count.lua"],
        target: 0.6,
        rounds: 21,
        check: |bench, _| Ok(bench.lines(OUTPUT)?.eq(["RESULT = 5000000"])),
    },
    Workload {
        name: "`run` on SIC/XE: an insertion sort of 8,000 numbers",
        ours: &["toolchain", "run", "sic_sort.asm", "--max-steps", "0"],
        peer: &["lua5.4", "sort.lua"],
        target: 0.6,
        rounds: 21,
        check: sorted_list_is_right,
    },
    Workload {
        name: "`run` on the System/360: counting to 100,000,000",
        ours: &["toolchain", "run", "s360_count.asm", "--max-steps", "0"],
        peer: &["lua5.4", "count.lua"],
        target: 0.5,
        rounds: 21,
        check: |bench, is_peer| Ok(bench.lines(OUTPUT)?.eq([if is_peer { "100000000" } else { "RESULT = 100000000" }])),
    },
    Workload {
        name: "`run` on the System/360: an insertion sort of 8,000 numbers",
        ours: &["toolchain", "run", "s360_sort.asm", "--max-steps", "0"],
        peer: &["lua5.4", "sort.lua"],
        target: 0.5,
        rounds: 21,
        check: sorted_list_is_right,
    },
    Workload {
        name: "`run`: the factorial example, whole process",
        ours: &["toolchain", "run", "factorial.asm", "--input", "10"],
        peer: &["lua5.4", "-e", ""],
        target: 0.5,
        rounds: 301,
        check: |bench, is_peer| Ok(bench.lines(OUTPUT)?.eq((!is_peer).then_some("3628800"))),
    },
];

pub(crate) fn run(bench: &Bench) -> Result<()> {
    write_workloads(bench)?;
    println!(
        "| Workload | toolchain | Memory | Peer | Its time | Times faster | Target |\n|---|--:|--:|---|--:|--:|--:|"
    );
    for workload in WORKLOADS.iter().filter(|workload| bench.wants(workload.name)) {
        let (mut ours, mut theirs) = (Vec::new(), Vec::new());
        bench.capture(workload.ours, 0)?;
        ensure!((workload.check)(bench, false)?, "wrong output for {}", workload.name);
        let has_peer = match bench.capture(workload.peer, 0) {
            Err(error)
                if error.downcast_ref().is_some_and(|error: &std::io::Error| error.kind() == ErrorKind::NotFound) =>
            {
                false
            }
            ran => ran.map(|()| true)?,
        };
        ensure!(!has_peer || (workload.check)(bench, true)?, "wrong output from {}", workload.peer[0]);
        // The two take turns, so that a busy moment slows both.
        for _ in 0..workload.rounds {
            ours.push(bench.time(workload.ours, 0)?);
            theirs.extend(has_peer.then(|| bench.time(workload.peer, 0)).transpose()?);
        }
        let ours = median(ours);
        let comparison = match (!theirs.is_empty()).then(|| median(theirs)) {
            Some(theirs) => {
                let ratio = theirs.cpu.as_secs_f64() / ours.cpu.as_secs_f64();
                format!(
                    "{} | {ratio:.2}{}",
                    milliseconds(theirs.cpu),
                    if ratio < workload.target { " (missed)" } else { "" }
                )
            }
            None => "not installed | -".to_string(),
        };
        let Workload { name, peer, target, .. } = workload;
        println!(
            "| {name} | {} | {} MiB | {} | {comparison} | {target} |",
            milliseconds(ours.cpu),
            ours.mebibytes,
            peer[0]
        );
    }
    Ok(())
}

fn sorted_numbers() -> Vec<String> {
    let numbers = std::iter::successors(Some(1_u32), |number| Some((number * 75 + 74) % 65537));
    let mut sorted: Vec<u32> = numbers.skip(1).take(8000).collect();
    sorted.sort_unstable();
    sorted.iter().map(u32::to_string).collect()
}

fn sort_is_right(bench: &Bench) -> Result<bool> {
    let sorted = sorted_numbers();
    Ok(bench.lines(OUTPUT)?.eq([0, 4000, 7999].map(|index| sorted[index].clone())))
}

/// For a machine whose result is the variables that have changed.
fn sorted_list_is_right(bench: &Bench, is_peer: bool) -> Result<bool> {
    match is_peer {
        true => sort_is_right(bench),
        false => Ok(bench.lines(OUTPUT)?.last() == Some(format!("LIST = {}", sorted_numbers().join(" ")))),
    }
}

fn write_workloads(bench: &Bench) -> Result<()> {
    for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/workloads"))? {
        let entry = entry?;
        bench.write_text(&entry.file_name().to_string_lossy(), fs::read_to_string(entry.path())?.trim_end())?;
    }
    bench.write_text("factorial.asm", &fs::read_to_string("programs/factorial.asm")?)?;
    calls::write_plain(bench)?;
    calls::write_ledger(bench)
}
