//! The checksums of the downloads, in the form that `sha256sum --check` reads.

use std::fs;
use std::path::Path;

use anyhow::Result;
use sha2::{Digest, Sha256};
use walkdir::WalkDir;

pub(crate) const FILE: &str = "SHA256SUMS";

pub(crate) fn of_folder(folder: &Path) -> Result<String> {
    let mut lines = String::new();
    for found in
        WalkDir::new(folder).min_depth(1).sort_by_file_name().into_iter().filter_entry(|it| it.file_name() != FILE)
    {
        let found = found?;
        let sum: String = Sha256::digest(fs::read(found.path())?).iter().map(|byte| format!("{byte:02x}")).collect();
        lines += &format!("{sum}  {}\n", found.file_name().display());
    }
    Ok(lines)
}
