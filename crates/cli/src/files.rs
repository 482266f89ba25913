//! Reading users' files and writing results to files.

use std::fs;
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;
use toolchain_source::{File, MAX_FILE_BYTES, printable};

use crate::exit::{Failure, Outcome};
use crate::guesses::quoted;
use crate::terminal;

pub(crate) const STANDARD_STREAM: &str = "-";

pub(crate) fn is_standard_stream(path: &Path) -> bool {
    path == Path::new(STANDARD_STREAM)
}

/// Standard input, a pipe or a device, which gives its text only once.
pub(crate) fn is_stream(path: &Path) -> bool {
    is_standard_stream(path) || fs::metadata(path).is_ok_and(|it| !it.is_file() && !it.is_dir())
}

pub(crate) fn name_of(path: &Path) -> String {
    if is_standard_stream(path) { "<stdin>".to_string() } else { path.display().to_string() }
}

/// A path as it is typed in a command.
pub(crate) fn as_argument(path: &Path) -> String {
    printable(&quoted(&name_of(path))).into_owned()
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

/// Whether two names lead to one ordinary file. The first may stand for standard input.
pub(crate) fn is_same_file(one: &Path, other: &Path) -> bool {
    match is_standard_stream(one) {
        true => is_redirected_to(Handle::stdin(), other),
        false => one.is_file() && is_redirected_to(Handle::from_path(one), other),
    }
}

/// Whether an open stream is the ordinary file at `path`.
pub(crate) fn is_redirected_to(stream: io::Result<Handle>, path: &Path) -> bool {
    path.is_file() && stream.is_ok_and(|stream| Handle::from_path(path).is_ok_and(|file| file == stream))
}

/// How far a file may be read, so that a run never reads what it has itself added since. A pipe has no such end.
pub(crate) fn bytes_left(mut file: &fs::File) -> u64 {
    let length = file.metadata().ok().filter(|it| it.is_file()).map(|it| it.len());
    length.map_or(u64::MAX, |length| length.saturating_sub(file.stream_position().unwrap_or(0)))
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
    pub(crate) fn file(&self) -> Option<&Path> {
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
        match inputs.into_iter().find(|input| is_same_file(input, target)) {
            Some(input) => {
                Err(Failure::Usage(format!("`-o` would overwrite the input `{}`; choose another name", name_of(input))))
            }
            None => Ok(()),
        }
    }

    /// For a result that is not made from the file that it replaces, which may be someone's only copy of their work.
    pub(crate) fn write_keeping_a_copy(&self, text: &str) -> Outcome {
        self.file().map_or(Ok(()), |path| keep_a_copy(path, text))?;
        self.write(text)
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

/// Copies the file at `path`, if there is one that `text` would change.
fn keep_a_copy(path: &Path, text: &str) -> Outcome {
    if !path.is_file() || descriptor_of(path).is_some() {
        return Ok(());
    }
    let old = fs::read(path).map_err(|error| unreadable(path, error))?;
    let is_locked = fs::metadata(path).is_ok_and(|it| it.permissions().readonly());
    if !old.is_empty() && old != text.as_bytes() && !is_locked {
        let copy = path.with_added_extension("bak");
        let moved = move_aside(&copy, &old).map_err(|error| unwritable(&copy, error))?;
        fs::copy(path, &copy).map_err(|error| unwritable(&copy, error))?;
        let older = moved.map_or(String::new(), |older| format!(", and the copy before it as `{}`", name_of(&older)));
        terminal::note(&format!("`{}` was different; it is kept as `{}`{older}", name_of(path), name_of(&copy)));
    }
    Ok(())
}

/// Writes a file of a folder of results. Its folder is made, and what it replaces is kept.
pub(crate) fn write_into_folder(path: &Path, text: &str) -> Outcome {
    path.parent().map_or(Ok(()), |folder| fs::create_dir_all(folder).map_err(|error| unwritable(folder, error)))?;
    keep_a_copy(path, text)?;
    replace(path, text.as_bytes()).map_err(|error| unwritable(path, error))
}

/// Frees a name for `bytes`. A file of that name with other contents gets the first number that is free.
fn move_aside(path: &Path, bytes: &[u8]) -> io::Result<Option<PathBuf>> {
    let is_free = |path: &Path| path.symlink_metadata().is_err();
    if is_free(path) {
        return Ok(None);
    }
    if path.is_file() && !path.is_symlink() && fs::read(path)? == bytes {
        return fs::remove_file(path).map(|()| None);
    }
    let free = (1_u32..).map(|number| path.with_added_extension(number.to_string())).find(|it| is_free(it));
    free.map(|free| fs::rename(path, &free).map(|()| free)).transpose()
}

/// Replaces a file whole or not at all, by renaming a finished copy over it.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // What the shell has already written to a file that it has opened must stay.
    match descriptor_of(path) {
        Some(1) => return io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()),
        Some(2) => return io::stderr().write_all(bytes),
        Some(_) => return fs::File::options().append(true).open(path)?.write_all(bytes),
        None => {}
    }
    let path = &behind_links(path)?;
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

/// The number of such a file, by whatever link it is named.
pub(crate) fn descriptor_of(path: &Path) -> Option<u32> {
    behind_links(path).ok().filter(|path| is_descriptor(path))?.file_name()?.to_str()?.parse().ok()
}
