//! The workloads that are many macro calls: writing them for each tool, and checking what comes out.

use anyhow::Result;

use crate::measure::{Bench, OUTPUT};

const PLAIN_CALLS: usize = 200_000;
const LEDGER_CALLS: usize = 100_000;
const VARIABLES: usize = 100;

/// The variables and the register of a call, each as a number.
fn arguments(call: usize) -> (usize, usize, usize) {
    (call % VARIABLES, call * 7 % VARIABLES, call % 4)
}

fn variable(number: usize) -> String {
    format!("RUNNING_TOTAL_{number}")
}

fn spelt_arguments(call: usize) -> [String; 3] {
    let (total, amount, register) = arguments(call);
    [variable(total), variable(amount), ["AREG", "BREG", "CREG", "DREG"][register].to_string()]
}

fn declarations(declaration: &str) -> String {
    (0..VARIABLES).map(|number| format!("{}{declaration}\n", variable(number))).collect()
}

/// Calls of a macro of three lines, with positional arguments.
pub(crate) fn write_plain(bench: &Bench) -> Result<()> {
    let calls = || (0..PLAIN_CALLS).map(|call| spelt_arguments(call).join(", "));
    let tail = format!("\tSTOP\n{}\tEND\n", declarations("\tDS 1"));
    let definition = "\tMACRO\n\tBUMP &T, &S, &R\n\tMOVER &R, &T\n\tADD &R, &S\n\tMOVEM &R, &T\n\tMEND\n";
    bench.write("calls.asm", definition, calls().map(|arguments| format!("\tBUMP {arguments}")), &tail)?;
    let definition = "define(`BUMP', `MOVER $3, $1\n\tADD $3, $2\n\tMOVEM $3, $1')dnl\n";
    bench.write("calls.m4", definition, calls().map(|arguments| format!("\tBUMP({arguments})")), &tail)?;

    let (body, registers) = match std::env::consts::ARCH {
        "aarch64" => ("adrp \\r, \\t\nadd \\r, \\r, :lo12:\\s\nstr \\r, [x9, :lo12:\\t]", ["x0", "x1", "x2", "x3"]),
        _ => ("mov \\t, \\r\nadd \\s, \\r\nmov \\r, \\t", ["%eax", "%ebx", "%ecx", "%edx"]),
    };
    let calls = (0..PLAIN_CALLS).map(arguments).map(|(total, amount, register)| {
        format!("\tBUMP {}, {}, {}", variable(total), variable(amount), registers[register])
    });
    let tail = format!(".data\n{}", declarations(": .quad 0"));
    bench.write("calls.s", &format!(".macro BUMP t, s, r\n{body}\n.endm\n"), calls, &tail)
}

pub(crate) fn plain_expansion_is_right(bench: &Bench) -> Result<bool> {
    let expanded = |[total, amount, register]: [String; 3]| {
        [
            format!("MOVER {register}, {total}"),
            format!("ADD {register}, {amount}"),
            format!("MOVEM {register}, {total}"),
        ]
    };
    generated_lines_are(bench, (0..PLAIN_CALLS).map(spelt_arguments).flat_map(expanded))
}

pub(crate) fn plain_object_is_right(bench: &Bench, is_peer: bool) -> Result<bool> {
    if is_peer {
        return Ok(bench.size("calls.o")? > 3 * PLAIN_CALLS as u64);
    }
    let first_variable = 3 * PLAIN_CALLS + 1;
    let words = (0..PLAIN_CALLS).map(arguments).flat_map(|(total, amount, register)| {
        [(4, total), (1, amount), (5, total)]
            .map(|(opcode, variable)| format!("{opcode:02}{}{}", register + 1, first_variable + variable))
    });
    let expected = words.enumerate().map(|(address, word)| format!("{address:06} {word}"));
    Ok(bench.lines(OUTPUT)?.skip(1).take(3 * PLAIN_CALLS).eq(expected))
}

/// Every third call of the ledger has a label.
fn ledger_label(call: usize) -> String {
    if call.is_multiple_of(3) { format!("ENTRY_{call}") } else { String::new() }
}

/// Calls as a real program has them. One in four leaves its register to the default.
pub(crate) fn write_ledger(bench: &Bench) -> Result<()> {
    let calls = |open: &'static str, keyword: &'static str, close: &'static str| {
        (0..LEDGER_CALLS).map(move |call| {
            let [total, amount, register] = spelt_arguments(call);
            let register = if register == "AREG" { String::new() } else { format!(", {keyword}{register}") };
            let comment = if call.is_multiple_of(2) { " ; one more line of the account book" } else { "" };
            format!("{}\tADD_IF_POSITIVE{open}{total}, {amount}{register}{close}{comment}", ledger_label(call))
        })
    };
    bench.write("ledger.asm", include_str!("../workloads/ledger.asm"), calls(" ", "USING=", ""), "")?;
    bench.write("ledger.m4", include_str!("../workloads/ledger.m4"), calls("(", "", ")"), "")
}

pub(crate) fn ledger_expansion_is_right(bench: &Bench) -> Result<bool> {
    let expanded = |call: usize| {
        let [total, amount, register] = spelt_arguments(call);
        [
            format!("{} MOVER {register}, {amount}", ledger_label(call)).trim_start().to_string(),
            format!("COMP {register}, ZERO ; a refund is skipped"),
            // The inner calls take the even numbers.
            format!("BC LE, SKIP_{:04}", 2 * call + 1),
            format!("MOVER {register}, {total} ; fetch the running total"),
            format!("ADD {register}, {amount}"),
            format!("MOVEM {register}, {total} ; and put it back"),
        ]
    };
    generated_lines_are(bench, (0..LEDGER_CALLS).flat_map(expanded))
}

/// Compares the lines that have a comma, whatever their marks and blanks.
pub(crate) fn generated_lines_are(bench: &Bench, expected: impl Iterator<Item = String>) -> Result<bool> {
    let squeezed = |line: String| line.trim_start_matches('+').split_whitespace().collect::<Vec<_>>().join(" ");
    Ok(bench.lines(OUTPUT)?.filter(|line| line.contains(',')).map(squeezed).eq(expected))
}
