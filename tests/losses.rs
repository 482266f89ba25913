//! Nothing is lost: not an input that a device writes to, not an edited file, and not the output of an interrupted run.

use std::fs::{self, File};

use crate::workspace::Workspace;

const COPY: &str = "MORE RD #0xF1 |  COMP #0 |  JEQ DONE |  WD #5 |  J MORE | DONE RSUB |  END";

fn text(workspace: &Workspace, name: &str) -> String {
    fs::read_to_string(workspace.path(name)).unwrap()
}

fn appending_to(workspace: &Workspace, name: &str) -> File {
    File::options().append(true).open(workspace.path(name)).unwrap()
}

#[test]
fn a_file_that_is_only_written_is_replaced() {
    let workspace = Workspace::with(COPY).and("out", "a longer, older result");
    assert_eq!(workspace.run("run p.asm --input new --device 05=out").exits(0).stderr, "");
    assert_eq!(text(&workspace, "out"), "new");
}

#[test]
fn a_redirected_input_is_read_whole_and_once() {
    let long = "0123456789".repeat(10_000);
    for is_through_device in [true, false] {
        let workspace = Workspace::with(COPY).and("long", &long);
        let mut command =
            workspace.command(if is_through_device { "run p.asm --device 05=./long" } else { "run p.asm" });
        command.stdin(File::open(workspace.path("long")).unwrap());
        if !is_through_device {
            command.stdout(appending_to(&workspace, "long"));
        }
        assert!(command.output().unwrap().status.success());
        assert!(text(&workspace, "long") == long.repeat(2));
    }
}

#[test]
fn a_program_or_a_library_from_standard_input_is_not_written_to() {
    let workspace = Workspace::with(COPY).and("lib", "M MACRO\n MEND\n");
    for (arguments, name) in [("-", "p.asm"), ("p.asm --lib -", "lib")] {
        let before = text(&workspace, name);
        let mut command = workspace.command(&format!("run {arguments} --input x --device 05={name}"));
        let output = command.stdin(File::open(workspace.path(name)).unwrap()).output().unwrap();
        assert_eq!((output.status.code(), text(&workspace, name)), (Some(2), before));
    }
}

#[test]
fn a_file_that_is_written_before_it_is_read_keeps_its_text() {
    for (reader, devices) in [("5", "--device 05=data"), ("7", "--device 05=data --device 07=./twin")] {
        let program = format!(" LDA #33 |  WD #5 |  RD #{reader} |  WD #1 |  WD #5 |  RSUB |  END");
        let workspace = Workspace::with(&program).and("data", "kept");
        fs::hard_link(workspace.path("data"), workspace.path("twin")).unwrap();
        workspace.run(&format!("run p.asm {devices}")).exits(0).prints("k").says("added to its end");
        assert_eq!(text(&workspace, "data"), "kept!k");
    }
}

#[test]
fn an_input_is_kept_when_the_run_fails_before_reading_it() {
    let workspace = Workspace::with(" LDA #33 |  WD #5 |  DIV #0 |  RD #7 |  RSUB |  END").and("data", "kept");
    workspace.run("run p.asm --device 05=data --device 07=data").exits(3);
    assert_eq!(text(&workspace, "data"), "kept!");
}

#[test]
fn devices_that_name_one_file_take_turns_in_it() {
    let program = " LDA #65 |  WD #1 |  ADD #1 |  WD #2 |  ADD #1 |  WD #1 |  RSUB |  END";
    let workspace = Workspace::with(program);
    for _new_and_then_existing in 0..2 {
        workspace.run("run p.asm --device 01=out --device 02=./out").exits(0);
        assert_eq!(text(&workspace, "out"), "ABC");
    }
    let names: &[&str] = if cfg!(unix) { &["log", "-", "/dev/stdout"] } else { &["log", "-"] };
    for name in names {
        let workspace = Workspace::with(program).and("log", "old ");
        let mut command = workspace.command(&format!("run p.asm --device 02={name}"));
        assert!(command.stdout(appending_to(&workspace, "log")).status().unwrap().success());
        assert_eq!(text(&workspace, "log"), "old ABC", "{name}");
    }
}

#[cfg(unix)]
#[test]
fn a_device_on_standard_input_shares_it_unless_the_others_read_a_text() {
    let workspace = Workspace::with(" RD #1 |  WD #5 |  RD #2 |  WD #5 |  RSUB |  END");
    workspace.feed("run p.asm --device 01=/dev/stdin", "ab").exits(0).prints("ab");
    workspace.feed("run p.asm --device 01=/dev/stdin --input z", "ab").exits(0).prints("az");
}

#[test]
fn a_device_that_is_unused_or_given_twice_gets_a_note() {
    let workspace = Workspace::with(COPY).and("first", "1").and("second", "2");
    workspace.run("run p.asm --device F1=first --device f1=second").exits(0).prints("2").says("twice for F1");
    let ran = workspace.run("run p.asm --input x --device 1F=first --strict").exits(0).prints("x");
    assert_eq!(ran.stderr, "note: `--device 1F=first` had no effect; the run used 05, F1\n");
}

#[test]
fn an_example_keeps_each_version_of_the_file_that_it_replaces() {
    let mut workspace = Workspace::new();
    for _new_and_then_unchanged in 0..2 {
        assert_eq!(workspace.run("example gcd -o p.asm").exits(0).stderr, "");
    }
    for (edit, arguments) in [("one", "example gcd"), ("two", "example"), ("two", "example gcd")] {
        workspace = workspace.and("p.asm", edit);
        workspace.run(&format!("{arguments} -o p.asm")).exits(0).says("it is kept as `p.asm.bak`");
    }
    assert_eq!([text(&workspace, "p.asm.bak"), text(&workspace, "p.asm.bak.1")], ["two", "one"]);
    assert_eq!(text(&workspace, "p.asm"), workspace.run("example gcd").stdout);
    assert_eq!(fs::read_dir(workspace.path("")).unwrap().count(), 3);
}

/// Interrupts a run once it has given a warning, which each program earns after its first output.
#[cfg(unix)]
fn interrupted(workspace: &Workspace, arguments: &str) -> String {
    use std::io::Read;
    use std::os::unix::process::ExitStatusExt;

    let mut child = workspace.command(&format!("run p.asm --max-steps 0 {arguments}")).spawn().unwrap();
    let _kept_open = child.stdin.take();
    child.stderr.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    std::thread::sleep(std::time::Duration::from_millis(500));
    assert!(
        std::process::Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success()
    );
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.signal(), Some(2));
    String::from_utf8(output.stdout).unwrap()
}

#[cfg(unix)]
#[test]
fn an_interrupt_keeps_what_a_run_has_printed_and_written() {
    for then in ["INCR BREG", "READ BREG"] {
        let program = format!(
            "BC LT, SET | ADD AREG, V | PRINT ='7' | L {then} | BC ANY, L | SET MOVEM AREG, V | STOP | V DS 1 | END"
        );
        assert_eq!(interrupted(&Workspace::with(&program), ""), "7\n");
    }
    for then in ["CLEAR X", "RD #0"] {
        let program = format!(" LDA V |  LDA #65 |  WD #1 |  WD #2 |  WD #3 | GO {then} |  J GO | V RESW 1 |  END");
        let workspace = Workspace::with(&program).and("old", "earlier");
        assert_eq!(interrupted(&workspace, "--device 02=new --device 03=old"), "A");
        assert_eq!([text(&workspace, "new"), text(&workspace, "old")], ["A", "A"]);
    }
}
