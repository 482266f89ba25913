//! The devices that `--device` ties to files. A file is opened when the program first uses it.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::fs::File;
use std::io::{BufReader, BufWriter, Bytes, Read, Take, Write};
use std::path::{Path, PathBuf};

use crate::exit::{Failure, Outcome};
use crate::files::{is_same_file, name_of, unwritable};
use crate::options::hexadecimal;

pub(super) fn parse(typed: &str) -> Result<(u8, PathBuf), &'static str> {
    let device = |(number, path): (&str, &str)| {
        Some((hexadecimal(number).ok()?.try_into().ok()?, path.into())).filter(|_| !path.is_empty())
    };
    typed
        .split_once('=')
        .and_then(device)
        .ok_or("write the device's number in hexadecimal, `=`, and the file, as in `F1=in.txt`")
}

pub(super) struct Devices {
    paths: HashMap<u8, PathBuf>,
    /// The files of the program itself.
    sources: Vec<PathBuf>,
    readers: HashMap<u8, Bytes<BufReader<Take<File>>>>,
    /// By path, so that two devices may write to one file.
    writers: HashMap<PathBuf, BufWriter<File>>,
}

impl Devices {
    pub(super) fn new(tied: Vec<(u8, PathBuf)>, sources: Vec<PathBuf>) -> Devices {
        Devices { paths: tied.into_iter().collect(), sources, readers: HashMap::new(), writers: HashMap::new() }
    }

    /// None if the device has no file. It gives the bytes that the file had when it was first read.
    pub(super) fn read(&mut self, device: u8) -> Option<Outcome<Option<u8>>> {
        let path = self.paths.get(&device)?;
        let mut next = || {
            let reader = match self.readers.entry(device) {
                Entry::Occupied(entry) => entry.into_mut(),
                Entry::Vacant(entry) => {
                    self.writers.values_mut().try_for_each(Write::flush)?;
                    let file = File::open(path)?;
                    let length = Some(file.metadata()?).filter(|it| it.is_file()).map_or(u64::MAX, |it| it.len());
                    entry.insert(BufReader::new(file.take(length)).bytes())
                }
            };
            reader.next().transpose()
        };
        Some(next().map_err(|error| Failure::Read(name_of(path), error)))
    }

    /// None if the device has no file.
    pub(super) fn write(&mut self, device: u8, byte: u8) -> Option<Outcome> {
        let path = self.paths.get(&device)?;
        if !self.writers.contains_key(path) {
            match self.open_for_writing(path) {
                Ok(file) => self.writers.insert(path.clone(), BufWriter::new(file)),
                Err(failure) => return Some(Err(failure)),
            };
        }
        Some(self.writers.get_mut(path)?.write_all(&[byte]).map_err(|error| unwritable(path, error)))
    }

    /// A file that the program has read from is added to, so that its input is not lost.
    fn open_for_writing(&self, path: &Path) -> Outcome<File> {
        if let Some(source) = self.sources.iter().find(|source| is_same_file(source, path)) {
            return Err(Failure::Usage(format!(
                "`--device` would overwrite the program `{}`; choose another name",
                name_of(source)
            )));
        }
        let is_input = self.readers.keys().any(|device| is_same_file(&self.paths[device], path));
        File::options()
            .create(true)
            .write(true)
            .append(is_input)
            .truncate(!is_input)
            .open(path)
            .map_err(|error| unwritable(path, error))
    }

    pub(super) fn flush(&mut self) -> Outcome {
        self.writers.iter_mut().try_for_each(|(path, writer)| writer.flush().map_err(|error| unwritable(path, error)))
    }
}
