//! A second pass on its own gets its tables in the layouts of its samples.

use std::collections::BTreeMap;

use crate::student::Student;

fn rows(text: &str) -> Vec<Vec<&str>> {
    text.lines().map(|line| line.split('\t').collect()).collect()
}

/// Its symbols count from 0, its SYMTAB has a title, and its `DS` has the code 1. `constant` writes a `DC`.
fn of_dhamdhere(constant: fn(&str) -> &str) -> Student<'static> {
    let ic = "-\tAD\t1\t-\tC\t100 | 100\tIS\t4\t1\tS\t0 | 101\tIS\t5\t2\tS\t1 | 102\tDL\t2\t-\tC\t7 | 103\tDL\t1\t-\tC\t1 | -\tAD\t2\t-\t-\t-";
    Student::new(&[("ic.txt", ic), ("st.txt", "Symbol\tAddress | X\t102 | Y\t103")], move |files| {
        let symtab = rows(&files["st.txt"]);
        let word = |row: &Vec<&str>| match row[..] {
            [lc, "IS", code, register, "S", index] => {
                format!("{lc} +{code:0>2} {register} {}\n", symtab[index.parse::<usize>().unwrap() + 1][1])
            }
            [lc, "DL", "2", _, "C", value] => format!("{lc} +00 0 {:0>3}\n", constant(value)),
            _ => String::new(),
        };
        rows(&files["ic.txt"]).iter().map(word).collect()
    })
}

#[test]
fn dhamdheres_pass_two() {
    assert_eq!(of_dhamdhere(|value| value).verdicts(), "start labels forward dc ds");
    assert_eq!(of_dhamdhere(|value| &value[..1]).verdicts(), "start labels forward dc! ds");
    assert_eq!(of_dhamdhere(|value| value).asked_for("origin").verdicts(), "origin?");
}

/// Its SYMTAB has the address first. `word` writes a `WORD`.
fn of_beck(word: fn(u32) -> String) -> Student<'static> {
    let intermediate = "-\tCOPY\tSTART\t1000 | 1000\t-\tLDA\tALPHA | 1003\t-\tSTA\tBETA | 1006\tALPHA\tWORD\t5 \
                        | 1009\tBETA\tRESW\t1 | 100C\t-\tEND\t-";
    Student::new(
        &[("inter.txt", intermediate), ("sym.txt", "1006\tALPHA | 1009\tBETA"), ("length.txt", "C")],
        move |files| {
            let symtab: BTreeMap<&str, &str> =
                rows(&files["sym.txt"]).iter().filter_map(|row| Some((*row.get(1)?, row[0]))).collect();
            let rows = rows(&files["inter.txt"]);
            let record = |row: &Vec<&str>| {
                let code = match (row[2], row[3].split('\'').collect::<Vec<_>>().as_slice()) {
                    ("LDA", [symbol]) => format!("00{}", symtab.get(symbol).unwrap_or(&"")),
                    ("STA", [symbol]) => format!("0C{}", symtab.get(symbol).unwrap_or(&"")),
                    ("WORD", [value]) => word(value.parse().unwrap()),
                    ("BYTE", ["C", text, _]) => text.bytes().map(|byte| format!("{byte:02X}")).collect(),
                    ("BYTE", ["X", digits, _]) => digits.to_string(),
                    _ => return String::new(),
                };
                format!("T^{:0>6}^{:02X}^{code}\n", row[0], code.len() / 2)
            };
            let (name, start, length) = (rows[0][1], rows[0][3], files["length.txt"].trim());
            format!(
                "H^{name:6}^{start:0>6}^{length:0>6}\n{}E^{start:0>6}\n",
                rows.iter().map(record).collect::<String>()
            )
        },
    )
}

#[test]
fn becks_pass_two() {
    assert_eq!(of_beck(|value| format!("{value:06X}")).verdicts(), "start labels forward word reserve byte");
    assert_eq!(of_beck(|value| format!("{value:06}")).verdicts(), "start labels forward word! reserve byte");
}

#[test]
fn a_closing_line_stays_and_a_second_length_cannot_be_made_up() {
    let with = |file: &str, text: &str| {
        let mut student = of_beck(|value| format!("{value:06X}"));
        student.folder.files.insert(file.into(), text.into());
        student
    };
    let mut closed = with("sym.txt", "1006\tALPHA\n1009\tBETA\nEND\t*\n");
    assert_eq!(closed.verdicts(), "start labels forward word reserve byte");
    assert!(closed.seen.iter().all(|files| files["sym.txt"].ends_with("END\t*\n")));
    assert!(with("length.txt", "12 9").verdicts().split(' ').all(|verdict| verdict.ends_with('?')));
}

#[test]
fn an_operand_of_0_shows_how_the_code_counts_whatever_the_index_says() {
    let files = [("ic.txt", "AD\t1\tC\t100 | IS\t4\t1\tS\t0 | DL\t2\tC\t1 | AD\t2"), ("st.txt", "1\tX\t101")];
    let mut student = Student::new(&files, |files| {
        let symtab = rows(&files["st.txt"]);
        let word = |row: &Vec<&str>| match row[..] {
            ["IS", code, register, "S", index] => {
                format!("+{code:0>2} {register} {}\n", symtab[index.parse::<usize>().unwrap()][2])
            }
            _ => String::new(),
        };
        rows(&files["ic.txt"]).iter().map(word).collect()
    });
    assert!(student.verdicts().starts_with("start labels forward "));
}

/// `argument` picks the argument for a parameter from those of all calls so far.
fn of_macros(argument: fn(&[Vec<String>], usize) -> String) -> Student<'static> {
    let files = [
        ("calls.txt", "START 100 | SWAP X,Y | END"),
        ("mnt.txt", "SWAP 0"),
        ("mdt.txt", "MOVER AREG,#0 | MOVEM AREG,#1 | MEND"),
    ];
    Student::new(&files, move |files| {
        let (mut calls, body) = (Vec::new(), files["mdt.txt"].replace("MEND\n", ""));
        let expand = |line: &str| {
            let Some(arguments) = line.strip_prefix("SWAP ") else { return format!("{line}\n") };
            calls.push(arguments.split(',').map(String::from).collect());
            body.replace("#0", &argument(&calls, 0)).replace("#1", &argument(&calls, 1))
        };
        files["calls.txt"].lines().map(expand).collect()
    })
}

#[test]
fn pass_two_of_a_macro_processor() {
    assert_eq!(of_macros(|calls, at| calls[calls.len() - 1][at].clone()).verdicts(), "positional");
    assert_eq!(of_macros(|calls, at| calls[0][at].clone()).verdicts(), "positional!");
}
