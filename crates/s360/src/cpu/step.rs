//! One step with a record of what it replaced, from which it can be told and undone.

use std::ops::Range;

use smallvec::SmallVec;

use super::{Cpu, Doubt, Stop, Watcher};
use crate::isa::Instruction;

#[derive(Clone, Debug)]
pub(crate) struct Step {
    pub(crate) address: u32,
    pub(crate) instruction: Instruction,
    /// The address that each of its fields led to.
    pub(crate) operands: [u32; 2],
    /// What its results and the condition code were before, and the bytes that it stored over.
    registers: SmallVec<[u32; 2]>,
    condition: u8,
    replaced: SmallVec<[u8; 8]>,
}

impl Step {
    /// What a register held before this step. `cpu` is the state just after it.
    pub(crate) fn before(&self, register: u8, cpu: &Cpu) -> u32 {
        self.instruction
            .results()
            .position(|own| own == register)
            .map_or(cpu.register(register), |at| self.registers[at])
    }

    /// It is empty unless the step stored something.
    pub(crate) fn stored(&self) -> Range<u32> {
        self.operands[0]..self.operands[0] + self.replaced.len() as u32
    }
}

/// Keeps the bytes that a step stores over, and passes everything on.
struct Recorder<'a, Other> {
    replaced: SmallVec<[u8; 8]>,
    other: &'a mut Other,
}

impl<Other: Watcher> Watcher for Recorder<'_, Other> {
    fn storing(&mut self, address: u32, old: &[u8]) {
        self.replaced = old.into();
        self.other.storing(address, old);
    }

    fn doubt(&mut self, doubt: Doubt, instruction: u32, operand: u32) {
        self.other.doubt(doubt, instruction, operand);
    }
}

impl Cpu {
    pub(crate) fn operands_of(&self, instruction: Instruction) -> [u32; 2] {
        let mut addresses = instruction.fields().map(|field| self.address_of(field));
        [(); 2].map(|()| addresses.next().unwrap_or(0))
    }

    pub(crate) fn step(&mut self, watcher: &mut impl Watcher) -> Result<Step, Stop> {
        let (address, condition) = (self.pc, self.condition());
        let before = |it: Instruction| (it, self.operands_of(it), it.results().map(|own| self.register(own)).collect());
        let before = self.storage.instruction_at(address).map(before);
        let mut recorder = Recorder { replaced: SmallVec::new(), other: watcher };
        self.pc = self.execute(address, &self.storage.code.clone(), &mut recorder)?;
        self.steps += 1;
        let (instruction, operands, registers) = before.ok_or(Stop::InvalidOpcode)?;
        Ok(Step { address, instruction, operands, registers, condition, replaced: recorder.replaced })
    }

    /// `step` must be the last one taken.
    pub(crate) fn undo(&mut self, step: &Step) {
        step.instruction.results().zip(&step.registers).for_each(|(register, old)| self.set(register, *old));
        self.storage.store(step.operands[0], &step.replaced);
        self.set_condition(step.condition);
        (self.pc, self.steps) = (step.address, self.steps - 1);
    }
}
