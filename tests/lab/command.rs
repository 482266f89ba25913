//! The flags of `lab`. The student's program is the toolchain itself here, so that no compiler is needed.

use super::*;
use crate::workspace::{BINARY, lines};

const SAMPLE: &str = "START 100 | READ A | L MOVER AREG, A | ADD AREG, B | STOP | A DS 2 | B DC 5 | END";

/// `lab` with a program that is run as `toolchain ARGUMENTS`.
fn lab(workspace: &Workspace, flags: &str, arguments: &str) -> Ran {
    let mut command = workspace.command(&format!("lab {flags} --no-sandbox"));
    let output = command.args(["--run", &format!("\"{BINARY}\" {arguments}")]).output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Ran { exit: output.status.code().unwrap(), stdout: text(&output.stdout), stderr: text(&output.stderr) }
}

const RIGHT: &str = "show symtab {input}";
const FIXED: &str = "--version && echo SYMTAB&& echo A 104&& echo L 101&& echo B 106";

fn student() -> Workspace {
    Workspace::new().and("ada/in.asm", lines(SAMPLE))
}

#[test]
fn wrong_usage_ends_with_code_two() {
    let workspace = student();
    workspace.run("lab gone.c").exits(2).says("cannot read `gone.c`");
    workspace.run("lab ada --features ds,dz").exits(2).says("'dz'").says("ltorg");
    workspace.run("lab ada --tables symtab,simtab").exits(2).says("'simtab'");
    workspace.run("lab ada --build make").exits(2).says("--run");
    for seconds in ["0", "NaN", "1e99", "soon"] {
        workspace.run(&format!("lab ada --timeout {seconds}")).exits(2).says("it must be a number");
    }
    workspace.run("lab ada/in.asm --by-student").exits(2).says("takes the folder");
    fs::create_dir(workspace.path("empty")).unwrap();
    workspace.run("lab empty --by-student --no-sandbox").exits(2).says("holds no submission");
}

#[test]
fn without_bubblewrap_one_program_gets_a_note_and_a_class_is_refused() {
    let workspace = student();
    let run = |arguments: &str| {
        let output = workspace.command(arguments).env("PATH", workspace.path("nowhere")).output().unwrap();
        (output.status.code().unwrap(), String::from_utf8_lossy(&output.stderr).into_owned())
    };
    assert!(matches!(run("lab ada"), (1, said) if said.contains("without a sandbox")));
    assert!(matches!(run("lab . --by-student"), (2, said) if said.contains("`--no-sandbox`")));
    assert_eq!(run("lab . --by-student --no-sandbox"), (1, String::new()));
}

#[test]
fn each_format_reports_a_pass() {
    let report = |format: &str| {
        let flags = format!("ada --input in.asm --features START,ds --tables symtab --format {format}");
        lab(&student(), &flags, RIGHT).exits(0)
    };
    report("text").shows("program:").shows("\npassed      start\npassed      ds\n\n2 of 2 tests passed\n");
    report("json").shows(r#"{"student":"ada","test":"ds","verdict":"passed","points":1,"max_points":1,"#);
    report("csv").shows("\nada,2,0,0,2,2,1,1,,tables: SYMTAB on the screen; nothing else is checked\n");
    report("junit").shows(r#"<testcase classname="ada" name="ds"/>"#);
    report("gradescope").shows(r#"{"name":"ds","number":"2","score":1,"max_score":1,"status":"passed","#);
    report("gradescope").shows(r#""output":"tables: SYMTAB on the screen; nothing else is checked""#);
}

#[test]
fn the_input_is_a_path_from_here_or_a_name_in_the_folder() {
    let workspace = student().and("teachers.asm", lines(SAMPLE));
    for input in ["in.asm", "./in.asm", "ada/in.asm", "teachers.asm"] {
        lab(&workspace, &format!("ada --features ds --input {input}"), RIGHT).exits(0);
    }
    lab(&workspace, "ada --input gone.asm", RIGHT).exits(1).shows("not tested").shows("`gone.asm`");
}

#[test]
fn in_a_class_a_students_own_input_comes_before_the_teachers() {
    let workspace = Workspace::new()
        .and("in.asm", lines(SAMPLE))
        .and("class/ada/in.asm", lines("P START 1000 |  LDA V | V WORD 3 |  END"))
        .and("class/bob/notes.md", "")
        .and("class/bob/toolchain.toml", "version = 1");
    let ran = lab(&workspace, "class --by-student --input in.asm --format json", RIGHT).says("is not followed");
    let has = |student: &str, test: &str| results(&ran).iter().any(|it| it["student"] == student && it["test"] == test);
    assert!(has("ada", "word") && has("bob", "ds"), "{ran:?}");
}

#[test]
fn keep_saves_a_failing_input_and_replaces_nothing() {
    let workspace = student();
    let keep = || lab(&workspace, "ada --input in.asm --features ds --keep kept --format json", FIXED).exits(1);
    let kept = |folder: &str| fs::read_to_string(workspace.path(&format!("kept/{folder}/in.asm"))).unwrap();
    let input = results(&keep().says("1 failing input"))[0]["input"].clone();
    assert_eq!(kept("ds"), input);
    keep();
    assert!(!workspace.path("kept/ds.2").exists());
    fs::write(workspace.path("kept/ds/in.asm"), "mine").unwrap();
    keep().says("is taken");
    assert!(kept("ds") == "mine" && kept("ds.2") == input);
}

#[cfg(unix)]
#[test]
fn keep_follows_no_link_out_of_its_folder() {
    let workspace = student().and("kept/notes.md", "");
    let elsewhere = Workspace::new();
    for link in ["kept/ada", "kept/ds"] {
        std::os::unix::fs::symlink(elsewhere.path(""), workspace.path(link)).unwrap();
    }
    lab(&workspace, "ada --input in.asm --features ds --keep kept", FIXED).exits(1).says("ds.2");
    lab(&workspace, ". --by-student --input in.asm --features ds --keep kept", FIXED).exits(2).says("it is a link");
    assert_eq!(fs::read_dir(elsewhere.path("")).unwrap().count(), 0);
}
