//! The copy of a student's folder. After a run only what has changed is put back, which is quicker than a new copy.

use std::collections::HashMap;
use std::fs::{self, Metadata};
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};
use std::time::{Duration, SystemTime};

use super::contents::{Contents, name_under, read_at_most, split_name};

pub(super) type Files = Vec<(String, Vec<u8>)>;

/// Every file is dated 2001, so that any write shows, however coarse the file system's clock is.
const AGE_OF_FILES: Duration = Duration::from_secs(1_000_000_000);

pub(super) struct WorkingCopy {
    root: PathBuf,
    pub(super) original: Contents,
    /// The files that were put there and have not changed since.
    placed: HashMap<String, Stamp>,
    /// Those among them that are for one run only.
    fed: Vec<String>,
}

#[derive(PartialEq)]
struct Stamp {
    size: u64,
    modified: Option<SystemTime>,
    permissions: fs::Permissions,
    /// It tells a file from another that was renamed to take its place.
    #[cfg(unix)]
    inode: u64,
}

impl Stamp {
    fn of(metadata: &Metadata) -> Stamp {
        Stamp {
            size: metadata.len(),
            modified: metadata.modified().ok(),
            permissions: metadata.permissions(),
            #[cfg(unix)]
            inode: std::os::unix::fs::MetadataExt::ino(metadata),
        }
    }
}

impl WorkingCopy {
    pub(super) fn new(root: PathBuf, original: Contents) -> WorkingCopy {
        WorkingCopy { root, original, placed: HashMap::new(), fed: Vec::new() }
    }

    /// Makes the copy the original with `files` added. No link is left in it by the time that anything is written.
    pub(super) fn prepare(&mut self, files: &[(String, Vec<u8>)]) -> io::Result<()> {
        for name in self.fed.drain(..) {
            self.placed.remove(&name);
        }
        let mut intact = HashMap::new();
        for (name, path, metadata) in walk(&self.root, Locks::Open).into_iter().rev() {
            if metadata.is_dir() {
                if !self.original.subfolders.contains(&name) {
                    fs::remove_dir_all(path)?;
                }
            } else if self.is_intact(&name, &metadata) {
                intact.insert(name, Stamp::of(&metadata));
            } else {
                // Windows removes a link to a folder as it does a folder.
                fs::remove_file(&path).or_else(|_| fs::remove_dir(&path))?;
            }
        }
        self.placed = intact;
        for name in &self.original.subfolders {
            make_folders(&self.root, name)?;
        }
        for (name, bytes) in &self.original.folder.files {
            if !self.placed.contains_key(name) && !files.iter().any(|(fed, _)| fed == name) {
                let stamp = place(&self.root, name, bytes, self.original.executables.contains(name))?;
                self.placed.insert(name.clone(), stamp);
            }
        }
        for (name, bytes) in files {
            self.fed.push(name.clone());
            self.placed.insert(name.clone(), place(&self.root, name, bytes, false)?);
        }
        Ok(())
    }

    fn is_intact(&self, name: &str, metadata: &Metadata) -> bool {
        metadata.is_file() && self.placed.get(name) == Some(&Stamp::of(metadata))
    }

    /// The ordinary files that the program has made or written to.
    pub(super) fn changes(&self, locks: Locks) -> Vec<(String, PathBuf, Metadata)> {
        let mut entries = walk(&self.root, locks);
        entries.retain(|(name, _, metadata)| !self.is_intact(name, metadata));
        entries
    }

    /// Reads the files that have changed, each up to `most_each` bytes, until there are `most` in all.
    pub(super) fn written(&self, most_each: u64, mut most: u64) -> Files {
        let mut changes = self.changes(Locks::Open);
        changes.sort_by(|one, other| one.0.cmp(&other.0));
        let read = |(name, path, metadata): (String, PathBuf, Metadata)| {
            unlock(&path, &metadata);
            let bytes = read_at_most(&path, most_each.min(most)).ok()?;
            most -= bytes.len() as u64;
            Some((name, bytes))
        };
        changes.into_iter().filter(|(_, _, metadata)| metadata.is_file()).filter_map(read).collect()
    }

    /// From now on every run finds what is in the copy at present.
    pub(super) fn keep_changes(&mut self, most: u64) {
        let folders = self.changes(Locks::Open).into_iter().filter(|(_, _, metadata)| metadata.is_dir());
        self.original.subfolders.extend(folders.map(|(name, ..)| name).collect::<Vec<_>>());
        for (name, bytes) in self.written(most, most) {
            self.original.executables.insert(name.clone());
            self.original.folder.files.insert(name, bytes);
        }
    }
}

#[cfg_attr(windows, expect(unused_variables, reason = "Windows has no permission to execute"))]
fn place(root: &Path, name: &str, bytes: &[u8], is_executable: bool) -> io::Result<Stamp> {
    make_folders(root, split_name(name).0)?;
    let path = root.join(checked(name)?);
    let _ = fs::remove_file(&path);
    let mut options = fs::File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, if is_executable { 0o700 } else { 0o600 });
    let mut file = options.write(true).create_new(true).open(&path)?;
    file.write_all(bytes)?;
    file.set_modified(SystemTime::UNIX_EPOCH + AGE_OF_FILES)?;
    Ok(Stamp::of(&file.metadata()?))
}

/// It never makes `root` itself, which Ctrl-C may just have removed.
fn make_folders(root: &Path, name: &str) -> io::Result<()> {
    let mut path = root.to_path_buf();
    for part in checked(name)? {
        path.push(part);
        if !path.is_dir() {
            fs::create_dir(&path)?;
        }
    }
    Ok(())
}

fn checked(name: &str) -> io::Result<&Path> {
    let stays = Path::new(name).components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir));
    if stays { Ok(Path::new(name)) } else { Err(io::Error::other(format!("`{name}` leads out of the folder"))) }
}

/// What to do about a folder whose permissions the program has taken away.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Locks {
    Open,
    /// A program that still runs could put a link in the place of the folder that is being opened.
    Leave,
}

/// All that is under `root`, with each folder before its contents. Links are listed and not followed.
pub(super) fn walk(root: &Path, locks: Locks) -> Vec<(String, PathBuf, Metadata)> {
    let mut entries = Vec::new();
    let mut waiting: Vec<_> = fs::symlink_metadata(root).map(|it| (root.to_path_buf(), it)).into_iter().collect();
    while let Some((path, metadata)) = waiting.pop() {
        if metadata.is_dir() {
            if locks == Locks::Open {
                unlock(&path, &metadata);
            }
            let paths = fs::read_dir(&path).into_iter().flatten().flatten().map(|entry| entry.path());
            waiting.extend(paths.filter_map(|path| fs::symlink_metadata(&path).ok().map(|it| (path, it))));
        }
        entries.extend(name_under(root, &path).filter(|name| !name.is_empty()).map(|name| (name, path, metadata)));
    }
    entries
}

#[cfg(unix)]
fn unlock(path: &Path, metadata: &Metadata) {
    use std::os::unix::fs::PermissionsExt;
    let needed = if metadata.is_dir() { 0o700 } else { 0o400 };
    if metadata.permissions().mode() & needed != needed {
        let _ = fs::set_permissions(path, fs::Permissions::from_mode(0o700));
    }
}

#[cfg(windows)]
fn unlock(_: &Path, _: &Metadata) {}
