//! Tests a student's own assembler, macro processor or loader on new inputs.

mod request;
mod runner;
mod verdicts;

pub use request::{Folder, Request};
pub use runner::{Feed, Limit, Run, Runner};
pub use verdicts::{Findings, Test, Verdict};
