//! A compiled macro: its entry in the MNT, its name tables and its rows of the MDT.

use std::ops::Range;

use compact_str::CompactString;
use toolchain_lexer::Names;
use toolchain_source::{Origin, Span};

use crate::compile::{Expression, Shape, Template};
use crate::problem::Problem;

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
    pub(crate) uses_label: bool,
    /// It has an error, so calls of it are skipped.
    pub(crate) is_broken: bool,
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
        let is_marked = self.parameters[index].is_bare || self.notation == Notation::Pattern;
        format!("{}{}", if is_marked { "" } else { "&" }, self.parameters.name(index))
    }

    pub(crate) fn label_parameter(&self) -> Option<usize> {
        self.parameters.len().checked_sub(1).filter(|last| self.parameters[*last].is_label)
    }
}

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
#[repr(u8)]
pub(crate) enum Action {
    /// A model statement.
    Generate {
        template: Template,
        has_operands: bool,
        shape: Option<Box<Shape>>,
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
    /// `AIF`, with its sequencing symbols.
    Branch {
        condition: Expression,
        then: usize,
        otherwise: Option<usize>,
    },
    /// `AGO`, with its sequencing symbol.
    Go(usize),
    /// `IF` and `WHILE`.
    Unless {
        condition: Expression,
        to: usize,
    },
    /// `ELSE` and `ENDW`.
    Jump {
        to: usize,
    },
    Repeat {
        count: Expression,
        end: usize,
    },
    Iterate {
        target: Target,
        list: Template,
        end: usize,
    },
    /// The `ENDM` of a `REPT` or an `IRP`.
    Again {
        start: usize,
    },
    Note(Template),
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
