//! The fast loop. It never faults or warns: it stops before such an instruction, which is then stepped.

use std::ops::Range;

use toolchain_isa::{Arithmetic, Effect};

use crate::Machine;
use crate::compile::{Compiled, Kind, LONGEST_FUSION, Operation, flag};

/// A fault shows this many of the steps before it.
pub(crate) const STEPS_SHOWN: usize = 5;
pub(crate) const TRAIL_LENGTH: usize = STEPS_SHOWN.next_power_of_two();

/// The addresses of the last steps: step n, counted from 0, is at n modulo the length.
pub(crate) type Trail = [u32; TRAIL_LENGTH];

/// The addresses of the last five `BC`s that jumped, each plus one, the latest in the lowest bits.
/// Every step of the [`Trail`] can be worked out from them.
#[derive(Clone, Copy, Default)]
struct Jumps(u128);

impl Jumps {
    const BITS: u32 = 24;

    #[inline(always)]
    fn push(&mut self, address: usize) {
        self.0 = self.0 << Jumps::BITS | (address + 1) as u128;
    }

    /// Goes backwards from `pc`: each step is one address lower, unless the latest jump led here.
    fn retrace(mut self, machine: &Machine, steps: Range<u64>, trail: &mut Trail) {
        let mut pc = machine.pc;
        for number in steps.rev().take(STEPS_SHOWN) {
            let latest = (self.0 as u32 % (1 << Jumps::BITS)).checked_sub(1);
            let jump = latest.filter(|from| machine.instruction_at(*from).is_ok_and(|branch| branch.address == pc));
            self.0 >>= if jump.is_some() { Jumps::BITS } else { 0 };
            pc = jump.unwrap_or_else(|| pc - 1);
            trail[number as usize % TRAIL_LENGTH] = pc;
        }
    }
}

#[inline(always)]
fn holds([if_less, if_equal, if_greater]: &[bool; 3], left: i64, right: i64) -> bool {
    left < right && *if_less || left == right && *if_equal || left > right && *if_greater
}

impl Machine<'_> {
    /// Runs compiled operations, to no more than `max_steps` steps in all.
    #[inline]
    pub(crate) fn run_compiled(&mut self, compiled: &Compiled, max_steps: u64, trail: &mut Trail) {
        match self.options.only_comp_sets_cc {
            true => self.run_operations::<false>(compiled, max_steps, trail),
            false => self.run_operations::<true>(compiled, max_steps, trail),
        }
    }

    #[inline(never)]
    fn run_operations<const ARITHMETIC_SETS_CC: bool>(
        &mut self,
        compiled: &Compiled,
        max_steps: u64,
        trail: &mut Trail,
    ) {
        let operations = &compiled.operations[..];
        // Steps are counted only at a jump. In between, the count is `pc` plus a constant.
        let most_without_a_jump = (operations.len() + LONGEST_FUSION as usize) as u64;
        let Some(allowance) = (max_steps - self.steps).checked_sub(most_without_a_jump) else { return };
        let first_fuel = allowance.min(1 << 62) as i64;
        let (mut pc, mut registers, mut fuel, mut jumps) =
            (self.pc as usize, self.registers, first_fuel, Jumps::default());
        let first_pc = self.pc;
        // The condition code is how these two compare, which is worked out only when it is needed.
        let (mut left, mut right) = (self.cc as i64, 0);
        let mut memory = &mut self.memory[..];

        while let Some(operation) = operations.get(pc) {
            macro_rules! operand {
                () => {
                    match memory.get_mut(operation.operand as usize) {
                        Some(word) => word,
                        None => break,
                    }
                };
            }
            macro_rules! calculate {
                ($arithmetic:ident, $right:expr) => {{
                    let register = &mut registers[operation.register as usize];
                    let Some(result) = Arithmetic::$arithmetic.apply(*register, $right) else { break };
                    *register = result;
                    if ARITHMETIC_SETS_CC {
                        (left, right) = (result, 0);
                    }
                    pc += 1;
                }};
            }
            macro_rules! compare {
                () => {{
                    let Some(word) = memory.get(operation.compared as usize) else { break };
                    (left, right) = (registers[operation.register as usize], *word);
                    pc += 1;
                }};
            }
            macro_rules! compare_number {
                () => {{
                    (left, right) = (registers[operation.register as usize], operation.compared.into());
                    pc += 1;
                }};
            }
            macro_rules! branch {
                () => {{
                    if holds(&operation.condition, left, right) {
                        jumps.push(pc);
                        (pc, fuel) = (operation.branch_target as usize, fuel - i64::from(operation.steps_back));
                        if fuel < 0 {
                            break;
                        }
                    } else {
                        pc += 1;
                    }
                }};
            }

            match operation.kind {
                Kind::Step => break,
                Kind::Load => {
                    registers[operation.register as usize] = *operand!();
                    pc += 1;
                }
                Kind::Store => {
                    *operand!() = registers[operation.register as usize];
                    pc += 1;
                }
                Kind::Add => calculate!(Add, *operand!()),
                Kind::Subtract => calculate!(Subtract, *operand!()),
                Kind::Multiply => calculate!(Multiply, *operand!()),
                Kind::Divide => calculate!(Divide, *operand!()),
                Kind::AddNumber => calculate!(Add, operation.operand.into()),
                Kind::Compare => compare!(),
                Kind::CompareNumber => compare_number!(),
                Kind::Branch => branch!(),

                Kind::CompareBranch => {
                    compare!();
                    branch!();
                }
                Kind::AddCompareBranch => {
                    calculate!(Add, *operand!());
                    compare!();
                    branch!();
                }
                Kind::SubtractCompareBranch => {
                    calculate!(Subtract, *operand!());
                    compare!();
                    branch!();
                }
                Kind::AddNumberCompareBranch => {
                    calculate!(Add, operation.operand.into());
                    compare!();
                    branch!();
                }
                Kind::CompareNumberBranch => {
                    compare_number!();
                    branch!();
                }
                Kind::AddNumberCompareNumberBranch => {
                    let register = &mut registers[operation.register as usize];
                    let Some(result) = register.checked_add(operation.operand.into()) else { break };
                    (*register, pc) = (result, pc + 1);
                    compare_number!();
                    branch!();
                }
                Kind::General => {
                    (self.registers, self.pc) = (registers, pc as u32);
                    let done = self.general(operation, &compiled.flags, left.cmp(&right) as i64);
                    (registers, memory) = (self.registers, &mut self.memory[..]);
                    let Some(sign) = done else { break };
                    (left, right) = (sign, 0);
                    pc += 1;
                }
            }
        }
        let steps = self.steps..self.steps.saturating_add_signed(first_fuel - fuel + pc as i64 - i64::from(first_pc));
        (self.pc, self.steps, self.registers, self.cc) = (pc as u32, steps.end, registers, left.cmp(&right));
        jumps.retrace(self, steps, trail);
    }

    /// An indexed or less common instruction. Returns a number with the sign of the new condition code, or
    /// `None` if it must be stepped.
    #[inline(never)]
    fn general(&mut self, operation: &Operation, flags: &[u8], sign: i64) -> Option<i64> {
        let opcode = operation.opcode?;
        let index = operation.index.map_or(0, |index| self.registers[index as usize]);
        let target = usize::try_from(index.checked_add(operation.operand.into())?).ok()?;
        let (r, m) = (self.registers[operation.register as usize], *self.memory.get(target)?);
        let may_warn = opcode.effect() != Effect::Store && flags[self.pc as usize] & flag::HAS_WARNED == 0;
        if may_warn && self.is_unwritten(target as u32)
            || opcode.stores() && flags[target] & (flag::IS_CODE | flag::IS_FOLDED) != 0
        {
            return None;
        }
        let (new_r, new_m) = match opcode.effect() {
            Effect::Compare => return Some(r.cmp(&m) as i64),
            Effect::Load => (m, m),
            Effect::Store => (r, r),
            Effect::Swap => (m, r),
            Effect::Set(value) => (value, m),
            Effect::IntoRegister(arithmetic) => (arithmetic.apply(r, m)?, m),
            Effect::IntoMemory(arithmetic) => (r, arithmetic.apply(m, r)?),
            Effect::Count(by) => (r, m.checked_add(by)?),
            _ => return None,
        };
        self.registers[operation.register as usize] = new_r;
        if opcode.stores() {
            (self.memory[target], self.is_written[target]) = (new_m, true);
        }
        let sets_cc = opcode.is_arithmetic() && !self.options.only_comp_sets_cc;
        Some(if !sets_cc {
            sign
        } else if opcode.stores() {
            new_m
        } else {
            new_r
        })
    }
}
