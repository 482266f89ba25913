//! Instructions with their fields taken apart. That is done when the program is loaded, and again after a store.

use std::cell::Cell;
use std::ops::Range;
use std::rc::Rc;

use super::NO_REGISTER;
use crate::isa::{Instruction, Mnemonic};

/// The fields are cells, so that a store can change an instruction while a run is reading the code.
#[derive(Default)]
pub(super) struct Decoded {
    /// There is none for data, and for an opcode that the subset lacks.
    pub(super) mnemonic: Cell<Option<Mnemonic>>,
    /// The two halves of the second byte.
    pub(super) r1: Cell<u8>,
    pub(super) r2: Cell<u8>,
    /// The parts of the first address. A base or an index of 0 has become [`NO_REGISTER`].
    pub(super) base: Cell<u8>,
    pub(super) index: Cell<u8>,
    pub(super) displacement: Cell<u16>,
}

impl Decoded {
    pub(super) fn set(&self, instruction: Option<Instruction>) {
        self.mnemonic.set(instruction.map(|it| it.mnemonic));
        let Some(instruction) = instruction else { return };
        let field = instruction.first_field();
        let slot = |register: u8| if register == 0 { NO_REGISTER } else { register };
        self.r1.set(instruction.r1());
        self.r2.set(instruction.r2());
        self.base.set(slot(field.base));
        self.index.set(slot(field.index));
        self.displacement.set(field.displacement);
    }
}

/// It has an entry for each address up to that of the last instruction.
pub(super) type Code = Rc<[Decoded]>;

/// The addresses of the instructions that may have some of these bytes. One has up to six.
#[inline]
pub(super) fn touched(code: &Code, bytes: Range<u32>) -> Range<u32> {
    bytes.start.saturating_sub(5)..bytes.end.min(code.len() as u32)
}
