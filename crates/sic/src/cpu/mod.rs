//! The processor. Running and stepping both go through [`Cpu::execute`], so they cannot disagree.

mod execute;
mod memory;
mod step;

use std::cmp::Ordering;
use std::ops::ControlFlow;

pub(crate) use self::memory::Memory;
pub(crate) use self::step::Step;
use crate::isa::{Register, WORD_MASK};

/// L holds this at the start, so a last `RSUB` goes here.
pub(crate) const RETURN_ADDRESS: u32 = WORD_MASK;

/// A slot that no register has, so it always holds 0.
const NO_REGISTER: u8 = 7;

/// The bits of SW that hold the condition code, which is `=` if neither is set.
const LESS: u32 = 0x40;
const GREATER: u32 = 0x80;

pub(crate) struct Cpu {
    /// By their numbers. There are sixteen slots, so that any half-byte is a safe index.
    registers: [u32; 16],
    /// Register F, which is too wide for a slot.
    float: u64,
    pub(crate) memory: Memory,
    steps: u64,
    has_jumped_to_itself: bool,
}

/// The machine has no halt instruction, so a run ends in one of these ways.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum End {
    Returned,
    JumpedToItself,
    RanIntoData,
}

/// Why an instruction was not executed. Nothing has changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Ended(End),
    /// A device has no byte to give, or takes no more.
    Interrupted,
    DivisionByZero,
    FloatOverflow,
    OutsideMemory(u32),
    InvalidInstruction,
    NeedsOperatingSystem,
}

/// Something that is legal, but probably a mistake.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Notice {
    /// The byte at this address is read before anything has been stored in it.
    Unwritten(u32),
    /// This result does not fit in a word.
    Wrapped(i64),
}

/// The devices, and whoever wants to hear of doubtful steps.
pub(crate) trait Outside {
    fn read(&mut self, device: u8) -> ControlFlow<(), u8>;

    fn write(&mut self, device: u8, byte: u8) -> ControlFlow<()>;

    /// `instruction` is the address of the one that is being executed.
    fn notice(&mut self, instruction: u32, notice: Notice);
}

/// The addresses of the last steps of a run, for the message about a fault or an endless loop.
pub(crate) struct Trail([u32; Trail::LENGTH]);

impl Trail {
    const LENGTH: usize = 1024;

    pub(crate) fn new() -> Trail {
        Trail([0; Trail::LENGTH])
    }

    pub(crate) fn note(&mut self, step: u64, address: u32) {
        self.0[step as usize % Trail::LENGTH] = address;
    }

    /// Oldest first, for a run that has taken so many steps.
    pub(crate) fn addresses(&self, steps: u64) -> Vec<u32> {
        (steps.saturating_sub(Trail::LENGTH as u64)..steps).map(|step| self.0[step as usize % Trail::LENGTH]).collect()
    }
}

impl Cpu {
    pub(crate) fn new(memory: Memory, entry: u32) -> Cpu {
        let mut registers = [0; 16];
        (registers[Register::L as usize], registers[Register::Pc as usize]) = (RETURN_ADDRESS, entry);
        Cpu { registers, float: 0, memory, steps: 0, has_jumped_to_itself: false }
    }

    /// The bits of a register.
    pub(crate) fn register(&self, register: Register) -> u64 {
        if register == Register::F { self.float } else { self.registers[register as usize].into() }
    }

    pub(crate) fn pc(&self) -> u32 {
        self.registers[Register::Pc as usize]
    }

    pub(crate) fn steps(&self) -> u64 {
        self.steps
    }

    pub(crate) fn condition(&self) -> Ordering {
        match self.registers[Register::Sw as usize] & (LESS | GREATER) {
            0 => Ordering::Equal,
            LESS => Ordering::Less,
            _ => Ordering::Greater,
        }
    }

    /// How the run has ended, if it has.
    pub(crate) fn end(&self) -> Option<End> {
        if self.has_jumped_to_itself { Some(End::JumpedToItself) } else { self.memory.end_at(self.pc()) }
    }

    /// Runs until something stops it, or until it has taken `limit` steps in all.
    pub(crate) fn run(&mut self, limit: u64, outside: &mut impl Outside, trail: &mut Trail) -> Result<(), Stop> {
        while self.steps < limit && !self.has_jumped_to_itself {
            let (step, address) = (self.steps, self.pc());
            self.execute(outside)?;
            trail.note(step, address);
        }
        self.end().map_or(Ok(()), |end| Err(Stop::Ended(end)))
    }
}
