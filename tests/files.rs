//! Files as users save them, and what happens when reading or writing goes wrong.

use std::fs;
use std::io::Read;

use crate::workspace::{Workspace, lines};

#[test]
fn every_encoding_and_line_ending_gives_the_same_result() {
    let clean = lines("; café | START 10 | PRINT ÉTÉ | PRINT ='-2' | STOP | ÉTÉ DC '7' | END");
    let typed = clean.replace("'7'", "‘7’").replace("-2", "–2").replace("PRINT ", "PRINT\u{a0}");
    let windows_1252 = |character| match character {
        '‘' => 0x91,
        '’' => 0x92,
        '–' => 0x96,
        _ => character as u8,
    };
    let expected = Workspace::new().and("p.asm", &clean).run("show symtab,code p.asm").exits(0).shows("ÉTÉ").stdout;
    for ending in ["\n", "\r\n", "\r"] {
        let text = typed.trim_end().replace('\n', ending);
        let marked = format!("\u{feff}{text}");
        let saved: [Vec<u8>; 7] = [
            text.clone().into(),
            marked.clone().into(),
            format!("{text}{ending}\u{1a}").into(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.chars().map(windows_1252).collect(),
        ];
        for bytes in saved {
            let is_guessed = bytes.starts_with(b"; caf\xe9");
            let ran =
                Workspace::new().and("p.asm", bytes).run("show symtab,code p.asm --strict").exits(0).prints(&expected);
            assert_eq!(ran.stderr.starts_with("note: `p.asm` is not UTF-8"), is_guessed);
            assert_eq!(ran.stderr.lines().count(), usize::from(is_guessed));
        }
    }
}

#[test]
fn a_file_that_is_not_text_gets_one_message() {
    for bytes in [
        &b"%PDF-1.4\n1 0 obj"[..],
        b"PK\x03\x04\x14\0\x06\0word/document.xml",
        b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03",
    ] {
        let ran = Workspace::new().and("p.asm", bytes).run("run p.asm").exits(1).says("E001");
        assert_eq!(ran.stderr.matches("error").count(), 1);
    }
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let source = "MACRO\nM &A\nPRINT &A ; \x1b]0;title\x07\nMEND\nM X\x1b[2J\nSTOP ; \u{9b}31m \u{202e}\nEND\n;; case: \x1b[2J\n";
    let workspace = Workspace::new().and("p.asm", source.repeat(3));
    for command in [
        "run",
        "expand",
        "show all",
        "show all --format csv",
        "show all --format markdown",
        "test",
        "test --format junit",
    ] {
        let ran = workspace.run(&format!("{command} p.asm"));
        let printed = ran.stdout + &ran.stderr;
        assert!(
            printed.contains('␛') && !printed.contains(['\x1b', '\x07', '\u{9b}', '\u{202e}']),
            "{command}: {printed:?}"
        );
    }
}

#[test]
fn output_never_replaces_an_input_and_survives_an_error() {
    let workspace = Workspace::with("STOP | END").and("bad.asm", "PRINT X").and("old.sm", "precious");
    workspace.run("asm p.asm -o ./p.asm").exits(2).says("would overwrite the input");
    workspace.run("asm bad.asm --lib p.asm -o p.asm").exits(2);
    workspace.run("asm bad.asm -o old.sm").exits(1);
    workspace.run("asm p.asm -o missing/new.sm").exits(2).says("cannot write");
    assert_eq!(fs::read_to_string(workspace.path("p.asm")).unwrap(), "STOP\nEND\n");
    assert_eq!(fs::read_to_string(workspace.path("old.sm")).unwrap(), "precious");
    workspace.run("asm p.asm -o old.sm").exits(0);
    assert_eq!(fs::read_to_string(workspace.path("old.sm")).unwrap(), "000 000000\n-1 000\n");
    assert_eq!(fs::read_dir(workspace.path("")).unwrap().count(), 3);
}

#[test]
fn a_closed_pipe_ends_a_command_quietly() {
    let workspace = Workspace::with("REPT 50000 | PRINT AREG | ENDM | BC ANY, 0 | STOP | END");
    for command in [
        "run p.asm --max-steps 0",
        "expand p.asm",
        "asm p.asm",
        "show all p.asm",
        "show code p.asm --format csv",
        "show code p.asm --format json",
    ] {
        let mut child = workspace.command(command).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!(
            (output.status.code(), String::from_utf8_lossy(&output.stderr).as_ref()),
            (Some(0), ""),
            "{command}"
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_reported() {
    let workspace = Workspace::with(";; output: 1 | PRINT ='1' | STOP | END");
    for command in ["run p.asm", "expand p.asm", "asm p.asm", "show all p.asm", "test p.asm"] {
        let output = workspace.command(command).stdout(fs::File::create("/dev/full").unwrap()).output().unwrap();
        assert_eq!(output.status.code(), Some(2), "{command}");
        assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write standard output"));
    }
}

#[test]
fn text_in_another_language_passes_byte_for_byte() {
    let text = b"PATTERN swap %1 %2\r\n%1, %2 = %2, %1\r\nMEND\r\n# swap a b\r\nif a && b: # caf\xe9 $x\r\n    swap a b\r\nlast";
    let workspace = Workspace::new().and("p.txt", text);
    workspace.run("expand --text --comment # p.txt -o out.txt").exits(0);
    assert_eq!(
        fs::read(workspace.path("out.txt")).unwrap(),
        b"# swap a b\r\nif a && b: # caf\xe9 $x\r\n    a, b = b, a\r\nlast"
    );
}

#[test]
fn each_limit_is_named() {
    let check = |source: String, limit: &str| {
        Workspace::new().and("p.asm", source).run("check p.asm").exits(1).says(limit).says("p.asm")
    };
    check(format!("PRINT {}", "X".repeat(70_000)), "64 KiB");
    check(format!("&A SET {}1{}", "(".repeat(300), ")".repeat(300)), "256");
    check("IF (1)\n".repeat(300) + &"ENDIF\n".repeat(300), "256");
    check("MACRO M\n".repeat(300) + &"MEND\n".repeat(300), "256");
    check(lines("MACRO M | M | MEND | M"), "10,000");
    check(lines("START 9999999 | STOP | STOP"), "9,999,999");
    check("PRINT\n".repeat(150), "more messages");
    check(" ".repeat((64 << 20) + 1), "64 MiB");
    Workspace::with("WHILE (1) | ENDW").run("check p.asm --max-expansion 500").exits(1).says("500 steps");
}

#[test]
fn a_closed_pipe_hides_no_failure() {
    let workspace = Workspace::with(";; output: 2 | PRINT ='1' | DIV AREG, ='0' | STOP | END")
        .and("bad.asm", lines("REPT 50000 | PRINT AREG | ENDM | MNOTE 'wrong'"))
        .and("mine.txt", "X 1");
    for (command, exit) in [
        ("test p.asm", 1),
        ("run p.asm", 3),
        ("compare symtab p.asm mine.txt", 1),
        ("show all bad.asm", 1),
        ("expand bad.asm", 1),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        assert_eq!(workspace.command(command).stdout(writer).output().unwrap().status.code(), Some(exit), "{command}");
    }
}

#[test]
fn expanded_text_keeps_its_encoding_or_is_refused() {
    let workspace = Workspace::new()
        .and("lib.txt", "PATTERN go %1\n→ %1\nMEND\n")
        .and("legacy.txt", b"caf\xe9\ngo x\n")
        .and("stray.txt", ["né ".as_bytes(), b"\xe9\ngo x\n"].concat());
    workspace.run("expand --text --lib lib.txt legacy.txt").exits(2).prints("").says("line 2 of the result has `→`");
    workspace.run("expand --text --lib lib.txt stray.txt -o out").exits(0);
    assert_eq!(fs::read(workspace.path("out")).unwrap(), ["né ".as_bytes(), b"\xe9\n", "→ x\n".as_bytes()].concat());
}

#[cfg(unix)]
#[test]
fn output_goes_through_links_and_after_what_a_shell_wrote() {
    use std::io::Write;
    use std::os::unix::fs::symlink;

    let workspace = Workspace::with("STOP | END").and("out/other", "");
    symlink("new.sm", workspace.path("out/link")).unwrap();
    workspace.run("asm p.asm -o out/link").exits(0);
    assert!(workspace.path("out/link").is_symlink());
    assert_eq!(fs::read_to_string(workspace.path("out/new.sm")).unwrap(), "000 000000\n-1 000\n");
    symlink("ring", workspace.path("ring")).unwrap();
    workspace.run("asm p.asm -o ring").exits(2).says("circle");

    let mut log = fs::File::create(workspace.path("log")).unwrap();
    writeln!(log, "before").unwrap();
    assert!(workspace.command("asm p.asm -o /dev/stdout").stdout(log.try_clone().unwrap()).status().unwrap().success());
    writeln!(log, "after").unwrap();
    assert_eq!(fs::read_to_string(workspace.path("log")).unwrap(), "before\n000 000000\n-1 000\nafter\n");
}
