//! The list of machines, and which of them a file is for. Adding one takes a crate and an entry here.

use toolchain_dhamdhere::Dhamdhere;
use toolchain_lexer::{name_length, same_name};
use toolchain_machine::Machine;
use toolchain_s360::System360;
use toolchain_sic::Sic;
use toolchain_source::{Code, Diagnostic, Place, Span};

use crate::guess::{Guess, guess};
use crate::{Settings, Sources};

/// The first is the default.
pub static MACHINES: &[&dyn Machine] = &[&Dhamdhere, &Sic, &System360];

/// The help for a name that is no machine's.
fn list_of_names() -> String {
    let names: Vec<&str> = MACHINES.iter().flat_map(|machine| machine.names()).copied().collect();
    format!("the machines are {}", names.join(", "))
}

/// The name of the machine that a user means by `typed`, or else a list of those that there are.
pub fn machine_named(typed: &str) -> Result<&'static str, String> {
    Choice::named(typed).and_then(Choice::name).ok_or_else(list_of_names)
}

/// The machine whose object file the program is, if it is one.
pub(crate) fn loader_of(sources: &Sources) -> Option<&'static dyn Machine> {
    MACHINES.iter().copied().find(|machine| machine.is_object_file(&sources.files, sources.program))
}

/// The machine for a file, and what decided it.
#[derive(Clone, Copy)]
pub(crate) struct Choice {
    pub(crate) machine: &'static dyn Machine,
    pub(crate) basis: Basis,
    /// The line of a `;; machine:` comment that names no machine.
    unknown_name: Option<Span>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Basis {
    /// The user gave this name, with the flag or in a comment.
    Named(&'static str),
    /// The file is an object file, or nothing speaks against the default.
    Plain,
    /// Its operations are those of a machine other than the default.
    Guessed,
    /// Its operations are those of no machine, so the default is taken.
    FitsNone,
}

impl Choice {
    pub(crate) const DEFAULT: Choice = Choice::new(&Dhamdhere, Basis::Plain);

    pub(crate) const fn new(machine: &'static dyn Machine, basis: Basis) -> Choice {
        Choice { machine, basis, unknown_name: None }
    }

    /// Case and punctuation are ignored, so the book's `SIC/XE` is a name too.
    pub(crate) fn named(typed: &str) -> Option<Choice> {
        let letters = typed.replace(['/', '-'], "");
        MACHINES.iter().find_map(|machine| {
            let name = machine.names().iter().find(|name| same_name(name, &letters[..name_length(&letters)]))?;
            Some(Choice::new(*machine, Basis::Named(name)))
        })
    }

    pub(crate) fn for_program(sources: &Sources, settings: &Settings) -> Choice {
        if settings.expansion.is_text {
            return Choice::DEFAULT;
        }
        let comment = settings.machine.is_none().then(|| machine_comment(sources)).flatten();
        if let Some(choice) = settings.machine.or(comment.map(|(name, _)| name)).and_then(Choice::named) {
            return choice;
        }
        let choice = match loader_of(sources).ok_or_else(|| guess(sources, settings)) {
            Ok(machine) => Choice::new(machine, Basis::Plain),
            Err(Guess::Default) => Choice::DEFAULT,
            Err(Guess::Other(machine)) => Choice::new(machine, Basis::Guessed),
            Err(Guess::None) => Choice { basis: Basis::FitsNone, ..Choice::DEFAULT },
        };
        Choice { unknown_name: comment.map(|(_, line)| line), ..choice }
    }

    pub(crate) fn name(self) -> Option<&'static str> {
        if let Basis::Named(name) = self.basis { Some(name) } else { None }
    }

    pub(crate) fn warning(self) -> Option<Diagnostic> {
        let place =
            Place::Line(self.unknown_name?.into(), 0..(self.unknown_name?.end - self.unknown_name?.start) as usize);
        let warning = Diagnostic::new(Code::UnknownMachine, place, "this names no machine, so the operations decide");
        Some(warning.help(list_of_names()))
    }
}

/// The name in the first comment `;; machine: NAME` that has a line to itself, and that line.
fn machine_comment(sources: &Sources) -> Option<(&str, Span)> {
    let may_have_one = |file: &_| sources.files.get(*file).text().contains(";;");
    sources.programs().filter(may_have_one).flat_map(|file| sources.files.lines(file)).find_map(|(text, line)| {
        // Other assemblers know only a dot or a star as the sign of a comment, so one may stand in front.
        let comment = text.trim_start_matches([' ', '\t', '.', '*']).strip_prefix(";;")?;
        let (key, name) = comment.trim_start_matches(';').split_once(':')?;
        same_name(key.trim(), "machine").then_some((name.trim(), line))
    })
}
