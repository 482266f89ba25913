//! The machine code, with an entry for each instruction and for each value of a constant.

use super::{Program, number_of, spelt};
use crate::assemble::Row;
use crate::isa::Instruction;
use crate::set::InstructionSet;
use crate::syntax::Type;

pub(crate) struct CodeEntry<'a> {
    pub(crate) address: u32,
    pub(crate) bytes: &'a [u8],
    pub(crate) meaning: Meaning,
    /// The row of the assembly, unless it was read from a card.
    pub(crate) row: Option<usize>,
}

#[derive(Clone, Copy)]
pub(crate) enum Meaning {
    Instruction(Instruction),
    Value(Type),
}

impl CodeEntry<'_> {
    pub(crate) fn number(&self) -> Option<i64> {
        if let Meaning::Value(kind) = self.meaning {
            kind.is_number().then(|| number_of(self.bytes, kind))
        } else {
            None
        }
    }

    pub(crate) fn explicit(&self, set: InstructionSet) -> String {
        match self.meaning {
            Meaning::Instruction(instruction) => set.explicit(instruction),
            Meaning::Value(kind) => spelt(self.bytes, kind),
        }
    }
}

impl Program {
    /// With the index of its deck, in the order in which it was assembled.
    pub(crate) fn code(&self) -> impl Iterator<Item = (usize, CodeEntry<'_>)> {
        self.decks.iter().enumerate().flat_map(move |(index, deck)| {
            let section = self.deck_of_section.binary_search(&index).ok();
            let of_cards = deck.pieces().take_while(move |_| section.is_none()).map(|piece| {
                let kind = if piece.length == 4 { Type::Fullword } else { Type::Hexadecimal };
                let meaning = piece.instruction.map_or(Meaning::Value(kind), Meaning::Instruction);
                CodeEntry { address: piece.address, bytes: deck.bytes_at(piece.addresses()), meaning, row: None }
            });
            let rows = section.map_or(0..0, |section| self.assembly.sections[section].rows.clone());
            rows.flat_map(|row| self.code_of(row)).chain(of_cards).map(move |entry| (index, entry))
        })
    }

    pub(crate) fn code_of(&self, index: usize) -> impl Iterator<Item = CodeEntry<'_>> {
        let row @ Row { address, size, .. } = &self.assembly.rows[index];
        let (meaning, length) = match (self.assembly.instruction_of(row), self.assembly.datum_of(row)) {
            (Some(instruction), _) => (Meaning::Instruction(instruction), *size),
            (_, Some(datum)) if datum.constant.kind.is_number() => {
                (Meaning::Value(datum.constant.kind), datum.size.length)
            }
            (_, Some(datum)) => (Meaning::Value(datum.constant.kind), datum.size.once),
            (None, None) => (Meaning::Value(Type::Hexadecimal), 1),
        };
        let values = self.assembly.bytes_of(row).chunks(length as usize).zip((*address..).step_by(length as usize));
        values.map(move |(bytes, address)| CodeEntry { address, bytes, meaning, row: Some(index) })
    }
}
