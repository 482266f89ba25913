//! The folder for a class: its question sheets, its key and its programs.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

use toolchain_exercises::Exercise;
use toolchain_handouts::{Question, Roster, Side, Student, class_pages};
use toolchain_pipeline::Settings;
use toolchain_source::{DecodeError, File, abridge, count_of, printable};

use super::note_unlisted;
use crate::exit::{Failure, Outcome};
use crate::files::{as_argument, name_of, read_bytes, write_into_folder};
use crate::terminal;

const MOST_STUDENTS: usize = 5_000;

pub(super) struct Class {
    pub(super) exercise: Exercise,
    pub(super) seed: u64,
    pub(super) settings: Settings,
    /// What a command needs in order to find the same course.
    pub(super) course_flags: String,
}

impl Class {
    /// Writes nothing unless all of it can be made.
    pub(super) fn hand_out(&self, list: &Path, folder: &Path) -> Outcome {
        let students = read_students(list)?;
        let (mut class, mut programs) = (Vec::new(), Vec::<(PathBuf, String)>::new());
        for (student, stem) in students.iter().zip(self.stems(&students)) {
            let question =
                Question::new(&self.exercise, student.seed(self.seed), &self.settings).map_err(Failure::Usage)?;
            let (own, files) = (folder.join("programs").join(stem), question.files());
            let path = |name: &str| if files.len() > 1 { own.join(name) } else { own.with_added_extension("asm") };
            let command = question.compare_command(files.iter().map(|(name, _)| as_argument(&path(name))).collect());
            programs.extend(files.iter().map(|(name, text)| (path(name), text.clone())));
            class.push((student, question, command + &self.course_flags));
        }
        let stale = check_earlier_programs(&folder.join("programs"), &programs)?;
        class.iter().take(1).for_each(|(_, question, _)| note_unlisted(question));
        let pages = [("questions.html", Side::Questions), ("key.html", Side::Key)];
        let pages = pages.map(|(name, side)| (folder.join(name), class_pages(side, self.seed, &class)));
        programs.iter().chain(&pages).try_for_each(|(path, text)| write_into_folder(path, text))?;
        if !stale.is_empty() {
            let names = abridge(&stale.join("`, `"), 200).into_owned();
            terminal::note(&format!(
                "no one on the list has `{names}` now; a student whose ID has changed has a new variant"
            ));
        }
        let [questions, key] = pages.map(|(path, _)| name_of(&path));
        let (count, programs) = (count_of(students.len(), "student"), name_of(&folder.join("programs")));
        let places = format!("To print: {questions}\nThe answers: {key}\nThe programs: {programs}\n");
        terminal::say(&printable(&format!("Made a variant for {count}, with the seed {}.\n{places}", self.seed)));
        Ok(())
    }

    /// A name for each student's file that any system takes. Where it would be in doubt, the student's seed ends it.
    fn stems(&self, students: &[Student]) -> Vec<String> {
        let mut counts: HashMap<String, usize> = HashMap::new();
        students.iter().for_each(|student| *counts.entry(student.stem()).or_default() += 1);
        let is_device = |stem: &str| {
            ["", "con", "prn", "aux", "nul"].contains(&stem)
                || stem.len() == 4 && ["com", "lpt"].iter().any(|it| stem.starts_with(it))
        };
        let free = |student: &Student| match student.stem() {
            stem if counts.get(&stem) > Some(&1) || is_device(&stem) => format!("{stem}_{}", student.seed(self.seed)),
            stem => stem,
        };
        students.iter().map(free).collect()
    }
}

/// Answers to an earlier exercise are marked by its programs, so those must stay.
/// This gives the ones that are left over.
fn check_earlier_programs(folder: &Path, programs: &[(PathBuf, String)]) -> Outcome<Vec<String>> {
    let refusal =
        |path: &Path, why| Err(Failure::Usage(format!("`{}` {why}; name a new folder with `-o`", name_of(path))));
    if let Some((path, _)) = programs.iter().find(|(path, text)| fs::read(path).is_ok_and(|old| old != text.as_bytes()))
    {
        return refusal(path, "is there already, and is another program");
    }
    let wanted: HashSet<&Path> = programs.iter().flat_map(|(path, _)| path.ancestors().take(2)).collect();
    let there = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let is_program = |path: &PathBuf| path.extension().is_some_and(|it| it == "asm") || path.join("main.asm").is_file();
    let (kept, mut stale): (Vec<PathBuf>, Vec<PathBuf>) =
        there.filter(is_program).partition(|path| wanted.contains(&**path));
    if kept.is_empty() && !stale.is_empty() {
        return refusal(folder, "has programs already, and none of them is for a student on this list");
    }
    stale.sort();
    Ok(stale.iter().filter_map(|path| Some(path.file_name()?.to_string_lossy().into_owned())).collect())
}

fn read_students(list: &Path) -> Outcome<Vec<Student>> {
    let name = name_of(list);
    let refuse = |reason: String| terminal::refuse_input(format!("the class list `{name}` cannot be used: {reason}"));
    let file = File::new(&name, read_bytes(list)?).map_err(|error| match error {
        DecodeError::NotText(_) => refuse("it is not text; in the spreadsheet, choose Save As and then CSV".into()),
        _ => refuse(format!("it {error}")),
    })?;
    let Roster { students, notes, .. } = Roster::read(file.text()).map_err(refuse)?;
    if students.len() > MOST_STUDENTS {
        return Err(refuse("it is past the limit of 5,000 students".into()));
    }
    file.encoding_note().into_iter().for_each(terminal::note);
    notes.iter().for_each(|note| terminal::note(note));
    Ok(students)
}
