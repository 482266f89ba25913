//! The same work, done by toolchain and by a production tool.

use std::io::ErrorKind;

use anyhow::{Result, ensure};

use super::measure::{Bench, OUTPUT, median, milliseconds};

const CALLS: usize = 200_000;
const LINES: usize = 500_000;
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

const WORKLOADS: [Workload; 6] = [
    Workload {
        name: "`expand`: 200,000 calls of a three-line macro",
        ours: &["toolchain", "expand", "calls.asm"],
        peer: &["m4", "calls.m4"],
        target: 5.0,
        rounds: 21,
        check: |bench, _| generated_lines_are(bench, (0..CALLS).flat_map(expanded_call)),
    },
    Workload {
        name: "`expand`: a `SET`/`AIF` loop of 500,000 lines",
        ours: &["toolchain", "expand", "loop.asm"],
        peer: &["m4", "loop.m4"],
        target: 5.0,
        rounds: 21,
        check: |bench, _| generated_lines_are(bench, (1..=LINES).map(|index| format!("MOVEM AREG, AREA+{index}"))),
    },
    Workload {
        name: "`asm`: those 200,000 calls, to an object file",
        ours: &["toolchain", "asm", "calls.asm"],
        peer: &["as", "calls.s", "-o", "calls.o"],
        target: 2.0,
        rounds: 21,
        check: |bench, is_peer| {
            if is_peer { Ok(bench.size("calls.o")? > 3 * CALLS as u64) } else { object_is_right(bench) }
        },
    },
    Workload {
        name: "`run`: counting to 100,000,000",
        ours: &["toolchain", "run", "count.asm", "--max-steps", "0"],
        peer: &["lua5.4", "count.lua"],
        target: 2.0,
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
        name: "`run`: the factorial example, whole process",
        ours: &["toolchain", "run", "factorial.asm", "--input", "10"],
        peer: &["lua5.4", "-e", ""],
        target: 0.5,
        rounds: 301,
        check: |bench, is_peer| Ok(bench.lines(OUTPUT)?.eq((!is_peer).then_some("3628800"))),
    },
];

pub(super) fn run(bench: &Bench) -> Result<()> {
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
                    "{} | {ratio:.1}{}",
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

/// The variables and the register of a call, each as a number.
fn arguments(call: usize) -> (usize, usize, usize) {
    (call % 100, call * 7 % 100, call % 4)
}

fn spelt_arguments(call: usize) -> [String; 3] {
    let (total, step, register) = arguments(call);
    [format!("V{total}"), format!("V{step}"), ["AREG", "BREG", "CREG", "DREG"][register].to_string()]
}

fn expanded_call(call: usize) -> [String; 3] {
    let [total, step, register] = spelt_arguments(call);
    [format!("MOVER {register}, {total}"), format!("ADD {register}, {step}"), format!("MOVEM {register}, {total}")]
}

/// Compares the lines that have a comma, whatever their marks and blanks.
fn generated_lines_are(bench: &Bench, expected: impl Iterator<Item = String>) -> Result<bool> {
    let squeezed = |line: String| line.trim_start_matches('+').split_whitespace().collect::<Vec<_>>().join(" ");
    Ok(bench.lines(OUTPUT)?.filter(|line| line.contains(',')).map(squeezed).eq(expected))
}

fn object_is_right(bench: &Bench) -> Result<bool> {
    let first_variable = 3 * CALLS + 1;
    let words = (0..CALLS).flat_map(|call| {
        let (total, step, register) = arguments(call);
        [(4, total), (1, step), (5, total)]
            .map(|(opcode, variable)| format!("{opcode:02}{}{}", register + 1, first_variable + variable))
    });
    let expected = words.enumerate().map(|(address, word)| format!("{address:06} {word}"));
    Ok(bench.lines(OUTPUT)?.skip(1).take(3 * CALLS).eq(expected))
}

fn write_workloads(bench: &Bench) -> Result<()> {
    let variables = |declaration: &str| (0..100).map(|index| format!("V{index}{declaration}\n")).collect::<String>();
    let calls = || (0..CALLS).map(spelt_arguments);
    bench.write(
        "calls.asm",
        "\tMACRO\n\tBUMP &T, &S, &R\n\tMOVER &R, &T\n\tADD &R, &S\n\tMOVEM &R, &T\n\tMEND\n",
        calls().map(|arguments| format!("\tBUMP {}", arguments.join(", "))),
        &format!("\tSTOP\n{}\tEND\n", variables("\tDS 1")),
    )?;
    bench.write(
        "calls.m4",
        "define(`BUMP', `MOVER $3, $1\n\tADD $3, $2\n\tMOVEM $3, $1')dnl\n",
        calls().map(|arguments| format!("\tBUMP({})", arguments.join(", "))),
        &format!("\tSTOP\n{}\tEND\n", variables("\tDS 1")),
    )?;
    let (body, registers) = match std::env::consts::ARCH {
        "aarch64" => ("adrp \\r, \\t\nadd \\r, \\r, :lo12:\\s\nstr \\r, [x9, :lo12:\\t]", ["x0", "x1", "x2", "x3"]),
        _ => ("mov \\t, \\r\nadd \\s, \\r\nmov \\r, \\t", ["%eax", "%ebx", "%ecx", "%edx"]),
    };
    bench.write(
        "calls.s",
        &format!(".macro BUMP t, s, r\n{body}\n.endm\n"),
        (0..CALLS)
            .map(arguments)
            .map(|(total, step, register)| format!("\tBUMP V{total}, V{step}, {}", registers[register])),
        &format!(".data\n{}", variables(": .quad 0")),
    )?;
    let fill = "MACRO\nFILL &A, &N\nLCL &I\n&I SET 1\n.MORE MOVEM AREG, &A+&I\n&I SET &I+1\nAIF (&I LE &N) .MORE\nMEND";
    bench.write_text("loop.asm", &format!("{fill}\nFILL AREA, {LINES}"))?;
    let fill = "define(`FILL', `\tMOVEM AREG, $1+$3\nifelse($3, $2, `', `FILL($1, $2, incr($3))')')dnl";
    bench.write_text("loop.m4", &format!("{fill}\nFILL(AREA, {LINES}, 1)dnl"))?;
    bench
        .write_text("count.asm", "MORE ADD AREG, ='1'\nCOMP AREG, ='100000000'\nBC LT, MORE\nPRINT AREG\nSTOP\nEND")?;
    bench.write_text("count.lua", "local a, n = 0, 100000000\nrepeat a = a + 1 until a >= n\nprint(a)")?;
    bench.write_text(
        "prime.asm",
        "READ N\nMOVER BREG, ='1'\nTRY ADD BREG, ='1'\nMOVEM BREG, D\nMOVER AREG, N\nDIV AREG, D\nMULT AREG, D\n\
         COMP AREG, N\nBC NE, TRY\nPRINT D\nSTOP\nN DS 1\nD DS 1\nEND",
    )?;
    bench.write_text(
        "prime.lua",
        "local n, d = math.tointeger(arg[1]), 1\nrepeat d = d + 1 until n // d * d == n\nprint(d)",
    )?;
    bench.write_text("factorial.asm", &std::fs::read_to_string("programs/factorial.asm")?)
}
