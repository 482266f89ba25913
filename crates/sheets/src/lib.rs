//! A student's text as lines of words, whatever program, spreadsheet or hand laid it out.
//!
//! This crate knows no machine and no table. It only takes the punctuation away.

mod collections;
mod formats;
mod line;
mod section;
mod sheet;
mod side_by_side;
mod words;

pub use line::Line;
pub use section::Section;
pub use sheet::Sheet;
pub use side_by_side::stacked;
pub use words::{Word, hexadecimal, stem_of, words_in};
