//! `test`: cases in comments, and a class of submissions.

pub(crate) mod devices;
mod linked;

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

fn students() -> Workspace {
    let workspace = Workspace::new()
        .and("class/lab.cases", lines(";; points: 2 | ;; case: a | ;; input: 2 | ;; output: 4 | ;; case: b | ;; points: 0.5 | ;; input: 3 | ;; output: 6"))
        .and("class/roll10/README.txt", "My lab")
        .and("class/roll10/final/v2.asm", lines(DOUBLE))
        .and("class/roll10/v1.asm", lines(&DOUBLE.replace("ADD", "MULT")))
        .and("class/Roll2/about.txt", "My lab")
        .and("class/Roll2/input.txt", "3 4")
        .and("class/Roll2/lab.asm", "PRINT X")
        .and("class/roll3/lab.c", "int main;")
        .and("class/roll9.asm", lines(&DOUBLE.replace("ADD", "MULT")));
    std::fs::create_dir(workspace.path("class/roll1")).unwrap();
    workspace
}

#[test]
fn each_student_gets_one_row_with_the_best_program() {
    let ran = students().run("test --cases class/lab.cases class --by-student --format csv").exits(1);
    let rows: Vec<_> = csv::Reader::from_reader(ran.stdout.as_bytes()).into_records().map(Result::unwrap).collect();
    let expected = [
        ("roll1,,0,2,0,2.5,0,0", "the folder has no file"),
        ("Roll2,class/Roll2/lab.asm,0,2,0,2.5,0,0", "`X` is not defined"),
        ("roll3,,0,2,0,2.5,0,0", "only `class/roll3/lab.c`"),
        ("roll9.asm,class/roll9.asm,1,2,2,2.5,1,0", "actual: 9"),
        ("roll10,class/roll10/final/v2.asm,2,2,2.5,2.5,1,1", ""),
    ];
    assert_eq!(rows.len(), expected.len());
    for (row, (cells, message)) in rows.iter().zip(expected) {
        assert_eq!(row.iter().take(8).collect::<Vec<_>>().join(","), cells);
        assert!(row[8].contains(message), "{row:?}");
    }
    ran.shows("student,file,passed,total,points,max_points,a,b,message\n");
}

#[test]
fn every_format_names_the_student() {
    let report = |format| students().run(&format!("test --cases class/lab.cases class --by-student --format {format}"));
    report("text")
        .shows("ok    roll10: class/roll10/final/v2.asm (2 cases, 2.5 of 2.5 points)")
        .shows("1 of 5 students");
    report("json").shows(r#""points":0.5,"max_points":0.5,"student":"roll10""#);
    report("junit").shows(r#"<testsuite name="roll10" tests="2" failures="0" file="class/roll10/final/v2.asm">"#);
}

#[test]
fn gradescope_gets_a_test_for_each_case_and_names_that_tell_students_apart() {
    let tests = |path: &str| {
        let ran = students().run(&format!("test --cases class/lab.cases {path} --format gradescope"));
        serde_json::from_str::<Value>(&ran.stdout).unwrap()["tests"].as_array().unwrap().clone()
    };
    let passed = serde_json::json!({
        "name": "b", "number": "2", "score": 0.5, "max_score": 0.5, "status": "passed", "output": "", "output_format": "text"
    });
    assert_eq!(tests("class/roll10/final/v2.asm")[1], passed);
    let class = tests("class --by-student");
    let failed = class.iter().find(|test| test["name"] == "roll3: a").unwrap();
    assert_eq!((&failed["score"], &failed["status"]), (&0.into(), &"failed".into()));
    assert_eq!(class[3]["number"], "2.2");
}

#[cfg(unix)]
#[test]
fn links_are_followed_but_not_to_the_work_of_the_whole_class() {
    let workspace = Workspace::new()
        .and("c.cases", lines(";; input: 2 | ;; output: 4"))
        .and("class/a/p.asm", lines(DOUBLE))
        .and("elsewhere/p.asm", "STOP")
        .and("class/c/notes.md", "");
    for (target, link) in [("../elsewhere", "b"), ("..", "c/up"), ("../..", "c/top"), (".", "c/self"), ("gone", "d")] {
        std::os::unix::fs::symlink(target, workspace.path(&format!("class/{link}"))).unwrap();
    }
    workspace
        .run("test --cases c.cases class")
        .exits(1)
        .shows("FAIL  class/b/p.asm")
        .shows("FAIL  class/d")
        .shows("1 of 3 files");
    workspace.run("test --cases c.cases class --by-student").exits(1).shows("FAIL  c (").shows("1 of 4 students");
}

#[test]
fn a_failure_is_given_its_likely_cause_once() {
    let cases = ";; case: a | ;; output: 5 | ;; case: b | ;; output: 6";
    for format in ["text", "json", "csv", "junit"] {
        let ran = Workspace::with(&format!("ADD AREG, 5 | PRINT AREG | STOP | {cases}"))
            .run(&format!("test p.asm --format {format}"));
        assert_eq!(ran.stdout.matches("likely cause: line 1: 5 is an address here").count(), 1, "{}", ran.stdout);
    }
    Workspace::with(&format!("PRINT X | STOP | X DS 1 | {cases}")).run("test p.asm").shows("stored in it [W301]");
    assert!(!Workspace::with(&format!("PRINT AREG | STOP | {cases}")).run("test p.asm").stdout.contains("cause"));
}

#[test]
fn check_takes_a_folder() {
    let workspace = students();
    workspace.run("check class").exits(1).says("Roll2").says("7 programs, 3 with errors");
    workspace.run("check class/roll10/final").exits(0);
    workspace.run("check class/roll3").exits(1).says("no program is found");
}
