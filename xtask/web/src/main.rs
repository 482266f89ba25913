//! Builds `target/web/toolchain.html`: the engine as WebAssembly, its bindings, and then the page around them.

#![allow(clippy::print_stderr)]

mod wasm;

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use wasm_bindgen_cli_support::Bindgen;

/// The page must stay small enough to be sent by mail.
const MAX_PAGE_BYTES: u64 = 4_000_000;

fn main() -> Result<()> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).context("the project has no root")?;
    let web = root.join("web");
    install_packages(&web)?;
    Bindgen::new()
        .input_path(wasm::build(root)?)
        .out_name("engine")
        .web(true)?
        .typescript(true)
        .omit_default_module_path(true)
        .remove_name_section(true)
        .generate(web.join("generated"))?;
    run(npm(&web).args(["run", "--silent", "build"]))?;

    let bytes = fs::metadata(root.join("target/web/toolchain.html"))?.len();
    ensure!(bytes <= MAX_PAGE_BYTES, "the page has {bytes} bytes, which is past the limit of {MAX_PAGE_BYTES}");
    eprintln!("Built target/web/toolchain.html, {:.2} MB", bytes as f64 / 1e6);
    Ok(())
}

fn npm(folder: &Path) -> Command {
    let mut command = Command::new(if cfg!(windows) { "npm.cmd" } else { "npm" });
    command.current_dir(folder);
    command
}

/// npm writes its own list when it has installed, so a newer lock file means that the packages are stale.
fn install_packages(web: &Path) -> Result<()> {
    let modified = |name: &str| fs::metadata(web.join(name)).and_then(|file| file.modified()).ok();
    if modified("node_modules/.package-lock.json") >= modified("package-lock.json") {
        return Ok(());
    }
    run(npm(web).args(["ci", "--no-audit", "--no-fund"])).context("building the page needs Node.js 20.19 or later")
}

fn run(command: &mut Command) -> Result<()> {
    let program = command.get_program().display().to_string();
    let status = command.status().with_context(|| format!("`{program}` cannot be started"))?;
    ensure!(status.success(), "`{program}` failed");
    Ok(())
}
