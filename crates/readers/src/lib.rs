//! Readers for tables in whatever layout a student's own program gave them.
//!
//! A line that cannot be read is never skipped: it becomes an error, and a guess becomes a warning.

mod cells;
mod collections;
mod columns;
mod fit;
mod ic_items;
mod ic_rows;
mod pass_two;
mod sections;
mod tables;
mod words;

pub use columns::Role;
pub use ic_rows::{Atom, IcOptions, WrittenIc, WrittenRow};
pub use pass_two::{TableFiles, assemble_from_files};
pub use sections::{Kind, Reader};
pub use tables::{Entry, PoolReading};
pub use words::{WrittenCode, WrittenWord};
