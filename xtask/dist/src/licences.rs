//! The licences of the libraries that are compiled into the program or the page. Most ask to be handed on with it.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use serde_json::Value;
use walkdir::{DirEntry, WalkDir};

use crate::process::{output_of, project_root};

fn cargo(arguments: &[&str]) -> Result<String> {
    output_of(Command::new("cargo").args(arguments).arg("--locked").current_dir(project_root()))
}

/// A crate that wraps a library in C may have the licence only in that library's folder.
fn licence_files(folder: &Path) -> BTreeSet<PathBuf> {
    let is_licence = |path: &PathBuf| {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_uppercase();
        path.is_file() && ["LICEN", "COPYING", "COPYRIGHT", "NOTICE"].iter().any(|start| name.starts_with(start))
    };
    let within = |depth| WalkDir::new(folder).max_depth(depth).into_iter().flatten().map(DirEntry::into_path);
    let mut found = (1..=2).map(|depth| within(depth).filter(is_licence).collect::<BTreeSet<_>>());
    found.find(|files| !files.is_empty()).unwrap_or_default()
}

/// A list of the libraries, and then each text once, under the names of those that have it.
pub(crate) fn of_libraries(package: &str, target: &str) -> Result<String> {
    let tree =
        cargo(&["tree", "--package", package, "--edges=normal,no-proc-macro", "--prefix=none", "--target", target])?;
    let used: BTreeSet<&str> = tree.lines().map(|line| line.trim_end_matches(" (*)")).collect();
    let metadata: Value =
        serde_json::from_str(&cargo(&["metadata", "--format-version=1", "--filter-platform", target])?)?;

    let mut list =
        "toolchain contains Rust's standard library (MIT OR Apache-2.0), and these libraries:\n\n".to_string();
    let mut users: BTreeMap<String, Vec<String>> = BTreeMap::new();
    if target.ends_with("musl") {
        list += "musl (MIT) https://musl.libc.org\n";
        // Debian's package of the compiler brings the text.
        users.extend(fs::read_to_string("/usr/share/doc/musl/copyright").map(|text| (text, vec!["musl".to_string()])));
    }
    for package in metadata["packages"].as_array().context("cargo listed no packages")? {
        let field = |key: &str| package[key].as_str().unwrap_or_default();
        // The tree has a path after each of the project's own crates, so those do not match.
        let name = format!("{} v{}", field("name"), field("version"));
        if !used.contains(name.as_str()) {
            continue;
        }
        list += &format!("{name} ({}) {}\n", field("license"), field("repository"));
        for file in licence_files(&Path::new(field("manifest_path")).with_file_name("")) {
            users.entry(String::from_utf8_lossy(&fs::read(file)?).trim().to_string()).or_default().push(name.clone());
        }
    }
    let texts = users.iter().map(|(text, names)| format!("\n{}\n{}\n\n{text}\n", "=".repeat(80), names.join(", ")));
    Ok(list + &texts.collect::<String>())
}
