//! What each instruction does. The first two bits of an opcode tell its format, and so its length.

use super::arithmetic::{shifted_left, tested};
use super::{Cpu, Doubt, Stop, Watcher};
use crate::isa::Mnemonic::*;
use crate::isa::{ADDRESS_MASK, Instruction};

/// The address of the next instruction to run.
type Outcome = Result<u32, Stop>;

/// The instruction at `here` being executed.
struct Execution<'a, Own> {
    cpu: &'a mut Cpu,
    watcher: &'a mut Own,
    here: u32,
}

impl Cpu {
    #[inline(always)]
    pub(super) fn execute(&mut self, here: u32, watcher: &mut impl Watcher) -> Outcome {
        if !self.storage.is_runnable(here) {
            return Err(self.stop_at(here));
        }
        let instruction = self.storage.instruction_at(here).ok_or(Stop::InvalidOpcode)?;
        let mut execution = Execution { cpu: self, watcher, here };
        match instruction.mnemonic.opcode() >> 6 {
            0 => execution.rr(instruction),
            1 => execution.rx(instruction),
            2 => execution.rs_or_si(instruction),
            _ => execution.ss(instruction),
        }
    }
}

impl Cpu {
    #[inline]
    fn selects(&self, mask: u8) -> bool {
        mask & 8 >> self.condition != 0
    }

    /// Above the address to return to, a call keeps its own length in halfwords, and the condition code.
    fn link(&mut self, register: u8, halfwords: u32, next: u32) {
        self.set(register, halfwords << 30 | u32::from(self.condition) << 28 | next);
    }

    /// Tells whether the count goes on.
    #[inline]
    fn count_down(&mut self, register: u8) -> bool {
        self.set(register, self.register(register).wrapping_sub(1));
        self.register(register) != 0
    }

    /// Adds r3 to r1, and tells whether the sum is above the limit, as that was before.
    #[inline]
    fn index_passes_limit(&mut self, r1: u8, r3: u8) -> bool {
        let limit = self.signed(r3 | 1);
        self.set(r1, self.register(r1).wrapping_add(self.register(r3)));
        self.signed(r1) > limit
    }
}

impl<Own: Watcher> Execution<'_, Own> {
    #[inline(always)]
    fn rr(&mut self, instruction: Instruction) -> Outcome {
        let (cpu, r1, next) = (&mut *self.cpu, instruction.r1(), self.here + 2);
        let (bits, number) = (cpu.register(instruction.r2()), cpu.signed(instruction.r2()));
        let branch_if = |holds: bool| Ok(if holds && instruction.r2() != 0 { bits & ADDRESS_MASK } else { next });
        match instruction.mnemonic {
            Lr => cpu.set(r1, bits),
            Ltr => cpu.set_number(r1, (number, false)),
            Lcr => cpu.set_number(r1, number.overflowing_neg()),
            Lpr => cpu.set_number(r1, number.overflowing_abs()),
            Lnr => cpu.set_number(r1, (number.wrapping_abs().wrapping_neg(), false)),
            Ar => cpu.add(r1, number),
            Sr => cpu.subtract(r1, number),
            Mr => cpu.multiply(r1, number)?,
            Dr => cpu.divide(r1, number)?,
            Cr => cpu.compare(cpu.signed(r1), number),
            Clr => cpu.compare(cpu.register(r1), bits),
            Nr => cpu.set_bits(r1, cpu.register(r1) & bits),
            Or => cpu.set_bits(r1, cpu.register(r1) | bits),
            Xr => cpu.set_bits(r1, cpu.register(r1) ^ bits),
            Bcr => return branch_if(cpu.selects(r1)),
            Bctr => return branch_if(cpu.count_down(r1)),
            Balr => {
                cpu.link(r1, 1, next);
                return branch_if(true);
            }
            _ => return Err(Stop::InvalidOpcode),
        }
        Ok(next)
    }

    #[inline(always)]
    fn rx(&mut self, instruction: Instruction) -> Outcome {
        let (r1, address, next) = (instruction.r1(), self.cpu.address_of(instruction.indexed_field()), self.here + 4);
        let (bits, number) = (self.cpu.register(r1), self.cpu.signed(r1));
        let branch_if = |holds: bool| Ok(if holds { address } else { next });
        match instruction.mnemonic {
            L => self.fullword(address).map(|m| self.cpu.set(r1, m as u32))?,
            Lh => self.halfword(address).map(|m| self.cpu.set(r1, m as u32))?,
            La => self.cpu.set(r1, address),
            Ic => self.read(address).map(|[m]| self.cpu.set(r1, bits & !0xFF | u32::from(m)))?,
            St => self.store(address, bits.to_be_bytes())?,
            Sth => self.store(address, (bits as u16).to_be_bytes())?,
            Stc => self.store(address, [bits as u8])?,
            A => self.fullword(address).map(|m| self.cpu.add(r1, m))?,
            Ah => self.halfword(address).map(|m| self.cpu.add(r1, m))?,
            S => self.fullword(address).map(|m| self.cpu.subtract(r1, m))?,
            Sh => self.halfword(address).map(|m| self.cpu.subtract(r1, m))?,
            M => self.fullword(address).and_then(|m| self.cpu.multiply(r1, m))?,
            Mh => self.halfword(address).map(|m| self.cpu.set(r1, number.wrapping_mul(m) as u32))?,
            D => self.fullword(address).and_then(|m| self.cpu.divide(r1, m))?,
            C => self.fullword(address).map(|m| self.cpu.compare(number, m))?,
            Ch => self.halfword(address).map(|m| self.cpu.compare(number, m))?,
            Cl => self.fullword(address).map(|m| self.cpu.compare(bits, m as u32))?,
            N => self.fullword(address).map(|m| self.cpu.set_bits(r1, bits & m as u32))?,
            O => self.fullword(address).map(|m| self.cpu.set_bits(r1, bits | m as u32))?,
            X => self.fullword(address).map(|m| self.cpu.set_bits(r1, bits ^ m as u32))?,
            Bc => return branch_if(self.cpu.selects(r1)),
            Bct => return branch_if(self.cpu.count_down(r1)),
            Bal => {
                self.cpu.link(r1, 2, next);
                return branch_if(true);
            }
            _ => return Err(Stop::InvalidOpcode),
        }
        Ok(next)
    }

    #[inline(always)]
    fn rs_or_si(&mut self, instruction: Instruction) -> Outcome {
        let (r1, r3, i) = (instruction.r1(), instruction.r2(), instruction.second_byte);
        let (address, next) = (self.cpu.address_of(instruction.field(0)), self.here + 4);
        // A shift takes its count from the last six bits of the address.
        let (bits, count) = (self.cpu.register(r1), address % 64);
        let branch_if = |holds: bool| Ok(if holds { address } else { next });
        match instruction.mnemonic {
            Sll => self.cpu.set(r1, bits.unbounded_shl(count)),
            Srl => self.cpu.set(r1, bits.unbounded_shr(count)),
            Sra => self.cpu.set_number(r1, ((bits as i32).unbounded_shr(count), false)),
            Sla => {
                let (in_first_half, has_overflowed) = shifted_left(i64::from(bits) << 32, count);
                self.cpu.set_number(r1, ((in_first_half >> 32) as i32, has_overflowed));
            }
            Srda => self.cpu.set_shifted_pair(r1, (self.cpu.pair(r1)? >> count, false)),
            Slda => self.cpu.set_shifted_pair(r1, shifted_left(self.cpu.pair(r1)?, count)),
            Bxh => return branch_if(self.cpu.index_passes_limit(r1, r3)),
            Bxle => return branch_if(!self.cpu.index_passes_limit(r1, r3)),
            Lm => self.load_multiple(instruction, address)?,
            Stm => self.store_multiple(instruction, address)?,
            Mvi => self.store(address, [i])?,
            Cli => self.read(address).map(|[m]| self.cpu.compare(m, i))?,
            Tm => self.read(address).map(|[m]| self.cpu.condition = tested(m, i))?,
            Ni => self.read(address).and_then(|[m]| self.store_bits(address, m & i))?,
            Oi => self.read(address).and_then(|[m]| self.store_bits(address, m | i))?,
            Xi => self.read(address).and_then(|[m]| self.store_bits(address, m ^ i))?,
            _ => return Err(Stop::InvalidOpcode),
        }
        Ok(next)
    }

    fn ss(&mut self, instruction: Instruction) -> Outcome {
        let ([to, from], length) =
            ([0, 1].map(|at| self.cpu.address_of(instruction.field(at))), instruction.operand_bytes());
        self.operand(from, length, 1)?;
        self.operand(to, length, 1)?;
        let storage = &mut self.cpu.storage;
        if instruction.mnemonic == Clc {
            let ordering = storage.bytes(to, length).cmp(&storage.bytes(from, length));
            self.cpu.compare(ordering, std::cmp::Ordering::Equal);
            return Ok(self.here + 6);
        }
        self.watcher.storing(to, storage.bytes(to, length).unwrap_or_default());
        // The bytes move one at a time, so `MVC A+1(9),A` fills `A` with its first byte.
        let first = to.min(from);
        let both = storage.bytes_mut(first, to.max(from) + length - first).ok_or(Stop::OperandOutsideStorage)?;
        (0..length).for_each(|at| both[(to - first + at) as usize] = both[(from - first + at) as usize]);
        Ok(self.here + 6)
    }

    /// The bytes of an operand, which should be at a multiple of `boundary`.
    #[inline(always)]
    fn operand(&mut self, address: u32, length: u32, boundary: u32) -> Result<&[u8], Stop> {
        let bytes = self.cpu.storage.bytes(address, length).ok_or(Stop::OperandOutsideStorage)?;
        if address + length > self.cpu.storage.program_end() {
            self.watcher.doubt(Doubt::PastTheEnd, self.here, address);
        }
        if !address.is_multiple_of(boundary) {
            self.watcher.doubt(Doubt::NotAligned, self.here, address);
        }
        Ok(bytes)
    }

    #[inline(always)]
    fn read<const LENGTH: usize>(&mut self, address: u32) -> Result<[u8; LENGTH], Stop> {
        self.operand(address, LENGTH as u32, LENGTH as u32)?.try_into().map_err(|_| Stop::OperandOutsideStorage)
    }

    #[inline(always)]
    fn fullword(&mut self, address: u32) -> Result<i32, Stop> {
        self.read(address).map(i32::from_be_bytes)
    }

    #[inline(always)]
    fn halfword(&mut self, address: u32) -> Result<i32, Stop> {
        self.read(address).map(|bytes| i16::from_be_bytes(bytes).into())
    }

    /// The bytes of an operand that is about to be changed.
    #[inline(always)]
    fn target(&mut self, address: u32, length: u32, boundary: u32) -> Result<&mut [u8], Stop> {
        self.operand(address, length, boundary)?;
        let bytes = self.cpu.storage.bytes_mut(address, length).ok_or(Stop::OperandOutsideStorage)?;
        self.watcher.storing(address, bytes);
        Ok(bytes)
    }

    #[inline(always)]
    fn store<const LENGTH: usize>(&mut self, address: u32, bytes: [u8; LENGTH]) -> Result<(), Stop> {
        self.target(address, LENGTH as u32, LENGTH as u32).map(|own| own.copy_from_slice(&bytes))
    }

    fn store_bits(&mut self, address: u32, bits: u8) -> Result<(), Stop> {
        self.store(address, [bits]).map(|()| self.cpu.condition = u8::from(bits != 0))
    }

    fn load_multiple(&mut self, instruction: Instruction, address: u32) -> Result<(), Stop> {
        let mut registers = self.cpu.registers;
        let (words, _) = self.operand(address, instruction.operand_bytes(), 4)?.as_chunks();
        instruction
            .register_range()
            .zip(words)
            .for_each(|(own, word)| registers[usize::from(own)] = u32::from_be_bytes(*word));
        self.cpu.registers = registers;
        Ok(())
    }

    fn store_multiple(&mut self, instruction: Instruction, address: u32) -> Result<(), Stop> {
        let registers = self.cpu.registers;
        let (words, _) = self.target(address, instruction.operand_bytes(), 4)?.as_chunks_mut();
        instruction
            .register_range()
            .zip(words)
            .for_each(|(own, word)| *word = registers[usize::from(own)].to_be_bytes());
        Ok(())
    }
}
