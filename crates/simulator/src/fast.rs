//! The fast loop. It never faults or warns: it stops before such an instruction, which is then stepped.

use toolchain_isa::Arithmetic::{self, Add, Divide, Multiply, Subtract};

use crate::Machine;
use crate::decode::{Decoded, Kind, Operation, Slot};

/// A fault shows this many of the steps before it.
pub(crate) const STEPS_SHOWN: usize = 5;
pub(crate) const TRAIL_LENGTH: usize = STEPS_SHOWN.next_power_of_two();

/// The addresses of the last steps: step n, counted from 0, is at n modulo the length.
pub(crate) type Trail = [u32; TRAIL_LENGTH];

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
    steps: u64,
}

impl Machine<'_> {
    /// Executes decoded operations until one must be stepped. The steps in all never pass `max_steps`.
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
            steps: self.steps,
        };
        // Steps are compared with the limit only at a `BC`, so room is left for the longest run without one.
        let last_start = max_steps.saturating_sub(core.operations.len() as u64);
        while core.steps < last_start && core.run_to_branch().is_some() {}
        #[cfg(test)]
        (self.fast_steps += core.steps - self.steps);
        (self.pc, self.steps, self.cc) = (core.pc as u32, core.steps, core.sign.cmp(&0));
        self.registers.copy_from_slice(&registers[..4]);
    }
}

impl Core<'_> {
    /// Executes operations up to and including the next `BC`.
    #[inline(always)]
    fn run_to_branch(&mut self) -> Option<()> {
        loop {
            let operation = self.operations.get(self.pc)?;
            let number = i64::from(operation.number);
            match operation.kind {
                Kind::Step => return None,
                Kind::Load => *self.register(operation) = self.read(operation)?,
                Kind::Store => self.write(operation, self.registers[operation.register as usize])?,
                Kind::Swap => self.swap(operation)?,
                Kind::Add => self.update_register(operation, Add, self.read(operation)?)?,
                Kind::Subtract => self.update_register(operation, Subtract, self.read(operation)?)?,
                Kind::Multiply => self.update_register(operation, Multiply, self.read(operation)?)?,
                Kind::Divide => self.update_register(operation, Divide, self.read(operation)?)?,
                Kind::AddNumber => self.update_register(operation, Add, number)?,
                Kind::SetNumber => *self.register(operation) = number,
                Kind::AddToMemory => self.update_memory(operation, Add, None)?,
                Kind::SubtractFromMemory => self.update_memory(operation, Subtract, None)?,
                Kind::MultiplyMemory => self.update_memory(operation, Multiply, None)?,
                Kind::DivideMemory => self.update_memory(operation, Divide, None)?,
                Kind::AddNumberToMemory => self.update_memory(operation, Add, Some(number))?,
                Kind::Compare => self.compare(operation)?,
                Kind::Branch => {
                    self.branch(operation, self.sign.signum());
                    return Some(());
                }
                Kind::CompareAndBranch => {
                    self.compare(operation)?;
                    self.finish_step();
                    self.branch(operation, self.sign);
                    return Some(());
                }
            }
            self.finish_step();
        }
    }

    #[inline(always)]
    fn finish_step(&mut self) {
        self.trail[self.steps as usize % TRAIL_LENGTH] = self.pc as u32;
        self.steps += 1;
        self.pc += 1;
    }

    /// `code` is the condition code as -1, 0 or 1.
    #[inline(always)]
    fn branch(&mut self, operation: &Operation, code: i64) {
        self.finish_step();
        if operation.jumps_when[(code + 1) as usize] {
            self.pc = operation.number as usize;
        } else {
            // With this hint the compiler makes a real jump, whose direction the real processor can guess ahead.
            std::hint::cold_path();
        }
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
        let target = self.target(operation);
        let word = *self.memory.get(target)?;
        (!(operation.may_warn && self.is_unwritten[target])).then_some(word)
    }

    /// A store into a decoded instruction is stepped, so that the instruction is decoded again.
    #[inline(always)]
    fn write(&mut self, operation: &Operation, value: i64) -> Option<()> {
        let target = self.target(operation);
        if self.operations.get(target).is_some_and(|stored_into| stored_into.kind != Kind::Step) {
            return None;
        }
        *self.memory.get_mut(target)? = value;
        self.is_unwritten[target] = false;
        Some(())
    }

    #[inline(always)]
    fn swap(&mut self, operation: &Operation) -> Option<()> {
        let (register, word) = (*self.register(operation), self.read(operation)?);
        self.write(operation, register)?;
        *self.register(operation) = word;
        Some(())
    }

    #[inline(always)]
    fn compare(&mut self, operation: &Operation) -> Option<()> {
        let word = self.read(operation)?;
        self.sign = (*self.register(operation)).cmp(&word) as i64;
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
