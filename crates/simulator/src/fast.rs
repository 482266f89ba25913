//! The fast loop. It never faults or warns: it stops before such an instruction, which is then stepped.

use std::ops::Range;

use toolchain_isa::{Arithmetic, Effect};

use crate::Machine;
use crate::compile::{Compiled, Kind, LONGEST_FUSION, Operation, flag};

pub(crate) const TRAIL_LENGTH: usize = 8;

/// The addresses of the last steps: step n, counted from 0, is at n modulo the length.
pub(crate) type Trail = [u32; TRAIL_LENGTH];

/// The addresses of the last `BC`s that jumped. Every step of the [`Trail`] can be worked out from them.
struct Jumps<'a> {
    addresses: &'a mut [u32; TRAIL_LENGTH],
    count: usize,
}

impl Jumps<'_> {
    #[inline(always)]
    fn push(&mut self, address: usize) {
        self.addresses[self.count % TRAIL_LENGTH] = address as u32;
        self.count += 1;
    }

    /// Goes backwards from `pc`: each step is one address lower, unless the latest jump led here.
    #[inline(always)]
    fn retrace(mut self, machine: &Machine, steps: Range<u64>, trail: &mut Trail) {
        let mut pc = machine.pc;
        for number in steps.rev().take(TRAIL_LENGTH) {
            let latest = self.count.checked_sub(1).map(|index| self.addresses[index % TRAIL_LENGTH]);
            let jump = latest.filter(|from| machine.instruction_at(*from).is_ok_and(|branch| branch.address == pc));
            self.count -= usize::from(jump.is_some());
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
            (self.pc as usize, self.registers, first_fuel, Jumps { addresses: &mut [0; TRAIL_LENGTH], count: 0 });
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
                    let Some(word) = memory.get(operation.compared_address as usize) else { break };
                    (left, right) = (registers[operation.register as usize], *word);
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
        if may_warn && self.is_unwritten(target as u32) || opcode.stores() && flags[target] & flag::IS_CODE != 0 {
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
