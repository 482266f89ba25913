//! The macro processor's tables in three books' forms, and any table as text, Markdown, CSV or JSON.
//!
//! The assembler's tables come from the machine. [`Solution`] puts the two together.

mod call_log;
mod call_tables;
mod catalogue;
mod macro_tables;
mod released;
mod solution;
mod write;

pub use call_log::CallLog;
pub use catalogue::{Book, MacroTable, MacroTables, table_kinds};
pub use macro_tables::{MdtLayout, MdtRow};
#[allow(deprecated)]
pub use released::{Cell, Name, Stage, Table, Variant, View, write_tables};
pub use solution::{NotInObjectFile, Solution, Wanted};
pub use write::{Format, spreadsheet_text, write};
