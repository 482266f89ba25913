//! A Windows of its own, made by Wine.

use std::ffi::OsString;
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result};
use tempfile::TempDir;

use crate::process::run;
use crate::program::WINDOWS_C_COMPILER;

/// Rust's standard library gets its random bytes from this function, which Windows has and Wine 8 lacks.
const STAND_IN: &str = "
#include <windows.h>
#include <ntsecapi.h>
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE bytes, SIZE_T count) { return RtlGenRandom(bytes, count); }
";

pub(super) struct Wine {
    prefix: TempDir,
}

impl Wine {
    pub(super) fn new() -> Result<Wine> {
        let wine = Wine { prefix: TempDir::new()? };
        // Wine's own background programs would keep a pipe open, so they are started first, and without one.
        let quietly =
            |command: &mut Command| run(command.envs(wine.variables()).stdout(Stdio::null()).stderr(Stdio::null()));
        quietly(Command::new("wineserver").arg("--persistent"))
            .context("this needs Wine; on Debian, install wine and wine64")?;
        quietly(Command::new("wine").args(["wineboot", "--init"]))?;
        let library = wine.prefix.path().join("drive_c/windows/system32/bcryptprimitives.dll");
        if !library.exists() {
            let source = wine.prefix.path().join("stand_in.c");
            fs::write(&source, STAND_IN)?;
            run(Command::new(WINDOWS_C_COMPILER).arg("-shared").arg(source).arg("-o").arg(library))?;
        }
        Ok(wine)
    }

    /// Without the overrides, Wine would offer to download .NET and a browser.
    pub(super) fn variables(&self) -> [(&'static str, OsString); 4] {
        [
            ("WINEPREFIX", self.prefix.path().into()),
            ("WINEDEBUG", "-all".into()),
            ("WINEDLLOVERRIDES", "mscoree,mshtml,winemenubuilder.exe=".into()),
            ("LC_ALL", "C.UTF-8".into()),
        ]
    }

    pub(super) fn command(&self, program: &Path) -> Command {
        let mut command = Command::new("wine");
        command.arg(program).envs(self.variables());
        command
    }
}

impl Drop for Wine {
    fn drop(&mut self) {
        for flag in ["--kill", "--wait"] {
            let _ = Command::new("wineserver").arg(flag).envs(self.variables()).status();
        }
    }
}
