//! What each instruction does.

use std::cmp::Ordering;
use std::hint::cold_path;

use super::decoded::{Access, Code, Decoded, Kind};
use super::{Cpu, GREATER, LESS, Notice, Outside, RETURN_ADDRESS, Stop};
use crate::isa::{Mnemonic, Register, WORD_MASK, float, number_in, signed};

const A: u8 = Register::A as u8;
const X: u8 = Register::X as u8;
const L: u8 = Register::L as u8;
const B: u8 = Register::B as u8;
const S: u8 = Register::S as u8;
const T: u8 = Register::T as u8;
const F: u8 = Register::F as u8;
const PC: u8 = Register::Pc as u8;
const SW: u8 = Register::Sw as u8;

impl Cpu {
    /// Executes the instruction at `address`, and gives the address of the next. The caller keeps PC and counts
    /// the steps. Each instruction does all that can fail before it changes anything.
    #[inline(always)]
    pub(super) fn execute(
        &mut self,
        address: u32,
        decoded: &Decoded,
        code: &Code,
        outside: &mut impl Outside,
    ) -> Result<u32, Stop> {
        // Format 2 may name PC as an operand.
        self.registers[Register::Pc as usize] = decoded.next as i32;
        Execution { cpu: self, outside, address, decoded, code, next: decoded.next }.perform()
    }
}

/// One instruction while it is being executed.
struct Execution<'a, O> {
    cpu: &'a mut Cpu,
    outside: &'a mut O,
    address: u32,
    decoded: &'a Decoded,
    code: &'a Code,
    /// Where control goes after it.
    next: u32,
}

// The helpers are all inlined, because a call would cost more than most instructions do.
impl<O: Outside> Execution<'_, O> {
    #[inline(always)]
    fn perform(mut self) -> Result<u32, Stop> {
        match self.decoded.kind {
            Kind::Jump { mask, wanted } if self.number(SW) as u8 & mask == wanted => {
                return Ok(self.decoded.fixed_part as u32);
            }
            Kind::Jump { .. } => {}
            Kind::Comparison => self.compare()?,
            Kind::Other => self.perform_any()?,
        }
        Ok(self.next)
    }

    #[inline(always)]
    fn compare(&mut self) -> Result<(), Stop> {
        let (left, right) = match self.decoded.mnemonic {
            Mnemonic::Comp => (self.number(A), self.word()?),
            _ => (self.number(self.decoded.first), self.number(self.decoded.second)),
        };
        self.set_condition(left.cmp(&right));
        Ok(())
    }

    #[inline(always)]
    fn perform_any(&mut self) -> Result<(), Stop> {
        use Mnemonic::*;
        let Decoded { first: r1, second: r2, .. } = self.decoded;
        match self.decoded.mnemonic {
            Lda => self.load(A)?,
            Ldb => self.load(B)?,
            Ldl => self.load(L)?,
            Lds => self.load(S)?,
            Ldt => self.load(T)?,
            Ldx => self.load(X)?,
            Ldch => self.byte().map(|byte| self.set_low_byte(byte))?,
            Ldf => self.cpu.float = self.float()?,

            Sta => self.store::<3>(self.get(A).into())?,
            Stb => self.store::<3>(self.get(B).into())?,
            Stl => self.store::<3>(self.get(L).into())?,
            Sts => self.store::<3>(self.get(S).into())?,
            Stt => self.store::<3>(self.get(T).into())?,
            Stx => self.store::<3>(self.get(X).into())?,
            Stsw => self.store::<3>(self.get(SW).into())?,
            Stch => self.store::<1>(self.get(A).into())?,
            Stf => self.store::<6>(self.cpu.float)?,

            Add => self.word().map(|word| self.set_result(A, self.number(A) + word))?,
            Sub => self.word().map(|word| self.set_result(A, self.number(A) - word))?,
            Mul => self.word().map(|word| self.set_result(A, i64::from(self.number(A)) * i64::from(word)))?,
            Div => self.word().and_then(|word| self.divide(A, word))?,
            And => self.word().map(|word| self.set(A, self.get(A) & word as u32))?,
            Or => self.word().map(|word| self.set(A, self.get(A) | word as u32))?,
            Comp | Compr => self.compare()?,
            Tix => {
                let limit = self.word()?;
                self.set_result(X, self.number(X) + 1);
                self.set_condition(self.number(X).cmp(&limit));
            }

            Addr => self.set_result(*r2, self.number(*r2) + self.number(*r1)),
            Subr => self.set_result(*r2, self.number(*r2) - self.number(*r1)),
            Mulr => self.set_result(*r2, i64::from(self.number(*r2)) * i64::from(self.number(*r1))),
            Divr => self.divide(*r2, self.number(*r1))?,
            Tixr => {
                self.set_result(X, self.number(X) + 1);
                self.set_condition(self.number(X).cmp(&self.number(*r1)));
            }
            Rmo => self.set_number(*r2, self.number(*r1)),
            Clear if *r1 == F => self.cpu.float = 0,
            Clear => self.set(*r1, 0),
            // The count is stored as one less than it is.
            Shiftl => self.set(*r1, self.get(*r1) << (*r2 + 1) | self.get(*r1) >> (23 - *r2)),
            Shiftr => self.set(*r1, (self.number(*r1) >> (*r2 + 1)) as u32),

            J => self.jump_if(true)?,
            Jeq => self.jump_if(self.cpu.condition().is_eq())?,
            Jlt => self.jump_if(self.cpu.condition().is_lt())?,
            Jgt => self.jump_if(self.cpu.condition().is_gt())?,
            Jsub => self.jump_if(true).map(|()| self.set(L, self.decoded.next))?,
            Rsub => self.jump_to(self.get(L))?,

            Addf => self.calculate(|f, m| f + m)?,
            Subf => self.calculate(|f, m| f - m)?,
            Mulf => self.calculate(|f, m| f * m)?,
            Divf => match float::value(self.float()?) {
                0.0 => return Err(Stop::DivisionByZero),
                divisor => self.set_float(self.f() / divisor)?,
            },
            Compf => self.float().map(|bits| self.set_condition(self.f().total_cmp(&float::value(bits))))?,
            Float => self.set_float(self.number(A).into())?,
            Fix => self.set_result(A, self.f() as i64),
            Norm => self.set_float(self.f())?,

            Td => self.byte().map(|_| self.set_condition(Ordering::Less))?,
            Rd => {
                let device = self.byte()?;
                let byte = self.outside.read(device).continue_value().ok_or(Stop::Interrupted)?;
                self.set_low_byte(byte);
            }
            Wd => {
                let (device, byte) = (self.byte()?, self.get(A) as u8);
                self.outside.write(device, byte).continue_value().ok_or(Stop::Interrupted)?;
            }

            Hio | Lps | Sio | Ssk | Sti | Svc | Tio => return Err(Stop::NeedsOperatingSystem),
        }
        Ok(())
    }

    #[inline(always)]
    fn get(&self, register: u8) -> u32 {
        self.cpu.registers[usize::from(register)] as u32 & WORD_MASK
    }

    #[inline(always)]
    fn number(&self, register: u8) -> i32 {
        self.cpu.registers[usize::from(register)]
    }

    #[inline(always)]
    fn set(&mut self, register: u8, word: u32) {
        self.set_number(register, signed(word));
    }

    #[inline(always)]
    fn set_number(&mut self, register: u8, number: i32) {
        self.cpu.registers[usize::from(register)] = number;
        if register == PC {
            cold_path();
            self.next = number as u32 & WORD_MASK;
        }
    }

    #[inline(always)]
    fn set_low_byte(&mut self, byte: u8) {
        self.set(A, self.get(A) & !0xFF | u32::from(byte));
    }

    #[inline(always)]
    fn set_result(&mut self, register: u8, result: impl Into<i64>) {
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
    fn divide(&mut self, register: u8, divisor: i32) -> Result<(), Stop> {
        self.set_result(register, self.number(register).checked_div(divisor).ok_or(Stop::DivisionByZero)?);
        Ok(())
    }

    #[inline(always)]
    fn set_condition(&mut self, ordering: Ordering) {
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
    fn word(&mut self) -> Result<i32, Stop> {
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
    fn byte(&mut self) -> Result<u8, Stop> {
        Ok(self.operand(1)? as u8)
    }

    #[inline(always)]
    fn load(&mut self, register: u8) -> Result<(), Stop> {
        self.word().map(|word| self.set_number(register, word))
    }

    #[inline(always)]
    fn store<const COUNT: usize>(&mut self, value: u64) -> Result<(), Stop> {
        let address = self.operand_address()?;
        self.cpu.memory.store(address, &value.to_be_bytes()[8 - COUNT..])?;
        self.code.forget(address, COUNT);
        Ok(())
    }

    #[inline(always)]
    fn jump_if(&mut self, is_taken: bool) -> Result<(), Stop> {
        if is_taken { self.operand_address().and_then(|address| self.jump_to(address)) } else { Ok(()) }
    }

    #[inline(always)]
    fn jump_to(&mut self, address: u32) -> Result<(), Stop> {
        if self.cpu.memory.bytes(address, 1).is_none() && address != RETURN_ADDRESS {
            cold_path();
            return Err(Stop::OutsideMemory);
        }
        self.next = address;
        Ok(())
    }

    #[inline(always)]
    fn f(&self) -> f64 {
        float::value(self.cpu.float)
    }

    /// An immediate operand is an integer, which is converted.
    #[inline(always)]
    fn float(&mut self) -> Result<u64, Stop> {
        let bits = self.operand(6)?;
        Ok(if self.is_immediate() { float::bits(bits as f64).unwrap_or_default() } else { bits })
    }

    #[inline(always)]
    fn set_float(&mut self, value: f64) -> Result<(), Stop> {
        self.cpu.float = float::bits(value).ok_or(Stop::FloatOverflow)?;
        Ok(())
    }

    #[inline(always)]
    fn calculate(&mut self, operation: fn(f64, f64) -> f64) -> Result<(), Stop> {
        let operand = float::value(self.float()?);
        self.set_float(operation(self.f(), operand))
    }
}
