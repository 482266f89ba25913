//! Joins the stages: source to program in one call, with the way back from an address to its source.

mod addresses;
mod build;
mod expanded;
mod hints;
mod machine;
mod messages;
mod narration;
mod plain_text;
mod sources;

pub use addresses::Variable;
pub use build::{Program, Settings};
pub use expanded::{ExpandedText, Marks, laid_out};
pub use machine::split_statement;
pub use narration::condition_code_name;
pub use plain_text::{ExpandedPlainText, PlainText};
pub use sources::Sources;
