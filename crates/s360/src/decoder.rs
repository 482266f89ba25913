//! Taking one instruction apart, and working out the addresses of its operands.

use toolchain_bytewise::{TypedMemory, hex, typed_bytes};
use toolchain_machine::decoding::{Decoded, Decoder, Given};
use toolchain_machine::{Machine, Options};
use toolchain_source::count_of;

use crate::isa::{Field, Form, Instruction, register_named};
use crate::set::InstructionSet;

const ADDRESS_BITS: u32 = 24;
/// A shift counts only so many bits of its address.
const COUNT_BITS: u32 = 6;

impl Decoder for InstructionSet {
    fn decode(&self, word: &str, given: &Given, _: Options) -> Result<Decoded, String> {
        let bytes = typed_bytes(word)?;
        let row = self.with_opcode(bytes[0]).ok_or("no instruction has this opcode")?;
        let length = row.mnemonic.length();
        if length as usize != bytes.len() {
            return Err(format!("it starts as a `{}` of {length} bytes, and has {}", row.name, bytes.len()));
        }
        let instruction = InstructionSet::decode(*self, &bytes);
        let instruction = instruction.ok_or(format!("`{}` cannot have these registers", row.name))?;
        let named = |name: &str| register_named(name).or(name.parse().ok().filter(|number| *number < 16));
        let (registers, memory) = (given.registers_by(named, true)?, TypedMemory::read(given, true)?);

        let form = instruction.mnemonic.form();
        let mut decoded = Decoded::new(self.title(), self.name_of(instruction), form.format());
        (decoded.fields, decoded.addressing) = (fields(instruction), addressing(instruction).into());
        decoded.working.push(format!("It is {}", self.explicit(instruction)));
        let addresses: Vec<Option<i64>> = match form {
            Form::Shift => {
                add_address(&mut decoded, "The count", instruction.first_field(), COUNT_BITS, &registers);
                Vec::new()
            }
            Form::Rr if instruction.mnemonic.branches() && instruction.r2() != 0 => {
                let field = Field { base: instruction.r2(), ..Field::default() };
                vec![add_address(&mut decoded, "The address", field, ADDRESS_BITS, &registers)]
            }
            _ => {
                let names = if form == Form::Ss { ["The first address", "The second"] } else { ["The address", ""] };
                let add = |(field, what)| add_address(&mut decoded, what, field, ADDRESS_BITS, &registers);
                instruction.fields().zip(names).map(add).collect()
            }
        };
        decoded.target = addresses.first().copied().flatten().into();
        if let Some(&Some(address)) = addresses.last() {
            add_operand(&mut decoded, instruction, address, &memory);
        }
        Ok(decoded)
    }
}

fn fields(instruction: Instruction) -> Vec<(&'static str, String)> {
    let (form, [r1, r2]) = (instruction.mnemonic.form(), [instruction.r1(), instruction.r2()].map(u16::from));
    let first = if instruction.mnemonic.operands().first() == Some(&"mask") { "M1" } else { "R1" };
    let mut numbers = match form {
        Form::Rr => vec![(first, r1), ("R2", r2)],
        Form::Rx => vec![(first, r1), ("X2", r2)],
        Form::Rs => vec![(first, r1), ("R3", r2)],
        Form::Shift => vec![(first, r1)],
        Form::Si => vec![("I2", instruction.second_byte.into())],
        Form::Ss => vec![("L", instruction.second_byte.into())],
    };
    let names = [["B1", "D1"], ["B2", "D2"]].into_iter().skip(usize::from(!matches!(form, Form::Si | Form::Ss)));
    for ([base, displacement], field) in names.zip(instruction.fields()) {
        numbers.extend([(base, field.base.into()), (displacement, field.displacement)]);
    }
    let numbers = numbers.into_iter().map(|(name, number)| (name, number.to_string()));
    [("opcode", format!("{:02X}", instruction.opcode))].into_iter().chain(numbers).collect()
}

fn addressing(instruction: Instruction) -> &'static str {
    match instruction.fields().next().map(|field| (field.base != 0, field.index != 0)) {
        None => "register",
        Some((true, true)) => "base, index and displacement",
        Some((true, false)) => "base and displacement",
        Some((false, true)) => "index and displacement",
        Some((false, false)) => "displacement alone",
    }
}

/// Register 0 stands for no register, whatever it holds.
fn add_address(decoded: &mut Decoded, what: &str, field: Field, bits: u32, given: &[(u8, i64)]) -> Option<i64> {
    let contents = |number| given.iter().find(|(own, _)| *own == number).map(|(_, contents)| *contents);
    let added = [field.base, field.index].into_iter().filter(|number| *number != 0);
    let added: Vec<_> = added.map(|number| (format!("R{number}"), contents(number))).collect();
    let sum = decoded.add_up(what, &added, field.displacement.into(), Some(bits), |number| number.to_string())?;
    if let Some(sentence) = decoded.working.last_mut().filter(|_| bits == ADDRESS_BITS) {
        *sentence += &format!(", which is X'{sum:X}'");
    }
    Some(sum)
}

/// `address` is that of the last operand in storage, which an instruction with two of them reads.
fn add_operand(decoded: &mut Decoded, instruction: Instruction, address: i64, memory: &TypedMemory) {
    let (mnemonic, count) = (instruction.mnemonic, instruction.operand_bytes());
    let place = format!("the {} at {address}", count_of(count, "byte"));
    let sentence = match memory.bytes(address, count) {
        _ if mnemonic.branches() => format!("A branch goes to {address}"),
        _ if count == 0 => return,
        _ if mnemonic.stores() && mnemonic.form() != Form::Ss => format!("It stores into {place}"),
        Some(bytes) => {
            decoded.operand = hex(&bytes).into();
            format!("The operand is {place}, X'{}'", decoded.operand)
        }
        None => format!("The operand is {place}"),
    };
    decoded.working.push(sentence);
}
