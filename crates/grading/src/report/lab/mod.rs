//! The results for students' own translators, where a case is a feature and may be left untested.

mod data;
mod text;

use std::io::{self, Write};

use toolchain_source::printable;

use super::{CaseResult, Failure, FileResult, ReportFormat, on_one_line, write_report};

/// What shows a failure.
#[derive(Clone, Debug, Default)]
pub(super) struct Evidence {
    /// The name and the text of each file that the program was given.
    input: Vec<(String, String)>,
    said: String,
}

impl Evidence {
    /// The message with the evidence below it. The lines of the input have numbers, since messages refer to them.
    pub(super) fn after(&self, message: &str) -> String {
        let mut lines = vec![message.to_string()];
        for (name, text) in &self.input {
            lines.push(format!("{}:", on_one_line(name)));
            lines.extend(text.lines().zip(1..).map(|(line, number)| format!("{number:>3} | {}", printable(line))));
        }
        if !self.said.trim().is_empty() {
            lines.push("the program said:".to_string());
            lines.extend(self.said.lines().map(|line| format!("    | {}", printable(line))));
        }
        lines.join("\n")
    }
}

impl CaseResult {
    pub fn passed(name: &str) -> CaseResult {
        CaseResult {
            name: on_one_line(name),
            weight: None,
            failure: None,
            is_tested: true,
            evidence: Evidence::default(),
        }
    }

    /// `input` has the name and the text of each file that the program was given, and `said` is its own output.
    pub fn failed(name: &str, message: &str, input: Vec<(String, String)>, said: String) -> CaseResult {
        CaseResult {
            failure: Some(Failure::new(message)),
            evidence: Evidence { input, said },
            ..CaseResult::passed(name)
        }
    }

    /// It earns no point, but it is not called a failure.
    pub fn not_tested(self) -> CaseResult {
        CaseResult { is_tested: false, ..self }
    }

    fn verdict(&self) -> &'static str {
        verdict(self.failure.is_some() && self.is_tested, !self.is_tested)
    }

    fn reason(&self) -> &str {
        self.failure.as_ref().map_or("", |failure| &failure.reason)
    }
}

fn verdict(has_failure: bool, has_untested: bool) -> &'static str {
    match (has_failure, has_untested) {
        (true, _) => "failed",
        (false, true) => "not tested",
        (false, false) => "passed",
    }
}

impl FileResult {
    /// `choices` are what was assumed in order to test the program, each after its subject.
    pub fn of_lab(student: &str, choices: Vec<(&'static str, String)>, cases: Vec<CaseResult>) -> FileResult {
        FileResult { choices, cases, ..FileResult::refused(student, &[], "") }
    }

    /// The choices that say how far a pass goes. Every report that shows marks has these.
    pub(super) fn limits(&self) -> impl Iterator<Item = &(&'static str, String)> {
        self.choices.iter().filter(|(subject, _)| ["tables", "unchecked"].contains(subject))
    }

    pub(super) fn limits_as_text(&self) -> String {
        self.limits().map(|(subject, text)| format!("{subject}: {text}")).collect::<Vec<_>>().join("\n")
    }
}

/// Reports results that [`FileResult::of_lab`] has made. The text for a class leaves out the passes.
pub fn write_lab_report(
    results: &[FileResult],
    format: ReportFormat,
    is_class: bool,
    sink: &mut dyn Write,
) -> io::Result<()> {
    match format {
        ReportFormat::Text if is_class => text::write_class(results, sink),
        ReportFormat::Text => results.iter().try_for_each(|result| text::write_program(result, sink)),
        ReportFormat::Json => data::write_json(results, sink),
        ReportFormat::Csv => data::write_csv(results, sink),
        ReportFormat::Junit | ReportFormat::Gradescope => write_report(results, format, sink),
    }
}
