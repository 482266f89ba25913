//! The ways in which a student may write one entry of the code: as bytes, in the explicit form, or as both.

use toolchain_bytewise::written::{is_filler, words};
use toolchain_bytewise::{from_hex, hex};

use crate::isa::{Field, Form, Instruction, Mnemonic};
use crate::program::{CodeEntry, Meaning, Program};
use crate::syntax::Operation;

/// No entry needs more cells than this, unless they are all its bytes.
const MOST_CELLS: usize = 24;

/// The digits of some cells, which may be written like `X'5810'` or `0x5810`.
fn digits(cells: &[&str]) -> String {
    let bare = |cell: &&str| {
        let cell = cell.to_uppercase();
        cell.strip_prefix("X'").or(cell.strip_prefix("0X")).unwrap_or(&cell).trim_end_matches('\'').to_string()
    };
    cells.iter().map(bare).collect()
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

/// The instruction that a row has, whether that is right or not.
pub(super) fn instruction_in(cells: &[&str]) -> Option<Instruction> {
    let of_bytes = |cells: &[&str]| {
        let digits = digits(cells);
        let of_bits = |at: usize| u8::from_str_radix(digits.get(at..at + 8)?, 2).ok();
        let bytes = if digits.len() < 16 {
            from_hex(&digits)?
        } else {
            (0..digits.len()).step_by(8).map(of_bits).collect::<Option<_>>()?
        };
        Instruction::decode(&bytes).filter(|instruction| instruction.length() as usize == bytes.len())
    };
    let mut splits = 0..cells.len().min(MOST_CELLS);
    let has_operands = |at: &usize| Operation::named(cells[*at]).is_some() || *at == 0 && of_bytes(cells).is_none();
    splits
        .clone()
        .filter(has_operands)
        .find_map(|at| explicit(&cells[at..]))
        .or_else(|| splits.find_map(|at| of_bytes(&cells[..=at])))
}

/// Whether the cells after a row's address are the entry. Its length and its format from the MOT may stand beside it.
/// `is_explicit_wanted` says that the header names the explicit form, so that the source will not do in its place.
pub(super) fn is_spelt_by(program: &Program, entry: &CodeEntry, cells: &[&str], is_explicit_wanted: bool) -> bool {
    let format = if let Meaning::Instruction(it) = entry.meaning { it.mnemonic.form().format() } else { "" };
    let cells: Vec<&str> = cells.iter().copied().filter(|cell| !cell.eq_ignore_ascii_case(format)).collect();
    let length = entry.bytes.len().to_string();
    let without_length = [cells.strip_prefix(&[&*length]), cells.strip_suffix(&[&*length])];
    let others = without_length.into_iter().flatten().filter(|_| !format.is_empty());
    [&cells[..]].into_iter().chain(others).any(|cells| has_entry(program, entry, cells, is_explicit_wanted))
}

fn has_entry(program: &Program, entry: &CodeEntry, cells: &[&str], is_explicit_wanted: bool) -> bool {
    let code = hex(entry.bytes);
    let bits = || entry.bytes.iter().map(|byte| format!("{byte:08b}")).collect::<String>();
    let is_code = |cells: &[&str]| {
        let own = digits(cells);
        own == code || own.len() == 4 * code.len() && own == bits()
    };
    let has_words = |cells: &[&str], text: &str| {
        let own = words(text).into_iter().map(|(_, word)| word).filter(|word| !is_filler(word));
        let plain = |word: &str| word.trim_start_matches('=').to_string();
        own.map(plain).eq(cells.iter().map(|cell| plain(cell)))
    };
    let is_source = |cells: &[&str]| {
        entry
            .row
            .is_some_and(|row| !is_explicit_wanted && has_words(cells, &program.text_of(&program.assembly.rows[row])))
    };
    let is_explicit = |cells: &[&str]| match (entry.meaning, cells, entry.number()) {
        (Meaning::Instruction(instruction), ..) => explicit(cells) == Some(instruction),
        (Meaning::Value(kind), [cell], Some(number)) => {
            let in_quotes =
                cell.trim_start_matches('=').strip_prefix([kind.letter(), kind.letter().to_ascii_lowercase()]);
            // Digits with zeros in front are meant as bytes.
            let is_padded = cell.len() == code.len() && cell.starts_with('0');
            !is_padded && in_quotes.map_or(*cell, |it| it.trim_matches(['\'', '(', ')'])).parse() == Ok(number)
        }
        _ => has_words(cells, &entry.explicit()),
    };
    let is_opcode = |cells: &[&str]| matches!(entry.meaning, Meaning::Instruction(_)) && digits(cells) == code[..2];
    let is_both = |at: usize| {
        let (first, second) = cells.split_at(at);
        is_code(first) && (is_explicit(second) || is_source(second))
            || is_code(second) && (is_explicit(first) || is_source(first))
            || !is_explicit_wanted && is_opcode(first) && is_explicit(second)
            || is_source(first) && is_explicit(second)
    };
    is_code(cells) || cells.len() <= MOST_CELLS && (is_explicit(cells) || (1..cells.len()).any(is_both))
}
