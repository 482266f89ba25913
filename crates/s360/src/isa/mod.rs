//! The instructions, their bytes, and the code for characters.

pub(crate) mod ebcdic;
mod instruction;
mod mnemonic;

pub(crate) use self::instruction::{Field, Instruction};
pub(crate) use self::mnemonic::{Form, Mnemonic};

/// An address has 24 bits, and the rest of a register that holds one is ignored.
pub(crate) const ADDRESS_MASK: u32 = 0xFF_FFFF;
/// The last address that a program may take.
pub(crate) const LAST_ADDRESS: u32 = 9_999_999;
/// A displacement has twelve bits, so a base register reaches this many bytes.
pub(crate) const BASE_REACH: i64 = 4096;

/// The number of the register that a name from `R0` to `R15` stands for.
pub(crate) fn register_named(name: &str) -> Option<u8> {
    let digits = name.strip_prefix(['R', 'r']).filter(|digits| !digits.starts_with('+'))?;
    digits.parse().ok().filter(|number| *number < 16)
}
