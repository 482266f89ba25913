//! The parts that the effects of instructions are made of: registers, operands, stores and jumps.

use std::cmp::Ordering;
use std::hint::cold_path;

use toolchain_bytewise::number_in;

use super::decoded::{Access, Code, Decoded};
use super::{Cpu, GREATER, LESS, Notice, Outside, RETURN_ADDRESS, Stop};
use crate::isa::{Register, WORD_MASK, float, signed};

pub(super) const A: u8 = Register::A as u8;
pub(super) const X: u8 = Register::X as u8;
pub(super) const L: u8 = Register::L as u8;
pub(super) const B: u8 = Register::B as u8;
pub(super) const S: u8 = Register::S as u8;
pub(super) const T: u8 = Register::T as u8;
pub(super) const F: u8 = Register::F as u8;
const PC: u8 = Register::Pc as u8;
pub(super) const SW: u8 = Register::Sw as u8;

/// One instruction while it is being executed.
pub(super) struct Execution<'a, O> {
    pub(super) cpu: &'a mut Cpu,
    pub(super) outside: &'a mut O,
    pub(super) address: u32,
    pub(super) decoded: &'a Decoded,
    pub(super) code: &'a Code,
    /// Where control goes after it.
    pub(super) next: u32,
}

// These are all inlined, because a call would cost more than most instructions do.
impl<O: Outside> Execution<'_, O> {
    #[inline(always)]
    pub(super) fn get(&self, register: u8) -> u32 {
        self.cpu.registers[usize::from(register)] as u32 & WORD_MASK
    }

    #[inline(always)]
    pub(super) fn number(&self, register: u8) -> i32 {
        self.cpu.registers[usize::from(register)]
    }

    #[inline(always)]
    pub(super) fn set(&mut self, register: u8, word: u32) {
        self.set_number(register, signed(word));
    }

    #[inline(always)]
    pub(super) fn set_number(&mut self, register: u8, number: i32) {
        self.cpu.registers[usize::from(register)] = number;
        if register == PC {
            cold_path();
            self.next = number as u32 & WORD_MASK;
        }
    }

    #[inline(always)]
    pub(super) fn set_low_byte(&mut self, byte: u8) {
        self.set(A, self.get(A) & !0xFF | u32::from(byte));
    }

    #[inline(always)]
    pub(super) fn set_result(&mut self, register: u8, result: impl Into<i64>) {
        let result: i64 = result.into();
        if (-(1 << 23)..1 << 23).contains(&result) {
            self.set_number(register, result as i32);
        } else {
            cold_path();
            self.set(register, result as u32);
            self.outside.notice(self.address, Notice::Wrapped(result));
        }
    }

    #[inline(always)]
    pub(super) fn divide(&mut self, register: u8, divisor: i32) -> Result<(), Stop> {
        self.set_result(register, self.number(register).checked_div(divisor).ok_or(Stop::DivisionByZero)?);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn set_condition(&mut self, ordering: Ordering) {
        self.cpu.registers[usize::from(SW)] =
            i32::from(if ordering.is_lt() { LESS } else { GREATER * u8::from(ordering.is_gt()) });
    }

    #[inline(always)]
    fn target(&self) -> u32 {
        (self.decoded.fixed_part + self.number(self.decoded.first) + self.number(self.decoded.second)) as u32
            & WORD_MASK
    }

    /// Tells the outside if one of so many bytes has no value yet.
    #[inline(always)]
    fn notice_unwritten(&mut self, address: u32, count: u32) {
        if let Some(first) = (address..address + count).find(|at| self.cpu.memory.is_unwritten(*at)) {
            self.outside.notice(self.address, Notice::Unwritten(first));
        }
    }

    #[inline(always)]
    fn word_at(&mut self, address: u32) -> Result<i32, Stop> {
        let (word, is_unwritten) = self.cpu.memory.word(address).ok_or(Stop::OutsideMemory)?;
        if is_unwritten {
            cold_path();
            self.notice_unwritten(address, 3);
        }
        Ok(word)
    }

    /// The address that a store or a jump uses. Its `#`, if it has one, means nothing.
    #[inline(always)]
    fn operand_address(&mut self) -> Result<u32, Stop> {
        if self.decoded.access == Access::AtFixedAddress {
            Ok(self.decoded.fixed_part as u32 & WORD_MASK)
        } else if self.decoded.access == Access::Indirect {
            cold_path();
            Ok(self.word_at(self.target())? as u32 & WORD_MASK)
        } else {
            Ok(self.target())
        }
    }

    #[inline(always)]
    pub(super) fn word(&mut self) -> Result<i32, Stop> {
        if self.decoded.access == Access::FixedNumber {
            return Ok(self.decoded.fixed_part);
        }
        let address = self.operand_address()?;
        if self.decoded.access == Access::Sum {
            cold_path();
            return Ok(signed(address));
        }
        self.word_at(address)
    }

    #[inline(always)]
    fn is_immediate(&self) -> bool {
        matches!(self.decoded.access, Access::FixedNumber | Access::Sum)
    }

    /// An operand that is not a word.
    #[inline(always)]
    fn operand(&mut self, byte_count: u32) -> Result<u64, Stop> {
        let address = self.operand_address()?;
        if self.is_immediate() {
            return Ok(address.into());
        }
        let number = number_in(self.cpu.memory.bytes(address, byte_count as usize).ok_or(Stop::OutsideMemory)?);
        self.notice_unwritten(address, byte_count);
        Ok(number)
    }

    #[inline(always)]
    pub(super) fn byte(&mut self) -> Result<u8, Stop> {
        Ok(self.operand(1)? as u8)
    }

    #[inline(always)]
    pub(super) fn load(&mut self, register: u8) -> Result<(), Stop> {
        self.word().map(|word| self.set_number(register, word))
    }

    #[inline(always)]
    pub(super) fn store<const COUNT: usize>(&mut self, value: u64) -> Result<(), Stop> {
        let address = self.operand_address()?;
        self.cpu.memory.store(address, &value.to_be_bytes()[8 - COUNT..])?;
        self.code.forget(address, COUNT);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn jump_if(&mut self, is_taken: bool) -> Result<(), Stop> {
        if is_taken { self.operand_address().and_then(|address| self.jump_to(address)) } else { Ok(()) }
    }

    #[inline(always)]
    pub(super) fn jump_to(&mut self, address: u32) -> Result<(), Stop> {
        if self.cpu.memory.bytes(address, 1).is_none() && address != RETURN_ADDRESS {
            cold_path();
            return Err(Stop::OutsideMemory);
        }
        self.next = address;
        Ok(())
    }

    #[inline(always)]
    pub(super) fn f(&self) -> f64 {
        float::value(self.cpu.float)
    }

    /// An immediate operand is an integer, which is converted.
    #[inline(always)]
    pub(super) fn float(&mut self) -> Result<u64, Stop> {
        let bits = self.operand(6)?;
        Ok(if self.is_immediate() { float::bits(bits as f64).unwrap_or_default() } else { bits })
    }

    #[inline(always)]
    pub(super) fn set_float(&mut self, value: f64) -> Result<(), Stop> {
        self.cpu.float = float::bits(value).ok_or(Stop::FloatOverflow)?;
        Ok(())
    }

    #[inline(always)]
    pub(super) fn calculate(&mut self, operation: fn(f64, f64) -> f64) -> Result<(), Stop> {
        let operand = float::value(self.float()?);
        self.set_float(operation(self.f(), operand))
    }
}
