//! Short programs with chosen features, like those of a question paper.
//!
//! Each machine lists its features with some pieces of program for each, and `macros` lists those of a macro processor.
//! A [`Generator`] joins pieces into a [`Program`], and [`shrink`] takes lines out of one.
//! An [`Exercise`] fills the same holes in the outline of a whole program. This crate knows no machine.

mod course_words;
mod exercise;
mod generator;
mod holes;
mod macros;
mod outline;
mod program;
mod random;
mod shrink;
mod topic;

pub use exercise::{Exercise, Module};
pub use generator::{Entry, Generator, Style, VERSION, is_instruction};
pub use macros::macro_features;
pub use program::{Part, Program, Statement};
pub use shrink::shrink;
pub use topic::Topic;
