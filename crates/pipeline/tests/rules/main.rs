//! A small case for each rule of the language. A program is written on one line, with ` | ` between its lines.

#![allow(clippy::unwrap_used)]

mod assembler;
mod calls;
mod check;
mod control;
mod definitions;
mod layout;
mod machine;
mod object_files;
mod source_text;
