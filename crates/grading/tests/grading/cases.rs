//! The cases in a program's comments.

use toolchain_grading::{Grader, ReportFormat, Runner, write_report};
use toolchain_pipeline::Settings;

use crate::check::{Verdict, file};

const DOUBLE: &str = "READ X | MOVER AREG, X | ADD AREG, X | MOVEM AREG, X+1 | PRINT AREG | STOP | X DS 2 | END";

fn grade(source: &str) -> Verdict {
    let result = Grader::new(Runner::new(Settings::default(), 1_000), Vec::new()).grade(file("p.asm", source));
    let (has_passed, mut report) = (result.has_passed(), Vec::new());
    write_report(&[result], ReportFormat::Text, &mut report).unwrap();
    Verdict { has_passed, text: String::from_utf8(report).unwrap() }
}

fn test(cases: &str) -> Verdict {
    grade(&format!("{DOUBLE} | {cases}"))
}

#[test]
fn each_key_can_pass() {
    test(";; input: 4 | ;; output: 8 | ;; memory: X = 4 8, x + 1 = 8, AREG = 8, 6 = 4").passes();
    test(";; CASE: none | ;; Fault: Input has ended | ;; case: slow | ;; input: 1 | ;; max-steps: 3 | ;; fault: limit")
        .passes()
        .shows("2 cases");
    grade("STOP | PRINT Y ;; error: 2 not defined").passes();
}

#[test]
fn each_key_can_fail() {
    test(";; input: 4 | ;; output: 9").fails().shows("input:    4\n        expected: 9\n        actual:   8\n");
    test(";; input: 4 | ;; output:").fails().shows("expected: (nothing)");
    test(";; input: 4 | ;; memory: X+1 = 7").fails().shows("actual:   X+1 = 8");
    test(";; input: 4 | ;; memory: SUM = 7").fails().shows("no symbol `SUM`");
    test(";; input: 4 | ;; fault: overflow").fails().shows("does not happen");
    test(";; fault: overflow").fails().shows("input has ended");
    test(";; input: 4 | ;; max-steps: 2").fails().shows("limit of 2 steps");
    test(";; error: 1 not defined").fails().shows("no error");
    grade("STOP | PRINT Y | ;; error: 1 not defined").fails();
}

#[test]
fn a_mistake_in_a_case_is_never_a_pass() {
    test(";; ouput: 8").fails().shows("line 9").shows("did you mean `output`?");
    test(";; input: 4 | ;; output 8").fails().shows("needs a colon");
    test(";; input: 4 | ;; output: eight").fails().shows("cannot be read");
    test(";; only a remark").fails().shows("no case");
}

#[test]
fn points_weigh_a_case_and_remarks_about_pointing_stay_remarks() {
    test(";; points: 1.25 | ;; input: 4").passes().shows("1.25 of 1.25 points");
    test(";; points 3 | ;; input: 4 | ;; output: 7").fails().shows("0 of 3 points");
    test(";; points to word 2 | X2 EQU X ;; points: at X | ;; input: 4").passes().shows("(1 case)");
    for wrong in ["-1", "1.234", "many", "", "1.+5"] {
        test(&format!(";; points: {wrong} | ;; input: 4")).fails().shows("cannot be read");
    }
}
