//! Starting other programs.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

pub(crate) fn project_root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).map(Path::to_path_buf).unwrap_or_default()
}

fn name_of(command: &Command) -> String {
    command.get_program().display().to_string()
}

pub(crate) fn run(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("`{}` cannot be started", name_of(command)))?;
    ensure!(status.success(), "`{}` failed", name_of(command));
    Ok(())
}

/// Runs a command, and gives what it printed.
pub(crate) fn output_of(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| format!("`{}` cannot be started", name_of(command)))?;
    ensure!(output.status.success(), "`{}` failed: {}", name_of(command), String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?)
}

fn npm(folder: &Path) -> Command {
    let mut command = Command::new(if cfg!(windows) { "npm.cmd" } else { "npm" });
    command.current_dir(folder);
    command
}

pub(crate) fn run_npm_script(folder: &Path, script: &str) -> Result<()> {
    // npm writes its own list when it has installed, so a newer lock file means that the packages are stale.
    let modified = |name: &str| fs::metadata(folder.join(name)).and_then(|file| file.modified()).ok();
    if modified("node_modules/.package-lock.json") < modified("package-lock.json") {
        run(npm(folder).args(["ci", "--no-audit", "--no-fund"])).context("this task needs Node.js 20.19 or later")?;
    }
    run(npm(folder).args(["run", "--silent", script]))
}
