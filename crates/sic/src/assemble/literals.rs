//! LITTAB: literals are gathered as they are used, and placed at the next `LTORG` or the end of the section.

use std::collections::HashMap;
use std::ops::Range;

use toolchain_expressions::Mistake;

use super::{Literal, Passes, Row};
use crate::syntax::constants;

/// Literals that are equal in this share a place.
#[derive(PartialEq, Eq, Hash)]
enum Key {
    Bytes(Vec<u8>),
    /// An expression with symbols. One with `*` has another value in each row that it stands in.
    Text(String, Option<usize>),
}

/// The literals that have no place yet.
#[derive(Default)]
pub(super) struct Pool(HashMap<Key, u32>);

impl Pool {
    /// Empties it, and gives the literals in the order of their first use.
    pub(super) fn take(&mut self) -> Vec<u32> {
        let mut literals: Vec<u32> = std::mem::take(&mut self.0).into_values().collect();
        literals.sort_unstable();
        literals
    }
}

impl Passes<'_> {
    /// Enters the literal of the row that is about to be added, and gives its index.
    pub(super) fn enter_literal(&mut self, pool: &mut Pool, row: &Row, item: Range<usize>) -> Result<u32, Mistake> {
        let (line, user) = (self.read(row.statement).0, self.assembly.rows.len());
        let bytes = match constants::bytes_of_item(line, item.clone()) {
            Some(bytes) => Some(bytes?),
            None => {
                let evaluated = self.evaluate(row, item.clone());
                let value = if evaluated.names.is_empty() { evaluated.value? } else { None };
                let number = value.filter(|value| value.is_absolute());
                number.map(|it| constants::fitted(it.constant, 3, item.clone()).map(Iterator::collect)).transpose()?
            }
        };
        let text = format!("={}", &line[item.clone()]);
        let key = bytes.clone().map_or_else(|| Key::Text(text.clone(), text.contains('*').then_some(user)), Key::Bytes);
        let literals = &mut self.assembly.literals;
        Ok(*pool.0.entry(key).or_insert_with(|| {
            literals.push(Literal { text, user, item, bytes, row: user });
            literals.len() as u32 - 1
        }))
    }
}
