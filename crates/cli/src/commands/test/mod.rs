//! `toolchain test`.

mod submissions;

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use indicatif::ProgressBar;
use rayon::prelude::*;
use toolchain_grading::{Case, FileResult, ReportFormat, Runner, read_cases, write_report};
use toolchain_pipeline::Sources;
use toolchain_source::{Code, Diagnostic, File, Files, SourceMap, printable};

use self::submissions::Submission;
use crate::exit::{Exit, Failure, Outcome, require};
use crate::files::{name_of, read_text};
use crate::options::BuildOptions;
use crate::terminal;

const HOW_TO_WRITE_A_CASE: &str = "write one in comments, such as `;; input: 3 4` and `;; output: 7`";

/// Run the cases in programs' comments, or a teacher's cases on a class's submissions
#[derive(clap::Args)]
#[command(after_help = "Examples:
  toolchain test sum.asm
  toolchain test --cases lab3.cases submissions --format csv > grades.csv

A case is written in comments:
  ;; case: two numbers
  ;; input: 3 4
  ;; output: 7
Other keys: `memory: SUM = 7`, `fault: TEXT`, `error: LINE TEXT`, `max-steps: N`.")]
pub(super) struct Test {
    /// Programs, or folders to search for them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Run this file's cases on every program, and ignore their own
    #[arg(long, value_name = "FILE")]
    cases: Option<PathBuf>,
    /// How to write the report; csv is a grade book
    #[arg(long, default_value = "text")]
    format: FormatName,
    /// The step limit of a case that sets none; 0 for no limit
    #[arg(long, value_name = "N", default_value_t = toolchain_simulator::DEFAULT_MAX_STEPS)]
    max_steps: u64,
    #[command(flatten)]
    build: BuildOptions,
}

#[derive(Clone, Copy, ValueEnum)]
enum FormatName {
    Text,
    Json,
    Csv,
    Junit,
}

impl Test {
    pub(super) fn execute(self) -> Outcome {
        let grader = Grader {
            runner: Runner::new(self.build.settings(), self.max_steps),
            libraries: self.build.macros.read_libraries()?,
            cases: self.cases.as_deref().map(teachers_cases).transpose()?,
        };
        let [submissions, passed_over] =
            submissions::find(&self.paths, self.build.macros.libraries.iter().chain(&self.cases))?;
        // A student must not drop out of the grade book unnoticed.
        for file in passed_over.iter().filter(|_| self.cases.is_some()) {
            terminal::say(&format!(
                "note: `{}` is not graded: a program's name ends in .asm, .txt, .sm or .s\n",
                printable(&file.name)
            ));
        }
        // It draws nothing unless standard error is a terminal.
        let progress = ProgressBar::new(submissions.len() as u64);
        let graded = submissions.par_iter().map(|submission| grader.grade(submission)).inspect(|_| progress.inc(1));
        let results: Vec<FileResult> = graded.flatten().collect();
        progress.finish_and_clear();
        if results.is_empty() {
            let paths = self.paths.iter().map(|path| format!("`{}`", name_of(path))).collect::<Vec<_>>().join(", ");
            let (what, help) = match submissions.is_empty() {
                true => ("program", "a program's name ends in .asm, .txt, .sm or .s"),
                false => ("case", HOW_TO_WRITE_A_CASE),
            };
            return Err(terminal::refuse(
                Diagnostic::unplaced(Code::BadCase, format!("no {what} is found in {paths}")).help(help),
            ));
        }
        let format = match self.format {
            FormatName::Text => ReportFormat::Text,
            FormatName::Json => ReportFormat::Json,
            FormatName::Csv => ReportFormat::Csv,
            FormatName::Junit => ReportFormat::Junit,
        };
        let mut sink = terminal::results();
        write_report(&results, format, &mut sink)?;
        sink.flush()?;
        require(results.iter().all(FileResult::has_passed))
    }
}

fn teachers_cases(path: &Path) -> Outcome<Vec<Case>> {
    let mut files = Files::default();
    let file = files.add(read_text(path)?);
    match read_cases(&files, file) {
        Ok(cases) if cases.is_empty() => {
            let message = format!("no case is found in `{}`", name_of(path));
            Err(terminal::refuse(Diagnostic::unplaced(Code::BadCase, message).help(HOW_TO_WRITE_A_CASE)))
        }
        Ok(cases) => Ok(cases),
        Err(diagnostics) => {
            terminal::report_in_files(&diagnostics, &files);
            Err(Failure::Reported(Exit::Errors))
        }
    }
}

struct Grader {
    runner: Runner,
    libraries: Vec<File>,
    /// None if each program carries its own.
    cases: Option<Vec<Case>>,
}

impl Grader {
    /// None for a file in a folder that has no cases to run: it may be a library, or notes.
    fn grade(&self, submission: &Submission) -> Option<FileResult> {
        let refused =
            |reason: &str| FileResult::refused(&submission.name, self.cases.as_deref().unwrap_or_default(), reason);
        let is_optional = self.cases.is_none() && !submission.is_named;
        let sources = match submission.read() {
            _ if is_optional && submission.is_document() => return None,
            Ok(file) => Sources::new(self.libraries.clone(), file),
            Err(reason) => return Some(refused(&reason)),
        };
        if let Some(cases) = &self.cases {
            return Some(self.runner.run(sources, cases));
        }
        match read_cases(&sources.files, sources.program) {
            Ok(cases) if cases.is_empty() => {
                (!is_optional).then(|| refused(&format!("no case is found; {HOW_TO_WRITE_A_CASE}")))
            }
            Ok(cases) => Some(self.runner.run(sources, &cases)),
            Err(diagnostics) => {
                let reason = |error: &Diagnostic| {
                    let summary = error.summary(&sources.files, &SourceMap::default());
                    format!("{summary} [{}]; {}", error.code.id(), error.help.as_deref().unwrap_or("shorten it"))
                };
                Some(refused(&diagnostics.iter().take(5).map(reason).collect::<Vec<_>>().join(" | ")))
            }
        }
    }
}
