//! An expansion-time expression. It is kept in postfix order, so that evaluating it needs no recursion.

use std::cmp::Ordering;
use std::ops::Range;

use super::{Slot, Template};
use crate::Value;
use crate::problem::Problem;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}

impl Relation {
    pub(crate) const NAMES: [(&str, Relation); 6] = {
        use Relation::*;
        [("EQ", Eq), ("NE", Ne), ("LT", Lt), ("LE", Le), ("GT", Gt), ("GE", Ge)]
    };

    #[inline]
    pub(crate) fn holds(self, order: Ordering) -> bool {
        match self {
            Relation::Eq => order.is_eq(),
            Relation::Ne => order.is_ne(),
            Relation::Lt => order.is_lt(),
            Relation::Le => order.is_le(),
            Relation::Gt => order.is_gt(),
            Relation::Ge => order.is_ge(),
        }
    }
}

/// One side of a comparison that is a parameter's name without its `&`.
#[derive(Clone, Debug)]
pub(crate) struct BareParameter {
    pub(crate) is_left: bool,
    pub(crate) slot: Slot,
    pub(crate) warning: Problem,
}

/// Each works on a stack of values. A range is the part of the line that it computes.
#[derive(Clone, Debug)]
pub(crate) enum Operation {
    Push(Value),
    Load(Slot),
    Join(Template),
    Arithmetic(char, Range<usize>),
    Compare(Relation, Option<Box<BareParameter>>, Range<usize>),
    Not,
    /// Turns a condition into 1 or 0.
    Truth,
    /// `AND` and `OR`: if the condition on top is `when`, skips to `to`; else drops it.
    Skip {
        when: bool,
        to: usize,
    },
}

#[derive(Clone, Debug)]
pub(crate) struct Expression {
    pub(crate) operations: Vec<Operation>,
    /// Where each operand stands in the line, with the index of the operation that pushes it.
    pub(crate) operands: Vec<(Range<usize>, usize)>,
    pub(crate) range: Range<usize>,
}
