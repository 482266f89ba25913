//! A row of the MDT: its text for the tables, and what expanding it does.

use std::ops::Range;

use compact_str::CompactString;
use toolchain_source::Span;

use super::{Expression, Reference, Slot, Template};
use crate::problem::Problem;

#[derive(Clone, Debug)]
pub struct Row {
    pub line: Span,
    pub(crate) text: Box<str>,
    /// Where its label, operation and operand fields start.
    pub(crate) columns: [usize; 3],
    /// In the order of the text.
    pub(crate) references: Box<[(Range<usize>, Reference)]>,
    /// The names in it that nothing declares.
    pub(crate) unknown: Box<[Problem]>,
    pub(crate) action: Action,
}

impl Row {
    /// Its label, operation and operand fields, with each name replaced that `spell` has a spelling for.
    pub fn fields(&self, spell: impl Fn(Reference) -> Option<String>) -> [String; 3] {
        let [label, operation, operands] = self.columns;
        [label..operation, operation..operands, operands..self.text.len()]
            .map(|field| self.part_spelt(field, &spell).trim().to_string())
    }

    /// The names in it, in order.
    pub fn references(&self) -> impl Iterator<Item = (&str, Reference)> {
        self.references.iter().map(|(range, reference)| (&self.text[range.clone()], *reference))
    }

    /// Where each of those names stands in its line.
    pub fn reference_ranges(&self) -> &[(Range<usize>, Reference)] {
        &self.references
    }

    pub(crate) fn part_spelt(&self, part: Range<usize>, spell: impl Fn(Reference) -> Option<String>) -> String {
        let (mut spelt, mut at) = (String::new(), part.start);
        for (range, reference) in &self.references {
            if let Some(spelling) = (range.start >= at && range.end <= part.end).then(|| spell(*reference)).flatten() {
                spelt += &self.text[at..range.start];
                spelt += &spelling;
                at = range.end;
            }
        }
        spelt + &self.text[at..part.end]
    }

    /// Whether it only declares variables. Some courses leave such rows out of the MDT.
    pub fn is_declaration(&self) -> bool {
        matches!(self.action, Action::Declare)
    }

    /// 1 if it opens a definition within the body, -1 if it closes one.
    pub fn nesting_change(&self) -> isize {
        match self.action {
            Action::Inner { nesting_change, .. } => nesting_change.into(),
            _ => 0,
        }
    }
}

/// What expanding a row does. `to`, `start` and `end` are rows of the same macro.
#[derive(Clone, Debug)]
pub(crate) enum Action {
    /// A model statement.
    Generate {
        template: Template,
        has_operands: bool,
    },
    /// A line of a definition within the body, which takes this and the next `rows - 1` rows.
    Inner {
        template: Template,
        rows: usize,
        nesting_change: i8,
    },
    Set {
        target: Target,
        value: Expression,
    },
    /// `then` and `otherwise` are the numbers of its sequencing symbols.
    Aif {
        condition: Expression,
        then: usize,
        otherwise: Option<usize>,
    },
    /// It holds the number of its sequencing symbol.
    Ago(usize),
    /// `IF` and `WHILE`.
    JumpUnless {
        condition: Expression,
        to: usize,
    },
    /// `ELSE` and `ENDW`.
    Jump {
        to: usize,
    },
    Rept {
        count: Expression,
        end: usize,
    },
    Irp {
        target: Target,
        list: Template,
        end: usize,
    },
    /// The `ENDM` of a `REPT` or an `IRP`.
    Endm {
        start: usize,
    },
    Mnote(Template),
    Declare,
    Nothing,
    /// `MEND` and `MEXIT`.
    Return,
}

/// What a `SET` or an `IRP` assigns to.
#[derive(Clone, Debug)]
pub(crate) struct Target {
    pub(crate) name: CompactString,
    pub(crate) slot: Slot,
}
