//! Calculations on the registers, with the condition code that each leaves.

use std::hint::cold_path;

use super::{Cpu, Stop};

const OVERFLOW: u8 = 3;

impl Cpu {
    #[inline]
    pub(super) fn signed(&self, register: u8) -> i32 {
        self.register(register) as i32
    }

    #[inline]
    pub(super) fn set(&mut self, register: u8, value: u32) {
        self.registers[usize::from(register)] = value;
    }

    #[inline]
    pub(super) fn compare<Number: Ord>(&mut self, first: Number, second: Number) {
        // The code is 0 if they are equal, 1 if the first is low, and 2 if it is high.
        let unless_low = if first == second { 8 } else { 2 };
        self.condition_bit = if first < second { 4 } else { unless_low };
    }

    /// Takes a result, and whether it has overflowed and so wrapped around.
    #[inline]
    pub(super) fn set_number(&mut self, register: u8, (result, has_overflowed): (i32, bool)) {
        self.set(register, result as u32);
        self.compare(result, 0);
        if has_overflowed {
            cold_path();
            self.set_condition(OVERFLOW);
        }
    }

    #[inline]
    pub(super) fn add(&mut self, register: u8, operand: i32) {
        self.set_number(register, self.signed(register).overflowing_add(operand));
    }

    #[inline]
    pub(super) fn subtract(&mut self, register: u8, operand: i32) {
        self.set_number(register, self.signed(register).overflowing_sub(operand));
    }

    #[inline]
    pub(super) fn set_bits(&mut self, register: u8, bits: u32) {
        self.set(register, bits);
        self.set_condition(u8::from(bits != 0));
    }

    /// An even register and the next hold one number, with its first 32 bits in the even one.
    pub(crate) fn pair(&self, even: u8) -> i64 {
        i64::from(self.signed(even)) << 32 | i64::from(self.register(even + 1))
    }

    fn set_pair(&mut self, even: u8, number: i64) {
        self.set(even, (number >> 32) as u32);
        self.set(even + 1, number as u32);
    }

    pub(super) fn multiply(&mut self, even: u8, operand: i32) {
        self.set_pair(even, i64::from(self.signed(even + 1)) * i64::from(operand));
    }

    pub(super) fn divide(&mut self, even: u8, divisor: i32) -> Result<(), Stop> {
        let dividend = self.pair(even);
        if divisor == 0 {
            return Err(Stop::DivisionByZero);
        }
        let quotient = dividend.checked_div(divisor.into()).and_then(|quotient| i32::try_from(quotient).ok());
        self.set(even + 1, quotient.ok_or(Stop::QuotientTooLarge)? as u32);
        self.set(even, (dividend % i64::from(divisor)) as u32);
        Ok(())
    }

    /// It is shifted as the first half of a pair, so that the rule for an overflow is the same.
    pub(super) fn shift_left(&mut self, register: u8, bits: u32) {
        let (pair, has_overflowed) = shifted_left(i64::from(self.signed(register)) << 32, bits);
        self.set_number(register, ((pair >> 32) as i32, has_overflowed));
    }

    /// Takes the result of shifting a pair, and whether it has overflowed.
    pub(super) fn set_shifted(&mut self, even: u8, (result, has_overflowed): (i64, bool)) {
        self.set_pair(even, result);
        if has_overflowed { self.set_condition(OVERFLOW) } else { self.compare(result, 0) }
    }
}

/// The sign stays where it is. It is an overflow if a bit that differs from the sign is shifted out.
pub(super) fn shifted_left(number: i64, bits: u32) -> (i64, bool) {
    let shifted = number << bits;
    (shifted & i64::MAX | number & i64::MIN, shifted >> bits != number)
}

/// The condition code for the bits of a byte that a mask picks out.
pub(super) fn tested(byte: u8, mask: u8) -> u8 {
    match byte & mask {
        0 => 0,
        bits if bits == mask => 3,
        _ => 1,
    }
}
