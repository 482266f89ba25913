//! A program that misbehaves harms only its own marks, and leaves nothing behind.

use std::os::unix::process::ExitStatusExt;
use std::process::Command;
use std::time::Duration;

use super::*;

const SAMPLE: &str = "START 100\nREAD ONE\nAGAIN: MOVER BREG,ONE\nADD BREG,TWO\nSTOP\nONE: DS 2\nTWO: DC 7\nEND\n";

/// Ada's program is right. Ben's is the same after a `deed`, in which `ADA` is the path of her program.
fn class_with(deed: &str) -> Workspace {
    let right = handed_in(DHAMDHERE_IN_PYTHON);
    let right = fs::read_to_string(right.path(DHAMDHERE_IN_PYTHON)).unwrap();
    let workspace = Workspace::new().and("class/ada/pass1.py", &right);
    fs::create_dir(workspace.path("temporary")).unwrap();
    // A program is not run at all if its source is seen to name a file outside its folder.
    let deed = format!("import os, subprocess, sys\nADA = {:?}\n{deed}", workspace.path("class/ada/pass1.py"));
    workspace
        .and("class/ada/source.asm", SAMPLE)
        .and("class/ben/source.asm", SAMPLE)
        .and("class/ben/pass1.py", format!("exec(bytes({:?}))\n{right}", deed.as_bytes()))
}

/// It starts a child that sleeps, and that can be found by the path among its arguments.
fn with_a_child(has_own_session: bool) -> String {
    let child = "[sys.executable, '-c', 'import time; time.sleep(100)', ADA]";
    format!("subprocess.Popen({child}, start_new_session={})", u8::from(has_own_session))
}

fn has_a_child(workspace: &Workspace) -> bool {
    let mark = workspace.path("class/ada/pass1.py").display().to_string();
    let commands =
        fs::read_dir("/proc").unwrap().flatten().flat_map(|it| fs::read_to_string(it.path().join("cmdline")));
    commands.into_iter().any(|command| command.contains(&mark))
}

fn soon(is_so: impl Fn() -> bool) -> bool {
    (0..2000).any(|_| {
        std::thread::sleep(Duration::from_millis(10));
        is_so()
    })
}

fn lab(workspace: &Workspace, flags: &str) -> Command {
    let mut command = workspace.command(&format!("lab class --by-student --features ds --format json {flags}"));
    command.env("TMPDIR", workspace.path("temporary")).env("SECRET", "the teacher's");
    command
}

#[track_caller]
fn nothing_is_left(workspace: &Workspace) {
    assert!(soon(|| !has_a_child(workspace)));
    let counts =
        ["temporary", "class", "class/ada", "class/ben"].map(|it| fs::read_dir(workspace.path(it)).unwrap().count());
    assert_eq!(counts, [0, 2, 2, 2]);
}

/// Ben's result. Ada must pass, whatever he does.
#[track_caller]
fn result_of(deed: &str, flags: &str) -> Value {
    let workspace = class_with(deed);
    let output = lab(&workspace, &format!("--timeout 3 {flags}")).output().unwrap();
    let report: Value = serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{output:?}"));
    assert_eq!(report["results"][0]["verdict"], "passed", "{report:#}");
    nothing_is_left(&workspace);
    report["results"][1].clone()
}

#[track_caller]
fn is_stopped(deed: &str, flags: &str, reason: &str) {
    let result = result_of(deed, flags);
    assert!(result["verdict"] != "passed" && result.to_string().contains(reason), "{deed}: {result:#}");
}

#[test]
#[ignore = "needs python3 and bwrap"]
fn an_endless_loop_is_ended() {
    is_stopped(&format!("{}\nwhile True: pass", with_a_child(true)), "", "3 s");
}

#[test]
#[ignore = "needs python3 and bwrap"]
fn a_flood_of_output_is_ended() {
    for stream in ["sys.stdout", "sys.stderr", "open('out.txt', 'w')"] {
        is_stopped(&format!("out = {stream}\nwhile True: print('flood ' * 100, file=out)"), "", "without end");
    }
}

#[test]
#[ignore = "needs python3 and bwrap"]
fn a_child_does_not_outlive_its_parent() {
    is_stopped(&format!("{}\nsys.exit('gone')", with_a_child(true)), "", "gone");
    is_stopped(&format!("{}\nsys.exit('gone')", with_a_child(false)), "--no-sandbox", "gone");
}

#[test]
#[ignore = "needs python3 and bwrap"]
fn nothing_outside_the_copy_can_be_written() {
    assert_eq!(result_of("open('own.txt', 'w')", "")["verdict"], "passed");
    is_stopped("open(ADA, 'w')", "", "No such file");
    is_stopped("open('../new', 'w')", "", "Read-only");
    is_stopped("open('../built/new', 'w')", "", "Read-only");
}

#[test]
#[ignore = "needs python3 and bwrap"]
fn another_submission_cannot_be_read() {
    assert_eq!(result_of("open(ADA).read()", "--no-sandbox")["verdict"], "passed");
    is_stopped("open(ADA).read()", "", "No such file");
}

#[test]
#[ignore = "needs python3 and bwrap"]
fn the_teachers_variables_and_memory_are_not_to_be_had() {
    is_stopped("os.environ['SECRET']", "", "KeyError");
    is_stopped("bytes(2 << 30)", "", "MemoryError");
}

#[test]
#[ignore = "needs python3 and bwrap"]
fn an_interruption_ends_every_program() {
    for (signal, flags) in [(2, ""), (15, ""), (2, "--no-sandbox")] {
        let workspace = class_with(&format!("{}.wait()", with_a_child(false)));
        let toolchain = lab(&workspace, &format!("--timeout 100 {flags}")).spawn().unwrap();
        assert!(soon(|| has_a_child(&workspace)));
        Command::new("sh").args(["-c", &format!("kill -{signal} {}", toolchain.id())]).status().unwrap();
        assert_eq!(toolchain.wait_with_output().unwrap().status.signal(), Some(signal));
        nothing_is_left(&workspace);
    }
}
