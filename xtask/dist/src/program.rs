//! Compiling the program for each system.

use std::env::consts;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::cross::{Compiler, hide_home, rustup_has};
use crate::process::{output_of, project_root, run};

const WINDOWS: &str = "x86_64-pc-windows-gnu";
pub(crate) const WINDOWS_C_COMPILER: &str = "x86_64-w64-mingw32-gcc";

pub(crate) struct Program {
    /// The system and the processor, as the name of the download has them.
    pub(crate) system: String,
    /// The compiler's name for those.
    pub(crate) target: String,
    pub(crate) path: PathBuf,
}

pub(crate) fn for_this_system() -> Result<Program> {
    let target = match consts::OS {
        "linux" => static_linux_target()?,
        _ => output_of(Command::new("rustc").args(["--print", "host-tuple"]))?.trim().to_string(),
    };
    let path = build(Compiler::Rustup, &target, Vec::new())?.with_extension(consts::EXE_EXTENSION);
    Ok(Program { system: format!("{}-{}", consts::OS, consts::ARCH), target, path })
}

/// A program that uses glibc runs only where that is as new as on the computer that built it. musl is built in.
fn static_linux_target() -> Result<String> {
    let target = format!("{}-unknown-linux-musl", consts::ARCH);
    output_of(Command::new("musl-gcc").arg("--version"))
        .context("the download for Linux needs musl's C compiler; on Debian, install musl-tools")?;
    ensure!(rustup_has(&target), "the download for Linux needs `rustup target add {target}`, which failed");
    Ok(target)
}

pub(crate) fn for_windows() -> Result<Program> {
    output_of(Command::new(WINDOWS_C_COMPILER).arg("--version"))
        .context("the download for Windows needs MinGW's linker; on Debian, install gcc-mingw-w64-x86-64")?;
    let compiler = Compiler::for_target(WINDOWS)?;
    let flags = match compiler {
        Compiler::Rustup => Vec::new(),
        Compiler::Debian => vec![format!("-Lnative={}", startup_objects()?.display())],
    };
    let path = build(compiler, WINDOWS, flags)?.with_extension("exe");
    Ok(Program { system: "windows-x86_64".to_string(), target: WINDOWS.to_string(), path })
}

/// Each target has a folder of its own, so that one compiler never throws away what another has built.
fn folder_for(target: &str) -> PathBuf {
    project_root().join("target/dist-build").join(target)
}

fn build(compiler: Compiler, target: &str, flags: Vec<String>) -> Result<PathBuf> {
    let mut cargo = compiler.cargo();
    cargo.args(["build", "--locked", "--release", "--package", "toolchain", "--target", target]);
    cargo.arg("--target-dir").arg(folder_for(target)).env("CARGO_PROFILE_RELEASE_STRIP", "true");
    run(hide_home(&mut cargo, flags))?;
    Ok(folder_for(target).join(target).join("release/toolchain"))
}

/// Every program for this target is linked with two small objects, which building the standard library leaves out.
fn startup_objects() -> Result<PathBuf> {
    let folder = folder_for(WINDOWS).join("startup");
    fs::create_dir_all(&folder)?;
    for name in ["rsbegin", "rsend"] {
        let source = Path::new(Compiler::DEBIAN_LIBRARY_SOURCE).join(format!("rtstartup/{name}.rs"));
        let mut rustc = Command::new("/usr/bin/rustc");
        rustc.env("RUSTC_BOOTSTRAP", "1").args(["--target", WINDOWS, "--emit=obj", "-O", "-Awarnings"]);
        run(rustc.arg(source).arg("-o").arg(folder.join(format!("{name}.o"))))?;
    }
    Ok(folder)
}
