//! Keeps a list of the processes and temporary folders, so that none is left behind, even after Ctrl-C.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::copy::{Locks, walk};
use super::tree::Tree;
use crate::interruption::on_interrupt;

struct Live {
    trees: Vec<Arc<Mutex<Tree>>>,
    folders: Vec<PathBuf>,
}

static LIVE: Mutex<Live> = Mutex::new(Live { trees: Vec::new(), folders: Vec::new() });

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) fn end_all_on_interrupt() {
    on_interrupt(|interruption| {
        // The list stays locked, so no other thread starts anything or reports a run that was cut short.
        let live = lock(&LIVE);
        live.trees.iter().for_each(|tree| lock(tree).end());
        live.folders.iter().for_each(|folder| remove(folder));
        interruption.end_the_process();
    });
}

/// A tree of processes, which is ended when this is dropped.
pub(super) struct Running(Arc<Mutex<Tree>>);

impl Running {
    pub(super) fn start(command: Command) -> io::Result<Running> {
        let mut live = lock(&LIVE);
        let tree = Arc::new(Mutex::new(Tree::start(command)?));
        live.trees.push(Arc::clone(&tree));
        Ok(Running(tree))
    }

    pub(super) fn status(&self) -> io::Result<Option<ExitStatus>> {
        lock(&self.0).status()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        lock(&self.0).end();
        lock(&LIVE).trees.retain(|tree| !Arc::ptr_eq(tree, &self.0));
    }
}

/// A temporary folder, which is removed when this is dropped.
pub(super) struct Scratch(pub(super) PathBuf);

impl Scratch {
    pub(super) fn new() -> io::Result<Scratch> {
        let mut live = lock(&LIVE);
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
        let path = builder.prefix("toolchain-lab-").tempdir()?.keep();
        live.folders.push(path.clone());
        Ok(Scratch(path))
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        remove(&self.0);
        lock(&LIVE).folders.retain(|folder| *folder != self.0);
    }
}

/// Another thread may still be filling the folder, and Windows holds on to a program for a moment after its end.
fn remove(folder: &Path) {
    for _ in 0..50 {
        if fs::remove_dir_all(folder).is_ok() || !folder.exists() {
            return;
        }
        walk(folder, Locks::Open);
        std::thread::sleep(Duration::from_millis(10));
    }
}
