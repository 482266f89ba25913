//! The mnemonics that a student's program knows. It may know only a few, and that is no fault.

use std::collections::BTreeSet;

use toolchain_course::{Class, Section};
use toolchain_exercises::is_instruction;
use toolchain_machine::Machine;
use toolchain_source::File;

use super::same_machine;
use super::sample::Sample;
use crate::Request;
use crate::bench::Bench;
use crate::judge::under_own_course;
use crate::words::words_in;

/// The student's OPTAB, if the program reads one beside its sample `name`, and the machine with that table's mnemonics.
pub(super) fn own_optab(
    name: &str,
    book: &'static dyn Machine,
    bench: &Bench,
    request: &Request,
) -> (Option<File>, &'static dyn Machine) {
    let table = |file: &str| {
        let text = bench.folder.text_of(file).filter(|text| file != name && !Sample::read(text, book).is_program())?;
        let has_mnemonic = |line: &&str| words_in(line).take(2).any(|word| is_instruction(book, word));
        let count = text.lines().filter(has_mnemonic).count();
        (count > 0 && 4 * count >= text.lines().count()).then(|| (count, File::verbatim(file, text)))
    };
    let optab = bench.files_read().into_iter().filter_map(table).max_by_key(|(count, _)| *count).map(|(_, file)| file);
    let optab = optab.or_else(|| optab_in_sample(name, book, bench));
    let followed = optab.clone().filter(|_| request.settings.course().is_none());
    let settings = followed.and_then(|optab| under_own_course(&request.settings, book, Some(optab), false));
    (optab, settings.map_or(book, |settings| same_machine(&settings, book)))
}

/// A program may have its OPTAB in its source, with mnemonics such as `LOAD` that the book lacks. A table of those in
/// the sample gives them their usual meanings. Their codes are made up, and learnt later.
fn optab_in_sample(name: &str, book: &'static dyn Machine, bench: &Bench) -> Option<File> {
    let (sample, optab) = (Sample::read(&bench.folder.text_of(name)?, book), book.optab()?);
    let operations: BTreeSet<&str> = sample.statements().map(|it| it.operation.as_str()).collect();
    (!sample.has_macros() && operations.iter().any(|name| optab.has_usual_meaning(name))).then_some(())?;
    let mut free = (20..100).step_by(4).filter(|code| optab.with_code(Class::Imperative, *code).is_none());
    let row = |name: &&str| match optab.operation_named(name) {
        Some(row) => {
            Some(format!("{name} {}\n", optab.written(optab[row].code?))).filter(|_| is_instruction(book, name))
        }
        None if optab.has_usual_meaning(name) => Some(format!("{name} {}\n", optab.written(free.next()?))),
        None => None,
    };
    Some(File::verbatim("your program", operations.iter().filter_map(row).collect()))
}

/// The mnemonics, registers and conditions that the program surely knows, by their names in the book.
pub(super) fn vocabulary(sample: &Sample, optab: Option<&File>, bench: &Bench, request: &Request) -> BTreeSet<String> {
    let is_listed = |word: &str| optab.is_some_and(|it| words_in(it.text()).any(|own| own.eq_ignore_ascii_case(word)));
    let is_known = |word: &&str| is_listed(word) || bench.code.mentions(word) > 0;
    let mut words = BTreeSet::new();
    for line in sample.lines.iter().filter(|line| is_instruction(sample.machine, &line.statement.operation)) {
        // A sample may have a mnemonic that its OPTAB lacks, to show the message for that.
        if optab.is_none() || is_known(&line.text[line.operation.clone()].trim_start_matches('+')) {
            words.insert(line.statement.operation.trim_start_matches('+').to_string());
        }
        words.extend(line.statement.operands.split_last().and_then(|(_, front)| front.first().cloned()));
    }
    let Some(table) = sample.machine.optab() else { return words };
    let registers = || table.usable_names(Section::Registers);
    // An instruction that names no register has one in mind all the same.
    if registers().all(|name| !words.contains(name)) {
        words.extend(registers().next().map(String::from));
    }
    // A register that the source names less often than those of the sample may be missing from its table of codes.
    let usual = registers().filter(|name| words.contains(*name)).map(|name| bench.code.mentions(name)).min();
    let is_like_those = |name: &&str| is_listed(name) || Some(bench.code.mentions(name)) >= usual.max(Some(1));
    words.extend(registers().filter(|name| name.len() > 1).filter(is_like_those).map(String::from));
    // A teacher's table says what every program has to know.
    let of_teacher = request.settings.course().map(|course| course.known_to(table)).unwrap_or_default();
    words.extend(of_teacher.into_iter().filter(|it| it.section != Section::Directives).map(|change| change.name));
    // A feature that the sample lacks may need a mnemonic that it lacks.
    if !request.features.is_empty() {
        words.extend(table.usable_names(Section::Instructions).filter(is_known).map(String::from));
    }
    // Only a second condition shows whether a program tells conditions apart.
    let tests_one = |name: &String| {
        table.operation_named(name).is_some_and(|it| table[it].first_operand == Some(Section::Conditions))
    };
    if words.iter().any(tests_one) {
        words.extend(table.usable_names(Section::Conditions).filter(is_known).map(String::from));
    }
    words
}
