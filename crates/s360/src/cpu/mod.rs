//! The processor. Running and stepping both go through [`Cpu::execute`], so they cannot disagree.

mod arithmetic;
mod execute;
mod step;
mod storage;

use toolchain_bytewise::Trail;

pub(crate) use self::step::Step;
pub(crate) use self::storage::Storage;
use crate::isa::{ADDRESS_MASK, Field};
use crate::object::Deck;

/// Register 14 holds this at the start, so a last `BR 14` goes here. It lies outside any storage.
const RETURN_ADDRESS: u32 = 0xFF_FFFE;

pub(crate) struct Cpu {
    pub(crate) registers: [u32; 16],
    /// The condition code, from 0 to 3.
    pub(crate) condition: u8,
    /// The address of the next instruction.
    pub(crate) pc: u32,
    pub(crate) steps: u64,
    pub(crate) storage: Storage,
}

/// Why an instruction was not executed. Nothing has changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Returned,
    RanIntoData,
    DivisionByZero,
    QuotientTooLarge,
    OperandOutsideStorage,
    BranchOutsideStorage,
    OddAddress,
    OddRegister,
    InvalidOpcode,
}

impl Stop {
    /// If not, it is a fault.
    pub(crate) fn is_end(self) -> bool {
        matches!(self, Stop::Returned | Stop::RanIntoData)
    }
}

/// Something that is legal here, but probably a mistake.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Doubt {
    PastTheEnd,
    NotAligned,
}

/// Whoever wants to hear of what an instruction does in storage.
pub(crate) trait Watcher {
    /// These bytes are about to be replaced.
    fn storing(&mut self, address: u32, old: &[u8]);

    /// `instruction` is the address of the one that is being executed, and `operand` that of its operand.
    fn doubt(&mut self, doubt: Doubt, instruction: u32, operand: u32);
}

impl Cpu {
    pub(crate) fn new(deck: &Deck) -> Cpu {
        let mut registers = [0; 16];
        (registers[14], registers[15]) = (RETURN_ADDRESS, deck.entry);
        deck.presets.iter().for_each(|(register, value)| registers[usize::from(*register)] = *value);
        Cpu { registers, condition: 0, pc: deck.entry, steps: 0, storage: Storage::new(deck) }
    }

    #[inline]
    pub(crate) fn register(&self, number: u8) -> u32 {
        self.registers[usize::from(number % 16)]
    }

    /// The displacement, plus what the base and the index hold.
    #[inline]
    pub(crate) fn address_of(&self, field: Field) -> u32 {
        let added = |number: u8| if number == 0 { 0 } else { self.register(number) };
        u32::from(field.displacement).wrapping_add(added(field.base)).wrapping_add(added(field.index)) & ADDRESS_MASK
    }

    /// Why there is no instruction at an address.
    #[cold]
    fn stop_at(&self, address: u32) -> Stop {
        match address {
            RETURN_ADDRESS => Stop::Returned,
            _ if address >= self.storage.size() => Stop::BranchOutsideStorage,
            _ if self.storage.is_runnable(address & !1) => Stop::OddAddress,
            _ => Stop::RanIntoData,
        }
    }

    /// How the run has ended, if it has.
    pub(crate) fn end(&self) -> Option<Stop> {
        (!self.storage.is_runnable(self.pc)).then(|| self.stop_at(self.pc)).filter(|stop| stop.is_end())
    }

    /// Runs until something stops it, or until it has taken `limit` steps in all.
    pub(crate) fn run(&mut self, limit: u64, watcher: &mut impl Watcher, trail: &mut Trail) -> Result<(), Stop> {
        // These two are local, so that they can stay in the registers of the computer that this runs on.
        let (mut address, mut steps) = (self.pc, self.steps);
        let outcome = loop {
            if steps == limit {
                break Ok(());
            }
            match self.execute(address, watcher) {
                Ok(next) => trail.note(steps, std::mem::replace(&mut address, next)),
                Err(stop) => break Err(stop),
            }
            steps += 1;
        };
        (self.pc, self.steps) = (address, steps);
        outcome.and(self.end().map_or(Ok(()), Err))
    }
}
