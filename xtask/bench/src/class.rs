//! Grading a large class, and setting it an exercise.

use anyhow::{Result, ensure};

use crate::measure::{Bench, OUTPUT, milliseconds};

const SUBMISSIONS: usize = 1_000;
const NAME: &str = "`test --cases`: 1,000 submissions, 10 cases each";

const STUDENTS: usize = 500;
/// The most usual exercise, the longest, and the one that runs each program on the largest memory.
const EXERCISES: [&str; 3] = ["pass1", "pass2 --machine sicxe --with all", "tracing --machine sicxe"];

pub(crate) fn run(bench: &Bench) -> Result<()> {
    grade(bench)?;
    let name = |exercise: &str| format!("`exercise {exercise}`: a roster of {STUDENTS}");
    for (index, exercise) in EXERCISES.into_iter().filter(|exercise| bench.wants(&name(exercise))).enumerate() {
        if index == 0 {
            bench.write("class.csv", "Roll No,Name\n", (0..STUDENTS).map(|it| format!("TE{it},Student {it}")), "")?;
            println!("\n| Workload | Elapsed | CPU | Memory |\n|---|--:|--:|--:|");
        }
        let line = format!("toolchain exercise {exercise} --roster class.csv -o week{index}");
        let cost = bench.time(&line.split(' ').collect::<Vec<_>>(), 0)?;
        let sheets: usize =
            bench.lines(&format!("week{index}/key.html"))?.map(|it| it.matches("<section").count()).sum();
        ensure!(sheets == STUDENTS, "{sheets} sheets");
        println!(
            "| {} | {} | {} | {} MiB |",
            name(exercise),
            milliseconds(cost.wall),
            milliseconds(cost.cpu),
            cost.mebibytes
        );
    }
    Ok(())
}

fn grade(bench: &Bench) -> Result<()> {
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
