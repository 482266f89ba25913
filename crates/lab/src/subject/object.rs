//! A loader. It reads an object program, in the toolchain's own format or as Beck's records.

use toolchain_exercises::{Entry, Generator, Program};
use toolchain_pipeline::Settings;
use toolchain_source::{Control, File};

use super::layout::{companions, ending_of};
use super::records::Records;
use super::spelling::Guess;
use super::{Input, Kind, Subject, Writer, assembled, sources};
use crate::Request;
use crate::bench::Bench;

struct ObjectWriter {
    /// A loader that reads several files gets a module in each.
    names: Vec<String>,
    sample: String,
    records: Option<Records>,
    /// Whether the sample says what to relocate, and whether it has external names.
    relocates: bool,
    links: bool,
    settings: Settings,
}

pub(super) fn subject(name: &str, text: &str, bench: &Bench, request: &Request) -> Option<Subject> {
    let (records, mut settings) = (Records::read(text), request.settings.clone());
    let reads_records = |machine: &&dyn toolchain_machine::Machine| machine.heeds(&Control::Separator);
    // Almost any table of numbers would pass for Dhamdhere's object file.
    let is_meant = request.input.is_some()
        || bench.files_read().contains(&name) && !bench.code.may_write(name)
        || [".obj", ".sm"].iter().any(|it| name.ends_with(it));
    let machine = match records {
        Some(_) => settings.machines().iter().copied().find(reads_records)?,
        None => sources(text)
            .is_object_file()
            .then(|| sources(text).machine(&settings))
            .filter(|it| is_meant && !reads_records(it))?,
    };
    let others = companions(name, bench)
        .into_iter()
        .filter(|(_, text)| Records::read(text).is_some() || sources(text).is_object_file());
    let files: Vec<(String, String)> =
        [(name, text.to_string())].into_iter().chain(others).map(|(it, text)| (it.into(), text)).collect();
    let all: String = files.iter().map(|(_, text)| text.as_str()).collect();

    let has_word = |words: &[&str]| all.split_whitespace().any(|word| words.contains(&word));
    let (relocates, links) = match &records {
        Some(records) => (records.has_masks || records.has('M'), records.has('R')),
        None => (has_word(&["RELOCTAB", "RLD"]), has_word(&["EXT", "ER"])),
    };
    let has_masks = records.as_ref().is_some_and(|it| it.has_masks);
    settings.machine = if relocates && !has_masks { machine.names().last() } else { machine.names().first() }.copied();
    (settings.linking.writes_masks, settings.linking.is_relocatable) = (has_masks, relocates && records.is_none());
    (settings.linking.separator, settings.linking.load_address) = (Some('^'), None);
    settings.linking.leaves_externals_open = true;

    let mut generator = Generator::new(machine)?;
    // Courses differ on where a program goes that has both an origin and a load address.
    let starts_at_zero = records.as_ref().is_some_and(|it| relocates || it.starts_at_zero());
    (generator.style.origin, generator.style.entry) = (starts_at_zero.then(|| "0".into()), Entry::Nothing);
    generator.style.longest_name = 4;
    let program_name = records.as_ref().map(Records::program_name).unwrap_or_default();
    let (names, meanings) = files.iter().map(|(name, text)| (name.clone(), File::verbatim(name, text.clone()))).unzip();
    let writer = ObjectWriter { names, sample: text.into(), records, relocates, links, settings };
    let sample = Input { files, meanings, ..Input::default() };
    Some(Subject { program_name, relocates, room: usize::MAX, ..Subject::new(Kind::Loader, generator, sample, writer) })
}

impl ObjectWriter {
    /// The object text of each file of a program. A program has several files if it has several `END`s.
    fn objects(&self, program: &Program) -> Option<Vec<String>> {
        let mut program = program.clone();
        if let Some((start, records)) = program.statements.first_mut().zip(self.records.as_ref()) {
            start.label = records.program_name();
        }
        let object = |statements: &[_]| {
            let source = Program { statements: statements.to_vec(), ..program.clone() }.to_string();
            Some(assembled(&source, &self.settings)?.program().object_text())
        };
        program.statements.split_inclusive(|it| it.operation == "END").map(object).collect()
    }
}

impl Writer for ObjectWriter {
    fn write(&self, program: &Program, _: &[Guess]) -> Option<Input> {
        let objects = self.objects(program)?;
        let meanings: Vec<File> = objects.iter().map(|text| File::verbatim("", text.clone())).collect();
        let texts = match &self.records {
            Some(records) => records.respelt(&objects.concat(), self.names.len())?,
            None => objects,
        };
        let ended = |text: String| text.trim_end().to_string() + ending_of(&self.sample);
        let files =
            self.names.iter().cloned().zip(texts.iter().cloned().map(ended).chain(std::iter::repeat(String::new())));
        (texts.len() <= self.names.len()).then(|| Input { files: files.collect(), meanings, ..Input::default() })
    }

    fn shows(&self, program: &Program) -> bool {
        let has = |operations: &[&str]| program.statements.iter().any(|it| operations.contains(&&*it.operation));
        let is_label =
            |word: &str| program.statements.iter().any(|it| !it.label.is_empty() && word.contains(&it.label));
        let holds_address = program.statements.iter().flat_map(|it| &it.operands).any(|operand| is_label(operand));
        let has_short_items = self.records.as_ref().is_none_or(Records::has_short_items);
        (self.links || !has(&["EXTREF", "EXTRN"]))
            && (self.relocates || !holds_address)
            && (self.sample.contains('-')
                || program.statements.iter().flat_map(|it| &it.operands).all(|it| !it.contains('-')))
            && (has_short_items || !has(&["BYTE"]))
            && self.write(program, &[]).is_some()
    }
}
