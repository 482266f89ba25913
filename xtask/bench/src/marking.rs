//! Marking a student's table: one of the usual size, and long ones.

use anyhow::{Result, ensure};

use crate::measure::{Bench, Cost, OUTPUT, milliseconds};
use crate::scaling::print_growth;

const TABLES: [&str; 3] = ["symtab", "ic", "code"];

pub(crate) fn run(bench: &Bench) -> Result<()> {
    println!("\n| `compare`, with a slip | 30 rows | 2,000 | Memory | 20,000 | Memory | Growth in time |");
    println!("|---|--:|--:|--:|--:|--:|--:|");
    for table in TABLES.into_iter().filter(|table| bench.wants(&format!("compare {table}"))) {
        let name = format!("`{table}` | {}", milliseconds(cost_of(bench, table, 30)?.cpu));
        print_growth(&name, cost_of(bench, table, 2_000)?, cost_of(bench, table, 20_000)?);
    }
    Ok(())
}

/// The student has counted a `DS 4` in the middle as one word, so every reading is tried and none fits.
fn cost_of(bench: &Bench, table: &str, rows: usize) -> Result<Cost> {
    let (middle, target) = (rows / 2, |index: usize| (index * 7 + 3) % rows);
    let statement = |index: usize| match index == middle {
        true => format!("S{index} DS 4"),
        false => format!("S{index} ADD AREG, S{}", target(index)),
    };
    let address = |index: usize| 100 + index;
    let row = |index: usize| match table {
        "symtab" => format!("{}\tS{index}\t{}", index + 1, address(index)),
        "ic" if index == middle => format!("{}\t(DL,02)\t(C,4)", address(index)),
        "ic" => format!("{}\t(IS,01)\t(1)\tS{}", address(index), target(index)),
        _ if index == middle => address(index).to_string(),
        _ => format!("{}\t01 1 {}", address(index), address(target(index))),
    };
    bench.write("marked.asm", "START 100\n", (0..rows).map(statement), "END\n")?;
    bench.write("mine.txt", "", (0..rows).map(row), if table == "ic" { "(AD,02)\n" } else { "" })?;
    let cost = bench.time_repeatedly(&["toolchain", "compare", table, "marked.asm", "mine.txt"], 1)?;
    ensure!(bench.lines(OUTPUT)?.any(|line| line.contains(" differs: ")), "wrong verdict on {table}");
    Ok(cost)
}
