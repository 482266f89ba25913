//! Random operands, and values for the registers that make their addresses fall inside the block.

use fastrand::Rng;

use crate::block::{BLOCK_BYTES, DATA, TAKEN};

/// Mistakes hide at the edges, so these come up as often as all other numbers together.
pub(crate) fn telling_number(random: &mut Rng) -> u32 {
    const EDGES: [u32; 10] = [0, 1, 2, u32::MAX, u32::MAX - 1, 1 << 31, (1 << 31) - 1, 1 << 30, 0x8000, 0x7FFF];
    match random.u8(..4) {
        0 | 1 => EDGES[random.usize(..EDGES.len())],
        2 => (random.i32(..) >> random.u8(..32)) as u32,
        _ => random.u32(..),
    }
}

pub(crate) struct Operands<'a> {
    random: &'a mut Rng,
    block: u32,
    pub(crate) registers: [u32; 16],
    first: u8,
    /// The registers whose values an address depends on already.
    fixed: Vec<u8>,
}

impl<'a> Operands<'a> {
    pub(crate) fn new(random: &'a mut Rng, block: u32) -> Operands<'a> {
        Operands {
            registers: [(); 16].map(|()| telling_number(random)),
            first: random.u8(..16),
            random,
            block,
            fixed: vec![0],
        }
    }

    pub(crate) fn spare(&mut self) -> u8 {
        let others: Vec<u8> = (1..16).filter(|register| register | 1 != self.first | 1).collect();
        others[self.random.usize(..others.len())]
    }

    /// They are in the explicit form, which both assemblers read.
    pub(crate) fn for_mnemonic(&mut self, mnemonic: &str, format: &str) -> String {
        if ["M", "MR", "D", "DR", "SLDA", "SRDA"].contains(&mnemonic) {
            self.first &= !1;
        }
        // Most random dividends are too large, so half of them are made to fit the odd register.
        if mnemonic.starts_with('D') && self.random.bool() {
            self.registers[usize::from(self.first)] = (self.registers[usize::from(self.first) + 1] as i32 >> 31) as u32;
        }
        let is_branch = mnemonic.starts_with('B') || mnemonic.starts_with("NOP");
        let has_first = !is_branch || ["BAL", "BC", "BX"].iter().any(|own| mnemonic.starts_with(own));
        let (first, other) = (if has_first { format!("{},", self.first) } else { String::new() }, self.random.u8(..16));
        let target = if is_branch { self.block + TAKEN } else { self.in_data(64) };
        match format {
            "RR" if is_branch => {
                // qemu 7.2 takes all bits of the register for the address, so here its first byte stays 0.
                self.registers[usize::from(other)] = target;
                format!("{first}{other}")
            }
            "RR" => format!("{first}{other}"),
            "RX" if mnemonic == "LA" => format!("{first}{}({other},{})", self.random.u32(..4096), self.random.u8(..16)),
            "RX" => {
                let index = if self.random.bool() { self.free_register() } else { 0 };
                let (displacement, base) = self.reaching(target, index);
                format!("{first}{displacement}({index},{base})")
            }
            "RS" if mnemonic.starts_with("SL") || mnemonic.starts_with("SR") => {
                let most = if self.random.bool() { 64 } else { 4096 };
                format!("{first}{}({})", self.random.u32(..most), other * self.random.u8(..2))
            }
            "RS" => {
                let (displacement, base) = self.reaching(target, 0);
                format!("{first}{other},{displacement}({base})")
            }
            "SI" => {
                let (displacement, base) = self.reaching(target, 0);
                format!("{displacement}({base}),{}", telling_number(self.random) as u8)
            }
            _ => {
                let length = if self.random.bool() { self.random.u32(1..=4) } else { self.random.u32(1..=256) };
                let [to, from] = [(); 2].map(|()| self.in_data(length));
                let [(to, to_base), (from, from_base)] = [to, from].map(|address| self.reaching(address, 0));
                format!("{to}({length},{to_base}),{from}({from_base})")
            }
        }
    }

    /// An address in the block's data with room after it. Half of them are aligned.
    fn in_data(&mut self, room: u32) -> u32 {
        let offset = self.random.u32(DATA..=BLOCK_BYTES - room);
        self.block + if self.random.bool() { offset } else { offset - offset % 4 }
    }

    /// An address has 24 bits, so the first byte of a register must make no difference.
    fn with_random_top(&mut self, address: u32) -> u32 {
        address & 0xFF_FFFF | self.random.u32(..) << 24
    }

    fn free_register(&mut self) -> u8 {
        let free: Vec<u8> = (0..16).filter(|register| !self.fixed.contains(register)).collect();
        let register = free[self.random.usize(..free.len())];
        self.fixed.push(register);
        register
    }

    /// Gives a displacement and a base, and sets that base so that the sum is `target`.
    fn reaching(&mut self, target: u32, index: u8) -> (u32, u8) {
        let (displacement, base) = (self.random.u32(..4096), self.free_register());
        let indexed = if index == 0 { 0 } else { self.registers[usize::from(index)] };
        self.registers[usize::from(base)] =
            self.with_random_top(target.wrapping_sub(displacement).wrapping_sub(indexed));
        (displacement, base)
    }
}
