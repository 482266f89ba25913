//! For teachers and self-checkers: running the cases in comments, and checking a student's table.

mod cases;
mod compare;
mod report;
mod runner;

pub use cases::{Case, read_cases};
pub use compare::{Comparison, compare};
pub use report::{FileResult, ReportFormat, write_report};
pub use runner::Runner;
