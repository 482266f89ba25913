//! Items that version 0.1.0 exported and that nothing here uses. They stay so that its users' code still builds.

#![allow(deprecated)]

use crate::fields::{is_blank, skip_blanks};
use crate::{Fields, WordKind};

/// The fields of any line that starts with a certain label and reserved operation.
#[deprecated = "use `split`"]
#[derive(Clone, Debug)]
pub struct Head(Fields);

impl Head {
    /// `fields` is what [`crate::split`] makes of `start`. None if more text could change its operation.
    pub fn new(start: &str, fields: Fields) -> Option<Head> {
        let is_whole_word = start.as_bytes().get(fields.operation.end).is_some_and(|byte| is_blank(*byte));
        let operands = skip_blanks(start.as_bytes(), fields.operation.end);
        (fields.kind == WordKind::Reserved && is_whole_word)
            .then_some(Head(Fields { operands: operands..operands, ..fields }))
    }

    /// What [`crate::split`] would give for a line with this start, unless its operands need a closer look.
    pub fn fields(&self, line: &str) -> Option<Fields> {
        let (start, end) = (self.0.operands.start, line.len());
        let operands = line.as_bytes().get(start..)?;
        let is_doubtful = match operands {
            // A colon or `MACRO` would make a label of the operation.
            [] | [b' ' | b'\t' | b':' | b'+', ..] | [b'M' | b'm', b'A' | b'a', b'C' | b'c', ..] => true,
            // A filler or a blank would be trimmed.
            [.., b' ' | b'\t' | b'-' | b'_' | b'*'] => true,
            _ => memchr::memchr2(b';', b'/', operands).is_some(),
        };
        (!is_doubtful).then(|| Fields { operands: start..end, comment: end..end, ..self.0.clone() })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::split;

    fn fields(line: &str) -> Fields {
        let kind_of = |word: &str| match word.to_uppercase().as_str() {
            "ADD" | "DS" => WordKind::Reserved,
            "MACRO" => WordKind::Header,
            _ => WordKind::Unknown,
        };
        split(line, kind_of, || false)
    }

    #[test]
    fn it_agrees_with_splitting_the_whole_line() {
        let pieces = ["", " ", "X", ",", ":", "=", "+", "-", "_", "*", ";", "//", "'", "macro", "DS", "é"];
        let mut answered = 0;
        for start in ["ADD ", "\tADD  A", "TOP ADD ", "TOP: ADD\t", "1. +ADD - ", "ADD"] {
            let Some(head) = Head::new(start, fields(start)) else { continue };
            for index in 0..16 * 16 * 16 {
                let line = [start, pieces[index / 256], pieces[index / 16 % 16], pieces[index % 16]].concat();
                answered +=
                    head.fields(&line).inspect(|quick| assert_eq!(*quick, fields(&line), "{line:?}")).iter().count();
            }
        }
        assert!(answered > 5_000);
    }
}
