//! Memory, which also keeps each instruction in decoded form until a store changes its bytes.

use std::ops::Range;

use super::{End, NO_REGISTER, RETURN_ADDRESS, Stop};
use crate::isa::{Instruction, Mnemonic, Mode, Model, Operand, Register, Shape, Way};

/// An instruction with all that can be worked out before it runs.
#[derive(Clone, Copy)]
pub(super) struct Decoded {
    pub(super) mnemonic: Mnemonic,
    pub(super) mode: Mode,
    /// In format 2 these are r1 and r2. Otherwise they are the registers that are added to `fixed_part`.
    pub(super) first: u8,
    pub(super) second: u8,
    pub(super) fixed_part: u32,
    /// The address of the instruction after it.
    pub(super) next: u32,
}

pub(crate) struct Memory {
    model: Model,
    bytes: Vec<u8>,
    /// Which bytes are reserved and have had nothing stored in them.
    is_unwritten: Vec<bool>,
    /// Where an instruction may start. This and `decoded` end where the program does.
    is_runnable: Vec<bool>,
    decoded: Vec<Option<Decoded>>,
}

impl Memory {
    /// `modules` are the addresses that the program takes. Those that are not loaded are its reserved bytes.
    pub(crate) fn new(model: Model, loaded: &[Option<u8>], modules: Range<u32>, is_runnable: Vec<bool>) -> Memory {
        let size = model.memory_bytes() as usize;
        let mut bytes: Vec<u8> = loaded.iter().map(|byte| byte.unwrap_or_default()).collect();
        let mut is_unwritten: Vec<bool> =
            loaded.iter().zip(0..).map(|(byte, at)| byte.is_none() && modules.contains(&at)).collect();
        bytes.resize(size, 0);
        is_unwritten.resize(size, false);
        Memory { model, bytes, is_unwritten, decoded: vec![None; is_runnable.len()], is_runnable }
    }

    /// None if some of them lie outside memory.
    #[inline]
    pub(crate) fn bytes(&self, address: u32, count: usize) -> Option<&[u8]> {
        self.bytes.get(address as usize..(address as usize).checked_add(count)?)
    }

    pub(crate) fn is_unwritten(&self, address: u32) -> bool {
        self.is_unwritten.get(address as usize) == Some(&true)
    }

    #[inline]
    pub(super) fn has_unwritten(&self, address: u32, count: usize) -> bool {
        self.is_unwritten
            .get(address as usize..address as usize + count)
            .is_some_and(|flags| flags.iter().fold(false, |any, it| any | it))
    }

    #[inline]
    pub(super) fn store(&mut self, address: u32, bytes: &[u8]) -> Result<(), Stop> {
        let range = address as usize..address as usize + bytes.len();
        self.bytes.get_mut(range.clone()).ok_or(Stop::OutsideMemory(address))?.copy_from_slice(bytes);
        self.is_unwritten[range.clone()].fill(false);
        // An instruction has up to four bytes, so one that starts three bytes earlier may have changed too.
        let changed = range.start.saturating_sub(3)..range.end.min(self.decoded.len());
        self.decoded.get_mut(changed).into_iter().flatten().for_each(|decoded| *decoded = None);
        Ok(())
    }

    pub(super) fn mark_unwritten(&mut self, address: u32) {
        self.is_unwritten[address as usize] = true;
    }

    /// How a run ends when control comes to `address`, if it does.
    pub(super) fn end_at(&self, address: u32) -> Option<End> {
        match self.is_runnable.get(address as usize) {
            Some(true) => None,
            _ if address == RETURN_ADDRESS => Some(End::Returned),
            _ => Some(End::RanIntoData),
        }
    }

    /// The instruction that is at `address` now, or why there is none.
    pub(crate) fn instruction_at(&self, address: u32) -> Result<Instruction, &'static str> {
        let instruction = Instruction::decode(self.bytes.get(address as usize..).unwrap_or_default(), self.model)?;
        let names_f = match (instruction.operand, instruction.mnemonic.shape()) {
            _ if instruction.mnemonic == Mnemonic::Clear => false,
            (Operand::Pair(first, second), Shape::Registers) => [first, second].contains(&(Register::F as u8)),
            (Operand::Pair(first, _), Shape::Register | Shape::Shift) => first == Register::F as u8,
            _ => false,
        };
        if names_f { Err("it works on words, and F holds a float; `FIX` and `FLOAT` convert") } else { Ok(instruction) }
    }

    #[inline]
    pub(super) fn fetch(&mut self, address: u32) -> Result<Decoded, Stop> {
        match self.decoded.get(address as usize) {
            Some(Some(decoded)) => Ok(*decoded),
            _ => self.decode(address),
        }
    }

    #[cold]
    fn decode(&mut self, address: u32) -> Result<Decoded, Stop> {
        self.end_at(address).map_or(Ok(()), |end| Err(Stop::Ended(end)))?;
        let instruction = self.instruction_at(address).map_err(|_| Stop::InvalidInstruction)?;
        let next = address + instruction.length();
        let added = |register: Register, is_added: bool| if is_added { register as u8 } else { NO_REGISTER };
        let (mode, first, second, fixed_part) = match instruction.operand {
            Operand::None => (Mode::Simple, NO_REGISTER, NO_REGISTER, 0),
            Operand::Pair(first, second) => (Mode::Simple, first, second, 0),
            Operand::Address(it) => (
                it.mode,
                added(Register::B, it.way == Way::FromBase),
                added(Register::X, it.is_indexed),
                it.fixed_part(next),
            ),
        };
        let decoded = Decoded { mnemonic: instruction.mnemonic, mode, first, second, fixed_part, next };
        self.decoded[address as usize] = Some(decoded);
        Ok(decoded)
    }
}
