//! Cases and comparisons. A program is written on one line, with ` | ` between its lines.

#![allow(clippy::unwrap_used)]

mod cases;
mod check;
mod comparing;
mod layouts;
mod macro_tables;
mod own_tables;
