//! Finds compilers and interpreters.

use std::env;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

pub(super) const NAMES_OF_PYTHON: [&str; 3] = ["python3", "python", "py"];

/// A relative folder on the PATH is passed over, since it may be a student's.
pub(super) fn find(name: &str) -> Option<PathBuf> {
    env::split_paths(&env::var_os("PATH")?).filter(|it| it.is_absolute()).find_map(|folder| find_in(&folder, name))
}

pub(super) fn find_beside(tool: &Path, name: &str) -> Option<PathBuf> {
    // The true paths of Windows have a form that Java does not start from.
    let tool = if cfg!(windows) { tool.to_path_buf() } else { fs::canonicalize(tool).ok()? };
    find_in(tool.parent()?, name)
}

fn find_in(folder: &Path, name: &str) -> Option<PathBuf> {
    Some(folder.join(format!("{name}{}", env::consts::EXE_SUFFIX))).filter(|path| path.is_file())
}

/// The interpreter itself. What is on the PATH may be pyenv's slow script, or Windows' link to its shop.
pub(super) fn python() -> Option<&'static Path> {
    static PYTHON: OnceLock<Option<PathBuf>> = OnceLock::new();
    let ask = |name| {
        // With `-I`, nothing is imported from the current folder, which may be a student's.
        let question = ["-I", "-c", "import sys; sys.stdout.buffer.write(sys.executable.encode())"];
        let answer = Command::new(find(name)?).args(question).output().ok()?;
        Some(PathBuf::from(String::from_utf8(answer.stdout).ok()?)).filter(|path| path.is_file())
    };
    PYTHON.get_or_init(|| NAMES_OF_PYTHON.into_iter().find_map(ask)).as_deref()
}
