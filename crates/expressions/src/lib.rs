//! Expressions whose value may depend on where a program is loaded.
//!
//! This crate knows no machine: the caller says what each name, number and constant is worth.

mod evaluate;
mod mistake;
mod remark;
mod value;
mod waiting;

pub use evaluate::{Term, evaluate};
pub use mistake::Mistake;
pub use remark::doubtful_remark;
pub use value::{Base, Value};
pub use waiting::{WaitingList, cycles};
