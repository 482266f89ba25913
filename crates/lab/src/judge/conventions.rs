//! Learning a student's own codes, lengths and counting, where no course says what they must be.

use std::collections::BTreeSet;

use toolchain_course::{Change, Course, Entry, Optab, Section, TypedAddress};
use toolchain_machine::Machine;
use toolchain_pipeline::{Settings, machine_named};
use toolchain_source::File;

use super::marks::key;
use crate::subject::{Kind, Subject, same_machine};

/// The settings under a student's OPTAB and counting. There are none if those do not suit the machine.
pub(crate) fn under_own_course(
    settings: &Settings,
    machine: &dyn Machine,
    optab: Option<File>,
    counts_in_decimal: bool,
) -> Option<Settings> {
    let mut chosen = settings.conventions().clone();
    chosen.machine = chosen.machine.or(machine.names().first().map(|name| name.to_string()));
    let file = counts_in_decimal.then(|| File::verbatim("your program", "version = 1\naddresses = \"decimal\"".into()));
    let course = (file.is_some() || optab.is_some()).then(|| Course::read(file, optab, |_| Err(String::new())));
    let mut own = Settings::new(&chosen, course.transpose().ok()?).ok()?;
    own.wording = settings.wording;
    Some(own)
}

/// The settings that a program may be written for, the likeliest first.
pub(super) fn candidates(subject: &Subject, given: &Settings, typed: Option<TypedAddress>) -> Vec<Settings> {
    let mut courses = vec![given.clone()];
    if given.course().is_none() && matches!(subject.kind, Kind::Assembler | Kind::SecondPass) {
        let optabs = subject.optab.iter().cloned().map(Some).chain([None]);

        let ways = optabs.flat_map(|optab| [(optab.clone(), false), (optab, true)]);
        let ways = ways.filter(|(_, is_decimal)| !(*is_decimal && subject.counts_in_decimal()));
        courses =
            ways.filter_map(|(optab, decimal)| under_own_course(given, subject.machine, optab, decimal)).collect();
    }
    if subject.kind == Kind::Loader {
        let typed = typed.and_then(|address| address.value(subject.counts_in_decimal()).ok());
        // An absolute loader may ask for an address, and do nothing with it.
        let unmoved = (typed.is_none() || !subject.relocates).then_some(given.linking.load_address);
        let at = |address: Option<u32>| {
            let mut settings = given.clone();
            (settings.linking.load_address, settings.linking.ignores_lengths) = (address, true);
            settings
        };
        return unmoved.into_iter().chain(typed.map(Some)).map(at).collect();
    }
    let mut models: Vec<&'static str> = given.machine.map_or(subject.machine.names().to_vec(), |name| vec![name]);
    let of_sample = key(&subject.sample, &["all"], given).map(|key| key.build().program().machine_title());
    let likeliest_model = of_sample.and_then(|title| machine_named(title).ok());
    models.sort_by_key(|name| Some(*name) != likeliest_model);
    let with_model = |(model, course): (&'static str, &Settings)| {
        let mut settings = course.clone();
        settings.machine = Some(model);
        settings
    };
    models.into_iter().flat_map(|model| courses.iter().map(move |course| (model, course))).map(with_model).collect()
}

/// Where a course chooses the lengths of instructions, it often gives one with more operands more words.
pub(super) fn lengths_by_operands(machine: &dyn Machine) -> Vec<Vec<Change>> {
    const FOR_NONE_ONE_AND_TWO: [[u32; 3]; 4] = [[1, 2, 2], [1, 2, 3], [1, 3, 3], [1, 1, 2]];
    let Some(optab) = machine.optab().filter(|optab| optab.has_free_lengths()) else { return Vec::new() };
    let change = |entry: &Entry, lengths: [u32; 3]| {
        let takes_address = machine.expected(&format!(" {} ", entry.name), entry.name.len() + 2).takes_symbol;
        let mut change = Change::new(entry.section, &entry.name);
        change.length = Some(lengths[if entry.first_operand.is_some() { 2 } else { usize::from(takes_address) }]);
        change
    };
    let instructions = || optab.entries().iter().filter(|entry| entry.section == Section::Instructions);
    FOR_NONE_ONE_AND_TWO.map(|lengths| instructions().map(|entry| change(entry, lengths)).collect()).into()
}

/// The settings with some guessed changes. A name whose code is taken gets a free one, until its own is learnt.
/// There are none if that would change one of the `settled` names, or give two of the guessed ones one code.
pub(super) fn with_changes(
    settings: &Settings,
    machine: &'static dyn Machine,
    mut changes: Vec<Change>,
    settled: &BTreeSet<String>,
) -> Option<Settings> {
    let machine = same_machine(settings, machine);
    let (before, guessed) = (machine.optab()?, changes.len());
    let mut after: Optab = before.with(changes.clone());
    while let Some(entry) = after.entries().iter().find(|it| it.taken_by.is_some()) {
        let codes = before.entries().iter().filter(|it| it.class == entry.class).filter_map(|it| it.code);
        let free = codes.chain(1..=u8::MAX).find(|code| after.with_code(entry.class, *code).is_none())?;
        changes.iter().all(|it| it.name != entry.name || it.code.is_none()).then_some(())?;
        changes.push(Change::of_code(entry.section, &entry.name, free));
        after = before.with(changes.clone());
    }
    let is_new = guessed > 0 && changes.iter().all(|change| !settled.contains(&change.name));
    is_new.then(|| settings.trying(machine, &changes))
}
