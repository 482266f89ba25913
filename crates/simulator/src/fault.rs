//! The ways in which an instruction can fail.

use toolchain_isa::{Arithmetic, Cell};

use crate::InputError;

/// A faulting instruction changes nothing, and the program counter stays on it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    #[error("division by zero: {0} / 0")]
    DivisionByZero(i64),
    #[error("overflow: {left} {} {right} does not fit in a word", operation.sign())]
    Overflow { left: i64, operation: Arithmetic, right: i64 },
    #[error("address {} is outside memory, which goes from 0 to {last}", i128::from(*base) + i128::from(*index))]
    OutsideMemory { base: u32, index: i64, last: u32 },
    #[error(transparent)]
    Input(#[from] InputError),
    #[error("the word {word} at address {address} is an invalid instruction")]
    InvalidInstruction { address: u32, word: i64 },
    #[error("control reached address {address}, {}", match cell {
        Cell::Nothing => "where nothing is laid out",
        _ => "which holds data",
    })]
    NotAnInstruction { address: u32, cell: Cell },
}
