//! Testing a class's own assemblers.

use std::fs;

use anyhow::{Result, ensure};

use crate::measure::{Bench, OUTPUT, milliseconds};

const STUDENTS: u32 = 120;

struct Class {
    language: &'static str,
    /// Its folder among the programs of the tests.
    folder: &'static str,
    source: &'static str,
    sample: &'static str,
    /// One student in four has `DS` take one word, by `lc += 1` in the place of this.
    size_of_ds: &'static str,
}

const CLASSES: [Class; 2] = [
    Class {
        language: "C",
        folder: "dhamdhere_c",
        source: "pass1.c",
        sample: "input.txt",
        size_of_ds: "lc += number(operand)",
    },
    Class {
        language: "Python",
        folder: "dhamdhere_python",
        source: "pass1.py",
        sample: "source.asm",
        size_of_ds: "lc += int(operands[0])",
    },
];

pub(crate) fn run(bench: &Bench) -> Result<()> {
    let name = |class: &Class| format!("`lab --by-student`: {STUDENTS} programs in {}", class.language);
    for (index, class) in CLASSES.iter().filter(|class| bench.wants(&name(class))).enumerate() {
        if index == 0 {
            println!("\n| Workload | Elapsed | The toolchain's own CPU for each student |\n|---|--:|--:|");
        }
        hand_in(class, bench)?;
        let (cost, own) = bench.time_with_own_share(&["toolchain", "lab", class.folder, "--by-student"], 1)?;
        let count =
            |verdict| bench.lines(OUTPUT).map(|lines| lines.filter(|it| it.starts_with(verdict)).count() as u32);
        ensure!((count("passed")?, count("failed")?) == (STUDENTS / 4 * 3, STUDENTS / 4), "wrong verdicts");
        let own = own.map_or("not known".to_string(), |own| milliseconds(own / STUDENTS));
        println!("| {} | {:.1} s | {own} |", name(class), cost.wall.as_secs_f64());
    }
    Ok(())
}

fn hand_in(Class { folder, source, sample, size_of_ds, .. }: &Class, bench: &Bench) -> Result<()> {
    let read = |name| fs::read_to_string(format!("tests/lab/programs/{folder}/{name}"));
    let (right, input) = (read(source)?, read(sample)?);
    let wrong = right.replace(size_of_ds, "lc += 1");
    for student in 0..STUDENTS {
        bench.write_text(&format!("{folder}/{student}/{source}"), if student % 4 == 0 { &wrong } else { &right })?;
        bench.write_text(&format!("{folder}/{student}/{sample}"), input.trim_end())?;
    }
    Ok(())
}
