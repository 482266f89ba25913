//! Saving the inputs on which programs have failed.

use std::path::{Path, PathBuf};
use std::{fs, io};

use toolchain_lab::Test;
use toolchain_source::count_of;

use super::Student;
use crate::exit::Outcome;
use crate::files::{name_of, unwritable};
use crate::terminal;

/// Each input gets a folder with its feature's name, which in a class is within one with its student's.
pub(super) fn save(students: &[Student], is_class: bool, folder: &Path) -> Outcome {
    let mut count = 0;
    for student in students {
        let own = if is_class { within(folder, &student.name) } else { folder.to_path_buf() };
        for test in student.findings.tests.iter().filter(|test| !test.input.is_empty()) {
            if is_class && own.is_symlink() {
                return Err(unwritable(&own, io::Error::other("it is a link, which may lead out of the folder")));
            }
            save_input(test, &own).map_err(|error| unwritable(&own, error))?;
            count += 1;
        }
    }
    if count > 0 {
        terminal::note(&format!("`{}` has the {}", name_of(folder), count_of(count, "failing input")));
    }
    Ok(())
}

/// Only a new folder is written to, so that no file is replaced and no link is followed.
fn save_input(test: &Test, parent: &Path) -> io::Result<()> {
    let is_kept_in = |folder: &Path| {
        test.input.iter().all(|(name, text)| fs::read(within(folder, name)).is_ok_and(|old| old == text.as_bytes()))
    };
    let usual = parent.join(test.feature);
    let (mut folder, mut number) = (usual.clone(), 1);
    while folder.symlink_metadata().is_ok() {
        if is_kept_in(&folder) {
            return Ok(());
        }
        number += 1;
        folder = usual.with_added_extension(number.to_string());
    }
    for (name, text) in &test.input {
        let path = within(&folder, name);
        fs::create_dir_all(path.parent().unwrap_or(&folder))?;
        fs::write(path, text)?;
    }
    if folder != usual {
        terminal::note(&format!("`{}` is taken, so the new input is in `{}`", name_of(&usual), name_of(&folder)));
    }
    Ok(())
}

/// A student chose the name, so it loses whatever could lead out of the folder on any system.
fn within(folder: &Path, name: &str) -> PathBuf {
    let parts = name.split(['/', '\\', ':']).filter(|part| !part.trim_matches(['.', ' ']).is_empty());
    parts.fold(folder.to_path_buf(), |path, part| path.join(part))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_name_leads_out_of_the_folder() {
        for name in ["c/in.txt", "../c/in.txt", "/c/./in.txt", "c:\\..\\in.txt", "c/.. /in.txt"] {
            assert_eq!(within(Path::new("kept"), name), Path::new("kept/c/in.txt"));
        }
    }
}
