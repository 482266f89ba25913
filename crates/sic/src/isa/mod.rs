//! The architecture: its two models, its registers, its instructions and its numbers.

pub(crate) mod float;
mod instruction;
mod mnemonic;
mod register;

pub(crate) use self::instruction::{Address, Instruction, Mode, Operand, Way};
pub(crate) use self::mnemonic::{Mnemonic, Shape};
pub(crate) use self::register::Register;

/// The bits of a word.
pub(crate) const WORD_MASK: u32 = 0xFF_FFFF;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Model {
    #[default]
    Sic,
    Xe,
}

impl Model {
    pub(crate) const NAMES: [&str; 2] = ["sic", "sicxe"];

    pub(crate) fn named(name: Option<&str>) -> Option<Model> {
        [Model::Sic, Model::Xe].into_iter().find(|model| Some(model.name()) == name)
    }

    pub(crate) fn name(self) -> &'static str {
        Model::NAMES[self as usize]
    }

    pub(crate) fn title(self) -> &'static str {
        match self {
            Model::Sic => "SIC",
            Model::Xe => "SIC/XE",
        }
    }

    pub(crate) fn memory_bytes(self) -> u32 {
        match self {
            Model::Sic => 1 << 15,
            Model::Xe => 1 << 20,
        }
    }
}

/// A word as a number in two's complement.
pub(crate) fn signed(word: u32) -> i32 {
    (word << 8) as i32 >> 8
}

/// The number that bytes spell, most significant first.
pub(crate) fn number_in(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0, |number, byte| number << 8 | u64::from(*byte))
}

/// The last `count` bytes of a number, most significant first.
pub(crate) fn bytes_of(number: u64, count: usize) -> impl Iterator<Item = u8> {
    number.to_be_bytes().into_iter().skip(8 - count)
}

pub(crate) fn hex(bytes: &[u8]) -> String {
    let digit = |half: u8| char::from(b"0123456789ABCDEF"[usize::from(half)]);
    bytes.iter().flat_map(|byte| [digit(byte >> 4), digit(byte & 0xF)]).collect()
}

/// The inverse of [`hex`], in either case. None unless there are only whole pairs of digits.
pub(crate) fn from_hex(digits: &str) -> Option<Vec<u8>> {
    let (pairs, rest) = digits.as_bytes().as_chunks::<2>();
    let half = |digit: u8| char::from(digit).to_digit(16).map(|half| half as u8);
    pairs
        .iter()
        .map(|[high, low]| Some(half(*high)? << 4 | half(*low)?))
        .collect::<Option<_>>()
        .filter(|_| rest.is_empty())
}
