//! Grading a large class.

use anyhow::{Result, ensure};

use crate::measure::{Bench, OUTPUT, milliseconds};

const SUBMISSIONS: usize = 1_000;
const NAME: &str = "`test --cases`: 1,000 submissions, 10 cases each";

pub(crate) fn run(bench: &Bench) -> Result<()> {
    if !bench.wants(NAME) {
        return Ok(());
    }
    let case =
        |number: u64| format!(";; case: {number}\n;; input: {number}\n;; output: {}", (1..=number).product::<u64>());
    bench.write("factorial.cases", "", (11..=20).map(case), "")?;
    let right = std::fs::read_to_string("programs/factorial.asm")?;
    let wrong = right.replace("MULT", "ADD");
    for student in 0..SUBMISSIONS {
        bench.write_text(&format!("class/{student}/factorial.asm"), if student % 10 == 0 { &wrong } else { &right })?;
    }
    let cost = bench.time_repeatedly(&["toolchain", "test", "--cases", "factorial.cases", "class"], 1)?;
    ensure!(bench.lines(OUTPUT)?.filter(|line| line.starts_with("ok")).count() == SUBMISSIONS / 10 * 9, "wrong grades");
    println!("\n| Workload | Elapsed | CPU | Memory |\n|---|--:|--:|--:|");
    println!("| {NAME} | {} | {} | {} MiB |", milliseconds(cost.wall), milliseconds(cost.cpu), cost.mebibytes);
    Ok(())
}
