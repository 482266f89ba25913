//! The fast loop. It never faults or warns: it stops before such an instruction, which is then stepped.

use std::cmp::Ordering;

use toolchain_isa::{Arithmetic, Effect};

use crate::Machine;
use crate::compile::{Compiled, Kind, LONGEST_FUSION, Operation, flag};

pub(crate) const TRAIL_LENGTH: usize = 8;

/// The addresses of the last steps: step n, counted from 0, is at n modulo the length.
pub(crate) type Trail = [u32; TRAIL_LENGTH];

#[inline(always)]
fn holds(condition: u8, code: Ordering) -> bool {
    condition >> (code as i8 + 1) & 1 != 0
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
        let last_start = max_steps.saturating_sub(LONGEST_FUSION.into());
        // Any number with the sign of the condition code, so that arithmetic can keep its result as it is.
        let mut sign = self.cc as i64;
        let (mut pc, mut steps, mut registers) = (self.pc, self.steps, self.registers);
        let mut memory = &mut self.memory[..];

        while let Some(operation) = operations.get(pc as usize).filter(|_| steps < last_start) {
            macro_rules! advance {
                () => {{
                    trail[steps as usize % TRAIL_LENGTH] = pc;
                    (pc, steps) = (pc + 1, steps + 1);
                }};
            }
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
                        sign = result;
                    }
                    advance!();
                }};
            }
            macro_rules! compare {
                () => {{
                    let Some(word) = memory.get(operation.compared_address as usize) else { break };
                    let code = registers[operation.compared_register as usize].cmp(word);
                    sign = code as i64;
                    advance!();
                    code
                }};
            }
            macro_rules! branch {
                ($code:expr) => {{
                    let jumps = holds(operation.condition, $code);
                    advance!();
                    if jumps {
                        pc = operation.branch_target;
                    } else {
                        // Keeps this a branch that the processor predicts, not a conditional move that it waits for.
                        std::hint::black_box(());
                    }
                }};
            }

            match operation.kind {
                Kind::Step => break,
                Kind::Load => {
                    registers[operation.register as usize] = *operand!();
                    advance!();
                }
                Kind::Store => {
                    *operand!() = registers[operation.register as usize];
                    advance!();
                }
                Kind::Add => calculate!(Add, *operand!()),
                Kind::Subtract => calculate!(Subtract, *operand!()),
                Kind::Multiply => calculate!(Multiply, *operand!()),
                Kind::Divide => calculate!(Divide, *operand!()),
                Kind::AddNumber => calculate!(Add, operation.operand.into()),
                Kind::Compare => _ = compare!(),
                Kind::Branch => branch!(sign.cmp(&0)),

                Kind::CompareBranch => branch!(compare!()),
                Kind::AddCompareBranch => {
                    calculate!(Add, *operand!());
                    branch!(compare!());
                }
                Kind::SubtractCompareBranch => {
                    calculate!(Subtract, *operand!());
                    branch!(compare!());
                }
                Kind::AddNumberCompareBranch => {
                    calculate!(Add, operation.operand.into());
                    branch!(compare!());
                }
                Kind::General => {
                    (self.registers, self.pc) = (registers, pc);
                    let done = self.general(operation, &compiled.flags, sign);
                    (registers, memory) = (self.registers, &mut self.memory[..]);
                    let Some(new_sign) = done else { break };
                    sign = new_sign;
                    advance!();
                }
            }
        }
        (self.pc, self.steps, self.registers, self.cc) = (pc, steps, registers, sign.cmp(&0));
    }

    /// An indexed or less common instruction. Returns the new sign, or `None` if it must be stepped.
    #[inline]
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
