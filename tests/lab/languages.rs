//! Right programs pass in each language, and those that cannot be fed are not blamed.

use walkdir::WalkDir;

use super::*;

#[track_caller]
fn passes(program: &str, features: &str) {
    for_each_seed(&handed_in(program), program, |results| {
        first_not_passed(results).is_none()
            && features.split(' ').all(|feature| results.iter().any(|result| result["test"] == feature))
    });
}

#[test]
#[ignore = "needs gcc"]
fn pass_one_with_its_own_opcodes_passes() {
    passes(DHAMDHERE_IN_C, "start labels forward dc ds branches literals ltorg origin equ");
}

#[test]
#[ignore = "needs python3"]
fn pass_one_with_colons_and_no_literals_passes() {
    passes(DHAMDHERE_IN_PYTHON, "start labels forward dc ds");
}

#[test]
#[ignore = "needs gcc"]
fn pass_one_with_fillers_five_mnemonics_and_arrays_of_ten_passes() {
    passes(SIC_IN_C, "start labels forward word reserve byte");
}

#[test]
#[ignore = "needs g++"]
fn a_whole_assembler_that_takes_an_argument_passes() {
    passes(SIC_IN_CPP, "start labels forward word reserve byte indexed");
}

#[test]
#[ignore = "needs javac"]
fn pass_one_for_the_360_passes() {
    passes(S360_IN_JAVA, "start labels forward dc ds");
}

#[test]
#[ignore = "needs python3"]
fn a_macro_processor_that_prompts_passes() {
    passes(MACROS_IN_PYTHON, "positional several keyword default");
}

#[test]
#[ignore = "needs python3"]
fn a_program_that_prints_a_fixed_answer_fails() {
    let fixed = "open('source.asm').read()\nprint('Symbol table\\nA 106\\nAGAIN 101\\nB 107\\nC 108')\n";
    let workspace = handed_in(DHAMDHERE_IN_PYTHON).and(DHAMDHERE_IN_PYTHON, fixed);
    let results = results(&workspace.run(&format!("lab {DHAMDHERE_IN_PYTHON} --format json")).exits(1));
    assert_eq!(results[0]["verdict"], "failed", "{results:#?}");
    assert!(results.iter().all(|result| result["verdict"] != "passed"), "{results:#?}");
}

#[track_caller]
fn is_not_tested_because_of(workspace: &Workspace, program: &str, snippet: &str) {
    let source = fs::read_to_string(workspace.path(program)).unwrap();
    let line = source.lines().position(|line| line.contains(snippet)).unwrap() + 1;
    for result in results(&workspace.run(&format!("lab {program} --format json")).exits(1)) {
        let message = result["message"].as_str().unwrap().to_lowercase();
        assert!(result["verdict"] == "not tested" && message.contains(&format!("line {line}")), "{result:#}");
    }
}

#[test]
#[ignore = "needs python3"]
fn an_embedded_source_is_not_tested() {
    let embedded = r#"__import__("io").StringIO("START 100\nREAD A\nPRINT A\nSTOP\nA: DS 1\nEND")"#;
    let workspace = changed(DHAMDHERE_IN_PYTHON, r#"open("source.asm")"#, embedded);
    fs::remove_file(workspace.path("dhamdhere_python/source.asm")).unwrap();
    is_not_tested_because_of(&workspace, DHAMDHERE_IN_PYTHON, embedded);
}

#[test]
#[ignore = "needs gcc"]
fn an_absolute_path_is_not_tested() {
    let path = r#""C:\\Users\\Ada\\Desktop\\input.txt""#;
    is_not_tested_because_of(&changed(DHAMDHERE_IN_C, r#""input.txt""#, path), DHAMDHERE_IN_C, path);
}

#[test]
#[ignore = "needs gcc"]
fn the_students_folder_is_left_as_it_was() {
    let workspace = handed_in(SIC_IN_C).and("sic_c/symtab.txt", "ALPHA\t200C\n").and("sic_c/a.out", "\x7fELF");
    let contents = || -> Vec<_> {
        let entries = WalkDir::new(workspace.path("")).sort_by_file_name().into_iter().map(Result::unwrap);
        entries
            .map(|it| (it.metadata().unwrap().modified().unwrap(), fs::read(it.path()).ok(), it.into_path()))
            .collect()
    };
    let before = contents();
    workspace.run("lab sic_c").exits(0).shows("pass1.c");
    workspace.run("lab sic_c --no-sandbox").exits(0);
    assert_eq!(contents(), before);
}

#[test]
#[ignore = "needs gcc and python3"]
fn each_student_of_a_class_is_tested_alone_whatever_the_form_of_the_submission() {
    let read = |path: &str| fs::read_to_string(project_root().join("tests/lab/programs").join(path)).unwrap();
    let workspace = Workspace::new()
        .and("class/Ada King_7_assignsubmission_file_pass1.py", read(DHAMDHERE_IN_PYTHON))
        .and("class/Ada King_7_assignsubmission_file_source.asm", read("dhamdhere_python/source.asm"))
        .and("class/bob/lab 1/pass1.c", read(DHAMDHERE_IN_C).replace("lc += number(operand);", "lc += 1;"))
        .and("class/bob/lab 1/input.txt", read("dhamdhere_c/input.txt"))
        .and("class/cy.c", "int main(");
    let ran = workspace.run("lab class --by-student --no-sandbox --keep kept").exits(1).says("`--features`");
    ran.shows("passed      Ada King_7_assignsubmission_file (").shows("failed      bob (").shows("not tested  cy.c (");
    assert!(fs::read_to_string(workspace.path("kept/bob/ds/input.txt")).unwrap().contains("DS"));
    let ran = workspace.run("lab class --by-student --no-sandbox --features start,ds --format csv").exits(1);
    assert_eq!(ran.shows("Ada King,7,2,0,0,2,2,1,1,,").shows("bob,,,1,1,0,1,2,1,0,").stderr, "");
}

#[test]
#[ignore = "needs python3 and bubblewrap"]
fn the_transcripts_of_labs_in_the_manual_are_real() {
    let pages = ["docs/lab.md", "README.md"]
        .map(|page| fs::read_to_string(crate::workspace::project_root().join(page)).unwrap());
    assert_eq!(crate::manual::check_transcripts(&pages.concat(), "shell-session"), 2);
}
