//! `toolchain test`.

mod submissions;

use std::io::Write;
use std::path::PathBuf;

use clap::ValueEnum;
use indicatif::ProgressBar;
use rayon::prelude::*;
use toolchain_grading::{FileResult, Grader, ReportFormat, Runner, no_case_is_found, write_report};
use toolchain_source::{Code, Diagnostic, Files, printable};

use self::submissions::Submission;
use crate::exit::{Exit, Failure, Outcome, require, unless_pipe_closed};
use crate::files::{name_of, read_text};
use crate::options::BuildOptions;
use crate::terminal;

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
    #[arg(long, value_name = "N", default_value_t = toolchain_machine::DEFAULT_MAX_STEPS)]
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
        let grader = self.grader()?;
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
        let graded =
            submissions.par_iter().map(|submission| self.grade(&grader, submission)).inspect(|_| progress.inc(1));
        let results: Vec<FileResult> = graded.flatten().collect();
        progress.finish_and_clear();
        if results.is_empty() {
            let paths = self.paths.iter().map(|path| format!("`{}`", name_of(path))).collect::<Vec<_>>().join(", ");
            return Err(terminal::refuse(match submissions.is_empty() {
                true => Diagnostic::unplaced(Code::BadCase, format!("no program is found in {paths}"))
                    .help("a program's name ends in .asm, .txt, .sm or .s"),
                false => no_case_is_found(&paths),
            }));
        }
        let format = match self.format {
            FormatName::Text => ReportFormat::Text,
            FormatName::Json => ReportFormat::Json,
            FormatName::Csv => ReportFormat::Csv,
            FormatName::Junit => ReportFormat::Junit,
        };
        let mut sink = terminal::results();
        unless_pipe_closed(write_report(&results, format, &mut sink).and_then(|()| sink.flush()))?;
        require(results.iter().all(FileResult::has_passed))
    }

    fn grader(&self) -> Outcome<Grader> {
        let runner = Runner::new(self.build.settings(), self.max_steps);
        let grader = Grader::new(runner, self.build.macros.read_libraries()?);
        let Some(path) = &self.cases else { return Ok(grader) };
        let mut files = Files::default();
        let file = files.add(read_text(path)?);
        grader.with_cases(&files, file).map_err(|diagnostics| {
            terminal::report_in_files(&diagnostics, &files);
            Failure::Reported(Exit::Errors)
        })
    }

    /// None for a file in a folder that has no cases to run.
    fn grade(&self, grader: &Grader, submission: &Submission) -> Option<FileResult> {
        let is_optional = self.cases.is_none() && !submission.is_named;
        match submission.read() {
            _ if is_optional && submission.is_document() => None,
            Ok(file) if is_optional => grader.grade_if_it_has_cases(file),
            Ok(file) => Some(grader.grade(file)),
            Err(reason) => Some(grader.refuse(&submission.name, &reason)),
        }
    }
}
