//! Finding the sample, and giving the program another input in its place.

use crate::student::{SAMPLES, Student, lines, tables};

const SAMPLE: &str = SAMPLES[0].0;
const PASSES: &str = SAMPLES[0].1;

#[track_caller]
fn is_not_tested(mut student: Student, reason: &str) {
    let tests = student.test().tests;
    assert!(
        tests.iter().all(|test| test.verdict == toolchain_lab::Verdict::NotTested && test.message.contains(reason)),
        "{tests:#?}"
    );
}

#[test]
fn a_name_in_another_case_or_from_a_folder_above_is_found() {
    for path in ["INPUT.TXT", "lab1\\src\\input.txt", "lab1/input.txt"] {
        let student = Student::new(&[("input.txt", SAMPLE)], |files| tables("symtab", &files[path]));
        assert_eq!(student.with_source(&format!("open({path:?})")).verdicts(), PASSES);
    }
}

#[test]
fn the_name_or_the_whole_text_is_typed_if_the_program_asks() {
    let source = "Scanner keys = new Scanner(System.in);";
    let by_name =
        Student::new(&[("one.asm", SAMPLE)], |files| tables("symtab", &files[files[""].lines().next().unwrap()]));
    assert_eq!(by_name.with_source(source).verdicts(), PASSES);
    assert_eq!(
        Student::new(&[("one.asm", SAMPLE)], |files| tables("symtab", &files[""])).with_source(source).verdicts(),
        PASSES
    );
}

#[test]
fn an_old_output_is_emptied_and_is_not_taken_for_the_sample() {
    let old = [("copy.txt", SAMPLE), ("symbols.txt", "SYMTAB | OLD 7"), ("in.txt", SAMPLE)];
    let append = |files: &std::collections::BTreeMap<String, String>| {
        format!(
            ">>copy.txt\n{}>>symbols.txt\n{}{}",
            files["in.txt"],
            files["symbols.txt"],
            tables("symtab", &files["in.txt"])
        )
    };
    let mut student = Student::new(&old, append);
    assert_eq!(student.verdicts(), PASSES);
    assert_eq!(student.seen.last().unwrap()["symbols.txt"], "");
}

#[test]
fn a_sample_that_the_user_names_goes_where_the_program_reads() {
    for own in [&[("in.txt", SAMPLE)][..], &[]] {
        let files = [own, &[("teacher.asm", "START 500 | SUB CREG, Y | Y DS 1 | END")]].concat();
        let mut student =
            Student::new(&files, |files| tables("symtab", &files["in.txt"])).with_source("fopen(\"in.txt\");");
        student.request.input = Some("teacher.asm".into());
        assert_eq!(student.verdicts(), PASSES);
        assert!(student.seen.iter().all(|files| files["in.txt"].contains("SUB CREG")));
    }
}

#[test]
fn only_the_mnemonics_of_the_optab_are_used() {
    let mut student = Student::new(&[("in.txt", SAMPLES[1].0), ("optab.txt", "LDA 00 | STA 23")], |files| {
        let has_other = ["ADD", "RSUB"].iter().any(|mnemonic| files["in.txt"].contains(mnemonic));
        tables("symtab", if has_other { "P START 0\nX RESW 1\nEND" } else { &files["in.txt"] })
    });
    assert_eq!(student.verdicts(), SAMPLES[1].1);
}

#[test]
fn a_path_outside_the_folder_is_shown_unless_it_is_in_a_comment() {
    let with = |source: &str| Student::reading(SAMPLE, |text| tables("symtab", text)).with_source(source);
    for path in ["C:\\Users\\me\\in.txt", "/home/me/in.txt", "../in.txt"] {
        is_not_tested(with(&format!("/* a\n b */\nf = fopen({path:?});")), "line 3 of `main.c`: f = fopen(");
        assert_eq!(with(&format!("// {path:?}\nif (c == '\"' || s == \"//\") fopen(\"in.txt\");")).verdicts(), PASSES);
    }
}

#[test]
fn a_source_in_the_code_is_shown_but_a_table_of_mnemonics_is_not() {
    let with = |source: &str| Student::reading(SAMPLE, |_| tables("symtab", &lines(SAMPLE))).with_source(source);
    is_not_tested(with("int n;\nchar *p[] = {\"START 100\", \"READ X\", \"ADD AREG, X\"};"), "line 2 of `main.c`");
    is_not_tested(
        with(r#"p = {{"**", "START", "2000"}, {"**", "LDA", "FIVE"}, {"**", "STA", "SUM"}};"#),
        "line 1 of `main.c`",
    );
    assert!(
        with(r#"optab = {"START", "01", "AD", "READ", "09", "IS", "ADD", "01", "IS"};"#)
            .verdicts()
            .starts_with("start!")
    );
}

#[test]
fn a_program_that_needs_a_table_of_its_sample_is_not_blamed() {
    let files = [("in.txt", SAMPLE), ("symbols.txt", "ONE 104 | SUM 105")];
    is_not_tested(
        Student::new(&files, |files| format!("SYMTAB\n{}", files["symbols.txt"])),
        "also reads `symbols.txt`",
    );
    // This one names that file too, but does nothing with it.
    assert_eq!(Student::new(&files, |files| tables("symtab", &files["in.txt"])).verdicts(), PASSES);
}
