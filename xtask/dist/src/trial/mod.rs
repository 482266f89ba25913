//! Unpacks the downloads as a user would, and tries the program in each.

mod commands;
mod console;
mod lab;
mod linux;
mod wine;

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;
use walkdir::WalkDir;
use zip::{DateTime, ZipArchive};

use self::wine::Wine;
use crate::{archive, checksums};

type Check = (&'static str, fn(&Unpacked) -> Result<()>);

struct Unpacked {
    program: PathBuf,
    folder: PathBuf,
    wine: Option<Wine>,
    /// The folder is deleted when this is dropped.
    _temporary: TempDir,
}

pub(crate) fn run(downloads: &Path) -> Result<()> {
    crate::process::run(Command::new("sha256sum").args(["--check", "--quiet", checksums::FILE]).current_dir(downloads))
        .context("`cargo xtask dist` must have built the downloads")?;
    for ending in [".zip", ".vsix"] {
        check_dates(&find(downloads, |name| name.ends_with(ending)).context(format!("there is no {ending}"))?)?;
    }
    let (mut passed, mut failed) = (0, 0);
    for (system, own_checks) in [("linux", linux::CHECKS), ("windows", &[console::CHECKS, lab::CHECKS].concat())] {
        let unpacked = Unpacked::new(downloads, system)?;
        for (name, check) in commands::CHECKS.iter().chain(own_checks) {
            let outcome = check(&unpacked);
            println!(
                "{system}: {name} ... {}",
                outcome.as_ref().map_or_else(|error| format!("FAILED: {error:#}"), |()| "ok".into())
            );
            *if outcome.is_ok() { &mut passed } else { &mut failed } += 1;
        }
    }
    println!("downloads: {passed} passed, {failed} failed");
    ensure!(failed == 0, "a download does not work");
    Ok(())
}

/// An entry that was given no date has 1980, the first year that a zip can hold.
fn check_dates(zip: &Path) -> Result<()> {
    let mut archive = ZipArchive::new(fs::File::open(zip)?)?;
    let dates = (0..archive.len()).map(|index| Ok(archive.by_index(index)?.last_modified()));
    let dates: Vec<_> = dates.collect::<Result<_>>()?;
    let is_right = |date: &Option<DateTime>| *date == dates[0] && date.is_some_and(|date| date.year() > 1980);
    ensure!(dates.iter().all(is_right), "the files in {} do not have one real date", zip.display());
    Ok(())
}

fn find(folder: &Path, is_wanted: impl Fn(&str) -> bool) -> Option<PathBuf> {
    let mut files = WalkDir::new(folder).into_iter().flatten();
    files.find(|file| is_wanted(&file.file_name().to_string_lossy())).map(|file| file.into_path())
}

impl Unpacked {
    fn new(downloads: &Path, system: &str) -> Result<Unpacked> {
        let download = find(downloads, |name| name.contains(system)).context(format!("there is none for {system}"))?;
        let temporary = tempfile::Builder::new().prefix("Zoë's lab योग ").tempdir()?;
        archive::unpack(&download, temporary.path())?;
        let program = find(temporary.path(), |name| ["toolchain", "toolchain.exe"].contains(&name));
        let program = program.context("the archive has no program")?;
        let wine = (system == "windows").then(Wine::new).transpose()?;
        Ok(Unpacked { folder: program.with_file_name(""), program, wine, _temporary: temporary })
    }

    fn write(&self, name: &str, text: &str) -> Result<()> {
        Ok(fs::write(self.folder.join(name), text)?)
    }

    /// Runs the program, requires an exit code, and gives what it wrote to both of its outputs.
    fn run(&self, arguments: &[&str], input: &str, exit_code: i32) -> Result<String> {
        let mut command =
            self.wine.as_ref().map_or_else(|| Command::new(&self.program), |it| it.command(&self.program));
        command.args(arguments).current_dir(&self.folder);
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
        child.stdin.take().context("it has no input")?.write_all(input.as_bytes())?;
        let ended = child.wait_with_output()?;
        let output = String::from_utf8([ended.stdout, ended.stderr].concat())?;
        ensure!(ended.status.code() == Some(exit_code), "{arguments:?} ended with {}:\n{output}", ended.status);
        Ok(output)
    }

    fn expect(&self, arguments: &[&str], exit_code: i32, text: &str) -> Result<()> {
        let output = self.run(arguments, "", exit_code)?;
        ensure!(output.contains(text), "{arguments:?} did not print {text:?}:\n{output}");
        Ok(())
    }
}
