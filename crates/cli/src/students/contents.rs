//! Reads a student's folder, which may as well be their home folder or hold their videos.

use std::collections::{BTreeSet, VecDeque};
use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use toolchain_lab::Folder;

use super::process::MIB;
use crate::folders::is_hidden;

const MOST_ENTRIES: usize = 5000;
const MOST_FILES: usize = 500;
const MOST_FOLDERS: usize = 100;
const MOST_BYTES: u64 = 16 * MIB;
/// The sources in these are not the student's.
const FOLDERS_OF_TOOLS: [&str; 5] = ["__pycache__", "venv", "site-packages", "node_modules", "CMakeFiles"];
const BINARY_EXTENSIONS: [&str; 6] = ["exe", "dll", "class", "o", "pyc", "jar"];

#[derive(Clone, Default)]
pub(super) struct Contents {
    pub(super) folder: Folder,
    /// A program may write into a folder that is empty.
    pub(super) subfolders: BTreeSet<String>,
    pub(super) executables: BTreeSet<String>,
}

impl Contents {
    /// `root` has no links in it. The shallowest files come first, and among those the smallest.
    pub(super) fn read(root: &Path, keeps_binaries: bool) -> Contents {
        let mut contents = Contents::default();
        let mut files = Vec::new();
        let mut waiting = VecDeque::from([(0, root.to_path_buf())]);
        let mut entries_left = MOST_ENTRIES;
        while let Some((depth, folder)) = waiting.pop_front() {
            let entries = fs::read_dir(folder).into_iter().flatten().flatten().take(entries_left);
            let mut entries: Vec<_> = entries.collect();
            entries_left -= entries.len();
            entries.sort_by_key(fs::DirEntry::file_name);
            for entry in entries.iter().filter(|entry| !is_hidden(&entry.file_name())) {
                let Some(name) = name_under(root, &entry.path()) else { continue };
                if !entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                    files.extend(file_within(root, entry).map(|(size, path)| (depth, size, name, path)));
                } else if contents.subfolders.len() < MOST_FOLDERS
                    && !FOLDERS_OF_TOOLS.iter().any(|it| entry.file_name() == *it)
                {
                    contents.subfolders.insert(name);
                    waiting.push_back((depth + 1, entry.path()));
                }
            }
        }
        files.sort();
        let mut bytes_left = MOST_BYTES;
        for (_, size, name, path) in files.into_iter().take(MOST_FILES) {
            if size <= bytes_left && (keeps_binaries || size <= MIB) {
                bytes_left -= size;
                // A file that cannot be read is missing for the program too.
                let _ = contents.add(name, &path, keeps_binaries);
            }
        }
        contents
    }

    pub(super) fn add(&mut self, name: String, path: &Path, keeps_binaries: bool) -> io::Result<()> {
        let bytes = read_at_most(path, MOST_BYTES)?;
        if keeps_binaries || !is_binary(&name, &bytes) {
            // Archives and Windows lose the permission to execute.
            if keeps_binaries && (is_binary(&name, &bytes) || bytes.starts_with(b"#!") || name.ends_with(".sh")) {
                self.executables.insert(name.clone());
            }
            self.folder.files.insert(name, bytes);
        }
        Ok(())
    }
}

/// The size and the true path of an ordinary file. A link counts only if it stays under `root`.
fn file_within(root: &Path, entry: &fs::DirEntry) -> Option<(u64, PathBuf)> {
    let is_link = entry.file_type().ok()?.is_symlink();
    let path = if is_link { fs::canonicalize(entry.path()).ok()? } else { entry.path() };
    let metadata = fs::metadata(&path).ok()?;
    (metadata.is_file() && path.starts_with(root)).then_some((metadata.len(), path))
}

fn is_binary(name: &str, bytes: &[u8]) -> bool {
    let is_for_windows = bytes.starts_with(b"MZ") && bytes.contains(&0);
    let is_for_macos = bytes.starts_with(b"\xCF\xFA\xED\xFE");
    is_for_windows || is_for_macos || bytes.starts_with(b"\x7FELF") || BINARY_EXTENSIONS.contains(&&*extension_of(name))
}

pub(super) fn read_at_most(path: &Path, limit: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    fs::File::open(path)?.take(limit).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// With `/` between folders on every system.
pub(super) fn name_under(root: &Path, path: &Path) -> Option<String> {
    let parts: Vec<_> = path.strip_prefix(root).ok()?.iter().map(|part| part.to_string_lossy()).collect();
    Some(parts.join("/"))
}

/// The folder, with its last `/`, and the rest.
pub(super) fn split_name(name: &str) -> (&str, &str) {
    name.split_at(name.rfind('/').map_or(0, |slash| slash + 1))
}

pub(super) fn stem_of(name: &str) -> &str {
    let file = split_name(name).1;
    file.rsplit_once('.').map_or(file, |(stem, _)| stem)
}

/// In small letters.
pub(super) fn extension_of(name: &str) -> String {
    split_name(name).1.rsplit_once('.').map_or(String::new(), |(_, extension)| extension.to_lowercase())
}
