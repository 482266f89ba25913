//! The numbers that courses give to a macro's parameters.

use toolchain_machine::compare::{holding, pairs};
use toolchain_macros::Definition;

/// Where the parameter that takes the label of a call is counted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Label {
    Last,
    /// It is 0, and the others count from 1. This is Donovan's way.
    Zero,
    First,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Numbering {
    pub(super) base: usize,
    pub(super) label: Label,
    /// The numbers go on from one macro to the next, as they do when all share one table.
    pub(super) runs_on: bool,
}

pub(super) fn label_of(definition: &Definition) -> Option<usize> {
    definition.parameters.len().checked_sub(1).filter(|last| definition.parameters[*last].is_label)
}

impl Numbering {
    /// Those that differ for these macros, the usual ones first.
    pub(super) fn all<'a>(definitions: impl Iterator<Item = &'a Definition> + Clone) -> Vec<Numbering> {
        let has_label = definitions.clone().any(|definition| label_of(definition).is_some());
        let labels = &[Label::Last, Label::Zero, Label::First][..if has_label { 3 } else { 1 }];
        let runs_on = &[false, true][..definitions.take(2).count().max(1)];
        let all = pairs(runs_on, pairs([1, 0], labels).collect::<Vec<_>>());
        let all = all.map(|(runs_on, (base, label))| Numbering { base, label: *label, runs_on: *runs_on });
        all.filter(|numbering| numbering.label != Label::Zero || numbering.base == 1 && !numbering.runs_on).collect()
    }

    /// The number of the item at `index`. `label` is the index of the label parameter, which the tables keep last.
    /// `before` is how many items the earlier macros or calls have.
    pub(super) fn number(self, index: usize, label: Option<usize>, before: usize) -> usize {
        let first = self.base + if self.runs_on { before } else { 0 };
        match (self.label, label) {
            (Label::Zero, Some(label)) if label == index => 0,
            (Label::First, Some(label)) if label == index => first,
            (Label::First, Some(_)) => first + index + 1,
            _ => first + index,
        }
    }

    pub(super) fn assumptions(self) -> impl Iterator<Item = &'static str> {
        let clauses = [
            (self.base == 0, "numbers count from 0"),
            (self.label == Label::First, "the label parameter is counted first"),
            (self.runs_on, "the numbers run on from one macro to the next"),
        ];
        holding(clauses)
    }
}
