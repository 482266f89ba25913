//! Builds the page alone or all the downloads, or tries those.

#![allow(clippy::print_stdout, clippy::disallowed_methods)]

mod archive;
mod checksums;
mod cross;
mod licences;
mod page;
mod process;
mod program;
mod trial;

use std::fs;
use std::path::Path;

use anyhow::{Result, bail};

use crate::process::{project_root, run_npm_script};

fn main() -> Result<()> {
    let folder = project_root().join("target/dist");
    match std::env::args().nth(1).as_deref() {
        Some("all") => build(&folder, true),
        Some("native") => build(&folder, false),
        Some("page") => page::build(),
        Some("quick-page") => page::build_quickly(),
        Some("test") => trial::run(&folder),
        _ => bail!("run this as `cargo xtask web`, `cargo xtask dist` or `cargo xtask test-dist`"),
    }
}

fn build(folder: &Path, wants_all: bool) -> Result<()> {
    // What an earlier version left must not be handed out with this one.
    if folder.exists() {
        fs::remove_dir_all(folder)?;
    }
    fs::create_dir_all(folder)?;
    if wants_all && !cfg!(windows) {
        archive::pack(&program::for_windows()?, folder)?;
    }
    archive::pack(&program::for_this_system()?, folder)?;
    if wants_all {
        let (root, version) = (project_root(), env!("CARGO_PKG_VERSION"));
        page::build()?;
        fs::copy(root.join("target/web/toolchain.html"), folder.join("toolchain.html"))?;
        run_npm_script(&root.join("editors/vscode"), "package")?;
        fs::copy(root.join("editors/vscode/out/toolchain.vsix"), folder.join(format!("toolchain-{version}.vsix")))?;
    }
    let sums = checksums::of_folder(folder)?;
    print!("In {}:\n{sums}", folder.display());
    Ok(fs::write(folder.join(checksums::FILE), sums)?)
}
