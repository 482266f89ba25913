//! Tests a student's own assembler, macro processor or loader on new inputs.
//!
//! Such a program has no fixed interface, so everything is learnt from it, in this order:
//!
//! | Module | Finds out |
//! |---|---|
//! | `code` | Which files its source names, and whether it takes arguments or asks |
//! | `search` | Which of the `samples` it reads, and which of the `ways` gives it another; `bench` then runs it so |
//! | `subject` | What kind of program it is, and how to write an input as its sample is written |
//! | `judge` | Which tables it prints, under which conventions, and which differences are surely faults |
//! | `ladder` | Which features it gets right, and the smallest input for each one that it does not |
//!
//! This crate does no I/O. A front end's [`Runner`] builds and runs the program.

mod bench;
mod code;
mod judge;
mod ladder;
mod request;
mod runner;
mod samples;
mod search;
mod subject;
mod verdicts;
mod ways;
mod words;

pub use request::{Folder, Request};
pub use runner::{Feed, Limit, Run, Runner};
pub use search::test;
pub use subject::feature_names;
pub use verdicts::{Findings, Test, Verdict};
