//! The reports of `lab`, from results that are made up here.

use quick_xml::events::Event;
use serde_json::{Value, json};
use toolchain_grading::{CaseResult, FileResult, ReportFormat, write_lab_report};

const ADA: &str = "Ada King_7_assignsubmission_file";

fn not_tested(name: &str, reason: &str) -> CaseResult {
    CaseResult::failed(name, reason, Vec::new(), String::new()).not_tested()
}

fn class() -> [FileResult; 3] {
    let choices = vec![("program", "pass1.c, built with gcc".to_string()), ("input", "in\x1b.txt".to_string())];
    let limits = vec![("tables", "SYMTAB".to_string()), ("unchecked", "A row is odd.".to_string())];
    let input = vec![("in.txt".to_string(), "START 5\nA DS 7\nEND\n".to_string())];
    let tests = vec![
        CaseResult::passed("start"),
        CaseResult::failed("ds", "`A` on line 2 is <wrong>.", input, "\x1b[2JA 6\r\n".to_string()),
        not_tested("ltorg", "Mend `ds` first."),
        not_tested("equ", "Mend `ds` first."),
    ];
    [
        FileResult::of_lab(ADA, choices, tests),
        FileResult::of_lab("=bob", limits, vec![CaseResult::passed("start"), CaseResult::passed("dc")]),
        FileResult::of_lab("cy", Vec::new(), vec![not_tested("start", "It does not build:\nno `main`")]),
    ]
}

fn report(results: &[FileResult], format: ReportFormat) -> String {
    let mut bytes = Vec::new();
    write_lab_report(results, format, results.len() > 1, &mut bytes).unwrap();
    assert!(!bytes.contains(&0x1b));
    String::from_utf8(bytes).unwrap()
}

#[test]
fn the_text_for_one_program_has_the_choices_and_each_test() {
    let expected = "\
program: pass1.c, built with gcc
input:   in␛.txt

passed      start
failed      ds
    `A` on line 2 is <wrong>.
    in.txt:
      1 | START 5
      2 | A DS 7
      3 | END
    the program said:
        | ␛[2JA 6
not tested  ltorg
not tested  equ
    Mend `ds` first.

1 of 4 tests passed, 1 failed, 2 not tested
";
    assert_eq!(report(&class()[..1], ReportFormat::Text), expected);
}

#[test]
fn the_text_for_a_class_has_a_line_for_each_student() {
    let expected = "\
failed      Ada King_7_assignsubmission_file (1 of 4 tests passed, 1 failed, 2 not tested)
    failed: ds
        `A` on line 2 is <wrong>.
        in.txt:
          1 | START 5
          2 | A DS 7
          3 | END
        the program said:
            | ␛[2JA 6
    not tested: ltorg, equ
        Mend `ds` first.
passed      =bob (2 of 2 tests passed)
    tables: SYMTAB
    unchecked: A row is odd.
not tested  cy (0 of 1 test passed, 1 not tested)
    not tested: start
        It does not build:
        no `main`

1 of 3 students passed (3 of 7 tests passed, 1 failed, 3 not tested)
";
    assert_eq!(report(&class(), ReportFormat::Text), expected);
}

#[test]
fn json_has_the_input_and_the_choices() {
    let report: Value = serde_json::from_str(&report(&class(), ReportFormat::Json)).unwrap();
    let failed = json!({
        "student": ADA, "test": "ds", "verdict": "failed", "points": 0, "max_points": 1,
        "message": "`A` on line 2 is <wrong>.", "input": "START 5\nA DS 7\nEND\n", "name": "Ada King", "id": "7"
    });
    assert_eq!(report["results"][1], failed);
    assert_eq!((&report["results"][2]["verdict"], &report["results"][2]["input"]), (&json!("not tested"), &json!("")));
    assert_eq!(report["choices"][0], json!({"student": ADA, "subject": "program", "text": "pass1.c, built with gcc"}));
}

#[test]
fn the_grade_book_tells_a_failure_from_a_test_that_was_not_made() {
    let expected = "\
student,name,id,passed,failed,not_tested,points,max_points,start,dc,ds,ltorg,equ,message,limits
Ada King_7_assignsubmission_file,Ada King,7,1,1,2,1,4,1,,0,not tested,not tested,`A` on line 2 is <wrong>.,
'=bob,,,2,0,0,2,2,1,1,,,,,\"tables: SYMTAB\nunchecked: A row is odd.\"
cy,,,0,0,1,0,1,not tested,,,,,\"It does not build:\nno `main`\",
";
    assert_eq!(report(&class(), ReportFormat::Csv), expected);
}

#[test]
fn junit_skips_what_is_not_tested() {
    let xml = report(&class(), ReportFormat::Junit);
    let mut reader = quick_xml::Reader::from_str(&xml);
    while reader.read_event().unwrap() != Event::Eof {}
    for part in [r#"<testsuites tests="7" failures="1" skipped="3">"#, "<skipped message=\"Mend", "2 | A DS 7"] {
        assert!(xml.contains(part), "no {part:?} in:\n{xml}");
    }
}

#[test]
fn gradescope_is_told_in_words_what_is_not_tested() {
    let report: Value = serde_json::from_str(&report(&class(), ReportFormat::Gradescope)).unwrap();
    let not_tested = json!({
        "name": format!("{ADA}: equ"), "number": "1.4", "score": 0, "max_score": 1, "status": "failed",
        "output": "not tested: Mend `ds` first.", "output_format": "text"
    });
    assert_eq!(report["tests"][3], not_tested);
    assert!(report["tests"][1]["output"].as_str().unwrap().contains("2 | A DS 7"));
}
