//! Compiling instructions that repeat into operations for the fast loop.
//!
//! An instruction is compiled only after it has been stepped with the word that it has now. By then
//! its warning is given and its target is marked as written, so the operation need check neither.

use std::cmp::Ordering;

use toolchain_isa::{Arithmetic, Condition, Effect, Instruction, Opcode, Register};

use crate::{Machine, Step};

/// The most instructions that one operation stands for.
pub(crate) const LONGEST_FUSION: u32 = 3;
/// Code above this is stepped, so that a high `START` cannot make the table of operations huge.
const COMPILED_ADDRESSES: u32 = 1 << 20;

/// What is known about each word of memory, as bits.
pub(crate) mod flag {
    /// It has been executed, so a store into it must be stepped.
    pub(crate) const IS_CODE: u8 = 1;
    /// It has been executed since it was last stored into.
    pub(super) const IS_STEPPED: u8 = 2;
    /// A compiled operation stores into it without looking at these flags.
    pub(super) const HAS_FAST_STORE: u8 = 4;
    /// The instruction here has had its warning about an unwritten word.
    pub(crate) const HAS_WARNED: u8 = 8;
    /// Its value has been copied into an operation, so a store into it must be stepped.
    pub(crate) const IS_FOLDED: u8 = 16;
    /// Its address is in `Compiled::folded`.
    pub(super) const IS_LISTED: u8 = 32;
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Left to [`Machine::step`].
    #[default]
    Step,
    Load,
    Store,
    Add,
    Subtract,
    Multiply,
    Divide,
    AddNumber,
    Compare,
    CompareNumber,
    Branch,
    CompareBranch,
    CompareNumberBranch,
    AddCompareBranch,
    SubtractCompareBranch,
    AddNumberCompareBranch,
    AddNumberCompareNumberBranch,
    /// Any other instruction that does no input or output, indexed or not.
    General,
}

/// The numbers whose sign meets a condition, as a range that may wrap round. One comparison tests it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Signs {
    first: i64,
    width: u64,
}

impl Signs {
    const ANY: Signs = Signs { first: i64::MIN, width: u64::MAX };

    fn of(condition: Condition) -> Signs {
        let (first, last) = match [Ordering::Less, Ordering::Equal, Ordering::Greater].map(|code| condition.holds(code))
        {
            [true, false, true] => (1, -1),
            [less, equal, greater] => {
                (if less { i64::MIN } else { i64::from(!equal) }, if greater { i64::MAX } else { -i64::from(!equal) })
            }
        };
        Signs { first, width: last.wrapping_sub(first) as u64 }
    }

    #[inline(always)]
    pub(crate) fn contains(self, number: i64) -> bool {
        number.wrapping_sub(self.first) as u64 <= self.width
    }
}

/// One instruction, or up to three fused: arithmetic, then `COMP` of its register, then `BC`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Operation {
    pub(crate) kind: Kind,
    pub(crate) opcode: Option<Opcode>,
    pub(crate) register: Register,
    pub(crate) index: Option<Register>,
    pub(crate) jumps_if: Signs,
    /// The address, or the number to add.
    pub(crate) operand: i32,
    /// The address, or the number to compare with.
    pub(crate) compared: i32,
    /// It follows from the next two, but the fast loop is slower if it works that out.
    pub(crate) branch_address: u32,
    pub(crate) branch_target: u32,
    /// From the word after the `BC` back to its target.
    pub(crate) steps_back: i64,
}

impl Operation {
    pub(crate) const STEP: Operation = Operation {
        kind: Kind::Step,
        opcode: None,
        register: Register::A,
        index: None,
        jumps_if: Signs::ANY,
        operand: 0,
        compared: 0,
        branch_address: 0,
        branch_target: 0,
        steps_back: 0,
    };
}

pub(crate) struct Compiled {
    /// Indexed by address. It reaches to the target of every jump in it.
    pub(crate) operations: Vec<Operation>,
    pub(crate) flags: Vec<u8>,
    /// The addresses that have an operation which stores.
    stores: Vec<u32>,
    /// The addresses that may have an operation with a word's value folded into it.
    folded: Vec<u32>,
}

impl Compiled {
    pub(crate) fn new(machine: &Machine) -> Compiled {
        Compiled {
            operations: Vec::new(),
            flags: vec![0; machine.memory.len()],
            stores: Vec::new(),
            folded: Vec::new(),
        }
    }

    /// Takes note of a step, and drops the operations that it made wrong.
    #[inline]
    pub(crate) fn note(&mut self, step: &Step) {
        self.flags[step.address as usize] |= flag::IS_CODE | flag::IS_STEPPED;
        if self.flags[step.address as usize] & flag::HAS_FAST_STORE != 0 {
            self.drop_stores();
        }
        if step.stores_in_memory() && self.flags[step.target as usize] & flag::IS_FOLDED != 0 {
            self.flags[step.target as usize] &= !flag::IS_FOLDED;
            self.drop_folded();
        }
        if step.stores_in_memory() && self.flags[step.target as usize] & flag::IS_CODE != 0 {
            self.flags[step.target as usize] &= !flag::IS_STEPPED;
            let first = step.target.saturating_sub(LONGEST_FUSION - 1) as usize;
            let reaching = self.operations.iter_mut().take(step.target as usize + 1).skip(first);
            reaching.for_each(|operation| *operation = Operation::STEP);
        }
    }

    /// A word that was only data has been executed, so stores must be compiled afresh.
    #[cold]
    fn drop_stores(&mut self) {
        for address in self.stores.drain(..) {
            let operation = &mut self.operations[address as usize];
            if operation.kind == Kind::Store {
                self.flags[operation.operand as usize] &= !flag::HAS_FAST_STORE;
                *operation = Operation::STEP;
            }
        }
    }

    /// A word that was taken for a constant has changed.
    #[cold]
    fn drop_folded(&mut self) {
        for address in self.folded.drain(..) {
            self.flags[address as usize] &= !flag::IS_LISTED;
            self.operations[address as usize] = Operation::STEP;
        }
    }

    /// Compiles the instruction at `address`, if it can be.
    pub(crate) fn compile(&mut self, machine: &Machine, address: u32) {
        let Some(single) = self.single(machine, address) else { return };
        let mut fused = || {
            let second = self.single(machine, address + 1)?;
            fuse(single, second).or_else(|| fuse(single, fuse(second, self.single(machine, address + 2)?)?))
        };
        let operation = fused().unwrap_or(single);
        let last = address.max(operation.branch_target) as usize;
        if self.operations.len() <= last {
            self.operations.resize(last + 1, Operation::STEP);
        }
        if operation.kind == Kind::Store && self.operations[address as usize].kind != Kind::Store {
            self.flags[operation.operand as usize] |= flag::HAS_FAST_STORE;
            self.stores.push(address);
        }
        if operation.kind != Kind::Store && self.flags[address as usize] & flag::IS_LISTED == 0 {
            self.flags[address as usize] |= flag::IS_LISTED;
            self.folded.push(address);
        }
        self.operations[address as usize] = operation;
    }

    fn single(&mut self, machine: &Machine, address: u32) -> Option<Operation> {
        self.flags
            .get(address as usize)
            .filter(|flags| *flags & flag::IS_STEPPED != 0 && address < COMPILED_ADDRESSES)?;
        let instruction @ Instruction { address: target, index, .. } = machine.instruction_at(address).ok()?;
        let condition = instruction.condition(machine.options.condition_base);
        let has_register = instruction.register().is_some();
        let is_data = self.flags[target as usize] & flag::IS_CODE == 0;
        let mut operand = target as i32;
        let kind = match (instruction.opcode.effect(), index) {
            (Effect::Stop | Effect::Read | Effect::Print, _) | (Effect::Branch, Some(_)) => return None,
            (Effect::Branch, None) => (target < COMPILED_ADDRESSES).then_some(Kind::Branch)?,
            (Effect::Load, None) => Kind::Load,
            (Effect::Store, None) => is_data.then_some(Kind::Store)?,
            (Effect::Compare, None) => Kind::Compare,
            (Effect::IntoRegister(Arithmetic::Add), None) => Kind::Add,
            (Effect::IntoRegister(Arithmetic::Subtract), None) => Kind::Subtract,
            (Effect::IntoRegister(Arithmetic::Multiply), None) => Kind::Multiply,
            (Effect::IntoRegister(Arithmetic::Divide), None) => Kind::Divide,
            (Effect::AddImmediate, _) => Kind::AddNumber,
            (Effect::Count(by), _) if has_register => {
                operand = by as i32;
                Kind::AddNumber
            }
            _ => Kind::General,
        };
        // A word that nothing has stored into is most likely a constant.
        let constant =
            i32::try_from(machine.memory[target as usize]).ok().filter(|_| !machine.is_written[target as usize]);
        let folded = match kind {
            Kind::Add => constant.map(|value| (Kind::AddNumber, value)),
            Kind::Subtract => constant.and_then(i32::checked_neg).map(|value| (Kind::AddNumber, value)),
            Kind::Compare => constant.map(|value| (Kind::CompareNumber, value)),
            _ => None,
        };
        self.flags[target as usize] |= if folded.is_some() { flag::IS_FOLDED } else { 0 };
        let (kind, operand) = folded.unwrap_or((kind, operand));
        let register = instruction.register().unwrap_or(Register::A);
        Some(Operation {
            kind,
            opcode: Some(instruction.opcode),
            register,
            index,
            jumps_if: condition.map_or(Signs::ANY, Signs::of),
            operand,
            compared: operand,
            branch_address: address,
            branch_target: if kind == Kind::Branch { target } else { address },
            steps_back: i64::from(address) + 1 - i64::from(target),
        })
    }
}

fn fuse(first: Operation, rest: Operation) -> Option<Operation> {
    let kind = match (first.kind, rest.kind) {
        (Kind::Compare | Kind::CompareNumber, Kind::Branch) => {
            let kind = if first.kind == Kind::Compare { Kind::CompareBranch } else { Kind::CompareNumberBranch };
            let Operation { jumps_if, branch_address, branch_target, steps_back, .. } = rest;
            return Some(Operation { kind, jumps_if, branch_address, branch_target, steps_back, ..first });
        }
        _ if first.register != rest.register => return None,
        (Kind::Add, Kind::CompareBranch) => Kind::AddCompareBranch,
        (Kind::Subtract, Kind::CompareBranch) => Kind::SubtractCompareBranch,
        (Kind::AddNumber, Kind::CompareBranch) => Kind::AddNumberCompareBranch,
        (Kind::AddNumber, Kind::CompareNumberBranch) => Kind::AddNumberCompareNumberBranch,
        _ => return None,
    };
    Some(Operation { kind, operand: first.operand, ..rest })
}
