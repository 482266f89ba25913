//! The fast loop. It never faults or warns: it stops before such an instruction, which is then stepped.

use std::hint::cold_path;
use std::ops::Range;
use std::slice::Iter;

use toolchain_isa::{Arithmetic, Effect};

use crate::Machine;
use crate::compile::{Compiled, Kind, LONGEST_FUSION, Operation, flag};

/// A fault shows this many of the steps before it.
pub(crate) const STEPS_SHOWN: usize = 5;
pub(crate) const TRAIL_LENGTH: usize = STEPS_SHOWN.next_power_of_two();

/// The addresses of the last steps: step n, counted from 0, is at n modulo the length.
pub(crate) type Trail = [u32; TRAIL_LENGTH];

/// The last `BC`s that jumped. Every step of the [`Trail`] can be worked out from them.
#[derive(Default)]
struct Jumps {
    /// Each has its address, and the fuel before it jumped. One entry stands for all the rounds of a simple loop.
    ring: [(u32, i64); TRAIL_LENGTH],
    count: usize,
}

impl Jumps {
    #[inline(always)]
    fn push(&mut self, address: u32, fuel: i64) {
        self.ring[self.count % TRAIL_LENGTH] = (address, fuel);
        self.count += 1;
    }

    /// Goes backwards from `pc`: each step is one address lower, unless the latest jump led here.
    fn retrace(&mut self, machine: &Machine, mut fuel: i64, steps: Range<u64>, trail: &mut Trail) {
        let mut pc = machine.pc;
        for number in steps.rev().take(STEPS_SHOWN) {
            let latest = self.count.checked_sub(1).map(|latest| self.ring[latest % TRAIL_LENGTH]);
            match latest.filter(|(from, _)| machine.instruction_at(*from).is_ok_and(|branch| branch.address == pc)) {
                Some((from, first_fuel)) => {
                    (pc, fuel) = (from, fuel + i64::from(from) + 1 - i64::from(pc));
                    self.count -= usize::from(fuel == first_fuel);
                }
                None => pc -= 1,
            }
            trail[number as usize % TRAIL_LENGTH] = pc;
        }
    }
}

/// A number with the sign of `left - right`.
#[inline(always)]
fn compare(left: i64, right: i64) -> i64 {
    let (difference, has_overflowed) = left.overflowing_sub(right);
    if has_overflowed {
        cold_path();
        return left | 1;
    }
    difference
}

/// Skipping, unlike slicing, shows the compiler that all these iterators end at one place.
#[inline(always)]
fn starting_at(operations: &[Operation], address: u32) -> Iter<'_, Operation> {
    let mut ahead = operations.iter();
    if address > 0 {
        ahead.nth(address as usize - 1);
    }
    ahead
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
        if self.pc as usize >= operations.len() {
            return;
        }
        // Steps are counted only at a jump, as fuel. In between, the count is the address plus a constant.
        let most_without_a_jump = (operations.len() + LONGEST_FUSION as usize) as u64;
        let Some(allowance) = (max_steps - self.steps).checked_sub(most_without_a_jump) else { return };
        let first_fuel = allowance.min(1 << 62) as i64;
        let (first_pc, mut fuel, mut jumps) = (self.pc, first_fuel, Jumps::default());
        // The condition code is the sign of this number.
        let mut cc = self.cc as i64;
        let mut memory = &mut self.memory[..];
        let mut ahead = starting_at(operations, first_pc);
        let address_before = |ahead: &Iter<Operation>| (operations.len() - ahead.len() - 1) as u32;
        // The last operation that jumped, and where it led. Going round a loop again needs no look-up.
        let (mut last_jump, mut landing) = (&Operation::STEP, ahead.clone());

        let pc = loop {
            let Some(operation) = ahead.next() else { break operations.len() as u32 };
            // Leaves this operation, of which nothing has been done yet, to be stepped.
            macro_rules! or_step {
                ($result:expr) => {{
                    let Some(value) = $result else {
                        cold_path();
                        break address_before(&ahead);
                    };
                    value
                }};
            }
            macro_rules! register {
                () => {
                    self.registers[operation.register as usize]
                };
            }
            macro_rules! word {
                ($address:ident) => {
                    *or_step!(memory.get_mut(operation.$address as usize))
                };
            }
            macro_rules! calculate {
                ($arithmetic:ident, $right:expr) => {{
                    let result = or_step!(Arithmetic::$arithmetic.apply(register!(), $right));
                    register!() = result;
                    result
                }};
            }
            let after_arithmetic = move |result| if ARITHMETIC_SETS_CC { result } else { cc };
            // `$fused` is how many instructions after the first the operation stands for.
            macro_rules! branch {
                ($cc:expr, $fused:expr) => {{
                    cc = $cc;
                    if operation.jumps_if.contains(cc) {
                        if !std::ptr::eq(operation, last_jump) {
                            cold_path();
                            jumps.push(operation.branch_address, fuel);
                            (last_jump, landing) = (operation, starting_at(operations, operation.branch_target));
                        }
                        (ahead, fuel) = (landing.clone(), fuel - operation.steps_back);
                        if fuel < 0 {
                            cold_path();
                            break operation.branch_target;
                        }
                    } else if let Some(last) = usize::checked_sub($fused, 1)
                        && ahead.nth(last).is_none()
                    {
                        cold_path();
                        break operation.branch_address + 1;
                    }
                }};
            }

            match operation.kind {
                Kind::Step => break address_before(&ahead),
                Kind::Load => register!() = word!(operand),
                Kind::Store => word!(operand) = register!(),
                Kind::Add => cc = after_arithmetic(calculate!(Add, word!(operand))),
                Kind::Subtract => cc = after_arithmetic(calculate!(Subtract, word!(operand))),
                Kind::Multiply => cc = after_arithmetic(calculate!(Multiply, word!(operand))),
                Kind::Divide => cc = after_arithmetic(calculate!(Divide, word!(operand))),
                Kind::AddNumber => cc = after_arithmetic(calculate!(Add, operation.operand.into())),
                Kind::Compare => cc = compare(register!(), word!(compared)),
                Kind::CompareNumber => cc = compare(register!(), operation.compared.into()),
                Kind::Branch => branch!(cc, 0),
                Kind::CompareBranch => branch!(compare(register!(), word!(compared)), 1),
                Kind::CompareNumberBranch => branch!(compare(register!(), operation.compared.into()), 1),
                Kind::AddCompareBranch => {
                    let compared = word!(compared);
                    branch!(compare(calculate!(Add, word!(operand)), compared), 2)
                }
                Kind::SubtractCompareBranch => {
                    let compared = word!(compared);
                    branch!(compare(calculate!(Subtract, word!(operand)), compared), 2)
                }
                Kind::AddNumberCompareBranch => {
                    let compared = word!(compared);
                    branch!(compare(calculate!(Add, operation.operand.into()), compared), 2)
                }
                Kind::AddNumberCompareNumberBranch => {
                    branch!(compare(calculate!(Add, operation.operand.into()), operation.compared.into()), 2)
                }
                Kind::General => {
                    // Marked cold so that it does not push the loop's variables out of processor registers.
                    cold_path();
                    self.pc = address_before(&ahead);
                    let sign = self.general(operation, &compiled.flags, cc);
                    memory = &mut self.memory[..];
                    cc = or_step!(sign);
                }
            }
        };
        let taken = first_fuel - fuel + i64::from(pc) - i64::from(first_pc);
        let steps = self.steps..self.steps.saturating_add_signed(taken);
        (self.pc, self.steps, self.cc) = (pc, steps.end, cc.cmp(&0));
        jumps.retrace(self, fuel, steps, trail);
    }

    /// An indexed or less common instruction. Returns a number with the sign of the new condition code, or
    /// `None` if it must be stepped.
    #[inline(always)]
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
