//! What the comparison of one table comes to, as data.

use toolchain_machine::compare::Findings;
use toolchain_source::{Diagnostic, Diagnostics, Files};

use super::Report;

#[non_exhaustive]
pub struct Verdict {
    /// Every row was read, and none differs.
    pub is_right: bool,
    /// It is empty if nothing could be compared.
    pub sentence: String,
    pub findings: Findings,
    /// Why nothing could be compared, if that is so.
    pub diagnostics: Diagnostics,
}

impl Verdict {
    pub(super) fn new(report: Result<Report, Box<Diagnostic>>, files: &Files) -> Verdict {
        let first = report.as_ref().ok().and_then(|report| report.tables.first());
        Verdict {
            is_right: report.as_ref().is_ok_and(Report::is_right),
            sentence: first.map(|table| table.sentence.clone()).unwrap_or_default(),
            findings: first.map(|table| Findings::of(&table.marked, files)).unwrap_or_default(),
            diagnostics: report.err().map(|error| (*error).into()).unwrap_or_default(),
        }
    }
}
