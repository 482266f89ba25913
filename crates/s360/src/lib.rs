//! The part of IBM's System/360 that Donovan's *Systems Programming* teaches.
//!
//! A program goes through the modules in this order:
//!
//! | Module | What it does |
//! |---|---|
//! | `isa` | It lists the instructions, and turns one into bytes and back. |
//! | `syntax` | It splits a line into fields, and reads operands and constants. |
//! | `book`, `set` | They give each operation its name and its opcode, by the book or by a course. |
//! | `assemble` | It runs the two passes, and makes a deck of cards. |
//! | `object` | It writes, reads and disassembles a deck. |
//! | `cpu` | It executes the loaded bytes. |
//!
//! `program` holds what they made, and `tables`, `compare`, `replay` and `run` show it to the front ends.

mod assemble;
mod book;
mod compare;
mod cpu;
mod decoder;
mod dialect;
mod glossary;
mod isa;
mod machine;
mod object;
mod papers;
mod program;
mod replay;
mod run;
mod set;
mod syllabus;
mod syntax;
mod tables;

pub use machine::System360;
