//! Running Cargo.

use std::env;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Result, ensure};

pub(crate) fn cargo(arguments: &str) -> Result<()> {
    let status = Command::new(env::var_os("CARGO").unwrap_or("cargo".into())).args(arguments.split(' ')).status()?;
    ensure!(status.success(), "`cargo {arguments}` failed");
    Ok(())
}

/// Builds the release binary, and gives its absolute path.
pub(crate) fn release_binary() -> Result<PathBuf> {
    cargo("build --release --package toolchain")?;
    let target = PathBuf::from(env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into()));
    Ok(std::path::absolute(target.join("release").join(format!("toolchain{}", env::consts::EXE_SUFFIX)))?)
}
