//! Programs in Python.

use std::collections::HashSet;

use toolchain_lab::Folder;

use super::contents::{split_name, stem_of};
use super::process::Launch;
use super::source::{Language, gather, names_in, text_of};
use super::tools;

/// The files that no other imports.
pub(super) fn programs(folder: &Folder) -> Vec<&str> {
    let mut names = names_in(folder, &[Language::Python], "");
    let imported: HashSet<_> = names.iter().flat_map(|name| imports(folder, name, "")).collect();
    names.retain(|name| {
        !imported.contains(name) && stem_of(name) != "__init__" && !text_of(folder, name).trim().is_empty()
    });
    names
}

pub(super) fn sources<'a>(folder: &'a Folder, main: &'a str) -> Vec<&'a str> {
    gather(main, |name, _| imports(folder, name, split_name(main).0))
}

/// The student's files that one file imports. They lie beside it or in `home`.
fn imports<'a>(folder: &'a Folder, name: &str, home: &str) -> Vec<&'a str> {
    let mut modules = Vec::new();
    for line in text_of(folder, name).lines() {
        let words: Vec<_> = line.split([' ', '\t', ',', '(', ')', ';']).filter(|word| !word.is_empty()).collect();
        match &words[..] {
            ["import", names @ ..] => modules.extend(names.iter().map(|name| name.to_string())),
            ["from", package, "import", names @ ..] => {
                modules.push(package.to_string());
                modules.extend(names.iter().map(|name| format!("{package}.{name}")));
            }
            _ => {}
        }
    }
    let mut files = Vec::new();
    for module in modules {
        let path = module.trim_start_matches('.').replace('.', "/");
        for place in [split_name(name).0, home] {
            let candidates = [format!("{place}{path}.py"), format!("{place}{path}/__init__.py")];
            files.extend(candidates.iter().filter_map(|it| folder.files.get_key_value(it)).map(|it| it.0.as_str()));
        }
    }
    files.retain(|file| *file != name);
    files
}

pub(super) fn launch(folder: &Folder) -> Result<Launch, String> {
    let python = tools::python().ok_or("Python 3 is not installed, or not on the PATH; install it from python.org")?;
    Ok(Launch::of_tool(python).with(["--"]).with(folder.sources.first()))
}
