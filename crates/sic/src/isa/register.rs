//! The registers, with the numbers that format 2 gives them.

use super::Model;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Register {
    A = 0,
    X = 1,
    L = 2,
    B = 3,
    S = 4,
    T = 5,
    F = 6,
    Pc = 8,
    Sw = 9,
}

use Register::*;

impl Register {
    const ALL: [Register; 9] = [A, X, L, B, S, T, F, Pc, Sw];

    pub(crate) fn of(model: Model) -> impl Iterator<Item = Register> {
        Register::ALL.into_iter().filter(move |register| model == Model::Xe || !matches!(register, B | S | T | F))
    }

    pub(crate) fn name(self) -> &'static str {
        ["A", "X", "L", "B", "S", "T", "F", "", "PC", "SW"][self as usize]
    }

    pub(crate) fn named(name: &str) -> Option<Register> {
        Register::ALL.into_iter().find(|register| register.name().eq_ignore_ascii_case(name))
    }

    pub(crate) fn numbered(number: u8) -> Option<Register> {
        Register::ALL.into_iter().find(|register| *register as u8 == number)
    }
}
