//! The bytes of a constant, and the relocations that its addresses need.

use std::ops::Range;

use toolchain_bytewise::bytes_of;
use toolchain_expressions::{Base, Mistake};
use toolchain_source::{Code, count_of};

use super::scope::Spot;
use super::{Datum, Passes, Row, RowKind};
use crate::object::Relocation;
use crate::syntax::Type;

/// What keeping a relocation counts as, in bytes assembled.
const WORK_OF_A_RELOCATION: usize = 16;

impl Passes<'_> {
    /// `externals` has the symbols that `EXTRN` names, in order.
    pub(super) fn constant(&mut self, row: &Row, externals: &[usize]) -> Option<(Vec<u8>, Vec<Relocation>)> {
        let Datum { statement, constant, size } = self.assembly.datum_of(row)?.clone();
        let is_placed = row.address + row.size <= self.assembly.end;
        (is_placed && self.spend(statement, row.size.max(size.once) as usize)).then_some(())?;
        let (line, mut bytes, mut relocations) = (self.read(statement).0, Vec::new(), Vec::new());
        let values = constant.each_value(line);
        if constant.kind != Type::Address {
            for value in values {
                let (own, is_cut) = self.checked(statement, constant.bytes(line, value.clone(), size))?;
                if is_cut {
                    let message = format!("this is cut to the length of {}", count_of(size.length, "byte"));
                    self.report(
                        statement,
                        Mistake::new(Code::ValueLeftOut, value, message).help("raise the length, or leave it out"),
                    );
                }
                bytes.extend(own);
            }
            return Some((bytes.repeat(size.repeats as usize), relocations));
        }

        // In a literal, `*` is the instruction that uses it. Elsewhere it is the value itself, so each repeat may differ.
        let user = match row.kind {
            RowKind::Literal(index) => Some(self.assembly.rows[self.assembly.literals[index as usize].user].address),
            _ => None,
        };
        for value in values.iter().cycle().take(values.len() * size.repeats as usize) {
            let address = row.address + bytes.len() as u32;
            let spot = Spot { statement, counter: user.unwrap_or(address) };
            let (number, terms) = self.address_constant(spot, value.clone(), size.length)?;
            bytes.extend(bytes_of(number as u64, size.length as usize));
            let before = relocations.len();
            for (base, count) in terms {
                let external = match base {
                    Base::External(symbol) => externals.binary_search(&(symbol as usize)).ok(),
                    _ => None,
                };
                let relocation = Relocation { address, length: size.length, external, is_subtracted: count < 0 };
                relocations.extend(std::iter::repeat_n(relocation, count.unsigned_abs() as usize));
            }
            self.spend(statement, value.len() + WORK_OF_A_RELOCATION * (relocations.len() - before)).then_some(())?;
        }
        Some((bytes, relocations))
    }

    /// The number to store, and the addresses that a loader would add to it.
    fn address_constant(&mut self, spot: Spot, range: Range<usize>, length: u32) -> Option<(i64, Vec<(Base, i32)>)> {
        let (value, _) = self.resolve(spot, range.clone())?;
        let (number, limit) = (value.constant, 1 << (8 * length));
        let fits = (-limit / 2..limit).contains(&number).then(|| (number, value.terms().to_vec()));
        let mistake =
            || Mistake::new(Code::BadConstant, range, format!("{number} does not fit in {}", count_of(length, "byte")));
        self.checked(spot.statement, fits.ok_or_else(mistake))
    }
}
