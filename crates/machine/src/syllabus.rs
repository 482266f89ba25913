//! What an assembler for a machine can get wrong, with the pieces of program that show it.
//!
//! A piece is written on one line, with ` | ` between its statements, and ` || ` between its code and its data.
//! What follows a second ` || ` ends the program. A statement has a label if it has a colon.
//! A piece may bring its own `START`. The generator fills each hole, and gives one hole one value in a piece:
//!
//! | Hole | Becomes |
//! |---|---|
//! | `{a}` to `{k}` | The name of a variable |
//! | `{l}`, `{m}` | The label of an instruction |
//! | `{p}` to `{s}` | The name of a macro's parameter, without its `&` |
//! | `{2..9}` | A number in that range |
//! | `{load}`, `{load'}` | A word of the [`Role`] with that name; with the mark, another one if there is one |
//! | `{word}` | One of [`Syllabus::words`], and the same in a whole program |
//! | `{opening}`, `{closing}` | [`Syllabus::opening`] and [`Syllabus::closing`] |
//!
//! A seed stands for the same program in every release, so a change to any of this needs a new version of the generator.

use crate::paper::Paper;

#[derive(Clone, Copy, Debug)]
pub struct Syllabus {
    /// The first statements of every program.
    pub opening: &'static str,
    /// The last instruction, which is left out where its mnemonic may not be used.
    pub closing: &'static str,
    /// Whether `START` has the program's name as its label.
    pub is_named: bool,
    /// Whether `END` names the first instruction.
    pub names_entry: bool,
    /// Whether a macro's name stands in front of `MACRO`, as Beck writes it.
    pub has_name_before_macro: bool,
    /// The ways to declare one word.
    pub words: [&'static str; 2],
    /// Every machine has `origin`, `load`, `use`, `store`, and `reg` for what comes before an address.
    pub roles: &'static [Role],
    /// Those of an assembler, from the simplest.
    pub features: &'static [Feature],
    /// How many of those every assembler must have.
    pub basics: usize,
    /// The pieces have lengths that avoid this feature. A program that has lost a line, or has its closing, needs it.
    pub for_any_length: Option<&'static str>,
    /// The features of a loader. Its input is what the pieces assemble to.
    pub of_loader: &'static [Feature],
    /// There is one for each of the machine's names.
    pub papers: &'static [Paper],
}

/// Some words that may stand in one place. A later group is used only where no word of an earlier one may be.
#[derive(Clone, Copy, Debug)]
pub struct Role {
    pub name: &'static str,
    /// The words of a group have blanks between them.
    pub groups: &'static [&'static str],
    /// If so, a course or a student's program may lack any of its words.
    pub is_of_optab: bool,
}

impl Role {
    pub const fn of_optab(name: &'static str, groups: &'static [&'static str]) -> Role {
        Role { name, groups, is_of_optab: true }
    }

    pub const fn free(name: &'static str, groups: &'static [&'static str]) -> Role {
        Role { name, groups, is_of_optab: false }
    }
}

/// One thing that a translator can get wrong.
#[derive(Clone, Copy, Debug)]
pub struct Feature {
    pub name: &'static str,
    pub pieces: &'static [Piece],
}

#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub text: &'static str,
    /// The earlier features that it has too.
    pub rests_on: &'static [&'static str],
    /// It makes little sense as a program, so it is used only where this mnemonic may not be.
    pub for_want_of: Option<&'static str>,
}

impl Piece {
    pub const fn new(text: &'static str) -> Piece {
        Piece { text, rests_on: &[], for_want_of: None }
    }

    pub const fn resting_on(self, rests_on: &'static [&'static str]) -> Piece {
        Piece { rests_on, ..self }
    }

    pub const fn for_want_of(self, mnemonic: &'static str) -> Piece {
        Piece { for_want_of: Some(mnemonic), ..self }
    }
}
