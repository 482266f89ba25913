//! Finding the programs to test.

use std::collections::HashSet;
use std::fs;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use toolchain_source::File;
use walkdir::{DirEntry, WalkDir};

use crate::exit::{Failure, Outcome};
use crate::files::{is_standard_stream, name_of, read_bytes};

const PROGRAMS: [&str; 4] = ["asm", "txt", "sm", "s"];
/// What students hand in by mistake. Such a file fails with the reason, instead of going unnoticed.
const DOCUMENTS: [&str; 11] = ["pdf", "doc", "docx", "odt", "rtf", "zip", "rar", "7z", "png", "jpg", "jpeg"];

pub(super) struct Submission {
    path: PathBuf,
    /// With `/` between folders on every system.
    pub(super) name: String,
    /// Whether it was named on the command line, not found in a folder.
    pub(super) is_named: bool,
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|found| extensions.iter().any(|extension| found.eq_ignore_ascii_case(extension)))
}

impl Submission {
    fn new(path: &Path, is_named: bool) -> Submission {
        Submission { path: path.to_path_buf(), name: name_of(path).replace(MAIN_SEPARATOR, "/"), is_named }
    }

    pub(super) fn is_document(&self) -> bool {
        has_extension(&self.path, &DOCUMENTS)
    }

    /// The file, or the reason why it cannot be tested.
    pub(super) fn read(&self) -> Result<File, String> {
        // Opening a named pipe would wait for ever.
        if !self.is_named && fs::metadata(&self.path).is_ok_and(|found| !found.is_file() && !found.is_dir()) {
            return Err("it is not an ordinary file".to_string());
        }
        let bytes = read_bytes(&self.path).map_err(|failure| failure.to_string())?;
        File::new(&self.name, bytes).map_err(|error| error.diagnostic(&self.name).message)
    }
}

fn is_hidden(entry: &DirEntry) -> bool {
    let name = entry.file_name().to_string_lossy();
    entry.depth() > 0 && (name.starts_with('.') || name.starts_with("~$") || name == "__MACOSX")
}

/// The submissions, and the files passed over for their extension: in the order of `paths`, and within
/// a folder by name. Files among `others` are neither.
pub(super) fn find<'a>(paths: &[PathBuf], others: impl Iterator<Item = &'a PathBuf>) -> Outcome<[Vec<Submission>; 2]> {
    let others: HashSet<PathBuf> = others.filter_map(|path| fs::canonicalize(path).ok()).collect();
    let is_other = |path: &Path| {
        let may_be = others.iter().any(|other| other.file_name() == path.file_name());
        may_be && fs::canonicalize(path).is_ok_and(|path| others.contains(&path))
    };
    let (mut submissions, mut passed_over) = (Vec::new(), Vec::new());
    for path in paths {
        if is_standard_stream(path)
            || !fs::metadata(path).map_err(|error| Failure::Read(name_of(path), error))?.is_dir()
        {
            submissions.push(Submission::new(path, true));
            continue;
        }
        for entry in WalkDir::new(path).sort_by_file_name().into_iter().filter_entry(|entry| !is_hidden(entry)) {
            let (found, is_submission) = match &entry {
                Ok(entry) if entry.file_type().is_dir() => continue,
                Ok(entry) => (
                    Some(entry.path()),
                    has_extension(entry.path(), &PROGRAMS) || has_extension(entry.path(), &DOCUMENTS),
                ),
                // A folder that cannot be opened fails like a file that cannot.
                Err(error) => (error.path(), true),
            };
            let list = if is_submission { &mut submissions } else { &mut passed_over };
            list.extend(found.filter(|path| !is_other(path)).map(|path| Submission::new(path, false)));
        }
    }
    Ok([submissions, passed_over])
}
