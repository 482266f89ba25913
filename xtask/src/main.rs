//! Development tasks, run as `cargo xtask TASK`.

#![allow(clippy::print_stderr)]

use std::env;
use std::ffi::OsString;
use std::io;
use std::path::PathBuf;
use std::process::{Command, ExitCode};

const USAGE: &str = "Usage: cargo xtask TASK

Tasks:
  test-programs  Run the cases of every program in programs/
  bench [NAME]   Time the release binary beside m4, GNU as and Lua; only the workloads whose name holds NAME
  dist           Build the downloads in target/dist: for this system and Windows, the page and the extension
  dist native    Build only the archive for this system
  test-dist      Unpack those downloads and try them, the one for Windows under Wine
  screenshot     Draw docs/tui.svg from the real screen
  web            Build the page, target/web/toolchain.html
  web quick      Build it sooner and larger, for its tests
  witness [SEED] Hold random instructions of the System/360 against GNU as and qemu";

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let done = match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["test-programs"] => cargo(["run", "--", "test", "programs"]),
        ["bench"] => run_on_release_binary("xtask-bench", ""),
        ["bench", filter] => run_on_release_binary("xtask-bench", filter),
        ["dist"] => cargo(["run", "--package", "xtask-dist", "--", "all"]),
        ["dist", "native"] => cargo(["run", "--package", "xtask-dist", "--", "native"]),
        ["test-dist"] => cargo(["run", "--package", "xtask-dist", "--", "test"]),
        ["screenshot"] => run_on_release_binary("xtask-screenshot", ""),
        ["web"] => cargo(["run", "--package", "xtask-dist", "--", "page"]),
        ["web", "quick"] => cargo(["run", "--package", "xtask-dist", "--", "quick-page"]),
        ["witness"] => cargo(["run", "--package", "xtask-witness"]),
        ["witness", seed] => cargo(["run", "--package", "xtask-witness", "--", seed]),
        ref other => {
            eprintln!("{USAGE}");
            return ExitCode::from(if matches!(other, ["help" | "-h" | "--help"]) { 0 } else { 2 });
        }
    };
    done.map_err(|error| eprintln!("error: {error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn project_root() -> PathBuf {
    PathBuf::from(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))
}

fn cargo<const N: usize>(arguments: [&str; N]) -> io::Result<()> {
    let program = env::var_os("CARGO").unwrap_or(OsString::from("cargo"));
    match Command::new(program).args(arguments).current_dir(project_root()).status()?.success() {
        true => Ok(()),
        false => Err(io::Error::other(format!("`cargo {}` failed", arguments.join(" ").trim_end()))),
    }
}

/// Builds the release binary, and runs a package with that binary's path and `argument`.
fn run_on_release_binary(package: &str, argument: &str) -> io::Result<()> {
    cargo(["build", "--release"])?;
    let target = project_root().join(env::var_os("CARGO_TARGET_DIR").unwrap_or(OsString::from("target")));
    let binary = target.join("release").join(format!("toolchain{}", env::consts::EXE_SUFFIX));
    cargo(["run", "--package", package, "--", &binary.to_string_lossy(), argument])
}
