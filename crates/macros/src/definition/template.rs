//! A line cut into fixed text and the things to put in.

use compact_str::CompactString;

use super::{Expression, Slot};
use crate::problem::Problem;

#[derive(Clone, Debug)]
pub(crate) enum Piece {
    Text(String),
    Value(Slot),
    /// `+&M` after an operand: nothing if the variable is 0.
    Offset(CompactString, Slot),
    /// The `&K` of `&K=`, which stays as typed if the macro being called has such a parameter.
    Keyword(CompactString, Box<Template>),
    /// `&LIST[i]`
    Item(Slot, Box<Expression>),
    /// `%NITEMS(list)`
    Count(Box<Template>),
    /// `T'`, `L'` or `S'` and its operand.
    Attribute(u8, Box<Template>),
    /// The two letters after the `$` of a label.
    Unique,
    /// `&SYSNDX`
    CallNumber,
    /// A name that nothing declares. If that is only a warning, it stands for 0.
    Unknown(Problem),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Template {
    pub(crate) pieces: Vec<Piece>,
    pub(crate) has_keywords: bool,
}

impl Template {
    pub(crate) fn push_text(&mut self, text: &str) {
        match self.pieces.last_mut() {
            _ if text.is_empty() => {}
            Some(Piece::Text(last)) => last.push_str(text),
            _ => self.pieces.push(Piece::Text(text.into())),
        }
    }

    /// Takes a `+` that follows an operand off the end, with the blanks around it.
    pub(crate) fn take_plus(&mut self) -> Option<CompactString> {
        let follows_value = self.pieces.len() > 1;
        let Some(Piece::Text(last)) = self.pieces.last_mut() else { return None };
        let before = last.trim_end().strip_suffix('+')?.trim_end();
        let ends_operand = |last: char| last.is_alphanumeric() || "_$*)".contains(last);
        let length = before.len();
        before.chars().next_back().map_or(follows_value, ends_operand).then(|| last.split_off(length).into())
    }
}
