//! Compiling the engine for WebAssembly, with whichever compiler can do that here.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::run;

const TARGET: &str = "wasm32-unknown-unknown";
/// The parsers' limits on nesting were chosen for a stack of this size. WebAssembly would get 1 MiB.
const STACK_BYTES: usize = 8 << 20;

/// Gives the path of the module.
pub(crate) fn build(root: &Path) -> Result<PathBuf> {
    let mut cargo = if has_target() || adds_target() { Command::new("cargo") } else { debian_cargo()? };
    // A folder of its own keeps one compiler from throwing away what the other has built.
    let folder = root.join("target/wasm");
    cargo.args(["build", "--locked", "--profile", "web", "--package", "toolchain-web", "--target", TARGET]);
    cargo.arg("--target-dir").arg(&folder).current_dir(root);

    // A panic's message names its source file, and the page should not tell whose computer built it.
    let home = env::home_dir().unwrap_or(root.to_path_buf());
    let flags = [format!("-Clink-arg=-zstack-size={STACK_BYTES}"), format!("--remap-path-prefix={}=~", home.display())];
    run(cargo.env("CARGO_ENCODED_RUSTFLAGS", flags.join("\x1f")))?;
    Ok(folder.join(TARGET).join("web/toolchain_web.wasm"))
}

fn printed_path(arguments: &[&str]) -> Result<PathBuf> {
    let output = Command::new("rustc").args(arguments).output().context("`rustc` cannot be started")?;
    Ok(String::from_utf8(output.stdout)?.trim().into())
}

fn has_target() -> bool {
    printed_path(&["--print", "target-libdir", "--target", TARGET]).is_ok_and(|libraries| libraries.is_dir())
}

fn adds_target() -> bool {
    Command::new("rustup").args(["target", "add", TARGET]).output().is_ok_and(|output| output.status.success())
}

/// Debian has no standard library for this target, but it has the source to build one from.
fn debian_cargo() -> Result<Command> {
    ensure!(
        ["/usr/bin/cargo", "/usr/lib/rustlib/src/rust/library"].iter().all(|path| Path::new(path).exists()),
        "`rustup target add {TARGET}` failed; on Debian 12, install rustc-web, cargo-web and rust-web-src instead"
    );
    let linker = printed_path(&["--print", "target-libdir"])?.with_file_name("bin").join("rust-lld");
    let mut cargo = Command::new("/usr/bin/cargo");
    cargo.arg("-Zbuild-std=std,panic_abort").env("RUSTC_BOOTSTRAP", "1").env("RUSTC", "/usr/bin/rustc");
    cargo.env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", linker);
    Ok(cargo)
}
