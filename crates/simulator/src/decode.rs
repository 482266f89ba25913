//! Instructions decoded once, so that a loop need not take their words apart in every round.

use std::cmp::Ordering;

use toolchain_isa::{Arithmetic, Effect, Register};

use crate::{Machine, Step};

/// Code above this is stepped, so that a high `START` cannot make the table of operations huge.
const DECODED_ADDRESSES: u32 = 1 << 20;

/// The four registers, and after them one that always holds 0.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Slot {
    A,
    B,
    C,
    D,
    /// The index register of an instruction that has none. With it, every address is worked out in the same way.
    Zero,
}

impl Slot {
    pub(crate) const COUNT: usize = 5;

    fn of(register: Option<Register>) -> Slot {
        register.map_or(Slot::Zero, |register| [Slot::A, Slot::B, Slot::C, Slot::D][register as usize])
    }
}

/// An [`Effect`] as one flat number, which the fast loop can jump on in a single move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Left to [`Machine::step`]: input, output, `STOP`, and any word that has not been decoded.
    Step,
    Load,
    Store,
    Swap,
    Add,
    Subtract,
    Multiply,
    Divide,
    AddNumber,
    SetNumber,
    AddToMemory,
    SubtractFromMemory,
    MultiplyMemory,
    DivideMemory,
    AddNumberToMemory,
    Compare,
    Branch,
    /// A `COMP` and the `BC` after it. Nearly every `COMP` has one, so the two are executed together.
    CompareAndBranch,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Operation {
    pub(crate) kind: Kind,
    pub(crate) register: Slot,
    pub(crate) index: Slot,
    /// Whether reading an unwritten word here would still give a warning.
    pub(crate) may_warn: bool,
    /// Whether a `BC` jumps when the condition code is less, equal and greater.
    pub(crate) jumps_when: [bool; 3],
    /// The address field.
    pub(crate) address: u32,
    /// The number to add or to set; for a `BC`, the address to jump to.
    pub(crate) number: i32,
}

impl Operation {
    const STEP: Operation = Operation {
        kind: Kind::Step,
        register: Slot::Zero,
        index: Slot::Zero,
        may_warn: false,
        jumps_when: [false; 3],
        address: 0,
        number: 0,
    };
}

/// The operations of a run, indexed by address.
#[derive(Default)]
pub(crate) struct Decoded {
    pub(crate) operations: Vec<Operation>,
}

impl Decoded {
    /// Takes in the step that `machine` has just made.
    pub(crate) fn update(&mut self, machine: &Machine, step: &Step) {
        self.learn(machine, step);
        if step.stores_in_memory() {
            self.forget(step.target);
        }
    }

    /// Decodes the instruction that `step` executed, unless that has been done.
    fn learn(&mut self, machine: &Machine, step: &Step) {
        let address = step.address as usize;
        if step.address >= DECODED_ADDRESSES {
            return;
        }
        if self.operations.len() <= address {
            self.operations.resize(address + 1, Operation::STEP);
        }
        if self.operations[address].kind == Kind::Step {
            self.operations[address] = decode(machine, step);
            self.pair_with_branch(address);
            self.pair_with_branch(address.wrapping_sub(1));
        }
        self.operations[address].may_warn &= !step.read_unwritten;
    }

    /// Drops what was decoded from a word, because the program has stored into it.
    fn forget(&mut self, address: u32) {
        let Some(operation) = self.operations.get_mut(address as usize) else { return };
        *operation = Operation::STEP;
        let before = self.operations.get_mut((address as usize).wrapping_sub(1));
        if let Some(compare) = before.filter(|before| before.kind == Kind::CompareAndBranch) {
            compare.kind = Kind::Compare;
        }
    }

    /// Joins a `COMP` at `address` to the `BC` after it, if both have been decoded.
    fn pair_with_branch(&mut self, address: usize) {
        if let Some([compare, branch, ..]) = self.operations.get_mut(address..)
            && (compare.kind, branch.kind) == (Kind::Compare, Kind::Branch)
        {
            let Operation { jumps_when, number, .. } = *branch;
            *compare = Operation { kind: Kind::CompareAndBranch, jumps_when, number, ..*compare };
        }
    }
}

fn decode(machine: &Machine, Step { instruction, .. }: &Step) -> Operation {
    let address = instruction.address as i32;
    let (kind, number) = match instruction.opcode.effect() {
        Effect::Load => (Kind::Load, 0),
        Effect::Store => (Kind::Store, 0),
        Effect::Swap => (Kind::Swap, 0),
        Effect::IntoRegister(Arithmetic::Add) => (Kind::Add, 0),
        Effect::IntoRegister(Arithmetic::Subtract) => (Kind::Subtract, 0),
        Effect::IntoRegister(Arithmetic::Multiply) => (Kind::Multiply, 0),
        Effect::IntoRegister(Arithmetic::Divide) => (Kind::Divide, 0),
        Effect::IntoMemory(Arithmetic::Add) => (Kind::AddToMemory, 0),
        Effect::IntoMemory(Arithmetic::Subtract) => (Kind::SubtractFromMemory, 0),
        Effect::IntoMemory(Arithmetic::Multiply) => (Kind::MultiplyMemory, 0),
        Effect::IntoMemory(Arithmetic::Divide) => (Kind::DivideMemory, 0),
        Effect::Count(by) if instruction.has_memory_operand() => (Kind::AddNumberToMemory, by as i32),
        Effect::Count(by) => (Kind::AddNumber, by as i32),
        Effect::AddImmediate => (Kind::AddNumber, address),
        Effect::Set(value) => (Kind::SetNumber, value as i32),
        Effect::Compare => (Kind::Compare, 0),
        Effect::Branch if instruction.index.is_none() => (Kind::Branch, address),
        Effect::Branch | Effect::Stop | Effect::Read | Effect::Print => (Kind::Step, 0),
    };
    let condition = instruction.condition(machine.options.condition_base);
    let jumps = |code| condition.is_some_and(|condition| condition.holds(code));
    Operation {
        kind,
        register: Slot::of(instruction.register()),
        index: Slot::of(instruction.index),
        // Without an index it reads the same word each time, and the step just taken has checked that word.
        may_warn: instruction.index.is_some(),
        jumps_when: [Ordering::Less, Ordering::Equal, Ordering::Greater].map(jumps),
        address: instruction.address,
        number,
    }
}
