//! SIC and SIC/XE, the machine of Beck's *System Software*.
//!
//! A program goes through the modules in this order:
//!
//! | Module | What it does |
//! |---|---|
//! | `isa` | It lists the instructions, looks up those of a course, and turns one into bytes and back. |
//! | `syntax` | It splits a line into fields, and reads operands and constants. |
//! | `assemble` | It runs the two passes, and makes a module of each control section. |
//! | `object` | It writes, reads and links modules. |
//! | `cpu` | It executes the loaded bytes. |
//!
//! `program` holds what they made, and `tables`, `compare`, `disassemble`, `replay` and `run` show it to the front
//! ends. `written` reads the tables that students write.

mod assemble;
mod compare;
mod cpu;
mod decoder;
mod dialect;
mod disassemble;
mod glossary;
mod isa;
mod machine;
mod object;
mod papers;
mod pass_two;
mod program;
mod replay;
mod run;
mod syllabus;
mod syntax;
mod tables;

pub use machine::Sic;
