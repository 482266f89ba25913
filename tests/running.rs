//! `run`: its input, its output, its reports and its exit codes.

use crate::workspace::Workspace;

const SUM: &str =
    "START 50 | READ P | READ Q | MOVER AREG, P | ADD AREG, Q | PRINT AREG | STOP | P DS 1 | Q DS 1 | END";

#[test]
fn input_comes_from_the_flag_or_else_from_standard_input() {
    let workspace = Workspace::with(SUM);
    workspace.feed("run p.asm --input \"-3, 10\"", "1 1").exits(0).prints("7\n");
    workspace.feed("run p.asm", "20\r\n22").exits(0).prints("42\n");
    let utf16: Vec<u8> = "\u{feff}20\r\n22\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    workspace.feed("run p.asm", utf16).exits(0).prints("42\n");
    workspace.feed("run p.asm", "20").exits(3).says("input has ended");
    workspace.feed("run p.asm", "20 2x").exits(3).says("`2x` is not an integer");
}

#[test]
fn a_value_may_straddle_two_reads_of_standard_input() {
    let workspace = Workspace::with(
        "NEXT READ X | ADD AREG, X | MOVER BREG, X | COMP BREG, ='0' | BC NE, NEXT | PRINT AREG | STOP | X DS 1 | END",
    );
    workspace.feed("run p.asm", "123456 ".repeat(5_000) + "0").exits(0).prints("617280000\n");
}

#[test]
fn the_program_may_come_from_standard_input() {
    Workspace::new().feed("run - --input 4", "READ AREG\nPRINT AREG\nSTOP\nEND").exits(0).prints("4\n");
}

#[test]
fn an_object_file_runs_like_its_source() {
    let workspace = Workspace::with(SUM);
    workspace
        .run("asm p.asm")
        .prints("050 090056\n051 090057\n052 041056\n053 011057\n054 101000\n055 000000\n-1 050\n");
    workspace.run("asm p.asm -o p.txt").exits(0).prints("");
    workspace.run("run p.txt --input 2,3 --dump").exits(0).prints("5\n").says("[56] = 2\n[57] = 3\n");
    let source = workspace.run("disasm p.txt").exits(0).stdout;
    assert_eq!(workspace.feed("asm -", source).stdout, workspace.run("asm p.asm").stdout);
}

#[test]
fn reports_go_to_standard_error() {
    Workspace::with(SUM)
        .run("run p.asm --input 2,3 --trace --stats --dump")
        .prints("5\n")
        .says("line 5    053  ADD AREG, Q              AREG = 5, CC = greater\n")
        .says("         1      5  ADD AREG, Q\n")
        .says("6 steps in all")
        .says("CC = greater\nP = 2\nQ = 3\n");
}

#[test]
fn what_was_printed_before_a_fault_stays_printed() {
    Workspace::with("PRINT ='1' | DIV AREG, ='0' | STOP | END")
        .run("run p.asm")
        .exits(3)
        .prints("1\n")
        .says("p.asm:2:1");
}

#[test]
fn the_step_limit_allows_exactly_so_many_steps() {
    let workspace = Workspace::with("MORE ADD AREG, ='1' | COMP AREG, ='1000' | BC LT, MORE | STOP | END");
    workspace.run("run p.asm --max-steps 3001").exits(0);
    workspace.run("run p.asm --max-steps 3000").exits(4).says("in the loop at `MORE`");
}

#[test]
fn strict_makes_warnings_errors() {
    let unused = Workspace::with("STOP | X DS 1 | END");
    unused.run("run p.asm").exits(0).says("warning[W210]");
    unused.run("run p.asm --strict").exits(1).says("error[W210]");
    let unwritten = Workspace::with("PRINT X | STOP | X DS 1 | END");
    unwritten.run("run p.asm").exits(0).prints("0\n").says("warning[W301]");
    unwritten.run("run p.asm --strict").exits(1).says("error[W301]");
}

#[test]
fn check_reports_every_file_and_ends_with_the_worst_code() {
    let workspace = Workspace::with(SUM).and("bad.asm", "PRINT Y\nSTOP\nEND").and("lib.mac", "MACRO\nM\nSTOP\nMEND");
    workspace.run("check p.asm lib.mac").exits(0).prints("");
    workspace.run("check bad.asm p.asm").exits(1).says("bad.asm:1:7");
    workspace.run("check none.asm bad.asm").exits(2).says("cannot read `none.asm`").says("`Y` is not defined");
}

#[test]
fn libraries_are_read_first() {
    let workspace = Workspace::with("TWICE | STOP | END")
        .and("a.mac", "ONCE MACRO\nPRINT ='1'\nMEND")
        .and("b.mac", "MACRO TWICE\nONCE\nONCE\nMEND");
    workspace.run("run p.asm --lib a.mac --lib b.mac").exits(0).prints("1\n1\n");
}
