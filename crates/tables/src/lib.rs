//! Every table as rows, and their text, Markdown, CSV and JSON forms.
//!
//! A table is a view of the engines' own data. Its rows are made as they are written, so that a
//! table of millions takes no memory.

mod assembler_tables;
mod call_log;
mod call_tables;
mod catalogue;
mod ic_text;
mod listing;
mod macro_tables;
mod table;
mod write;

pub use call_log::CallLog;
pub use catalogue::{Book, Name, Stage, View};
pub use ic_text::Variant;
pub use macro_tables::{MdtLayout, MdtRow};
pub use table::{Cell, Table};
pub use write::{Format, spreadsheet_text, write_tables};
