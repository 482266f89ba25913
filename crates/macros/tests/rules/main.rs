//! A small case for each rule of the macro language. A program is written on one line, with ` | ` between its lines.

#![allow(clippy::unwrap_used)]

mod calls;
mod check;
mod control;
mod definitions;
mod dialect;
mod endless;
