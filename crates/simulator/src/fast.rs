//! The fast loop. It never faults or warns: it stops before such an instruction, which is then stepped.

use toolchain_isa::Arithmetic::{self, Add, Divide, Multiply, Subtract};

use crate::Machine;
use crate::decode::{Decoded, Kind, Operation, Other, Slot};
use crate::trail::Trail;

/// The machine's state, taken out of [`Machine`] so that the compiler can keep it in the real processor's registers.
///
/// A method that returns `None` has changed nothing, so its instruction can be stepped instead.
struct Core<'a> {
    operations: &'a [Operation],
    memory: &'a mut [i64],
    is_unwritten: &'a mut [bool],
    registers: &'a mut [i64; Slot::COUNT],
    trail: &'a mut Trail,
    arithmetic_sets_cc: bool,
    /// The condition code is the sign of this number.
    sign: i64,
    pc: usize,
    /// The steps taken, less `pc`. A step without a jump adds 1 to both, so only a jump changes this.
    steps_less_pc: u64,
}

impl Machine<'_> {
    /// Executes decoded operations until one must be stepped. It stops before the run has taken more than `max_steps`.
    #[inline(never)]
    pub(crate) fn run_decoded(&mut self, decoded: &Decoded, max_steps: u64, trail: &mut Trail) {
        let [a, b, c, d] = self.registers;
        let mut registers = [a, b, c, d, 0];
        let mut core = Core {
            operations: &decoded.operations,
            is_unwritten: &mut self.is_unwritten[..self.memory.len()],
            memory: &mut self.memory,
            registers: &mut registers,
            trail,
            arithmetic_sets_cc: !self.options.only_comp_sets_cc,
            sign: self.cc as i64,
            pc: self.pc as usize,
            steps_less_pc: self.steps.wrapping_sub(self.pc.into()),
        };
        // Steps are compared with the limit only at a jump, so room is left for the longest run without one.
        let last_start = max_steps.saturating_sub(core.operations.len() as u64);
        while core.steps() < last_start && core.run_to_jump().is_some() {}
        #[cfg(test)]
        (self.fast_steps += core.steps() - self.steps);
        (self.pc, self.steps, self.cc) = (core.pc as u32, core.steps(), core.sign.cmp(&0));
        self.registers.copy_from_slice(&registers[..4]);
    }
}

impl<'a> Core<'a> {
    /// Executes operations up to and including the next `BC` that jumps.
    ///
    /// Programs for this machine mostly load, calculate, store, compare and branch, in that order. The loop asks for
    /// them in that order too, because an `if` costs the real processor much less than the jump that a `match` makes.
    #[inline(always)]
    fn run_to_jump(&mut self) -> Option<()> {
        let mut operation = self.operations.get(self.pc)?;
        loop {
            if operation.kind == Kind::Load {
                *self.register(operation) = self.read(operation)?;
                operation = self.advance()?;
            }
            if operation.kind == Kind::Add {
                self.update_register(operation, Add, self.read(operation)?)?;
                operation = self.advance()?;
            }
            if let Kind::Other(other) = operation.kind {
                self.execute(other, operation)?;
                operation = self.advance()?;
            }
            if operation.kind == Kind::Store {
                self.write(operation, self.registers[operation.register as usize])?;
                operation = self.advance()?;
            }
            if operation.kind == Kind::Compare {
                self.compare(operation)?;
                operation = self.advance()?;
            }
            if operation.kind == Kind::Branch {
                if operation.jumps_on.contains(self.sign) {
                    self.jump(operation.address as usize);
                    return Some(());
                }
                operation = self.advance()?;
            }
        }
    }

    #[inline(always)]
    fn execute(&mut self, other: Other, operation: &Operation) -> Option<()> {
        let number = i64::from(operation.number);
        match other {
            Other::Undecoded => return None,
            Other::Swap => self.swap(operation)?,
            Other::Subtract => self.update_register(operation, Subtract, self.read(operation)?)?,
            Other::Multiply => self.update_register(operation, Multiply, self.read(operation)?)?,
            Other::Divide => self.update_register(operation, Divide, self.read(operation)?)?,
            Other::AddNumber => self.update_register(operation, Add, number)?,
            Other::SetNumber => *self.register(operation) = number,
            Other::AddToMemory => self.update_memory(operation, Add, None)?,
            Other::SubtractFromMemory => self.update_memory(operation, Subtract, None)?,
            Other::MultiplyMemory => self.update_memory(operation, Multiply, None)?,
            Other::DivideMemory => self.update_memory(operation, Divide, None)?,
            Other::AddNumberToMemory => self.update_memory(operation, Add, Some(number))?,
        }
        Some(())
    }

    #[inline(always)]
    fn advance(&mut self) -> Option<&'a Operation> {
        self.pc += 1;
        self.operations.get(self.pc)
    }

    #[inline(always)]
    fn jump(&mut self, to: usize) {
        let steps = self.steps();
        self.trail.note_jump(steps, self.pc as u32);
        self.pc = to;
        self.steps_less_pc = (steps + 1).wrapping_sub(to as u64);
    }

    #[inline(always)]
    fn steps(&self) -> u64 {
        self.steps_less_pc.wrapping_add(self.pc as u64)
    }

    #[inline(always)]
    fn register(&mut self, operation: &Operation) -> &mut i64 {
        &mut self.registers[operation.register as usize]
    }

    /// The address field plus the index register. A negative sum comes out huge, and so is outside memory too.
    #[inline(always)]
    fn target(&self, operation: &Operation) -> usize {
        let target = self.registers[operation.index as usize].wrapping_add(operation.address.into());
        usize::try_from(target as u64).unwrap_or(usize::MAX)
    }

    #[inline(always)]
    fn read(&self, operation: &Operation) -> Option<i64> {
        // Without an index it reads the same word each time, so any warning was given when it was first stepped.
        if operation.index == Slot::Zero {
            return self.memory.get(operation.address as usize).copied();
        }
        // Most operands have no index, and this hint has the compiler put their code first.
        std::hint::cold_path();
        let target = self.target(operation);
        let word = *self.memory.get(target)?;
        (!(self.is_unwritten[target] && operation.may_warn)).then_some(word)
    }

    /// A store into a decoded instruction is stepped, so that the instruction is decoded again.
    #[inline(always)]
    fn write(&mut self, operation: &Operation, value: i64) -> Option<()> {
        let target = self.target(operation);
        if self.operations.get(target).is_some_and(Operation::is_decoded) {
            return None;
        }
        let (word, is_unwritten) = (self.memory.get_mut(target)?, self.is_unwritten.get_mut(target)?);
        (*word, *is_unwritten) = (value, false);
        Some(())
    }

    #[inline(always)]
    fn swap(&mut self, operation: &Operation) -> Option<()> {
        let (register, word) = (*self.register(operation), self.read(operation)?);
        self.write(operation, register)?;
        *self.register(operation) = word;
        Some(())
    }

    /// A difference that overflows is rare enough to be stepped.
    #[inline(always)]
    fn compare(&mut self, operation: &Operation) -> Option<()> {
        let word = self.read(operation)?;
        self.sign = self.register(operation).checked_sub(word)?;
        Some(())
    }

    #[inline(always)]
    fn update_register(&mut self, operation: &Operation, arithmetic: Arithmetic, right: i64) -> Option<()> {
        let result = arithmetic.apply(*self.register(operation), right)?;
        *self.register(operation) = result;
        self.note_result(result);
        Some(())
    }

    /// The right operand is `number` if there is one, and otherwise the register.
    #[inline(always)]
    fn update_memory(&mut self, operation: &Operation, arithmetic: Arithmetic, number: Option<i64>) -> Option<()> {
        let right = number.unwrap_or(*self.register(operation));
        let result = arithmetic.apply(self.read(operation)?, right)?;
        self.write(operation, result)?;
        self.note_result(result);
        Some(())
    }

    #[inline(always)]
    fn note_result(&mut self, result: i64) {
        if self.arithmetic_sets_cc {
            self.sign = result;
        }
    }
}
