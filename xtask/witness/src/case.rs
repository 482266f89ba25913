//! One instruction with random registers and storage, in a block of its own.
//!
//! The block's code sets the condition code, loads all registers, runs the instruction, and stores all registers.
//! A spare register is given the address and the condition code by `BALR`, which also shows whether a branch was taken.

use std::fmt;

use fastrand::Rng;

use crate::block::{BLOCK_BYTES, DATA};
use crate::operands::{Operands, telling_number};

pub(crate) struct Case {
    pub(crate) instruction: String,
    pub(crate) length: u32,
    pub(crate) registers: [u32; 16],
    pub(crate) condition: u8,
    /// A register that the instruction does not change, unless it loads all of them.
    pub(crate) spare: u8,
    pub(crate) data: Vec<u8>,
}

impl Case {
    pub(crate) fn random(random: &mut Rng, mnemonic: &str, format: &str, block: u32) -> Case {
        let mut data: Vec<u8> =
            (DATA..BLOCK_BYTES).step_by(4).flat_map(|_| telling_number(random).to_be_bytes()).collect();
        // Random bytes are never equal for long, so some blocks repeat one for `CLC`, `CLI` and `C`.
        if random.u8(..8) == 0 {
            data.fill([0, 1, 0x80, 0xFF][random.usize(..4)]);
        }
        let mut operands = Operands::new(random, block);
        let instruction = format!("{mnemonic} {}", operands.for_mnemonic(mnemonic, format));
        let (registers, spare) = (operands.registers, operands.spare());
        let length = match format {
            "RR" => 2,
            "SS" => 6,
            _ => 4,
        };
        Case { instruction, length, registers, condition: random.u8(..4), spare, data }
    }
}

impl fmt::Display for Case {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Case { instruction, registers, condition, spare, .. } = self;
        writeln!(formatter, "{instruction}\nwith the condition code {condition}, and the registers {registers:08X?}")?;
        write!(formatter, "(afterwards R{spare} has the condition code in its bits 2 and 3, and the address reached)")
    }
}
