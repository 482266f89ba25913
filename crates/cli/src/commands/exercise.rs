//! `toolchain exercise`.

mod class;

use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use toolchain_exercises::Topic;
use toolchain_handouts::Question;
use toolchain_pipeline::machine_named;

use self::class::Class;
use crate::course_files::CourseOptions;
use crate::exit::{Failure, Outcome};
use crate::files::{Output, as_argument, write_into_folder};
use crate::flags::Flags;
use crate::terminal;

/// A seed that is picked has at most so many values, so that it is easy to type again.
const SEEDS: u64 = 1_000_000;
/// A class gets the same variants each time, so that a late student can be added.
const SEED_OF_A_CLASS: u64 = 1;

/// Make a program to practise on, or a variant for each student of a class
#[derive(clap::Args)]
#[command(after_help = "Examples:
  toolchain exercise pass1 -o question.asm
  toolchain exercise pass2 --machine sicxe --with base,literals --seed 7
  toolchain exercise linking --machine s360 -o question
  toolchain exercise macros --roster class.csv -o week5")]
#[command(mut_arg("output", |it| it.help("Write to this file; for linking or a class, into this folder")))]
pub(super) struct Exercise {
    /// What to practise: a pass of the assembler, macros, linking, or tracing a run
    #[arg(ignore_case = true, value_parser = topic_parser())]
    topic: Topic,
    /// The machine: dhamdhere, sic, sicxe or s360 [default: the course's, or else dhamdhere]
    #[arg(long, value_name = "NAME", value_parser = machine_named)]
    machine: Option<&'static str>,
    /// The features that it must have, or all [default: those of a usual exam question]
    #[arg(long, value_name = "FEATURE,…", value_delimiter = ',')]
    with: Vec<String>,
    /// The same seed gives the same exercise [default: any; for a class, 1]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// A class list, as CSV or with a name on each line: make a sheet and a key for each student
    #[arg(long, value_name = "FILE", requires = "output")]
    roster: Option<PathBuf>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    course: CourseOptions,
}

fn topic_parser() -> impl TypedValueParser<Value = Topic> {
    PossibleValuesParser::new(Topic::ALL.iter().map(|topic| topic.name()))
        .try_map(|name| Topic::named(&name).ok_or("there is no such topic"))
}

impl Exercise {
    pub(super) fn execute(self, flags: &Flags) -> Outcome {
        // A program is marked under the course of the place where it is saved, so that one comes first.
        let place = self.output.file().and_then(|path| path.ancestors().find(|folder| folder.is_dir()));
        let found = place.and_then(|place| self.course.find(place)).or_else(|| self.course.find(Path::new(".")));
        let setup = self.course.load(found.as_deref(), flags)?;
        self.output.protect(setup.inputs().chain(&self.roster))?;
        let usual = Question::exercise(self.topic, &setup.settings).map_err(Failure::Usage)?;
        let features: Vec<&str> = self.with.iter().flat_map(|names| names.split_whitespace()).collect();
        let exercise = if features.is_empty() { usual } else { usual.with(&features).map_err(Failure::Usage)? };
        let mut course_flags = self.course.flags_for(place.unwrap_or(Path::new(".")), &setup);
        // The machine of a course would win over the one that the program names.
        let has_own_machine = setup.settings.course().is_some_and(|course| course.conventions().machine.is_some());
        course_flags.extend(self.machine.filter(|_| has_own_machine).map(|name| format!(" --machine {name}")));

        if let Some(roster) = &self.roster {
            let folder = self.output.file().ok_or(Failure::Usage("for a class, `-o` must name a folder".into()))?;
            let seed = self.seed.unwrap_or(SEED_OF_A_CLASS);
            return Class { exercise, seed, settings: setup.settings, course_flags }.hand_out(roster, folder);
        }
        let seed = self.seed.unwrap_or_else(|| RandomState::new().hash_one(()) % SEEDS);
        let question = Question::new(&exercise, seed, &setup.settings).map_err(Failure::Usage)?;
        let paths = match (&question.files()[..], self.output.file()) {
            ([(_, text)], file) => {
                self.output.write_keeping_a_copy(text)?;
                file.into_iter().map(Path::to_path_buf).collect()
            }
            (files, Some(folder)) => {
                let write = |(name, text): &(String, String)| {
                    write_into_folder(&folder.join(name), text).map(|()| folder.join(name))
                };
                files.iter().map(write).collect::<Outcome<Vec<_>>>()?
            }
            (_, None) => {
                return Err(Failure::Usage(
                    "a program to link has two files, so name a folder for them with `-o`".into(),
                ));
            }
        };
        note_unlisted(&question);
        if !paths.is_empty() {
            let command = question.compare_command(paths.iter().map(|path| as_argument(path)).collect());
            terminal::say(&format!(
                "{}\n{}\nTo check it: {command}{course_flags}\n",
                question.task(),
                question.form_of_answer()
            ));
        }
        Ok(())
    }
}

fn note_unlisted(question: &Question) {
    let words = question.unlisted().join("`, `");
    if !words.is_empty() {
        terminal::note(&format!(
            "the course does not list `{words}`, so the program has the book's; `--with` can leave features out"
        ));
    }
}
