//! What kind of program is tested, which features it has to have, and how an input for it is written.
//!
//! | It reads | Its inputs are written by |
//! |---|---|
//! | Source | `source`, in the `spelling` of its `sample` |
//! | The tables of pass 1 | `intermediate` for Beck's, and `coded` for Dhamdhere's, each in the `layout` of its samples |
//! | The tables of macros | `calls` |
//! | An object program | `object`, and for SIC `records` |

mod calls;
mod coded;
mod forms;
mod intermediate;
mod layout;
mod object;
mod records;
mod sample;
mod source;
mod spelling;
mod vocabulary;

use std::collections::BTreeSet;

use toolchain_exercises::{Generator, Program, is_instruction, macro_features};
use toolchain_machine::Machine;
use toolchain_machine::syllabus::{Feature, Piece};
use toolchain_pipeline::{Build, Goal, MACHINES, Settings, Sources};
use toolchain_source::File;

pub(crate) use self::forms::{CALL, INSTRUCTION};
pub(crate) use self::spelling::Guess;
use crate::Request;
use crate::bench::Bench;

/// What a program is given for one run.
#[derive(Clone, Default)]
pub(crate) struct Input {
    /// The main one is first.
    pub(crate) files: Vec<(String, String)>,
    /// What they mean to the toolchain. The right tables are made from these.
    pub(crate) meanings: Vec<File>,
    /// The form of the statement in each line of the first of those.
    pub(crate) forms: Vec<String>,
    pub(crate) guesses: BTreeSet<Guess>,
}

impl Input {
    pub(crate) fn needs(&self) -> BTreeSet<String> {
        forms::needs(&self.forms)
    }
}

trait Writer {
    /// None if the sample does not show how such a program would be written.
    fn write(&self, program: &Program, reversed: &[Guess]) -> Option<Input>;

    /// Whether the sample has all that a program needs, beyond the basic features.
    fn shows(&self, program: &Program) -> bool {
        self.write(program, &[]).is_some()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Assembler,
    SecondPass,
    MacroProcessor,
    /// Pass 2 of a macro processor.
    Expander,
    Loader,
}

pub(crate) struct Subject {
    pub(crate) kind: Kind,
    pub(crate) machine: &'static dyn Machine,
    pub(crate) sample: Input,
    pub(crate) generator: Generator,
    /// The operand of the sample's `START`.
    pub(crate) origin: Option<String>,
    /// An input may have so many statements, and still fit the arrays that the sample fits.
    pub(crate) room: usize,
    /// The student's own table of mnemonics.
    pub(crate) optab: Option<File>,
    /// The names that the sample defines.
    pub(crate) symbols: Vec<String>,
    /// The name that a loader may ask for.
    pub(crate) program_name: String,
    /// Whether a loader is meant to move a program.
    pub(crate) relocates: bool,
    writer: Box<dyn Writer>,
}

/// The smallest array that students' programs commonly have.
const ARRAY_OF_TEN: usize = 10;

impl Subject {
    fn new(kind: Kind, generator: Generator, sample: Input, writer: impl Writer + 'static) -> Subject {
        let room = sample.files.first().map_or(0, |(_, text)| text.lines().count()).max(ARRAY_OF_TEN - 1);
        let (origin, optab, symbols, program_name, relocates) = Default::default();
        let (machine, writer) = (generator.machine(), Box::new(writer));
        Subject { kind, machine, sample, generator, origin, room, optab, symbols, program_name, relocates, writer }
    }

    /// What a program is, if the file `name` is its sample.
    pub(crate) fn of(name: &str, bench: &Bench, request: &Request) -> Option<Subject> {
        let text = bench.folder.text_of(name)?;
        [calls::subject, coded::subject, intermediate::subject, object::subject, source::subject]
            .into_iter()
            .find_map(|subject| subject(name, &text, bench, request))
    }

    pub(crate) fn write(&self, program: &Program, reversed: &[Guess]) -> Option<Input> {
        self.writer.write(program, reversed)
    }

    /// The name of the sample's main file.
    pub(crate) fn name(&self) -> &str {
        self.sample.files.first().map_or("", |(name, _)| name)
    }

    pub(crate) fn title(&self, machine: &str) -> String {
        match self.kind {
            Kind::Assembler => format!("an assembler for {machine}"),
            Kind::SecondPass => format!("the second pass of an assembler for {machine}"),
            Kind::MacroProcessor => "a macro processor".into(),
            Kind::Expander => "the second pass of a macro processor".into(),
            Kind::Loader => format!("a loader for {machine}"),
        }
    }

    /// All features of this kind of program, and how many of them are basic.
    pub(crate) fn features(&self) -> (Vec<Feature>, usize) {
        let syllabus = self.generator.syllabus();
        match self.kind {
            Kind::Assembler | Kind::SecondPass => (syllabus.features.to_vec(), syllabus.basics),
            Kind::MacroProcessor | Kind::Expander => (macro_features(self.generator.style.has_name_before_macro), 1),
            Kind::Loader => (syllabus.of_loader.to_vec(), 0),
        }
    }

    /// A sample may have a mnemonic that its OPTAB lacks, to show the message for that.
    pub(crate) fn knows_all_of_its_sample(&self) -> bool {
        let words = self.sample.meanings.iter().flat_map(|file| file.text().split_whitespace());
        let mut mnemonics = words.filter(|word| is_instruction(self.machine, word));
        let known = self.generator.style.vocabulary.as_ref().filter(|_| self.optab.is_some());
        known.is_none_or(|known| mnemonics.all(|it| known.contains(&it.trim_start_matches('+').to_uppercase())))
    }

    /// Whether the machine's book writes addresses in decimal.
    pub(crate) fn counts_in_decimal(&self) -> bool {
        self.machine.linker().is_some_and(|linker| linker.counts_in_decimal)
    }

    /// A definition takes many lines, and fills no table with them all.
    pub(crate) fn has_room_for(&self, program: &Program) -> bool {
        matches!(self.kind, Kind::MacroProcessor | Kind::Expander)
            || program.statements.len() <= self.room.max(ARRAY_OF_TEN + 2)
    }

    pub(crate) fn feature_names(&self, request: &Request) -> Vec<&'static str> {
        self.plan(request).into_iter().map(|(name, _)| name).collect()
    }

    /// The features that are asked for, or else the basic ones and those that the sample has.
    /// Each comes with the pieces that the program has to get right.
    pub(crate) fn plan(&self, request: &Request) -> Vec<(&'static str, Vec<&'static Piece>)> {
        let (features, basics) = self.features();
        let is_shown = |piece: &&Piece| self.generator.program(&[piece], 0).is_some_and(|it| self.writer.shows(&it));
        let pieces_of = |(at, feature): (usize, Feature)| {
            let pieces: Vec<&'static Piece> = match request.features.is_empty() {
                true if at >= basics => feature.pieces.iter().filter(is_shown).collect(),
                false if !request.names(feature.name) => Vec::new(),
                _ => feature.pieces.iter().collect(),
            };
            (!pieces.is_empty()).then_some((feature.name, pieces))
        };
        features.into_iter().enumerate().filter_map(pieces_of).collect()
    }
}

pub(crate) fn same_machine(settings: &Settings, machine: &'static dyn Machine) -> &'static dyn Machine {
    settings.machines().iter().copied().find(|it| it.names() == machine.names()).unwrap_or(machine)
}

fn sources(text: &str) -> Sources {
    Sources::new([], File::verbatim("", text.into()))
}

/// None if the program has an error.
fn assembled(text: &str, settings: &Settings) -> Option<Build> {
    Some(Build::new(sources(text), settings, Goal::Program, &mut ())).filter(|build| !build.has_errors())
}

/// The name of every feature of any kind of program.
pub fn feature_names() -> Vec<&'static str> {
    let syllabuses = || MACHINES.iter().filter_map(|machine| machine.syllabus());
    let features = syllabuses().flat_map(|it| it.features.to_vec()).chain(macro_features(false));
    let mut seen = BTreeSet::new();
    let names = features.chain(syllabuses().flat_map(|it| it.of_loader.to_vec())).map(|feature| feature.name);
    names.filter(|name| seen.insert(*name)).collect()
}

/// The features that a program is taken to have if it has no sample.
pub(crate) fn usual_features(request: &Request) -> Vec<&'static str> {
    let is_named =
        |machine: &&&dyn Machine| request.settings.machine.is_none_or(|name| machine.names().contains(&name));
    let Some(syllabus) = MACHINES.iter().find(is_named).and_then(|machine| machine.syllabus()) else {
        return Vec::new();
    };
    let names = syllabus.features.iter().map(|feature| feature.name);
    match &request.features[..] {
        [] => names.take(syllabus.basics).collect(),
        _ if request.names("all") => names.collect(),
        _ => feature_names().into_iter().filter(|name| request.names(name)).collect(),
    }
}
