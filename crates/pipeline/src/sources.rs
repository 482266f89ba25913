//! The files that make one program.

use std::sync::Arc;

use toolchain_source::{File, FileId, Files};

#[derive(Clone, Debug)]
pub struct Sources {
    /// Shared, so that an observer can read them while a program is built.
    pub files: Arc<Files>,
    /// Their macro definitions are read before the program.
    pub libraries: Vec<FileId>,
    pub program: FileId,
}

impl Sources {
    pub fn new(libraries: impl IntoIterator<Item = File>, program: File) -> Sources {
        let mut files = Files::default();
        let libraries = libraries.into_iter().map(|library| files.add(library)).collect();
        let program = files.add(program);
        Sources { files: Arc::new(files), libraries, program }
    }

    pub fn file(&self) -> &File {
        self.files.get(self.program)
    }

    pub fn is_object_file(&self) -> bool {
        crate::machines::loader_of(self).is_some()
    }
}
