//! Joining pieces into a program.

use std::collections::BTreeSet;

use toolchain_machine::Machine;
use toolchain_machine::syllabus::{Piece, Syllabus};

use crate::holes::Holes;
use crate::random::Random;
use crate::{Part, Program, Statement};

/// One version gives the same program for a seed in every release.
pub const VERSION: u32 = 1;

#[derive(Clone)]
pub struct Generator {
    pub(crate) machine: &'static dyn Machine,
    pub(crate) syllabus: &'static Syllabus,
    pub style: Style,
}

/// What all programs of one generator have in common, whatever their features.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Style {
    /// The mnemonics, registers and conditions that may be used, if not all.
    pub vocabulary: Option<BTreeSet<String>>,
    /// Those of them that are taken wherever they can be.
    pub preferred: BTreeSet<String>,
    pub longest_name: usize,
    /// The operand of `START`, if it is not to be chosen.
    pub origin: Option<String>,
    /// The length of the label of `START`. With 0 it has none.
    pub name_length: usize,
    pub entry: Entry,
    /// Whether the code ends in an instruction that stops it.
    pub has_closing: bool,
    /// A word is declared in the second of the machine's two ways.
    pub has_other_words: bool,
    /// The variables come before the code, so that nothing refers forward to them.
    pub has_data_first: bool,
    pub has_name_before_macro: bool,
    /// The definitions of macros come before `START`.
    pub has_macros_first: bool,
}

/// What `END` names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    Nothing,
    FirstInstruction,
    Program,
}

impl Generator {
    /// It writes as the machine's book does. There is none for a machine that lists no features.
    pub fn new(machine: &'static dyn Machine) -> Option<Generator> {
        let syllabus = machine.syllabus()?;
        let style = Style {
            vocabulary: None,
            preferred: BTreeSet::new(),
            longest_name: 6,
            origin: None,
            name_length: if syllabus.is_named { 4 } else { 0 },
            entry: if syllabus.names_entry { Entry::FirstInstruction } else { Entry::Nothing },
            has_closing: true,
            has_other_words: false,
            has_data_first: false,
            has_name_before_macro: syllabus.has_name_before_macro,
            has_macros_first: !syllabus.has_name_before_macro,
        };
        Some(Generator { machine, syllabus, style })
    }

    pub fn machine(&self) -> &'static dyn Machine {
        self.machine
    }

    pub fn syllabus(&self) -> &'static Syllabus {
        self.syllabus
    }

    /// A program with all these pieces. There is none if one needs a word that may not be used.
    pub fn program(&self, pieces: &[&Piece], seed: u64) -> Option<Program> {
        let (style, random) = (&self.style, Random::new(seed, pieces.iter().flat_map(|piece| piece.text.bytes())));
        let mut holes = Holes::new(self, random);
        let mut opening: Vec<Statement> = statements(&holes.fill(self.syllabus.opening)?, Part::Frame).collect();
        let [mut code, mut data, mut rest] = <[Vec<Statement>; 3]>::default();
        for piece in pieces {
            piece.for_want_of.is_none_or(|mnemonic| !self.has_word(mnemonic)).then_some(())?;
            for (list, text) in [&mut code, &mut data, &mut rest].into_iter().zip(holes.fill(piece.text)?.split("||")) {
                list.extend(statements(text, Part::Other));
            }
        }
        for own in code.extract_if(.., |statement| statement.operation == "START").filter(|_| style.origin.is_none()) {
            opening.first_mut()?.operands = own.operands;
        }
        code.extend(
            holes
                .fill(self.syllabus.closing)
                .filter(|_| style.has_closing)
                .map(|text| Statement::read(&text, Part::Other)),
        );
        let (definitions, mut code) = take_definitions(code);

        opening.first_mut()?.label = holes.fill("{program}12")?.chars().take(style.name_length).collect();
        let entry = match style.entry {
            Entry::Nothing => String::new(),
            Entry::Program => opening.first()?.label.clone(),
            // Many students' assemblers take the first address for the entry, so it stays the entry in any style.
            Entry::FirstInstruction if style.has_data_first => data.first()?.label.clone(),
            Entry::FirstInstruction => {
                let first = code.iter_mut().find(|it| is_instruction(self.machine, &it.operation))?;
                if first.label.is_empty() {
                    first.label =
                        if style.longest_name >= "FIRST".len() { "FIRST".into() } else { holes.fill("{l}")? };
                }
                first.label.clone()
            }
        };
        let head = if style.has_macros_first { [definitions, opening] } else { [opening, definitions] };
        let body = if style.has_data_first { [data, code] } else { [code, data] };
        let end = Statement::read(&format!("END {entry}"), Part::Frame);
        let statements = head.into_iter().chain(body).chain([rest]).flatten().chain([end]).collect();
        Some(Program { statements, has_name_before_macro: style.has_name_before_macro })
    }
}

/// Whether an operation is one of the machine's instructions, with or without the `+` of format 4.
pub fn is_instruction(machine: &dyn Machine, operation: &str) -> bool {
    machine.optab().is_some_and(|optab| {
        let row = optab.operation_named(operation.trim_start_matches('+'));
        row.is_some_and(|row| optab[row].section == toolchain_course::Section::Instructions)
    })
}

fn statements(text: &str, part: Part) -> impl Iterator<Item = Statement> {
    text.split('|').filter(|it| !it.trim().is_empty()).map(move |it| Statement::read(it, part))
}

/// Parts the definitions of macros from the open code.
fn take_definitions(code: Vec<Statement>) -> (Vec<Statement>, Vec<Statement>) {
    let (mut definitions, mut open, mut next) = (Vec::new(), Vec::new(), Part::Other);
    for statement in code {
        let part = if statement.operation == "MEND" { Part::Mend } else { next };
        next = match part {
            Part::Other if statement.operation == "MACRO" => Part::Prototype,
            Part::Prototype | Part::Model => Part::Model,
            _ => Part::Other,
        };
        match part {
            Part::Other => open.extend((next == Part::Other).then_some(statement)),
            _ => definitions.push(Statement { part, ..statement }),
        }
    }
    (definitions, open)
}
