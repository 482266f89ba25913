//! Calculations on the registers, with the condition code that each leaves.

use std::cmp::Ordering;

use super::{Cpu, Stop};

const OVERFLOW: u8 = 3;

#[inline]
fn condition_for(ordering: Ordering) -> u8 {
    u8::from(ordering.is_lt()) + 2 * u8::from(ordering.is_gt())
}

impl Cpu {
    #[inline]
    pub(super) fn signed(&self, register: u8) -> i32 {
        self.register(register) as i32
    }

    #[inline]
    pub(super) fn set(&mut self, register: u8, value: u32) {
        self.registers[usize::from(register % 16)] = value;
    }

    #[inline]
    pub(super) fn compare<Number: Ord>(&mut self, first: Number, second: Number) {
        self.condition = condition_for(first.cmp(&second));
    }

    /// Takes a result, and whether it has overflowed and so wrapped around.
    #[inline]
    pub(super) fn set_number(&mut self, register: u8, (result, has_overflowed): (i32, bool)) {
        self.set(register, result as u32);
        self.condition = if has_overflowed { OVERFLOW } else { condition_for(result.cmp(&0)) };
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
        self.condition = u8::from(bits != 0);
    }

    /// An even register and the next hold one number, with its first 32 bits in the even one.
    pub(crate) fn pair(&self, even: u8) -> Result<i64, Stop> {
        let number = i64::from(self.signed(even)) << 32 | i64::from(self.register(even + 1));
        even.is_multiple_of(2).then_some(number).ok_or(Stop::OddRegister)
    }

    fn set_pair(&mut self, even: u8, number: i64) {
        self.set(even, (number >> 32) as u32);
        self.set(even + 1, number as u32);
    }

    pub(super) fn multiply(&mut self, even: u8, operand: i32) -> Result<(), Stop> {
        let in_the_odd_register = self.pair(even)? as i32;
        self.set_pair(even, i64::from(in_the_odd_register) * i64::from(operand));
        Ok(())
    }

    pub(super) fn divide(&mut self, even: u8, divisor: i32) -> Result<(), Stop> {
        let dividend = self.pair(even)?;
        if divisor == 0 {
            return Err(Stop::DivisionByZero);
        }
        let quotient = dividend.checked_div(divisor.into()).and_then(|quotient| i32::try_from(quotient).ok());
        self.set(even + 1, quotient.ok_or(Stop::QuotientTooLarge)? as u32);
        self.set(even, (dividend % i64::from(divisor)) as u32);
        Ok(())
    }

    /// Takes the result of shifting a pair, and whether it has overflowed.
    pub(super) fn set_shifted_pair(&mut self, even: u8, (result, has_overflowed): (i64, bool)) {
        self.set_pair(even, result);
        self.condition = if has_overflowed { OVERFLOW } else { condition_for(result.cmp(&0)) };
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
