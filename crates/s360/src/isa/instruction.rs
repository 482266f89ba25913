//! An instruction as its bytes, and the fields that they hold.

use super::{Form, Mnemonic};

/// A place in storage as an instruction names it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Field {
    /// Register 0 stands for no register, as a base and as an index.
    pub(crate) base: u8,
    pub(crate) index: u8,
    pub(crate) displacement: u16,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Instruction {
    pub(crate) mnemonic: Mnemonic,
    /// Two registers, a register and an index, an immediate byte, or a length less one.
    pub(crate) second_byte: u8,
    /// Each has a base in its first four bits, and then a displacement. Those past the instruction's end mean nothing.
    halfwords: [u16; 2],
}

impl Instruction {
    /// The index of the first field goes into the second byte.
    pub(crate) fn new(mnemonic: Mnemonic, second_byte: u8, fields: [Field; 2]) -> Instruction {
        let halfwords = fields.map(|field| u16::from(field.base) << 12 | field.displacement);
        Instruction { mnemonic, second_byte: second_byte | fields[0].index, halfwords }
    }

    /// There is none if the first byte is no opcode of this subset.
    pub(crate) fn starting(bytes: [u8; 6]) -> Option<Instruction> {
        let halfwords = [u16::from_be_bytes([bytes[2], bytes[3]]), u16::from_be_bytes([bytes[4], bytes[5]])];
        Some(Instruction { mnemonic: Mnemonic::with_opcode(bytes[0])?, second_byte: bytes[1], halfwords })
    }

    /// The instruction at the start of `bytes`, if it is all there, and the assembler could have made it.
    pub(crate) fn decode(bytes: &[u8]) -> Option<Instruction> {
        let own = bytes.get(..Mnemonic::with_opcode(*bytes.first()?)?.length() as usize)?;
        let instruction = Instruction::starting(std::array::from_fn(|at| own.get(at).copied().unwrap_or(0)))?;
        let has_odd_pair = instruction.mnemonic.uses_pair() && instruction.r1() % 2 == 1;
        let has_stray_bits = instruction.mnemonic.form() == Form::Shift && instruction.r2() != 0;
        (!has_odd_pair && !has_stray_bits).then_some(instruction)
    }

    pub(crate) fn bytes(self) -> impl Iterator<Item = u8> {
        let rest = self.halfwords.into_iter().flat_map(u16::to_be_bytes);
        [self.mnemonic.opcode(), self.second_byte].into_iter().chain(rest).take(self.length() as usize)
    }

    pub(crate) fn length(self) -> u32 {
        self.mnemonic.length()
    }

    /// The first register, or the mask of a branch.
    pub(crate) fn r1(self) -> u8 {
        self.second_byte >> 4
    }

    /// The second register, which the format RS calls r3, and the format RX the index.
    pub(crate) fn r2(self) -> u8 {
        self.second_byte & 0xF
    }

    /// The first or the second address, without any index.
    fn field(self, number: usize) -> Field {
        Field { base: (self.halfwords[number] >> 12) as u8, index: 0, displacement: self.halfwords[number] & 0xFFF }
    }

    /// The first address, with its index in the format RX.
    pub(crate) fn first_field(self) -> Field {
        Field { index: if self.mnemonic.form() == Form::Rx { self.r2() } else { 0 }, ..self.field(0) }
    }

    /// As many addresses as it has.
    pub(crate) fn fields(self) -> impl Iterator<Item = Field> {
        [self.first_field(), self.field(1)].into_iter().take(self.length() as usize / 2 - 1)
    }

    /// The registers from r1 to r3, where register 0 follows 15.
    pub(crate) fn register_range(self) -> impl ExactSizeIterator<Item = u8> + Clone {
        (0..=self.r2().wrapping_sub(self.r1()) % 16).map(move |offset| (self.r1() + offset) % 16)
    }

    /// How many bytes it reads or stores at each of its addresses.
    pub(crate) fn operand_bytes(self) -> u32 {
        match self.mnemonic.form() {
            Form::Ss => u32::from(self.second_byte) + 1,
            Form::Rs => self.mnemonic.item_bytes() * self.register_range().len() as u32,
            _ => self.mnemonic.item_bytes(),
        }
    }

    /// The registers that it gives a value.
    pub(crate) fn results(self) -> impl Iterator<Item = u8> + Clone {
        let count = match self.mnemonic {
            Mnemonic::Lm => self.register_range().len() as u8,
            Mnemonic::Bc | Mnemonic::Bcr | Mnemonic::Tm => 0,
            mnemonic if mnemonic.stores() || mnemonic.compares() => 0,
            mnemonic => 1 + u8::from(mnemonic.uses_pair()),
        };
        (0..count).map(move |offset| (self.r1() + offset) % 16)
    }

    /// With every register and displacement as a number, as in `L 1,16(0,15)`.
    pub(crate) fn explicit(self) -> String {
        let (name, r1, r2, byte) = (self.mnemonic.name(), self.r1(), self.r2(), self.second_byte);
        let [Field { base, displacement, .. }, second] = [self.field(0), self.field(1)];
        match self.mnemonic.form() {
            Form::Rr => format!("{name} {r1},{r2}"),
            Form::Rx => format!("{name} {r1},{displacement}({r2},{base})"),
            Form::Rs => format!("{name} {r1},{r2},{displacement}({base})"),
            Form::Shift => format!("{name} {r1},{displacement}({base})"),
            Form::Si => format!("{name} {displacement}({base}),{byte}"),
            Form::Ss => {
                format!(
                    "{name} {displacement}({},{base}),{}({})",
                    self.operand_bytes(),
                    second.displacement,
                    second.base
                )
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use toolchain_bytewise::from_hex;

    use super::Instruction;

    #[test]
    fn each_format_keeps_its_fields_in_its_own_places() {
        for (code, explicit) in [
            ("1A3C", "AR 3,12"),
            ("5823D010", "L 2,16(3,13)"),
            ("98ECD00C", "LM 14,12,12(13)"),
            ("8E400020", "SRDA 4,32(0)"),
            ("92C1FFFF", "MVI 4095(15),193"),
            ("D2FF1001C002", "MVC 1(256,1),2(12)"),
        ] {
            let bytes = from_hex(code).unwrap();
            let instruction = Instruction::decode(&bytes).unwrap();
            assert_eq!((instruction.explicit(), instruction.bytes().collect()), (explicit.to_string(), bytes));
        }
    }

    #[test]
    fn bytes_that_no_statement_makes_are_not_decoded() {
        for code in ["0000", "5810", "1C35", "89110001"] {
            assert_eq!(Instruction::decode(&from_hex(code).unwrap()), None, "{code}");
        }
    }
}
