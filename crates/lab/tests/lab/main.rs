//! The tests of a lab, on stand-ins for students' programs. These are functions, so no compiler is needed.

#![allow(clippy::unwrap_used, clippy::panic, clippy::print_stdout)]

mod feeding;
mod generated;
mod judging;
mod loaders;
mod second_pass;
mod spelling;
mod student;
