//! Tables as students and their programs write them: in columns, as CSV or Markdown, with or without a header.

mod cells;
mod keyed;
mod rows;

pub use self::cells::{Column, Expected, Pair, compare_cells};
pub use self::keyed::{Entry, Keyed};
pub use self::rows::{WrittenRow, is_filler, is_heading_word, lines, past_the_limit, rows, words};
