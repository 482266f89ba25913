//! Compiling the engine for WebAssembly.

use std::path::PathBuf;

use anyhow::Result;

use crate::cross::{Compiler, hide_home};
use crate::process::{project_root, run};

pub(super) const PACKAGE: &str = "toolchain-web";
pub(super) const TARGET: &str = "wasm32-unknown-unknown";
/// The parsers' limits on nesting were chosen for a stack of this size. WebAssembly would get 1 MiB.
const STACK_BYTES: usize = 8 << 20;

/// Gives the path of the module.
pub(crate) fn build(profile: &str) -> Result<PathBuf> {
    let compiler = Compiler::for_target(TARGET)?;
    let mut cargo = compiler.cargo();
    if compiler == Compiler::Debian {
        cargo.env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", Compiler::bundled_linker()?);
    }
    // A folder of its own keeps one compiler from throwing away what the other has built.
    let folder = project_root().join("target/wasm");
    cargo.args(["build", "--locked", "--profile", profile, "--package", PACKAGE, "--target", TARGET]);
    cargo.arg("--target-dir").arg(&folder);
    run(hide_home(&mut cargo, [format!("-Clink-arg=-zstack-size={STACK_BYTES}")]))?;
    Ok(folder.join(TARGET).join(profile).join("toolchain_web.wasm"))
}
