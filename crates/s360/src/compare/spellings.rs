//! The ways in which a student may write one entry of the code: as bytes, or in the explicit form.

use toolchain_bytewise::{from_hex, hex};
use toolchain_marking::Value;
use toolchain_sheets::Line;

use crate::isa::{Field, Form, Instruction, Mnemonic};
use crate::program::{CodeEntry, Meaning};
use crate::syntax::Operation;

/// Each way to write an entry in the explicit form.
pub(super) fn explicit_value(entry: &CodeEntry) -> Value {
    let (text, code) = (entry.explicit(), hex(entry.bytes));
    match (entry.meaning, entry.number()) {
        (Meaning::Instruction(instruction), _) => {
            let (name, operands) = text.split_once(' ').unwrap_or_default();
            let is_same_branch =
                |it: &(&str, Operation)| it.1 == Operation::Branch(instruction.mnemonic, instruction.r1());
            let after_mask = operands.split_once(',').unwrap_or_default().1;
            let extended = Operation::all().filter(is_same_branch).map(|(name, _)| format!("{name} {after_mask}"));
            let forms = extended.chain([
                text.clone(),
                format!("{} {operands}", &code[..2]),
                format!("{} {name} {operands}", &code[..2]),
            ]);
            // An index or a base of 0 may be left out.
            let shorter =
                |form: String| [form.replace("(0,", "(,"), form.replace("(0,0)", "").replace("(0)", ""), form];
            forms.flat_map(shorter).fold(Value::text(&text), Value::or_text)
        }
        (Meaning::Value(kind), Some(number)) => {
            // Digits with zeros in front are meant as bytes.
            let is_padded = move |text: &str| text.len() == code.len() && text.starts_with('0');
            let plain = Value::passing(&text, move |word| word.decimal() == Some(number) && !is_padded(word.text()));
            let typed = format!("{}'{number}'", kind.letter());
            [format!("={typed}"), format!("DC {typed}"), typed].iter().fold(plain, Value::or_text)
        }
        (Meaning::Value(_), None) => Value::text(&text).or_text(format!("={text}")).or_text(format!("DC {text}")),
    }
}

fn numbers(cells: &[&str]) -> Option<Vec<u16>> {
    cells.iter().map(|cell| cell.trim_start_matches(['R', 'r']).parse().ok()).collect()
}

/// The instruction that cells such as `L`, `1`, `16`, `0` and `15` spell. An index or a base of 0 may be left out.
fn explicit(cells: &[&str]) -> Option<Instruction> {
    let (word, mut numbers) = (cells.first()?, numbers(&cells[1..])?);
    let of_opcode = || Mnemonic::with_opcode(u8::from_str_radix(word, 16).ok().filter(|_| word.len() == 2)?);
    let mnemonic = Operation::named(word).and_then(Operation::mnemonic).or_else(of_opcode)?;
    if let Some(Operation::Branch(_, mask)) = Operation::named(word) {
        numbers.insert(0, mask.into());
    }
    let half = |number: u16| u8::try_from(number).ok().filter(|it| *it < 16);
    let field = |displacement: u16, index: u16, base: u16| {
        Some(Field { base: half(base)?, index: half(index)?, displacement }).filter(|_| displacement < 4096)
    };
    let none = Field::default();
    let (second_byte, fields) = match (mnemonic.form(), &numbers[..]) {
        (Form::Rr, &[r1, r2]) => (half(r1)? << 4 | half(r2)?, [none; 2]),
        (Form::Rx | Form::Shift, &[r1, d]) => (half(r1)? << 4, [field(d, 0, 0)?, none]),
        (Form::Rx | Form::Shift, &[r1, d, b]) => (half(r1)? << 4, [field(d, 0, b)?, none]),
        (Form::Rx, &[r1, d, x, b]) => (half(r1)? << 4, [field(d, x, b)?, none]),
        (Form::Rs, &[r1, r3, d, b]) => (half(r1)? << 4 | half(r3)?, [field(d, 0, b)?, none]),
        (Form::Si, &[d, b, i]) => (u8::try_from(i).ok()?, [field(d, 0, b)?, none]),
        (Form::Ss, &[d1, length, b1, d2, b2]) => {
            (u8::try_from(length.checked_sub(1)?).ok()?, [field(d1, 0, b1)?, field(d2, 0, b2)?])
        }
        _ => return None,
    };
    Instruction::decode(&Instruction::new(mnemonic, second_byte, fields).bytes().collect::<Vec<u8>>())
}

/// The instruction that a cell has, whether that is right or not.
pub(super) fn instruction_in(cell: &Line) -> Option<Instruction> {
    let bytes = from_hex(&cell.filled().map(|word| word.digits()).collect::<String>()).unwrap_or_default();
    let of_bytes = Instruction::decode(&bytes).filter(|instruction| instruction.length() as usize == bytes.len());
    of_bytes.or_else(|| explicit(&cell.filled().map(|word| word.text()).collect::<Vec<_>>()))
}
