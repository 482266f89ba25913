//! The machine of Dhamdhere's *Systems Programming*, behind the seam.
//!
//! Its engines are the crates `isa`, `assembler` and `simulator`. This crate puts what they know into
//! the book's tables and into words.

mod addresses;
mod built;
mod compare;
mod decoder;
mod dialect;
mod draft;
mod editing;
mod glossary;
mod linker;
mod load;
mod machine;
mod modules;
mod papers;
mod program;
mod replay;
mod run;
mod syllabus;
mod tables;

pub use addresses::{Addresses, Variable};
pub use built::Built;
pub use machine::Dhamdhere;
pub use program::Program;
pub use run::condition_code_name;
pub use tables::Variant;
