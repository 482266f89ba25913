//! What kind of program is tested, which features it has to have, and how an input for it is written.

mod forms;
mod sample;
mod source;
mod spelling;

use std::collections::BTreeSet;

use toolchain_course::Section;
use toolchain_exercises::{Generator, Program, macro_features};
use toolchain_machine::Machine;
use toolchain_machine::syllabus::{Feature, Piece};
use toolchain_pipeline::{MACHINES, Settings, Sources};
use toolchain_source::File;

pub(crate) use self::forms::{CALL, INSTRUCTION};
use self::forms::{forms, is_instruction};
use self::sample::Sample;
use self::source::SourceWriter;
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
    pub(crate) guesses: Vec<Guess>,
}

trait Writer {
    /// None if the sample does not show how such a program would be written.
    fn write(&self, program: &Program, reversed: &[Guess]) -> Option<Input>;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Assembler,
    MacroProcessor,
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
    /// The first feature of this kind of program, which all others rest on.
    pub(crate) simplest: Feature,
    /// The features to test, each with the pieces that the program has to get right.
    pub(crate) plan: Vec<(&'static str, Vec<&'static Piece>)>,
    writer: Box<dyn Writer>,
}

impl Subject {
    /// What a program is, if the file `name` is its sample.
    pub(crate) fn of(name: &str, bench: &Bench, request: &Request) -> Option<Subject> {
        let text = bench.folder.text_of(name)?;
        let book = Sources::new([], File::verbatim(name, text.clone())).machine(&request.settings);
        let optab = own_optab(name, book, bench);
        let of_student = optab.clone().filter(|_| request.settings.course().is_none());
        let settings =
            of_student.and_then(|optab| crate::judge::under_own_course(&request.settings, book, Some(optab), false));
        let machine = settings.map_or(book, |settings| same_machine(&settings, book));
        let sample = Some(Sample::read(&text, machine)).filter(Sample::is_program)?;
        let kind = if sample.has_macros() { Kind::MacroProcessor } else { Kind::Assembler };

        let mut generator = sample.generator()?;
        if kind == Kind::Assembler {
            generator.style.vocabulary = Some(vocabulary(&sample, optab.as_ref(), bench, request));
        }
        let (features, basics) = match kind {
            Kind::Assembler => (generator.syllabus().features.to_vec(), generator.syllabus().basics),
            Kind::MacroProcessor => (macro_features(sample.has_name_before_macro), 1),
        };
        Some(Subject {
            kind,
            machine,
            sample: sample.input(name, &text),
            origin: sample.find("START").and_then(|start| start.operands.first().cloned()),
            room: sample.lines.len().max(ARRAY_OF_TEN - 1),
            optab,
            simplest: *features.first()?,
            plan: plan(&features, basics, &generator, &sample, request),
            generator,
            writer: Box::new(SourceWriter { name: name.into(), sample }),
        })
    }

    pub(crate) fn write(&self, program: &Program, reversed: &[Guess]) -> Option<Input> {
        self.writer.write(program, reversed)
    }

    /// The name of the sample's main file.
    pub(crate) fn name(&self) -> &str {
        self.sample.files.first().map_or("", |(name, _)| name)
    }

    pub(crate) fn title(&self) -> String {
        match self.kind {
            Kind::Assembler => format!("an assembler for {}", self.machine.title()),
            Kind::MacroProcessor => "a macro processor".into(),
        }
    }

    pub(crate) fn feature_names(&self) -> Vec<&'static str> {
        self.plan.iter().map(|(name, _)| *name).collect()
    }
}

/// The smallest array that students' programs commonly have.
const ARRAY_OF_TEN: usize = 10;

pub(crate) fn same_machine(settings: &Settings, machine: &'static dyn Machine) -> &'static dyn Machine {
    settings.machines().iter().copied().find(|it| it.names() == machine.names()).unwrap_or(machine)
}

/// Of the files that the program reads, the one that lists the most mnemonics, if any is such a list.
fn own_optab(sample: &str, machine: &'static dyn Machine, bench: &Bench) -> Option<File> {
    let table = |name: &str| {
        let text =
            bench.folder.text_of(name).filter(|text| name != sample && !Sample::read(text, machine).is_program())?;
        let has_mnemonic = |line: &&str| words_of(line).take(2).any(|word| is_instruction(machine, word));
        let count = text.lines().filter(has_mnemonic).count();
        (count > 0 && 4 * count >= text.lines().count()).then(|| (count, File::verbatim(name, text)))
    };
    bench.files_read().into_iter().filter_map(table).max_by_key(|(count, _)| *count).map(|(_, file)| file)
}

fn words_of(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it: char| !it.is_alphanumeric()).filter(|word| !word.is_empty())
}

/// The words that the program surely knows.
fn vocabulary(sample: &Sample, optab: Option<&File>, bench: &Bench, request: &Request) -> BTreeSet<String> {
    let (machine, mut words) = (sample.machine, sample.vocabulary());
    let Some(table) = machine.optab() else { return words };
    let is_listed =
        |word: &str| optab.is_some_and(|file| words_of(file.text()).any(|it| it.eq_ignore_ascii_case(word)));
    let is_known = |word: &&str| is_listed(word) || bench.code.has_word(word);
    if optab.is_some() {
        let typed = sample.lines.iter().map(|line| (&line.statement.operation, &line.text[line.operation.clone()]));
        let lacking = typed.filter(|(_, typed)| !is_known(&typed.trim_start_matches('+')));
        lacking.for_each(|(name, _)| _ = words.remove(name.trim_start_matches('+')));
    }
    // Only a second condition shows whether a program tells conditions apart.
    words.extend(table.usable_names(Section::Conditions).filter(is_known).map(String::from));
    // A feature that the sample lacks may need a mnemonic that it lacks.
    if !request.features.is_empty() {
        words.extend(table.usable_names(Section::Instructions).filter(is_known).map(String::from));
    }
    words
}

/// The features that are asked for, or else the basic ones and those that the sample has.
fn plan(
    features: &[Feature],
    basics: usize,
    generator: &Generator,
    sample: &Sample,
    request: &Request,
) -> Vec<(&'static str, Vec<&'static Piece>)> {
    // The forms of macros list facilities, and a sample that has two of those together has each alone too.
    let parts = |forms: Vec<String>| -> BTreeSet<String> {
        let of_macros = forms.iter().filter_map(|form| form.strip_prefix(CALL)).flat_map(str::split_whitespace);
        if sample.has_macros() { of_macros.map(String::from).collect() } else { forms.iter().cloned().collect() }
    };
    let forms_in =
        |piece: &Piece| Some(parts(forms(sample.machine, &sample.adapted(&generator.program(&[piece], 0)?))));
    let basic: BTreeSet<String> =
        features[..basics].iter().flat_map(|it| it.pieces).filter_map(forms_in).flatten().collect();
    let known = &basic | &parts(forms(sample.machine, &sample.program()));
    let pieces_of = |(at, feature): (usize, &Feature)| {
        let is_shown = |piece: &&Piece| forms_in(piece).is_some_and(|forms| forms.is_subset(&known));
        let pieces: Vec<&'static Piece> = match request.features.is_empty() {
            true if at >= basics => feature.pieces.iter().filter(is_shown).collect(),
            false if !request.names(feature.name) => Vec::new(),
            _ => feature.pieces.iter().collect(),
        };
        (!pieces.is_empty()).then_some((feature.name, pieces))
    };
    features.iter().enumerate().filter_map(pieces_of).collect()
}

/// The name of every feature of any kind of program.
pub fn feature_names() -> Vec<&'static str> {
    let of_machines = MACHINES.iter().filter_map(|machine| machine.syllabus()).flat_map(|it| it.features.to_vec());
    let mut seen = BTreeSet::new();
    of_machines.chain(macro_features(false)).map(|it| it.name).filter(|name| seen.insert(*name)).collect()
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
