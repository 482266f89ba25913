//! Compiling for another system, with whichever compiler can do that here.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};

use crate::process::{output_of, project_root};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Compiler {
    /// The usual one, which has the target's standard library.
    Rustup,
    /// Debian has no standard library for other targets, but it has the source to build one from.
    Debian,
}

impl Compiler {
    pub(crate) const DEBIAN_LIBRARY_SOURCE: &str = "/usr/lib/rustlib/src/rust/library";

    pub(crate) fn for_target(target: &str) -> Result<Compiler> {
        if rustup_has(target) {
            return Ok(Compiler::Rustup);
        }
        ensure!(
            ["/usr/bin/cargo", Compiler::DEBIAN_LIBRARY_SOURCE].iter().all(|path| Path::new(path).exists()),
            "`rustup target add {target}` failed; on Debian 12, install rustc-web, cargo-web and rust-web-src instead"
        );
        Ok(Compiler::Debian)
    }

    pub(crate) fn cargo(self) -> Command {
        let mut cargo = Command::new(if self == Compiler::Debian { "/usr/bin/cargo" } else { "cargo" });
        if self == Compiler::Debian {
            cargo.arg("-Zbuild-std=std,panic_abort").env("RUSTC_BOOTSTRAP", "1").env("RUSTC", "/usr/bin/rustc");
        }
        cargo.current_dir(project_root());
        cargo
    }

    /// The linker that comes with the usual compiler. Debian's has none for WebAssembly.
    pub(crate) fn bundled_linker() -> Result<PathBuf> {
        Ok(libraries(&[])?.with_file_name("bin").join("rust-lld"))
    }
}

/// Adds the target if it is missing.
pub(crate) fn rustup_has(target: &str) -> bool {
    let adds_target = || output_of(Command::new("rustup").args(["target", "add", target])).is_ok();
    libraries(&["--target", target]).is_ok_and(|folder| folder.is_dir()) || adds_target()
}

fn libraries(arguments: &[&str]) -> Result<PathBuf> {
    Ok(output_of(Command::new("rustc").args(["--print", "target-libdir"]).args(arguments))?.trim().into())
}

/// Gives the compiler `flags`, and one more: a panic's message names its source file, and what is handed out
/// should not tell whose computer built it.
pub(crate) fn hide_home(cargo: &mut Command, flags: impl IntoIterator<Item = String>) -> &mut Command {
    let remapping = env::home_dir().map(|home| format!("--remap-path-prefix={}=~", home.display()));
    cargo.env("CARGO_ENCODED_RUSTFLAGS", flags.into_iter().chain(remapping).collect::<Vec<_>>().join("\x1f"))
}
