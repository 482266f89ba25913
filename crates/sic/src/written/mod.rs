//! Intermediate files and listings as students and their programs write them.

mod pass_two;
mod statement;

use std::borrow::Cow;

use toolchain_bytewise::written::{self, WrittenRow};
use toolchain_source::Span;

pub(crate) use self::pass_two::pass_two;
pub(crate) use self::statement::WrittenStatement;
use crate::syntax::Operation;

pub(crate) fn rows<'a>(lines: &'a [(Cow<str>, Span)]) -> impl Iterator<Item = WrittenRow<'a>> {
    written::rows(lines, |word| Operation::in_word(word).is_some())
}
