//! The stepping front end.
//!
//! A key becomes a `Command`, the `App` applies it to one of three stages, and the stage describes
//! itself as panes of rows, which `draw` puts on the screen. Only `terminal` does any I/O.

mod app;
mod breakpoints;
mod command;
mod draw;
mod listing;
mod pane;
mod stages;
mod subject;
mod terminal;
#[cfg(test)]
mod tests;

pub use terminal::{Options, run};
