//! What is known about every line that a model statement generates, before its values are.

use toolchain_lexer::Head;

use super::{Piece, Template};
use crate::bare::Bare;
use crate::vocabulary::Vocabulary;

/// A model statement whose label and operation are fixed.
#[derive(Clone, Debug)]
pub(crate) struct Shape {
    pub(crate) head: Head,
    /// The operation's place in the vocabulary.
    pub(crate) word: usize,
    pub(crate) bare: Option<Bare>,
}

impl Shape {
    pub(super) fn of(template: &Template, vocabulary: &Vocabulary) -> Option<Shape> {
        let Some(Piece::Text(start)) = template.pieces.first() else { return None };
        let (head, word) = vocabulary.head(start)?;
        Some(Shape { bare: Bare::new(template, &head), head, word })
    }
}
