//! The results of cases, and the reports made from them.

mod data;
mod gradescope;
mod junit;
mod lab;
mod moodle;
mod text;

use std::io::{self, Write};

use toolchain_source::printable;

use self::lab::Evidence;
pub use self::lab::write_lab_report;
use self::moodle::Participant;
pub use self::moodle::moodle_folder;
use crate::Case;
use crate::points::Points;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReportFormat {
    Text,
    Json,
    /// A grade book, with a row for each file or student.
    Csv,
    Junit,
    /// The `results.json` of that service.
    Gradescope,
}

#[derive(Clone, Debug)]
pub struct FileResult {
    /// It names each file of a linked program, and is empty for a student who has no program.
    pub(crate) file: String,
    /// Whose best submission it is.
    pub(crate) student: Option<String>,
    pub(crate) cases: Vec<CaseResult>,
    pub(crate) standing: Standing,
    pub(crate) linkage: Linkage,
    /// A warning that may explain its failures.
    pub(crate) likely_cause: Option<String>,
    /// What was assumed in order to test a student's own translator, each after its subject.
    pub(crate) choices: Vec<(&'static str, String)>,
}

/// How likely a file is to be the program that a student meant to hand in, the least likely first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Standing {
    Refused,
    /// A program's input is a list of numbers, and so reads as one too.
    ObjectFile,
    HasErrors,
    Runs,
}

/// How a program stands to other files. The later it is here, the more its failure says of a student's work.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Linkage {
    /// It offers names that nothing uses, which is likely the fault of another file.
    Unused,
    None,
    UsesExternalNames,
}

#[derive(Clone, Debug)]
pub struct CaseResult {
    name: String,
    weight: Option<Points>,
    failure: Option<Failure>,
    /// If it is false, the failure only says what kept the case from being tried.
    is_tested: bool,
    evidence: Evidence,
}

impl CaseResult {
    pub(crate) fn new(case: &Case, failure: Option<Failure>) -> CaseResult {
        CaseResult {
            name: case.name.clone(),
            weight: case.points,
            failure,
            is_tested: true,
            evidence: Evidence::default(),
        }
    }

    fn max_points(&self) -> Points {
        self.weight.unwrap_or(Points::ONE)
    }

    fn points(&self) -> Points {
        if self.failure.is_none() { self.max_points() } else { Points::default() }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Failure {
    reason: String,
    /// The input, the expected and the actual values, each with that name.
    details: Vec<(&'static str, String)>,
}

impl Failure {
    pub(crate) fn new(reason: impl AsRef<str>) -> Failure {
        Failure { reason: printable(reason.as_ref()).into_owned(), details: Vec::new() }
    }

    pub(crate) fn comparing(self, expected: impl Into<String>, actual: impl Into<String>) -> Failure {
        Failure { details: vec![("expected", expected.into()), ("actual", actual.into())], ..self }
    }

    pub(crate) fn with_input(mut self, input: String) -> Failure {
        if !input.is_empty() {
            self.details.insert(0, ("input", input));
        }
        self
    }

    fn on_one_line(&self) -> String {
        self.details.iter().fold(self.reason.clone(), |line, (name, value)| format!("{line}; {name}: {value}"))
    }
}

impl FileResult {
    /// The result for a file on which no case can run. It fails each of `cases`, or once if there are none.
    pub fn refused(file: &str, cases: &[Case], reason: &str) -> FileResult {
        let unnamed = cases.is_empty().then(Case::default);
        let cases =
            cases.iter().chain(&unnamed).map(|case| CaseResult::new(case, Some(Failure::new(reason)))).collect();
        FileResult {
            file: on_one_line(file),
            student: None,
            cases,
            standing: Standing::Refused,
            linkage: Linkage::None,
            likely_cause: None,
            choices: Vec::new(),
        }
    }

    /// The one of a student's results that counts: that with the most points, and then the likeliest program.
    /// Of equals it is the first.
    pub fn best_of(student: &str, results: impl IntoIterator<Item = FileResult>) -> Option<FileResult> {
        Some(FileResult { student: Some(on_one_line(student)), ..results.into_iter().reduce(FileResult::or_better)? })
    }

    pub(crate) fn or_better(self, other: FileResult) -> FileResult {
        let merit = |it: &FileResult| (it.points(), it.passed_count(), it.linkage, it.standing);
        if merit(&other) > merit(&self) { other } else { self }
    }

    fn owner(&self) -> &str {
        self.student.as_deref().unwrap_or(&self.file)
    }

    fn participant(&self) -> Option<Participant<'_>> {
        self.student.iter().chain([&self.file]).find_map(|path| Participant::in_path(path))
    }

    pub fn has_passed(&self) -> bool {
        self.failures().next().is_none()
    }

    fn failures(&self) -> impl Iterator<Item = (&str, &Failure)> {
        self.cases.iter().filter_map(|case| Some((case.name.as_str(), case.failure.as_ref()?)))
    }

    /// Each case with its message, which is empty if it passed. The first failure has the likely cause.
    fn messages(&self) -> impl Iterator<Item = (&CaseResult, String)> {
        let mut cause = self.likely_cause.as_ref().map(|cause| format!("; likely cause: {cause}"));
        self.cases.iter().map(move |case| {
            let message =
                case.failure.as_ref().map(|failure| failure.on_one_line() + &cause.take().unwrap_or_default());
            (case, message.unwrap_or_default())
        })
    }

    fn points(&self) -> Points {
        self.cases.iter().map(CaseResult::points).sum()
    }

    fn max_points(&self) -> Points {
        self.cases.iter().map(CaseResult::max_points).sum()
    }

    fn is_weighted(&self) -> bool {
        self.cases.iter().any(|case| case.weight.is_some())
    }

    fn passed_count(&self) -> usize {
        self.cases.len() - self.failures().count()
    }

    fn untested_count(&self) -> usize {
        self.cases.iter().filter(|case| !case.is_tested).count()
    }

    fn failed_count(&self) -> usize {
        self.failures().count() - self.untested_count()
    }
}

fn on_one_line(name: &str) -> String {
    printable(name).replace('\n', "␊")
}

pub fn write_report(results: &[FileResult], format: ReportFormat, sink: &mut dyn Write) -> io::Result<()> {
    match format {
        ReportFormat::Text => text::write(results, sink),
        ReportFormat::Json => data::write_json(results, sink),
        ReportFormat::Csv => data::write_csv(results, sink),
        ReportFormat::Junit => junit::write(results, sink),
        ReportFormat::Gradescope => gradescope::write(results, sink),
    }
}
