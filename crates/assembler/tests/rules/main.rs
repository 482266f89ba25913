//! A small case for each rule of the assembler. A program is written on one line, with ` | ` between its lines.

#![allow(clippy::unwrap_used)]

mod advice;
mod check;
mod directives;
mod slips;
mod spellings;
