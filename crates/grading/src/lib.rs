//! For teachers and self-checkers: running the cases in comments, and checking a student's table.

mod cases;
mod compare;
mod grader;
mod memory;
mod output;
mod points;
mod programs;
mod released;
mod report;
mod runner;

pub use cases::{Case, read_cases};
pub use compare::{AnswerKey, Comparison, Report, Verdict, compared_tables};
pub use grader::{Grader, no_case_is_found};
#[allow(deprecated)]
pub use released::compare;
pub use report::{CaseResult, FileResult, ReportFormat, moodle_folder, write_lab_report, write_report};
pub use runner::Runner;
