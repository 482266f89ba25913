//! The files that devices write to.
//!
//! Whether a file is also an input may show only later in the run. So a file that has anything in it is left alone,
//! and the output is held back, until the file is read or the run ends.

use std::fs::File;
use std::io::{self, BufWriter, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use tempfile::{SpooledTempFile, spooled_tempfile};

use crate::exit::Outcome;
use crate::files::{STANDARD_STREAM, descriptor_of, is_same_file, name_of, unwritable};
use crate::terminal;

/// More than this is held back in a temporary file.
const BYTES_HELD_IN_MEMORY: usize = 16 << 20;

struct Written {
    path: PathBuf,
    file: BufWriter<File>,
    held: Option<BufWriter<SpooledTempFile>>,
}

impl Written {
    fn open(path: &Path) -> io::Result<Written> {
        let is_opened_by_the_shell = descriptor_of(path).is_some();
        let file =
            File::options().create(true).write(true).append(is_opened_by_the_shell).truncate(false).open(path)?;
        let has_contents = !is_opened_by_the_shell && file.metadata().is_ok_and(|it| it.is_file() && it.len() > 0);
        let held = has_contents.then(|| BufWriter::new(spooled_tempfile(BYTES_HELD_IN_MEMORY)));
        Ok(Written { path: path.to_path_buf(), file: BufWriter::new(file), held })
    }

    /// Puts what was held back into the file: after its contents if it is an input, and otherwise in their place.
    fn save(&mut self, is_input: bool) -> io::Result<()> {
        if let Some(held) = self.held.take() {
            let mut held = held.into_inner()?;
            held.rewind()?;
            if is_input {
                let name = name_of(&self.path);
                terminal::note(&format!("`{name}` may be an input too, so the output is added to its end"));
            } else {
                self.file.get_ref().set_len(0)?;
            }
            self.file.seek(SeekFrom::End(0))?;
            io::copy(&mut held, &mut self.file)?;
        }
        self.file.flush()
    }
}

pub(super) struct WrittenFiles {
    files: Vec<Written>,
    /// The files that must lose nothing. One with a device is here until that device turns out to write.
    inputs: Vec<(Option<u8>, PathBuf)>,
}

impl WrittenFiles {
    pub(super) fn new(tied: impl Iterator<Item = (u8, PathBuf)>) -> WrittenFiles {
        let inputs = tied.map(|(device, path)| (Some(device), path)).chain([(None, STANDARD_STREAM.into())]);
        WrittenFiles { files: Vec::new(), inputs: inputs.collect() }
    }

    /// Gives the number of the file. Devices that name one file in any way share it.
    pub(super) fn open(&mut self, device: u8, path: &Path) -> Outcome<usize> {
        self.inputs.retain(|(unused, _)| *unused != Some(device));
        if let Some(index) = self.files.iter().position(|file| file.path == path || is_same_file(&file.path, path)) {
            return Ok(index);
        }
        self.files.push(Written::open(path).map_err(|error| unwritable(path, error))?);
        Ok(self.files.len() - 1)
    }

    pub(super) fn write(&mut self, index: usize, byte: u8) -> Outcome {
        let Written { path, file, held } = &mut self.files[index];
        let written = if let Some(held) = held { held.write_all(&[byte]) } else { file.write_all(&[byte]) };
        written.map_err(|error| unwritable(path, error))
    }

    /// From now on the file is only added to. It gets what has been written so far, for its reader to find.
    pub(super) fn keep_as_input(&mut self, path: &Path) -> Outcome {
        self.inputs.push((None, path.to_path_buf()));
        let mut same = self.files.iter_mut().filter(|file| is_same_file(&file.path, path));
        same.try_for_each(|file| file.save(true).map_err(|error| unwritable(path, error)))
    }

    /// Saves every file, even if one of them fails.
    pub(super) fn close(&mut self) -> Outcome {
        let saved = self.files.drain(..).map(|mut file| {
            let is_input = self.inputs.iter().any(|(_, input)| is_same_file(input, &file.path));
            file.save(is_input).map_err(|error| unwritable(&file.path, error))
        });
        saved.fold(Ok(()), Result::and)
    }
}
