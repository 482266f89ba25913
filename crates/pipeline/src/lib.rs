//! Joins the stages. It picks the machine for a file, decides how far the file is built, and runs it.

mod ampersands;
mod build;
mod course;
mod decoding;
mod expanded;
mod guess;
mod hints;
mod machines;
mod macro_hints;
mod plain_text;
mod preamble;
mod released;
mod run;
mod settings;
mod sources;
mod strangers;
mod summary;

pub use build::{Build, Goal, Reach};
pub use decoding::Readings;
pub use expanded::{ExpandedText, Marks};
pub use machines::{MACHINES, machine_named};
pub use plain_text::{ExpandedPlainText, PlainText};
#[allow(deprecated)]
pub use released::{Program, Variable, condition_code_name, laid_out, split_statement};
pub use run::{Run, RunOptions};
pub use settings::Settings;
pub use sources::Sources;
