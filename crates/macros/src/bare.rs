//! Bare lines: generated lines that are just a mnemonic and operands.
//!
//! Most lines are so. An observer that only gathers text can take one in chunks of a fixed size,
//! which spares joining it, splitting it into fields and copying it again.

use toolchain_lexer::Head;

use crate::Value;
use crate::compile::{Piece, Template};
use crate::definition::Slot;

/// How many of a call's values a bare line can use.
const VALUES: usize = 8;
/// Stands for a value in a sample line.
const ANY_WORD: &str = "~";
/// A sample this short cannot pass the limit on a line, whatever words are put in.
const LONGEST_SAMPLE: usize = 128;

/// Up to eight bytes of a line.
#[derive(Clone, Copy, Debug, Default)]
pub struct Chunk {
    /// The first is the lowest.
    bytes: u64,
    length: usize,
}

impl Chunk {
    const SIZE: usize = size_of::<u64>();

    /// A short run of letters and digits, other than `MACRO`, which would make a label of the mnemonic.
    #[inline(always)]
    fn word(bytes: &[u8]) -> Option<Chunk> {
        if !(1..=Chunk::SIZE).contains(&bytes.len()) || bytes.eq_ignore_ascii_case(b"MACRO") {
            return None;
        }
        let pack = |packed: u64, byte: &u8| is_alphanumeric(*byte).then_some(packed << 8 | u64::from(*byte));
        Some(Chunk { bytes: bytes.iter().try_rfold(0, pack)?, length: bytes.len() })
    }

    fn new(bytes: &[u8]) -> Chunk {
        Chunk { bytes: bytes.iter().rfold(0, |packed, byte| packed << 8 | u64::from(*byte)), length: bytes.len() }
    }

    /// Copying all eight bytes and dropping the spare ones is quicker than copying the right number.
    #[inline(always)]
    pub fn append_to(self, text: &mut Vec<u8>) {
        let end = text.len() + self.length;
        text.extend(self.bytes.to_le_bytes());
        text.truncate(end);
    }
}

/// Those of a call's values that are text of a few letters and digits, and so cannot change how a line splits.
#[derive(Default)]
pub(crate) struct Words {
    chunks: [Chunk; VALUES],
    /// A bit for each value that is such a word.
    known: u8,
}

impl Words {
    #[inline(always)]
    pub(crate) fn learn(&mut self, values: &[Value]) {
        for (index, value) in values.iter().take(VALUES).enumerate() {
            let Value::Text(text) = value else { continue };
            if let Some(word) = Chunk::word(text.as_bytes()) {
                self.chunks[index] = word;
                self.known |= 1 << index;
            }
        }
    }

    #[inline(always)]
    pub(crate) fn forget(&mut self, index: u32) {
        self.known &= !1_u8.unbounded_shl(index);
    }
}

/// `u8::is_ascii_alphanumeric` as one look-up.
#[inline(always)]
pub(crate) fn is_alphanumeric(byte: u8) -> bool {
    const TABLE: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0);
        while byte < 128_u8 {
            table[byte as usize] = byte.is_ascii_alphanumeric();
            byte += 1;
        }
        table
    };
    TABLE[usize::from(byte)]
}

#[derive(Clone, Copy, Debug)]
enum Part {
    Fixed(Chunk),
    Value(u8),
}

/// A model statement that generates a bare line if the values that it uses are [`Words`].
#[derive(Clone, Debug)]
pub(crate) struct Bare {
    mnemonic: Chunk,
    operands: Box<[Part]>,
    /// How many bytes come before the operands, as typed.
    pub(crate) margin: usize,
    /// A bit for each value that it uses.
    needed: u8,
}

impl Bare {
    pub(crate) fn new(template: &Template, head: &Head) -> Option<Bare> {
        let mut sample = String::new();
        for piece in &template.pieces {
            sample += if let Piece::Text(fixed) = piece { fixed } else { ANY_WORD };
        }
        let fields = head.fields(&sample).filter(|fields| fields.label.is_empty() && sample.len() <= LONGEST_SAMPLE)?;
        let (mnemonic, margin) = (sample[fields.operation.clone()].as_bytes(), fields.operands.start);
        // A first operand that is joined from pieces might spell `MACRO`.
        let first = sample[margin..].split(|next: char| !next.is_alphanumeric() && !ANY_WORD.contains(next)).next()?;
        let is_joined = first.contains(ANY_WORD) && first != ANY_WORD;
        if is_joined || mnemonic.len() > Chunk::SIZE || sample[..fields.operation.start].ends_with('+') {
            return None;
        }
        let (mut operands, mut needed) = (Vec::new(), 0);
        for (position, piece) in template.pieces.iter().enumerate() {
            match *piece {
                Piece::Text(ref fixed) => {
                    let fixed = fixed.as_bytes().get(if position == 0 { margin } else { 0 }..)?;
                    operands.extend(fixed.chunks(Chunk::SIZE).map(Chunk::new).map(Part::Fixed));
                }
                Piece::Value(Slot::Local(index)) if (index as usize) < VALUES => {
                    operands.push(Part::Value(index as u8));
                    needed |= 1 << index;
                }
                _ => return None,
            }
        }
        Some(Bare { mnemonic: Chunk::new(mnemonic), operands: operands.into(), margin, needed })
    }

    /// The mnemonic and the operands, if every value that they use is a word.
    #[inline(always)]
    pub(crate) fn chunks(&self, words: &Words) -> Option<(Chunk, impl Iterator<Item = Chunk>)> {
        let chunk = |part: &Part| match *part {
            Part::Fixed(chunk) => chunk,
            Part::Value(index) => words.chunks[usize::from(index) % VALUES],
        };
        (self.needed & !words.known == 0).then(|| (self.mnemonic, self.operands.iter().map(chunk)))
    }
}
