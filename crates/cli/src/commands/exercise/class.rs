//! The folder for a class: its question sheets, its key and its programs.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use toolchain_exercises::Exercise;
use toolchain_handouts::{Question, Roster, Side, Student, class_pages};
use toolchain_pipeline::Settings;
use toolchain_source::{DecodeError, File, count_of, printable};

use crate::exit::{Exit, Failure, Outcome};
use crate::files::{as_argument, name_of, read_bytes, write_into_folder};
use crate::terminal;

const MOST_STUDENTS: usize = 5_000;
const LONGEST_STEM: usize = 50;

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
        // Answers to an earlier exercise are marked by its programs, so those must stay.
        if let Some((path, _)) =
            programs.iter().find(|(path, text)| fs::read(path).is_ok_and(|old| old != text.as_bytes()))
        {
            let message =
                format!("`{}` is there already, and is another program; name a new folder with `-o`", name_of(path));
            return Err(Failure::Usage(message));
        }
        let pages = [("questions.html", Side::Questions), ("key.html", Side::Key)];
        let pages = pages.map(|(name, side)| (folder.join(name), class_pages(side, &class)));
        programs.iter().chain(&pages).try_for_each(|(path, text)| write_into_folder(path, text))?;
        let [questions, key] = pages.map(|(path, _)| name_of(&path));
        let (count, programs) = (count_of(students.len(), "student"), name_of(&folder.join("programs")));
        terminal::say(&printable(&format!(
            "Made a variant for {count}, with the seed {}.\nTo print: {questions}\nThe answers: {key}\nThe programs: {programs}\n",
            self.seed
        )));
        Ok(())
    }

    /// A name for each student's file that any system takes. Where it would be in doubt, the student's seed ends it.
    fn stems(&self, students: &[Student]) -> Vec<String> {
        let stem = |student: &Student| {
            let title = student.title().to_lowercase();
            let words: Vec<&str> =
                title.split(|it: char| !it.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
            words.join("_").chars().take(LONGEST_STEM).collect::<String>()
        };
        let mut counts: HashMap<String, usize> = HashMap::new();
        students.iter().for_each(|student| *counts.entry(stem(student)).or_default() += 1);
        let is_device = |stem: &str| {
            ["", "con", "prn", "aux", "nul"].contains(&stem)
                || stem.len() == 4 && ["com", "lpt"].iter().any(|it| stem.starts_with(it))
        };
        let free = |student: &Student| match stem(student) {
            stem if counts.get(&stem) > Some(&1) || is_device(&stem) => format!("{stem}_{}", student.seed(self.seed)),
            stem => stem,
        };
        students.iter().map(free).collect()
    }
}

fn read_students(list: &Path) -> Outcome<Vec<Student>> {
    let name = name_of(list);
    let refuse = |reason: String| {
        terminal::report_failure(&Failure::Usage(format!("the class list `{name}` cannot be used: {reason}")));
        Failure::Reported(Exit::Errors)
    };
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
