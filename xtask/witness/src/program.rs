//! The text of a program of cases. Only the directives differ between the two assemblers.

use crate::block::{BLOCK_BYTES, DATA, REGISTERS_AFTER, REGISTERS_BEFORE, TAKEN};
use crate::case::Case;

/// Both machines load the first block here. Linux gives a program no storage near address 0.
pub(crate) const ORIGIN: u32 = 0x10_0000;
/// The three instructions before that of the case take this many bytes.
const SETUP_BYTES: u32 = 10;
/// These three bytes after the code of a block are 0, 1 and 2.
const SMALL_NUMBERS: u32 = 60;

/// How an assembler goes on at a distance from the first block, and how it declares bytes.
pub(crate) struct Directives {
    pub(crate) go_to: fn(u32) -> String,
    pub(crate) bytes: fn(&[u8]) -> String,
}

pub(crate) fn blocks(cases: &[Case], directives: &Directives) -> String {
    let mut lines = Vec::new();
    for (case, start) in cases.iter().zip((0..).step_by(BLOCK_BYTES as usize)) {
        let (go_to, bytes) = (|offset: u32| (directives.go_to)(start + offset), directives.bytes);
        // `BALR` makes register 1 point two bytes into the block.
        let set_condition = match case.condition {
            3 => format!("TM {}(1),1", SMALL_NUMBERS + 1 - 2),
            code => format!("CLI {}(1),1", SMALL_NUMBERS + [1, 0, 2][usize::from(code)] - 2),
        };
        lines.extend(["BALR 1,0".to_string(), set_condition, format!("LM 0,15,{}(1)", REGISTERS_BEFORE - 2)]);
        lines.push(case.instruction.clone());
        lines.extend(leaving(case.spare, SETUP_BYTES + case.length));
        lines.push(go_to(TAKEN));
        lines.extend(leaving(case.spare, TAKEN));
        lines.extend([go_to(SMALL_NUMBERS), bytes(&[0, 1, 2]), go_to(REGISTERS_BEFORE)]);
        lines.extend([bytes(&case.registers.map(u32::to_be_bytes).concat()), go_to(DATA)]);
        lines.extend(case.data.chunks(64).map(bytes));
    }
    lines.iter().map(|line| format!(" {line}\n")).collect()
}

/// The code at `offset` that stores the registers, and goes on to the next block.
fn leaving(spare: u8, offset: u32) -> [String; 3] {
    let [registers, next] = [REGISTERS_AFTER, BLOCK_BYTES].map(|place| place - (offset + 2));
    [format!("BALR {spare},0"), format!("STM 0,15,{registers}({spare})"), format!("BC 15,{next}(0,{spare})")]
}
