//! `test`: cases in comments, and a class of submissions.

use serde_json::Value;

use crate::workspace::{Workspace, lines};

const DOUBLE: &str = "READ X | MOVER AREG, X | ADD AREG, X | MOVEM AREG, X+1 | PRINT AREG | STOP | X DS 2 | END";

#[test]
fn a_folder_with_no_case_is_not_a_pass() {
    Workspace::with(DOUBLE).run("test .").exits(1).says("no case");
}

#[test]
fn strict_fails_a_case_whose_run_gives_a_warning() {
    let workspace = Workspace::with("PRINT X | STOP | X DS 1 | END | ;; output: 0");
    workspace.run("test p.asm").exits(0);
    workspace.run("test --strict p.asm").exits(1).shows("`X` is read before anything is stored in it");
}

#[test]
fn strict_tells_a_warning_from_an_error() {
    let report = |program| Workspace::with(program).run("test --strict p.asm").exits(1);
    report(";; output: 0 | PRINT AREG | STOP").shows("it gives a warning, which `--strict` refuses: line 3");
    report(";; output: 0 | X DC '1 | PRINT Y | STOP | END").shows("it does not assemble: line 3");
}

fn class() -> Workspace {
    Workspace::new()
        .and(
            "class/cases.txt",
            lines(";; case: =two | ;; input: 2 | ;; output: 4 | ;; case: <three> | ;; input: 3 | ;; output: 6"),
        )
        .and("class/a/right.ASM", lines(&format!(";; output: 99 | {DOUBLE}")))
        .and("class/b & co/square.txt", lines(&DOUBLE.replace("ADD", "MULT")))
        .and("class/c.asm", lines("MORE BC ANY, MORE | END"))
        .and("class/d.asm", lines("MORE PRINT AREG | BC ANY, MORE | END"))
        .and("class/e.asm", lines("&I SET 1 | WHILE (&I GT 0) | &I SET &I+1 | ENDW"))
        .and("class/f.asm", "")
        .and("class/g.pdf", "%PDF-1.5")
        .and("class/h.sm", lines("0 91000 | 1 51009 | 2 11009 | 3 101000 | 4 0 | -1 0"))
        .and("class/.git/config.txt", "hidden")
        .and("class/notes.md", "not a program")
}

const GRADE: &str = "test --cases class/cases.txt class --max-steps 100000 --max-expansion 200000";

#[test]
fn each_bad_submission_fails_alone_with_its_reason() {
    let report: Value = serde_json::from_str(&class().run(&format!("{GRADE} --format json")).exits(1).stdout).unwrap();
    let second_cases: Vec<&Value> =
        report["results"].as_array().unwrap().iter().filter(|result| result["case"] == "<three>").collect();
    let expected = [
        ("a/right.ASM", ""),
        ("b & co/square.txt", "expected: 6; actual: 9"),
        ("c.asm", "limit of 100000 steps"),
        ("d.asm", "prints too much"),
        ("e.asm", "limit of 200000 steps"),
        ("f.asm", "empty"),
        ("g.pdf", "PDF"),
        ("h.sm", ""),
    ];
    assert_eq!(second_cases.len(), expected.len());
    for (result, (file, reason)) in second_cases.into_iter().zip(expected) {
        assert_eq!((&result["file"], &result["passed"]), (&format!("class/{file}").into(), &reason.is_empty().into()));
        assert!(result["message"].as_str().unwrap().contains(reason), "{result}");
    }
}

#[test]
fn the_grade_book_has_a_row_for_each_file_and_no_formula() {
    let ran = class().run(&format!("{GRADE} --format csv")).exits(1);
    assert_eq!(ran.stdout.lines().count(), 9);
    let ran = ran.says("`class/notes.md` is not graded");
    ran.shows("file,passed,total,'=two,<three>,message\nclass/a/right.ASM,2,2,1,1,\nclass/b & co/square.txt,1,2,1,0,");
}

#[test]
fn the_junit_report_is_well_formed() {
    let ran =
        class().run(&format!("{GRADE} --format junit")).exits(1).shows("<testsuites tests=\"16\" failures=\"11\">");
    let mut reader = quick_xml::Reader::from_str(&ran.stdout);
    while reader.read_event().unwrap() != quick_xml::events::Event::Eof {}
    ran.shows("classname=\"class/b &amp; co/square.txt\" name=\"&lt;three&gt;\"");
}
