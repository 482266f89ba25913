//! What is handed to students on paper or on a screen.
//!
//! A [`Question`] is one variant of an exercise, with its program and its right tables. A [`Roster`] gives each student
//! of a class a seed, and [`class_pages`] prints their questions or the key. A [`Working`] is the same kind of page for
//! any program. Each draws a table as a [`Figure`].

mod figure;
mod html;
mod question;
mod roster;
mod sheet;
mod working;

pub use figure::{Figure, FigureColumn};
pub use question::{Blame, Question};
pub use roster::{Roster, Student};
pub use sheet::{Side, class_pages, print_scale};
pub use working::Working;
