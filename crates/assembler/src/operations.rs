//! OPTAB: the instructions of `isa`, the declarations and the directives.

use std::sync::LazyLock;

use toolchain_isa::{Condition, Opcode, Register};
use toolchain_lexer::{Names, WordKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// `IS`
    Imperative,
    /// `DL`
    Declaration,
    /// `AD`
    Directive,
}

impl Class {
    pub const ALL: [Class; 3] = [Class::Imperative, Class::Declaration, Class::Directive];

    pub fn name(self) -> &'static str {
        ["IS", "DL", "AD"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Instruction(Opcode),
    Dc,
    Ds,
    Start,
    End,
    Origin,
    Equ,
    Ltorg,
}

static OPTAB: LazyLock<Names<(Operation, WordKind)>> = LazyLock::new(|| {
    let mut optab = Names::default();
    for (name, operation, kind) in spellings() {
        optab.intern(name, || (operation, kind));
    }
    optab
});

fn spellings() -> impl Iterator<Item = (&'static str, Operation, WordKind)> {
    let own = Operation::all().map(|operation| match operation {
        Operation::Instruction(opcode) if opcode.is_extension() => (operation.name(), operation, WordKind::Unreserved),
        _ => (operation.name(), operation, WordKind::Reserved),
    });
    let synonyms = Opcode::SYNONYMS.map(|(name, opcode)| (name, Operation::Instruction(opcode)));
    let synonyms = synonyms.into_iter().chain([("ORG", Operation::Origin)]);
    own.chain(synonyms.map(|(name, operation)| (name, operation, WordKind::Unreserved)))
}

/// Every word that is an operation.
pub fn operation_words() -> Vec<(&'static str, WordKind)> {
    spellings().map(|(name, _, kind)| (name, kind)).collect()
}

pub(crate) fn is_reserved_operation(name: &str) -> bool {
    OPTAB.get(name).is_some_and(|(_, kind)| *kind == WordKind::Reserved)
}

pub(crate) fn is_reserved(name: &str) -> bool {
    is_reserved_operation(name) || Register::named(name).is_some() || Condition::named(name).is_some()
}

impl Operation {
    pub fn all() -> impl Iterator<Item = Operation> + Clone {
        use Operation::*;
        Opcode::all().map(Instruction).chain([Dc, Ds, Start, End, Origin, Equ, Ltorg])
    }

    #[inline]
    pub fn named(name: &str) -> Option<Operation> {
        OPTAB.get(name).map(|(operation, _)| *operation)
    }

    pub fn name(self) -> &'static str {
        self.row().0
    }

    pub fn class(self) -> Class {
        self.row().1
    }

    /// Its number within its class.
    pub fn code(self) -> u8 {
        self.row().2
    }

    fn row(self) -> (&'static str, Class, u8) {
        match self {
            Operation::Instruction(opcode) => (opcode.mnemonic(), Class::Imperative, opcode.code()),
            Operation::Dc => ("DC", Class::Declaration, 1),
            Operation::Ds => ("DS", Class::Declaration, 2),
            Operation::Start => ("START", Class::Directive, 1),
            Operation::End => ("END", Class::Directive, 2),
            Operation::Origin => ("ORIGIN", Class::Directive, 3),
            Operation::Equ => ("EQU", Class::Directive, 4),
            Operation::Ltorg => ("LTORG", Class::Directive, 5),
        }
    }
}
