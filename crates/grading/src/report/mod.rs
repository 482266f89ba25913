//! The results of cases, and the reports made from them.

mod data;
mod junit;
mod text;

use std::io::{self, Write};

use toolchain_source::printable;

use crate::Case;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReportFormat {
    Text,
    Json,
    /// A grade book, with a row for each file.
    Csv,
    Junit,
}

#[derive(Clone, Debug)]
pub struct FileResult {
    pub(crate) file: String,
    pub(crate) cases: Vec<CaseResult>,
}

#[derive(Clone, Debug)]
pub(crate) struct CaseResult {
    pub(crate) name: String,
    pub(crate) failure: Option<Failure>,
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
        let names = cases.iter().map(|case| case.name.as_str()).chain(cases.is_empty().then_some(""));
        let failed = |name: &str| CaseResult { name: name.to_string(), failure: Some(Failure::new(reason)) };
        FileResult { file: printable(file).replace('\n', "␊"), cases: names.map(failed).collect() }
    }

    pub fn has_passed(&self) -> bool {
        self.failures().next().is_none()
    }

    fn failures(&self) -> impl Iterator<Item = (&str, &Failure)> {
        self.cases.iter().filter_map(|case| Some((case.name.as_str(), case.failure.as_ref()?)))
    }

    fn passed_count(&self) -> usize {
        self.cases.len() - self.failures().count()
    }
}

pub fn write_report(results: &[FileResult], format: ReportFormat, sink: &mut dyn Write) -> io::Result<()> {
    match format {
        ReportFormat::Text => text::write(results, sink),
        ReportFormat::Json => data::write_json(results, sink),
        ReportFormat::Csv => data::write_csv(results, sink),
        ReportFormat::Junit => junit::write(results, sink),
    }
}
