//! Packing a program with its licences, examples and manual, and unpacking it again.

use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result};
use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use time::PrimitiveDateTime;
use walkdir::WalkDir;
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use crate::licences;
use crate::process::{project_root, release_date};
use crate::program::Program;

struct Entry {
    /// With `/` between its parts.
    name: String,
    bytes: Vec<u8>,
    /// Its permissions on Unix.
    mode: u32,
}

impl Entry {
    fn document(name: String, bytes: Vec<u8>) -> Entry {
        Entry { name, bytes, mode: 0o644 }
    }
}

/// The folders keep their names, so that the README's links and commands work beside the program too.
fn entries(program: &Program) -> Result<Vec<Entry>> {
    let (root, name) = (project_root(), program.path.file_name().unwrap_or_default().display().to_string());
    let mut entries = vec![
        Entry { name, bytes: fs::read(&program.path)?, mode: 0o755 },
        Entry::document(
            "LICENSE-LIBRARIES.txt".to_string(),
            licences::of_libraries("toolchain", &program.target)?.into_bytes(),
        ),
    ];
    let is_source = |path: &Path| path.extension().is_some_and(|ending| ending == "rs" || ending == "toml");
    for part in ["README.md", "LICENSE-MIT", "LICENSE-APACHE", "docs", "programs"] {
        for found in WalkDir::new(root.join(part)).sort_by_file_name() {
            let path = found?.into_path();
            if path.is_file() && !is_source(&path) {
                let name = path.strip_prefix(&root)?.display().to_string().replace('\\', "/");
                entries.push(Entry::document(name, fs::read(path)?));
            }
        }
    }
    Ok(entries)
}

pub(crate) fn pack(program: &Program, into: &Path) -> Result<()> {
    let name = format!("toolchain-{}-{}", env!("CARGO_PKG_VERSION"), program.system);
    match program.system.starts_with("windows") {
        true => write_zip(File::create(into.join(format!("{name}.zip")))?, entries(program)?),
        false => write_tar(File::create(into.join(format!("{name}.tar.gz")))?, &name, entries(program)?),
    }
}

/// Windows makes a folder for what it extracts, so the archive has none of its own.
fn write_zip(file: File, entries: Vec<Entry>) -> Result<()> {
    let (mut zip, date) = (ZipWriter::new(file), release_date()?);
    let date = PrimitiveDateTime::new(date.date(), date.time()).try_into().context("a zip has no date before 1980")?;
    for Entry { name, bytes, mode } in entries {
        zip.start_file(name, SimpleFileOptions::default().unix_permissions(mode).last_modified_time(date))?;
        zip.write_all(&bytes)?;
    }
    zip.finish()?;
    Ok(())
}

fn write_tar(file: File, folder: &str, entries: Vec<Entry>) -> Result<()> {
    let seconds = release_date()?.unix_timestamp().try_into()?;
    let mut tar = tar::Builder::new(GzEncoder::new(file, Compression::best()));
    for Entry { name, bytes, mode } in entries {
        let mut header = tar::Header::new_gnu();
        header.set_size(bytes.len() as u64);
        header.set_mode(mode);
        header.set_mtime(seconds);
        tar.append_data(&mut header, format!("{folder}/{name}"), &bytes[..])?;
    }
    tar.into_inner()?.finish()?;
    Ok(())
}

pub(crate) fn unpack(archive: &Path, into: &Path) -> Result<()> {
    let file = File::open(archive)?;
    match archive.extension().is_some_and(|ending| ending == "zip") {
        true => ZipArchive::new(file)?.extract(into)?,
        false => tar::Archive::new(GzDecoder::new(file)).unpack(into)?,
    }
    Ok(())
}
