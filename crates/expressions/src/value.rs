//! A number plus addresses that are not known yet.

use std::ops::Range;

use smallvec::{SmallVec, smallvec};
use toolchain_source::Code;

use crate::Mistake;

/// The loader gets a record for each term, so their number is kept within reason.
const MOST_TERMS: i32 = 64;

/// An address that the assembler counts from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Base {
    /// The start of the program block with this number, until the blocks have been placed.
    Block(u32),
    /// The start of the control section, which the loader chooses.
    Section,
    /// The symbol with this number, which another control section defines.
    External(u32),
}

/// `constant`, plus each base so many times. Bases that cancel are dropped, so `LAST-FIRST` is absolute.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Value {
    pub constant: i64,
    terms: SmallVec<[(Base, i32); 1]>,
}

impl Value {
    pub fn absolute(constant: i64) -> Value {
        Value { constant, terms: SmallVec::new() }
    }

    pub fn relative(base: Base, constant: i64) -> Value {
        Value { constant, terms: smallvec![(base, 1)] }
    }

    /// Each base in the order of the source, with how often it is added. A negative count subtracts it.
    pub fn terms(&self) -> &[(Base, i32)] {
        &self.terms
    }

    pub fn is_absolute(&self) -> bool {
        self.terms.is_empty()
    }

    /// The base that it is an offset from, if it is just that.
    pub fn base(&self) -> Option<Base> {
        if let [(base, 1)] = self.terms[..] { Some(base) } else { None }
    }

    pub fn is_external(&self) -> bool {
        self.terms.iter().any(|(base, _)| matches!(base, Base::External(_)))
    }

    /// Only an absolute or a relative value means anything, unless the loader is left to work it out.
    pub fn checked(self, item: Range<usize>) -> Result<Value, Mistake> {
        if self.is_absolute() || self.base().is_some() || self.is_external() {
            return Ok(self);
        }
        Err(Mistake::new(Code::BadExpression, item, "this expression is neither absolute nor relative").help(
            "addresses must pair off, one added and one subtracted, with at most one added address left over: \
             `LAST-FIRST` and `FIRST+3` are allowed, and `FIRST+LAST` and `3-FIRST` are not",
        ))
    }

    /// Adds `other` if `sign` is 1, and subtracts it if `sign` is -1. None if the result is too large.
    pub(crate) fn plus(mut self, sign: i32, other: &Value) -> Option<Value> {
        self.constant = self.constant.checked_add(other.constant.checked_mul(sign.into())?)?;
        other.terms.iter().for_each(|(base, count)| self.add_term(*base, sign * count));
        (self.terms.iter().map(|(_, count)| count.abs()).sum::<i32>() <= MOST_TERMS).then_some(self)
    }

    fn add_term(&mut self, base: Base, count: i32) {
        match self.terms.iter_mut().find(|(own, _)| *own == base) {
            Some((_, own_count)) => *own_count += count,
            None => self.terms.push((base, count)),
        }
        self.terms.retain(|(_, count)| *count != 0);
    }

    /// The same value counted from the section, once `offset_of` can tell where in it each block lies.
    pub fn with_blocks_placed(&self, offset_of: impl Fn(u32) -> u32) -> Value {
        let mut placed = Value::absolute(self.constant);
        for &(base, count) in &self.terms {
            if let Base::Block(block) = base {
                placed.constant = placed.constant.saturating_add(i64::from(count) * i64::from(offset_of(block)));
                placed.add_term(Base::Section, count);
            } else {
                placed.add_term(base, count);
            }
        }
        placed
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_distance_between_two_blocks_is_absolute_once_they_are_placed() {
        let distance = Value::relative(Base::Block(1), 4).plus(-1, &Value::relative(Base::Block(0), 3)).unwrap();
        assert!(!distance.is_absolute());
        assert_eq!(distance.with_blocks_placed(|block| 100 * block), Value::absolute(101));
    }
}
