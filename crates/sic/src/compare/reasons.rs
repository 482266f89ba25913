//! Why an address or an instruction is what it is, and which slip may have made a student's differ.

use toolchain_bytewise::{hex, hexadecimal};
use toolchain_machine::compare::{Cause, quoted};
use toolchain_source::count_of;

use crate::assemble::{Row, RowKind};
use crate::isa::{Instruction, Operand};
use crate::program::Program;
use crate::syntax::Directive;

pub(super) const IN_DECIMAL: Cause = Cause::Rule("counted in decimal");

/// Whether `cell` is what LOCCTR would be if the digits of `start` were decimal, and it counted in decimal.
pub(super) fn is_counted_in_decimal(cell: &str, address: u32, start: u32) -> bool {
    let counted =
        format!("{start:X}").parse::<u32>().ok().zip(address.checked_sub(start)).map(|(start, offset)| start + offset);
    counted.is_some() && cell.parse().ok() == counted && hexadecimal(cell) != Some(address)
}

/// The cause of a wrong address. `rule` says where the right one comes from.
pub(super) fn explain_address(
    cell: &str,
    address: u32,
    start: u32,
    rule: impl FnOnce() -> String,
) -> (Option<Cause>, String) {
    if is_counted_in_decimal(cell, address, start) {
        let (bytes, offset) = (count_of(address - start, "byte"), address - start);
        return (
            Some(IN_DECIMAL),
            format!(
                "you have counted in decimal, but addresses are hexadecimal: {bytes} ({offset:X}) after {start:04X} is {address:04X}"
            ),
        );
    }
    (hexadecimal(cell).map(|mine| Cause::Shift("address", i64::from(mine) - i64::from(address))), rule())
}

impl Program {
    /// Why the row with this index is where it is.
    pub(super) fn rule_for_address(&self, index: usize) -> String {
        /// The statement that decides an address is looked for this far back.
        const ROWS_SEARCHED: usize = 100;
        let row = &self.assembly.rows[index];
        let earlier =
            self.assembly.rows[self.assembly.section_of(row).rows.start..index].iter().rev().take(ROWS_SEARCHED);
        let is_origin =
            |row: &Row| matches!(self.directive_of(row), Some(Directive::Org | Directive::Start | Directive::Csect));
        let Some(before) = earlier.filter(|it| it.block == row.block).find(|it| it.size > 0 || is_origin(it)) else {
            return "it is the first in its block, and pass 1 counts each block from 0".to_string();
        };
        let (text, size) = (quoted(&self.text_of(before)), before.size);
        let unit = match before.kind {
            RowKind::Directive => return format!("`{text}` sets LOCCTR to {:04X}", row.location),
            RowKind::Instruction { .. } if size != 3 => format!(", as it has format {size}"),
            RowKind::Reserved { item_bytes: 3 } | RowKind::Constant { item_bytes: 3 } => {
                ", as a word has 3".to_string()
            }
            _ if text.contains("X'") => ", as two digits make one".to_string(),
            _ => String::new(),
        };
        let in_hexadecimal = if size > 9 { format!(" (hexadecimal {size:X})") } else { String::new() };
        format!(
            "before it, `{text}` starts at {:04X} and takes {}{in_hexadecimal}{unit}",
            before.location,
            count_of(size, "byte")
        )
    }

    /// The cause of wrong object code for a row.
    pub(super) fn explain_code(&self, row: &Row, mine: &[u8]) -> (Option<Cause>, String) {
        let right = self.assembly.bytes_of(row);
        let Some(instruction) = row.instruction else {
            let rule = "a word is 3 bytes in hexadecimal, a character is its ASCII code, and `X'…'` stands as it is";
            return (None, rule.to_string());
        };
        let (opcode, working) = (instruction.mnemonic.opcode(), self.working(row));
        let Operand::Address(address) = instruction.operand else {
            return (None, format!("the opcode is {opcode:02X}, and the rest is from: {working}"));
        };
        let reason = format!(
            "the opcode is {opcode:02X}, nixbpe is {} ({}), and the field is from: {working}",
            address.flags(),
            address.description()
        );
        let start = self.assembly.section_of(row).start;
        match Instruction::decode(mine, crate::isa::Model::Xe)
            .ok()
            .filter(|it| it.mnemonic == instruction.mnemonic)
            .map(|it| it.operand)
        {
            Some(Operand::Address(theirs)) if theirs.nixbpe() == address.nixbpe() => {
                match is_counted_in_decimal(&format!("{:X}", theirs.field), address.field, start) {
                    true => (
                        Some(IN_DECIMAL),
                        format!("you have counted in decimal, but addresses are hexadecimal: {working}"),
                    ),
                    false => {
                        (Some(Cause::Shift("address", (theirs.displacement() - address.displacement()).into())), reason)
                    }
                }
            }
            Some(_) if hex(mine).get(2..) == hex(right).get(2..) => (Some(Cause::Rule("the bits n and i")), reason),
            _ => (None, reason),
        }
    }
}
