//! Source text: the fields of a line, its operands and its constants.

pub(crate) mod constants;
mod layout;
mod operands;
mod operation;
mod statement;

pub(crate) use self::layout::Layout;
pub(crate) use self::operands::Operands;
pub(crate) use self::operation::{Directive, Operation};
pub(crate) use self::statement::Statement;
