//! A compiled macro: its entry in the MNT, its name tables and its rows of the MDT.

mod expression;
mod row;
mod template;

use compact_str::CompactString;
use toolchain_lexer::Names;
use toolchain_source::{Origin, Span};

pub(crate) use self::expression::{BareParameter, Expression, Operation, Relation};
pub use self::row::Row;
pub(crate) use self::row::{Action, Target};
pub(crate) use self::template::{Piece, Template};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Notation {
    /// `MACRO` comes first. Donovan writes it so too.
    #[default]
    Dhamdhere,
    /// `NAME MACRO`.
    Beck,
    Pattern,
}

#[derive(Clone, Debug, Default)]
pub struct Parameter {
    /// A keyword parameter has one, even if it is empty.
    pub default: Option<CompactString>,
    /// Whether it takes the label of the call.
    pub is_label: bool,
    /// Whether it was declared without `&`, and so is replaced as a whole word.
    pub is_bare: bool,
}

/// Where a value is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Slot {
    /// In the frame of a call: the parameters (APTAB), then the variables (EVTAB).
    Local(u32),
    /// Among the variables that outlive a call: those of `GBL` and of open code.
    Shared(u32),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Variable {
    pub(crate) slot: Slot,
    /// Whether it was declared without `&`, and so is replaced as a whole word.
    pub(crate) is_bare: bool,
}

/// A name in a row, as an index from 0 into one of the macro's name tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reference {
    Parameter(usize),
    Variable(usize),
    Sequencing(usize),
}

#[derive(Clone, Debug)]
pub struct Definition {
    /// Its place among all definitions, from 0.
    pub index: usize,
    /// For a pattern macro, the header.
    pub name: CompactString,
    pub notation: Notation,
    /// The line that opens it.
    pub header: Origin,
    pub prototype_line: Span,
    /// `[&LAB] NAME &A,&K=V`, whichever header it had.
    pub prototype: String,
    /// PNTAB. A label parameter comes last.
    pub parameters: Names<Parameter>,
    /// EVNTAB.
    pub(crate) variables: Names<Variable>,
    /// SSNTAB, each name with the row that it labels (SSTAB).
    pub sequencing: Names<Option<usize>>,
    /// The body and `MEND`.
    pub rows: Vec<Row>,
    /// Whether the body puts the label parameter somewhere itself.
    pub(crate) uses_label: bool,
    /// It has an error, so calls of it are skipped.
    pub is_broken: bool,
    /// Whether a word in column 1 of the body is likely to be a label.
    pub(crate) is_indented: bool,
    /// Whether it has a `WHILE`. The lines of such a block of open code count as generated.
    pub(crate) has_while: bool,
}

impl Definition {
    /// A definition with no name, parameters or rows yet.
    pub(crate) fn empty(header: Origin, notation: Notation) -> Definition {
        Definition {
            index: 0,
            name: CompactString::default(),
            notation,
            header,
            prototype_line: header.line,
            prototype: String::new(),
            parameters: Names::default(),
            variables: Names::default(),
            sequencing: Names::default(),
            rows: Vec::new(),
            uses_label: false,
            is_broken: false,
            is_indented: false,
            has_while: false,
        }
    }

    pub fn variables(&self) -> impl Iterator<Item = (&str, Slot)> {
        self.variables.iter().map(|(name, variable)| (name, variable.slot))
    }

    /// A parameter as the prototype writes it: `&A`, `A` or `%1`.
    pub fn parameter_spelling(&self, index: usize) -> String {
        let has_ampersand = !self.parameters[index].is_bare && self.notation != Notation::Pattern;
        format!("{}{}", if has_ampersand { "&" } else { "" }, self.parameters.name(index))
    }

    pub(crate) fn label_parameter(&self) -> Option<usize> {
        self.parameters.len().checked_sub(1).filter(|last| self.parameters[*last].is_label)
    }
}
