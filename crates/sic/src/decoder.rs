//! Taking one instruction apart, and working out its target address and its operand.

use toolchain_bytewise::{TypedMemory, typed_bytes};
use toolchain_machine::Options;
use toolchain_machine::decoding::{Decoded, Decoder, Given};
use toolchain_machine::table::Cell;
use toolchain_source::count_of;

use crate::isa::{Address, Instruction, InstructionSet, Mode, Model, Operand, Register, Shape, Way};

const WORD_BYTES: u32 = 3;

impl Decoder for InstructionSet {
    fn decode(&self, word: &str, given: &Given, options: Options) -> Result<Decoded, String> {
        let set = *self;
        let model = Model::named(options.name).unwrap_or(if set.lets_xe_run_all() { Model::Xe } else { Model::Sic });
        let bytes = typed_bytes(word)?;
        // The first two bytes tell the length, so a word that is too short is filled up until that is known.
        let instruction = Instruction::decode(&[&bytes[..], &[0; 3]].concat(), model, set)?;
        let (name, length) = (set.name(instruction.row), instruction.length());
        if length as usize != bytes.len() {
            return Err(format!("it starts as a `{name}` of {}, and has {}", count_of(length, "byte"), bytes.len()));
        }
        let is_of_model = |register: &Register| Register::of(model).any(|own| own == *register);
        let registers = given.registers_by(|name| set.register(name).filter(is_of_model), set.is_decimal())?;
        let memory = TypedMemory::read(given, set.is_decimal())?;

        let format = if instruction.is_in_sic_format() { Cell::from("SIC") } else { length.into() };
        let mut decoded = Decoded::new(model.title(), name, format);
        decoded.fields = fields(set, instruction);
        match (instruction.operand, instruction.address()) {
            (_, Some(address)) => {
                decoded.addressing = address.description();
                if let Some(target) = add_target(&mut decoded, set, address, &registers) {
                    add_operand(&mut decoded, set, instruction, (address.mode, target), &memory);
                }
            }
            (Operand::Pair(..), _) => {
                decoded.addressing = "register".into();
                let statement = instruction.spelt(set, |_| String::new()).join(" ");
                decoded.working.push(format!("It is {statement}, and format 2 has no address"));
            }
            _ => {
                decoded.addressing = "none".into();
                decoded.working.push(format!("{name} has no operand"));
            }
        }
        Ok(decoded)
    }
}

fn fields(set: InstructionSet, instruction: Instruction) -> Vec<(&'static str, String)> {
    let mut fields = vec![("opcode", format!("{:02X}", set.opcode(instruction.row)))];
    match instruction.operand {
        Operand::None => {}
        Operand::Pair(first, second) => fields.extend([("r1", format!("{first:X}")), ("r2", format!("{second:X}"))]),
        Operand::Address(address) => {
            let flags = address.flags();
            let bits = ["n", "i", "x", "b", "p", "e"].into_iter().zip(flags.chars()).filter(|(_, bit)| *bit != '-');
            fields.extend(bits.map(|(name, bit)| (name, bit.to_string())));
            let name = if matches!(address.way, Way::Sic | Way::Extended) { "address" } else { "disp" };
            fields.push((name, set.radix().text(address.field, address.way.half_bytes().into())));
        }
    }
    fields
}

fn add_target(decoded: &mut Decoded, set: InstructionSet, address: Address, given: &[(Register, i64)]) -> Option<i64> {
    let displacement = i64::from(address.displacement());
    if displacement < 0 {
        let field = address.field;
        decoded.working.push(format!("The displacement {field:03X} is negative, −{:X} in hexadecimal", -displacement));
    }
    let added = [
        (Register::B, address.way == Way::FromBase),
        (Register::Pc, address.way == Way::FromPc),
        (Register::X, address.is_indexed),
    ];
    let contents = |register| given.iter().find(|(own, _)| *own == register).map(|(_, contents)| *contents);
    let added = added.into_iter().filter(|(_, is_added)| *is_added);
    let added: Vec<_> = added.map(|(register, _)| (register.name().to_string(), contents(register))).collect();
    let target = decoded.add_up("TA", &added, displacement, Some(8 * WORD_BYTES), |it| set.radix().text(it, 1))?;
    decoded.target = if set.is_decimal() { Cell::Number(target) } else { Cell::Hex(target, 4) };
    Some(target)
}

fn add_operand(
    decoded: &mut Decoded,
    set: InstructionSet,
    Instruction { mnemonic, .. }: Instruction,
    (mode, mut address): (Mode, i64),
    memory: &TypedMemory,
) {
    let (at, count) = (|address: i64| set.address_text(address), mnemonic.shape().operand_bytes());
    if mode == Mode::Indirect {
        let Some(pointer) = memory.number(address, WORD_BYTES) else {
            return decoded.working.push(format!("The word at {} holds the operand's address", at(address)));
        };
        decoded.working.push(format!("The word at {} holds the operand's address, {}", at(address), at(pointer)));
        address = pointer;
    }
    let place = format!("the {} at {}", count_of(count, "byte"), at(address));
    let value = if mode == Mode::Immediate { Some(address) } else { memory.number(address, count) };
    let operand = value.map_or(Cell::Empty, |value| Cell::Hex(value, 2 * count as u8));
    let sentence = match operand {
        _ if mnemonic.shape() == Shape::Jump => return decoded.working.push(format!("A jump goes to {}", at(address))),
        _ if mnemonic.stores() => return decoded.working.push(format!("It stores into {place}")),
        _ if mode == Mode::Immediate => format!("The operand is TA itself, {operand}"),
        Cell::Empty => format!("The operand is {place}"),
        _ => format!("The operand is {place}, {operand}"),
    };
    decoded.working.push(sentence);
    decoded.operand = operand;
}
