//! What lets the download for Linux run on an old computer.

use std::process::Command;

use anyhow::{Result, ensure};

use super::{Check, Unpacked};
use crate::process::output_of;

pub(super) const CHECKS: &[Check] =
    &[("it needs no library of the system", is_static), ("it runs on the first 64-bit processors", old_processor)];

fn is_static(unpacked: &Unpacked) -> Result<()> {
    let headers = output_of(Command::new("readelf").args(["--program-headers", "--dynamic"]).arg(&unpacked.program))?;
    let needs: Vec<&str> = headers.lines().filter(|line| line.contains("INTERP") || line.contains("NEEDED")).collect();
    ensure!(headers.contains("LOAD") && needs.is_empty(), "it needs {needs:?}");
    Ok(())
}

fn old_processor(unpacked: &Unpacked) -> Result<()> {
    let mut qemu = Command::new("qemu-x86_64");
    qemu.args(["-cpu", "Opteron_G1"]).arg(&unpacked.program).args(["test", "programs"]);
    output_of(qemu.current_dir(&unpacked.folder)).map(drop)
}
