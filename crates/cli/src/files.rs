//! Reading users' files and writing results to files.

use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use toolchain_source::{File, MAX_FILE_BYTES};

use crate::exit::{Failure, Outcome};
use crate::terminal;

pub(crate) fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

pub(crate) fn name_of(path: &Path) -> String {
    if is_standard_stream(path) { "<stdin>".to_string() } else { path.display().to_string() }
}

/// Reads one byte past the limit at most, which is enough for the decoder to refuse the file.
pub(crate) fn read_bytes(path: &Path) -> Outcome<Vec<u8>> {
    let limit = MAX_FILE_BYTES as u64 + 1;
    let read = || {
        let mut bytes = Vec::new();
        if is_standard_stream(path) {
            io::stdin().take(limit).read_to_end(&mut bytes)?;
        } else {
            let file = fs::File::open(path)?;
            bytes.reserve_exact(file.metadata()?.len().min(limit) as usize);
            file.take(limit).read_to_end(&mut bytes)?;
        }
        Ok(bytes)
    };
    read().map_err(|error| unreadable(path, error))
}

/// Windows hides the ends of names, so `sum` and `sum.asm` may both be meant for `sum.asm.txt`.
fn unreadable(path: &Path, error: io::Error) -> Failure {
    let longer = ["asm", "txt", "asm.txt"].into_iter().map(|ending| path.with_added_extension(ending));
    match longer.filter(|_| error.kind() == io::ErrorKind::NotFound).find(|longer| longer.is_file()) {
        Some(longer) => {
            Failure::Usage(format!("cannot read `{}`: {error}; did you mean `{}`?", name_of(path), name_of(&longer)))
        }
        None => Failure::Read(name_of(path), error),
    }
}

pub(crate) fn unwritable(path: &Path, error: io::Error) -> Failure {
    Failure::Write(format!("`{}`", name_of(path)), error)
}

/// Whether two names lead to one ordinary file.
pub(crate) fn is_same_file(one: &Path, other: &Path) -> bool {
    one.is_file() && other.is_file() && same_file::is_same_file(one, other).unwrap_or(false)
}

pub(crate) fn read_text(path: &Path) -> Outcome<File> {
    let name = name_of(path);
    let file = File::new(&name, read_bytes(path)?).map_err(|error| terminal::refuse(error.diagnostic(&name)))?;
    file.encoding_note().into_iter().for_each(terminal::note);
    Ok(file)
}

/// Where a result goes.
#[derive(clap::Args)]
pub(crate) struct Output {
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
}

impl Output {
    fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| !is_standard_stream(path))
    }

    pub(crate) fn is_file(&self) -> bool {
        self.file().is_some()
    }

    pub(crate) fn is_terminal(&self) -> bool {
        self.file().is_none() && io::IsTerminal::is_terminal(&io::stdout())
    }

    /// Fails if writing would destroy one of the `inputs`, under whatever name.
    pub(crate) fn protect<'a>(&self, inputs: impl IntoIterator<Item = &'a PathBuf>) -> Outcome {
        let Some(target) = self.file() else { return Ok(()) };
        let is_input = |input: &&PathBuf| match is_standard_stream(input) {
            true => same_file::Handle::stdin()
                .is_ok_and(|stdin| same_file::Handle::from_path(target).is_ok_and(|file| file == stdin)),
            false => is_same_file(input, target),
        };
        match inputs.into_iter().filter(|_| target.is_file()).find(is_input) {
            Some(input) => {
                Err(Failure::Usage(format!("`-o` would overwrite the input `{}`; choose another name", name_of(input))))
            }
            None => Ok(()),
        }
    }

    pub(crate) fn write(&self, bytes: impl AsRef<[u8]>) -> Outcome {
        match self.file() {
            Some(path) => replace(path, bytes.as_ref()).map_err(|error| match error.kind() {
                io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
                _ => unwritable(path, error),
            }),
            None => terminal::print_result(bytes),
        }
    }
}

/// Replaces a file whole or not at all, by renaming a finished copy over it.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = &behind_links(path)?;
    if is_descriptor(path) {
        return continue_stream(path, bytes);
    }
    let existing = fs::metadata(path).ok();
    match &existing {
        // A device or a pipe is written to, not replaced.
        Some(metadata) if !metadata.is_file() => return fs::write(path, bytes),
        Some(metadata) if metadata.permissions().readonly() => return Err(io::ErrorKind::PermissionDenied.into()),
        _ => {}
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Opened here, because a temporary file would otherwise be readable by its owner alone.
    let mut copy = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    copy.as_file_mut().write_all(bytes)?;
    if let Some(metadata) = existing {
        copy.as_file().set_permissions(metadata.permissions())?;
    }
    copy.persist(path).map(drop).map_err(|error| error.error)
}

/// The name that a chain of links leads to. No file need have it yet.
fn behind_links(path: &Path) -> io::Result<PathBuf> {
    const MOST_LINKS: usize = 40;
    let mut path = path.to_path_buf();
    for _ in 0..MOST_LINKS {
        if !path.is_symlink() || is_descriptor(&path) {
            return Ok(path);
        }
        path = path.parent().unwrap_or(Path::new("")).join(fs::read_link(&path)?);
    }
    Err(io::Error::other("its links go round in a circle"))
}

/// Whether a name stands for a file that the shell has opened, as `/dev/fd/1` does. `/dev/stdout` is a link to one.
fn is_descriptor(path: &Path) -> bool {
    let folder = path.parent().and_then(|folder| fs::canonicalize(folder).ok());
    folder.is_some_and(|folder| folder.ends_with("fd") && (folder.starts_with("/proc") || folder.starts_with("/dev")))
}

/// Writes after what the shell has already written to such a file.
fn continue_stream(descriptor: &Path, bytes: &[u8]) -> io::Result<()> {
    match descriptor.file_name().and_then(|number| number.to_str()) {
        Some("1") => io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()),
        Some("2") => io::stderr().write_all(bytes),
        _ => fs::File::options().append(true).open(descriptor)?.write_all(bytes),
    }
}
