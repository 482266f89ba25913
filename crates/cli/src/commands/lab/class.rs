//! Testing the program of each student of a class.

use std::path::{Path, PathBuf};
use std::{fs, io};

use indicatif::ProgressBar;
use rayon::prelude::*;
use tempfile::TempDir;
use toolchain_grading::moodle_folder;

use super::{Student, Tester};
use crate::exit::{Failure, Outcome};
use crate::files::name_of;
use crate::folders::{self, Entry};
use crate::students::{Program, Rules};
use crate::terminal;

/// The files among `others` are the teacher's.
pub(super) fn test<'a>(
    folder: &Path,
    others: impl Iterator<Item = &'a PathBuf>,
    tester: &Tester,
) -> Outcome<Vec<Student>> {
    let entries = folders::join_loose_files(folders::find(&[folder.to_path_buf()], others)?);
    if entries.is_empty() {
        return Err(Failure::Usage(format!("`{}` holds no submission", name_of(folder))));
    }
    folders::note_courses_within(&entries);
    // It draws nothing unless standard error is a terminal.
    let progress = ProgressBar::new(entries.len() as u64);
    progress.tick();
    let test = |entry: &Entry| Student { name: entry.name.clone(), findings: tester.test(open(entry, &tester.rules)) };
    // One slow program must not hold up others that were dealt to the same thread.
    let students: Vec<Student> = entries.par_iter().with_max_len(1).map(test).inspect(|_| progress.inc(1)).collect();
    progress.finish_and_clear();
    if tester.request.features.is_empty() && have_different_tests(&students) {
        terminal::note(
            "the students' tests differ, since each follows its own sample; `--features` gives all the same",
        );
    }
    Ok(students)
}

fn have_different_tests(students: &[Student]) -> bool {
    let features = |student: &Student| student.findings.tests.iter().map(|test| test.feature).collect::<Vec<_>>();
    students.windows(2).any(|pair| features(&pair[0]) != features(&pair[1]))
}

fn open<'a>(entry: &Entry, rules: &'a Rules) -> Result<Program<'a>, String> {
    if entry.place.is_dir() || moodle_folder(&entry.place.file_name().unwrap_or_default().to_string_lossy()).is_none() {
        return Program::open(&entry.place, false, rules);
    }
    let own = folder_for_loose_files(entry).map_err(|error| format!("the submission cannot be read: {error}"))?;
    Program::open(own.path(), false, rules)
}

/// Makes the folder that Moodle has left out, in which the files have the names that the program knows them by.
fn folder_for_loose_files(entry: &Entry) -> io::Result<TempDir> {
    let folder = TempDir::new()?;
    for file in entry.files.iter().filter(|file| file.path.is_file() && !file.path.is_symlink()) {
        let name = file.path.file_name().unwrap_or_default().to_string_lossy();
        let before_own_name = moodle_folder(&name).map_or(0, |start| start.len() + "_".len());
        fs::copy(&file.path, folder.path().join(&name[before_own_name..]))?;
    }
    Ok(folder)
}
