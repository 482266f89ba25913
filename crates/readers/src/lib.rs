//! Reads the intermediate code and the tables that a student's own pass I wrote, for pass II and the loader.
//!
//! There is no right answer to read by here. So a row that cannot be read is an error, and what could be meant in
//! two ways gets a warning.

mod fit;
mod ic_items;
mod ic_operands;
mod ic_rows;
mod pass_two;
mod reader;
mod released;
mod tables;
mod words;

pub use ic_rows::{Atom, IcOptions, WrittenIc, WrittenRow, ic_line};
pub use pass_two::{TableFiles, assemble_from_files};
pub use reader::Reader;
#[allow(deprecated)]
pub use released::{Kind, WrittenTable};
pub use tables::{Entry, PoolReading, Role};
pub use words::{WrittenCode, WrittenWord, detached_minus, starts_with_title};
