//! Running a student's program on Windows, where a job object holds its processes.

use std::fs;
use std::process::Command;

use anyhow::{Context, Result};

use super::{Check, Unpacked};
use crate::process::{project_root, run};
use crate::program::WINDOWS_C_COMPILER;

pub(super) const CHECKS: &[Check] =
    &[("lab passes a right program", right_program), ("lab ends an endless program and its child", endless_program)];

/// The child keeps a file to itself for as long as it lives. So the check passes only if it has run and has ended.
const ENDLESS: &str = r#"
#include <process.h>
#include <string.h>
#include <windows.h>

static int can_take_the_file(DWORD how) {
    return CreateFileA("C:\\child.txt", GENERIC_WRITE, 0, NULL, how, 0, NULL) != INVALID_HANDLE_VALUE;
}

int main(int count, char **arguments) {
    if (count == 1) _spawnl(_P_NOWAIT, "endless.exe", "endless.exe", "child", NULL);
    else if (strcmp(arguments[1], "child") == 0) can_take_the_file(OPEN_ALWAYS);
    else return !can_take_the_file(OPEN_EXISTING);
    Sleep(INFINITE);
}
"#;

/// Makes a student's folder, with a sample and the program as `NAME.exe`.
fn hand_in(unpacked: &Unpacked, name: &str, source: &str) -> Result<()> {
    let folder = unpacked.folder.join(name);
    fs::create_dir(&folder)?;
    fs::copy(project_root().join("tests/lab/programs/dhamdhere_c/input.txt"), folder.join("input.txt"))?;
    fs::write(folder.join("main.c"), source)?;
    run(Command::new(WINDOWS_C_COMPILER).args(["main.c", "-o", &format!("{name}.exe")]).current_dir(folder))
}

fn right_program(unpacked: &Unpacked) -> Result<()> {
    hand_in(unpacked, "right", &fs::read_to_string(project_root().join("tests/lab/programs/dhamdhere_c/pass1.c"))?)?;
    unpacked.expect(&["lab", "right", "--run", "right.exe {input}"], 0, "tests passed")
}

fn endless_program(unpacked: &Unpacked) -> Result<()> {
    hand_in(unpacked, "endless", ENDLESS)?;
    unpacked.expect(&["lab", "endless", "--run", "endless.exe", "--input", "input.txt", "--timeout", "2"], 1, "2 s")?;
    let wine = unpacked.wine.as_ref().context("this check needs Wine")?;
    run(wine.command(&unpacked.folder.join("endless/endless.exe")).arg("check"))
        .context("the child has not started, or is still alive")
}
