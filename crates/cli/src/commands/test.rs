//! `toolchain test`.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use indicatif::ProgressBar;
use rayon::prelude::*;
use toolchain_grading::{FileResult, Grader, Runner, no_case_is_found, write_report};
use toolchain_pipeline::{Build, Goal, Sources};
use toolchain_source::{Code, Diagnostic, File, Files};

use crate::course_files::{Setup, folder_of, is_course_file};
use crate::exit::{Exit, Failure, Outcome, require, unless_pipe_closed};
use crate::files::{is_same_file, name_of, read_text};
use crate::flags::{Flags, Job, Work};
use crate::folders::{self, Entry, Found, Kind, NAME_OF_A_PROGRAM};
use crate::options::{BuildOptions, ReportOption};
use crate::terminal;

const OR_AN_OBJECT: &str = ", and that of an object file in .obj";

/// Run the cases in programs' comments, or a teacher's cases on a class's submissions
#[derive(clap::Args)]
#[command(after_help = "Examples:
  toolchain test sum.asm
  toolchain test --cases lab3.cases submissions --by-student --format csv > grades.csv
  toolchain test --cases lab4.cases submissions --by-student --with driver.asm

A case is written in comments:
  ;; case: two numbers
  ;; input: 3 4
  ;; output: 7
Other keys: `memory: SUM = 7`, `fault: TEXT`, `error: LINE TEXT`, `max-steps: N`, `points: N`.
On SIC, input and output are text in quotes: `input: \"AB\\0\"`, and memory may be `C'AB'` or `X'0A'`.
A case there may name its devices, as in `input F1: \"AB\"`, and make them wait with `busy: 2`.")]
pub(super) struct Test {
    /// Programs, or folders to search for them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Run this file's cases on every program, and ignore their own
    #[arg(long, value_name = "FILE")]
    cases: Option<PathBuf>,
    /// Report on each file or folder directly under PATH as one student, whose best program counts;
    /// files that need each other's names are linked
    #[arg(long)]
    by_student: bool,
    /// Link this driver or library with every program; may be repeated
    #[arg(long, value_name = "FILE")]
    with: Vec<PathBuf>,
    #[command(flatten)]
    report: ReportOption,
    /// The step limit of a case that sets none; 0 for no limit
    #[arg(long, value_name = "N", default_value_t = toolchain_machine::DEFAULT_MAX_STEPS)]
    max_steps: u64,
    #[command(flatten)]
    build: BuildOptions,
}

/// All that is needed to grade the programs of one course.
#[derive(Clone)]
struct Marker<'a> {
    setup: &'a Setup,
    libraries: Vec<File>,
    grader: Arc<Grader>,
}

impl Test {
    pub(super) fn execute(self, flags: &Flags) -> Outcome {
        let is_cases = |path: &&PathBuf| path.extension().is_some_and(|ending| ending == "cases");
        if let Some(path) = self.paths.iter().find(is_cases).filter(|_| self.cases.is_none() && self.paths.len() > 1) {
            terminal::note(&format!("to run these cases on the other files, write `--cases {}`", name_of(path)));
        }
        let setups = self.setups(flags)?;
        // A teacher who names a single submission must see that its own course file counts.
        let found = self.paths.first().and_then(|path| self.build.macros.common.course.found_in(path));
        if let Some(found) = found.filter(|_| self.cases.is_some() && self.paths.len() == 1 && !self.by_student) {
            terminal::note(&format!("this follows the course in `{}`", name_of(&found)));
        }
        let mut markers: Vec<Marker> = Vec::new();
        for setup in &setups {
            // The cases and the libraries may come from pipes, which can be read only once.
            let same = markers.iter().find(|it| it.setup.course_files == setup.course_files).cloned();
            markers.push(same.map_or_else(|| self.marker(setup), Ok)?);
        }
        let others = setups.iter().flat_map(Setup::inputs).chain(&self.cases).chain(&self.with);
        let mut entries = folders::find(&self.paths, others)?;
        // A pattern such as `*.asm` names the teacher's files too.
        let is_given =
            |file: &Found| file.kind == Kind::Named && self.with.iter().any(|it| is_same_file(it, &file.path));
        entries.retain(|entry| !entry.files.iter().any(is_given));
        let entries = if self.by_student { folders::join_loose_files(entries) } else { entries };
        folders::note_courses_within(&entries);
        let files = || entries.iter().flat_map(|entry| &entry.files);
        // It draws nothing unless standard error is a terminal.
        let progress = ProgressBar::new(files().count() as u64);
        let results_of = |entry: &Entry| {
            let Marker { setup, libraries, grader } = &markers[entry.path];
            let weigh = |file: &File| {
                flags.weigh(|| {
                    let sources = Sources::new(libraries.clone(), file.clone());
                    Job::of_sources(&sources, sources.machine(&setup.settings)).and(&[Work::Load, Work::Run])
                })
            };
            if !self.by_student {
                let graded = entry.files.par_iter().map(|file| self.grade(grader, file, &weigh));
                return graded.inspect(|_| progress.inc(1)).flatten().collect();
            }
            let result = self.grade_student(grader, entry, &weigh);
            progress.inc(entry.files.len() as u64);
            Vec::from_iter(result)
        };
        let results: Vec<FileResult> = entries.par_iter().flat_map_iter(results_of).collect();
        progress.finish_and_clear();
        flags.note_idle();
        if self.cases.is_some() && !self.by_student {
            note_what_is_not_graded(&entries);
        }
        if results.is_empty() {
            let paths = self.paths.iter().map(|path| format!("`{}`", name_of(path))).collect::<Vec<_>>().join(", ");
            return Err(terminal::refuse(match files().all(|file| file.kind == Kind::Other) {
                true => Diagnostic::unplaced(Code::BadCase, format!("no program is found in {paths}"))
                    .help(format!("{NAME_OF_A_PROGRAM}{OR_AN_OBJECT}")),
                false => no_case_is_found(&paths),
            }));
        }
        let mut sink = terminal::results();
        unless_pipe_closed(write_report(&results, self.report.format(), &mut sink).and_then(|()| sink.flush()))?;
        require(results.iter().all(FileResult::has_passed))
    }

    /// The setup for each path. A class has one course, which is never one that a student handed in.
    fn setups(&self, flags: &Flags) -> Outcome<Vec<Setup>> {
        if self.paths.len() == 1 || self.cases.is_none() && !self.by_student {
            return self.build.macros.setups(&self.paths, flags);
        }
        let folders: Vec<PathBuf> = self.paths.iter().filter_map(|path| folder_of(path)).collect();
        let holds_all = |folder: &&Path| folders.iter().all(|it| it.starts_with(folder));
        let common = folders.first().and_then(|first| first.ancestors().find(holds_all)).unwrap_or(Path::new("."));
        Ok(vec![self.build.macros.setup(common, flags)?; self.paths.len()])
    }

    fn marker<'a>(&self, setup: &'a Setup) -> Outcome<Marker<'a>> {
        let libraries = setup.read_libraries()?;
        let mut grader =
            Grader::new(Runner::new(setup.settings.clone(), setup.settings.max_steps()), libraries.clone());
        if let Some(path) = &self.cases {
            let mut files = Files::default();
            let file = files.add(read_text(path)?);
            grader = grader.with_cases(&files, file).map_err(|diagnostics| {
                terminal::report_in_files(&diagnostics, &files);
                Failure::Reported(Exit::Errors)
            })?;
        }
        let given = self.read_given(setup, &libraries, grader.machine())?;
        Ok(Marker { setup, libraries, grader: Arc::new(grader.linking(given)) })
    }

    /// The teacher's own mistake must not fail the class, so each file is checked before any submission.
    fn read_given(&self, setup: &Setup, libraries: &[File], machine: Option<&'static str>) -> Outcome<Vec<File>> {
        let files: Vec<File> = self.with.iter().map(|path| read_text(path)).collect::<Outcome<_>>()?;
        let mut settings = setup.settings.clone();
        (settings.machine, settings.linking.leaves_externals_open) = (settings.machine.or(machine), true);
        for file in &files {
            let build = Build::new(Sources::new(libraries.to_vec(), file.clone()), &settings, Goal::Program, &mut ());
            terminal::report(&build)?;
            let names = build.program().shared_names();
            if names.names_entry && names.needed.is_empty() {
                terminal::note(&format!(
                    "`{}` names an entry, so each run starts there and never reaches a submission; \
                     if it is a library, take the operand off its `END`",
                    file.name()
                ));
            }
            if !names.names_entry && !names.needed.is_empty() {
                terminal::note(&format!(
                    "`{}` names no entry, so it may be taken for a library; if it is a driver, give its `END` an operand",
                    file.name()
                ));
            }
        }
        Ok(files)
    }

    /// A file in a folder may be a library or notes, unless the teacher's cases are for every file.
    fn is_optional(&self, found: &Found) -> bool {
        self.cases.is_none() && found.kind != Kind::Named
    }

    fn is_passed_over(&self, found: &Found) -> bool {
        let is_broken_link = found.kind == Kind::Unreachable && found.path.is_symlink();
        found.kind == Kind::Other || self.is_optional(found) && (found.kind == Kind::Document || is_broken_link)
    }

    /// None for a file in a folder that is no program, or has no cases to run.
    fn grade(&self, grader: &Grader, found: &Found, weigh: &impl Fn(&File)) -> Option<FileResult> {
        if self.is_passed_over(found) {
            return None;
        }
        match found.read().inspect(weigh) {
            Ok(file) if self.is_optional(found) => grader.grade_if_it_has_cases(file),
            Ok(file) => Some(grader.grade(file)),
            // An object file has no cases, and a compiler's has the same ending.
            Err(_) if self.is_optional(found) && found.kind == Kind::Object => None,
            Err(reason) => Some(grader.refuse(&found.name, &reason)),
        }
    }

    fn grade_student(&self, grader: &Grader, entry: &Entry, weigh: &impl Fn(&File)) -> Option<FileResult> {
        if let [only] = &entry.files[..]
            && let Some(result) = self.grade(grader, only, weigh)
        {
            return FileResult::best_of(&entry.name, [result]);
        }
        let mut found: Vec<&Found> = entry.files.iter().filter(|file| !self.is_passed_over(file)).collect();
        found.sort_by_key(|file| file.kind);
        let (mut files, mut refusals) = (Vec::new(), Vec::new());
        for found in found {
            match found.read().inspect(weigh) {
                Ok(file) => files.push(file),
                Err(_) => refusals.extend(self.grade(grader, found, weigh)),
            }
        }
        let mut results = grader.grade_together(files);
        results.append(&mut refusals);
        let none = results.is_empty().then(|| grader.refuse("", &lack_of_a_program(entry)));
        FileResult::best_of(&entry.name, results.into_iter().chain(none))
    }
}

fn lack_of_a_program(entry: &Entry) -> String {
    match &entry.files[..] {
        [] => "no submission: the folder has no file".to_string(),
        files if files.iter().any(|file| file.kind != Kind::Other) => "no submission has a case to run".to_string(),
        [first, others @ ..] => {
            let more = if others.is_empty() { String::new() } else { format!(" and {} more", others.len()) };
            format!(
                "no submission is a program: there is only `{}`{more}, and {NAME_OF_A_PROGRAM}{OR_AN_OBJECT}",
                first.name
            )
        }
    }
}

/// A student must not drop out of the grade book unnoticed.
fn note_what_is_not_graded(entries: &[Entry]) {
    for entry in entries {
        if entry.files.is_empty() {
            terminal::note(&format!("`{}` has no file to grade; `--by-student` gives it a row", entry.name));
        }
        for file in entry.files.iter().filter(|file| file.kind == Kind::Other && !is_course_file(&file.path)) {
            terminal::note(&format!("`{}` is not graded: {NAME_OF_A_PROGRAM}{OR_AN_OBJECT}", file.name));
        }
    }
}
