//! Starting other programs.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use time::OffsetDateTime;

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
    // The extension is a zip too, and its packer writes that date in local time.
    let date = [("SOURCE_DATE_EPOCH", release_date()?.unix_timestamp().to_string()), ("TZ", "UTC".to_string())];
    run(npm(folder).args(["run", "--silent", script]).envs(date))
}

/// The date of every file in a download, so that two builds of one commit are alike. Without Git it is the present.
pub(crate) fn release_date() -> Result<OffsetDateTime> {
    let of_commit = || output_of(Command::new("git").args(["log", "-1", "--format=%ct"]).current_dir(project_root()));
    let Some(seconds) = std::env::var("SOURCE_DATE_EPOCH").ok().or_else(|| of_commit().ok()) else {
        return Ok(OffsetDateTime::now_utc());
    };
    let seconds = seconds.trim().parse().context("SOURCE_DATE_EPOCH must be a number of seconds")?;
    Ok(OffsetDateTime::from_unix_timestamp(seconds)?)
}
