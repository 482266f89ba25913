//! The macro processor's tables in three books' forms, and any table as text, Markdown, CSV or JSON.
//!
//! The assembler's tables come from the machine. [`Solution`] puts the two together, and [`explain`]
//! uses it to show what a word of the course means.

mod call_log;
mod call_tables;
mod catalogue;
mod expanded;
mod glossary;
mod macro_tables;
mod released;
mod results;
mod sections;
mod solution;
mod write;

pub use call_log::CallLog;
pub use catalogue::{Book, MacroTable, MacroTables, table_kinds};
pub use glossary::{explain, explained_words, look_up, look_up_under, meaning_of_table, terms_of};
pub use macro_tables::{MdtLayout, MdtRow};
#[allow(deprecated)]
pub use released::{Cell, Name, Stage, Table, Variant, View, write_tables};
pub use results::{Outcome, Results};
pub use sections::{Section, sections};
pub use solution::{NoSuchTable, Solution, Wanted};
pub use write::{Format, Layout, spreadsheet_text, write};
