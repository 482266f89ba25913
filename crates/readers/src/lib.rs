//! Readers for tables in whatever layout a student's own program or spreadsheet gave them.
//!
//! A row that cannot be read is never skipped: it becomes an error. What a reader has to take for granted, it
//! records as an assumption. Where only the right table can tell what a column means, it gives each reading.

mod cells;
mod collections;
mod column_order;
mod columns;
mod fit;
mod ic_items;
mod ic_operands;
mod ic_rows;
mod literals;
mod mnt;
mod notes;
mod pass_two;
mod reader;
mod released;
mod sections;
mod sheet;
mod symbols;
mod tables;
mod titles;
mod words;

pub use columns::Role;
pub use ic_rows::{Atom, IcOptions, WrittenIc, WrittenRow};
pub use literals::PoolReading;
pub use pass_two::{TableFiles, assemble_from_files};
pub use reader::Reader;
#[allow(deprecated)]
pub use released::Kind;
pub use tables::{Entry, WrittenTable};
pub use titles::starts_with_title;
pub use words::{WrittenCode, WrittenWord};
