//! Expressions whose value may depend on where a program is loaded.
//!
//! This crate knows no machine: the caller says what each name, number and constant is worth.

mod evaluate;
mod mistake;
mod value;
mod waiting;

pub use evaluate::{Term, evaluate};
pub use mistake::Mistake;
pub use value::{Base, Value};
pub use waiting::{WaitingList, cycles};
