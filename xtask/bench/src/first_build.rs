//! How long a newcomer waits for the first command in a fresh clone.

use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Result, ensure};
use tempfile::TempDir;

use crate::measure::Bench;

const NAME: &str = "first build";
const TARGET_SECONDS: u64 = 120;
const COMMANDS: [&str; 2] = ["run -- run programs/factorial.asm --input 5", "xtask test-programs"];

pub(crate) fn run(bench: &Bench) -> Result<()> {
    if !bench.wants(NAME) {
        return Ok(());
    }
    println!("\n| The {NAME}, with the crates downloaded | Elapsed | Target |\n|---|--:|--:|");
    for arguments in COMMANDS {
        let nothing_built = TempDir::new()?;
        let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
        cargo.args(arguments.split(' ')).env("CARGO_TARGET_DIR", nothing_built.path());
        let start = Instant::now();
        let status = cargo.stdout(Stdio::null()).stderr(Stdio::null()).status()?;
        let seconds = start.elapsed().as_secs();
        ensure!(status.success(), "`cargo {arguments}` ended with {status}");
        let verdict = if seconds > TARGET_SECONDS { " (missed)" } else { "" };
        println!("| `cargo {arguments}` | {seconds} s{verdict} | {TARGET_SECONDS} s |");
    }
    Ok(())
}
