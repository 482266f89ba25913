//! Steps both ways through a program's expansion, assembly and execution.
//!
//! A [`Stepper`] owns the program and the user's breakpoints and watches. A front end tells it how to
//! move, and draws the [`pane`]s that it describes. It knows no terminal, no clock and no machine.
//! Source text in a pane comes with the classes of its tokens, which a [`Highlighter`] also gives by itself.

mod breakpoints;
mod forecast;
mod highlight;
mod listing;
mod motion;
mod stages;
mod stepper;
mod subject;
mod watches;
mod working;

pub use breakpoints::nearest_line;
pub use highlight::Highlighter;
pub use motion::{Motion, Pause};
pub use stages::StageName;
pub use stepper::Stepper;
pub use toolchain_machine::pane;
pub use working::STEPS;
