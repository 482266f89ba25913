//! Source text: the fields of a line, its operands and its constants. Nothing here knows the value of a symbol.

mod constant;
mod operands;
mod operation;
mod statement;
mod values;

pub(crate) use self::constant::{Constant, Type, is_digits};
pub(crate) use self::operands::{Operand, Operands};
pub(crate) use self::operation::{Directive, Operation};
pub(crate) use self::statement::{Statement, with_blanks_for_at_signs};
pub(crate) use self::values::{Size, self_defining};
