//! A pass 2 as Beck has it. It reads SYMTAB, and the source with an address in front of each line.

use toolchain_exercises::Program;
use toolchain_pipeline::{Build, Goal, Settings};

use super::layout::{Keyed, Template, columns, companions};
use super::source::{SourceWriter, subject_with};
use super::spelling::Guess;
use super::{Input, Kind, Subject, Writer, assembled, sources};
use crate::Request;
use crate::bench::Bench;
use crate::judge::under_own_course;

struct IntermediateWriter {
    source: SourceWriter,
    /// The lines above `START`. They may be only the length of the program.
    title: String,
    /// What stands before the statement in the first row, in a usual one and in the last.
    margins: [Template; 3],
    symtab: Option<Keyed>,
    /// The file that has the program's length, and what it holds.
    length: Option<(String, Template)>,
    settings: Settings,
}

/// A line's address with the gap after it, and its statement.
fn parts(line: &str) -> (&str, &str) {
    let (indent, word) = (line.len() - line.trim_start().len(), line.split_whitespace().next().unwrap_or_default());
    let is_address = word.starts_with(|it: char| it.is_ascii_digit()) && u32::from_str_radix(word, 16).is_ok();
    // The line of `START` may have a filler in that column, or nothing.
    let has_filler = line.split_whitespace().count() > 3 && toolchain_machine::may_be_filler(word);
    let end = if is_address || has_filler { indent + word.len() } else { 0 };
    line.split_at(end + usize::from(line[end..].starts_with([' ', '\t'])))
}

pub(super) fn subject(name: &str, text: &str, bench: &Bench, request: &Request) -> Option<Subject> {
    let title: Vec<&str> = text.lines().take_while(|line| !line.to_uppercase().contains("START")).collect();
    let is_statement = |line: &&str| !line.trim().is_empty() && !line.trim_start().starts_with(['.', '#', ';']);
    let lines: Vec<(&str, &str)> = text.lines().skip(title.len()).filter(is_statement).map(parts).collect();
    let margin = |at: usize| Some(Template::new(lines.get(at)?.0, false));
    let address = |at: usize| Some(margin(at)?.numbers().next()?.1.trim_start_matches('0').to_uppercase());
    let margins = [margin(0)?, margin(1)?, margin(lines.len() - 1)?];
    // A source may have numbers in front too, but then its first statement is not at the address of `START`.
    let origin = lines[0].1.split_whitespace().next_back()?.trim_start_matches('0').to_uppercase();
    (address(1)? == origin).then_some(())?;

    let source: String = lines.iter().map(|(_, statement)| format!("{statement}\n")).collect();
    let machine = sources(&source).machine(&request.settings);
    let agreements = |settings: &Settings| {
        let build = Build::new(sources(&source), settings, Goal::Program, &mut ());
        let rows = build.program().table("intermediate", 1).map(|table| columns(&table, ["address"]))?;
        Some((0..).zip(rows).filter(|(at, [own])| address(*at).as_deref() == Some(own.trim_start_matches('0'))).count())
    };
    let in_decimal =
        under_own_course(&request.settings, machine, None, true).filter(|_| request.settings.course().is_none());
    let settings = in_decimal.into_iter().chain([request.settings.clone()]).max_by_key(agreements)?;
    agreements(&settings)?;

    let files = companions(name, bench);
    let is_length = |text: &str| text.trim().lines().count() == 1 && Template::new(text, false).numbers().count() == 1;
    let has_symbol = |text: &str| {
        text.split_whitespace()
            .any(|word| lines.iter().any(|(_, it)| it.starts_with(word) && word.starts_with(char::is_alphabetic)))
    };
    let symtab = files.iter().filter(|(_, text)| has_symbol(text)).find_map(|(file, text)| Keyed::read(file, text));
    let length = files.iter().find(|(_, text)| is_length(text) && !has_symbol(text));
    let length = length.map(|(file, text)| (file.to_string(), Template::new(text, false)));
    let used = symtab.iter().map(|it| &it.file).chain(length.iter().map(|(file, _)| file));
    let used: Vec<(String, String)> =
        used.filter_map(|file| Some((file.clone(), bench.folder.text_of(file)?))).collect();

    let title = title.iter().map(|line| format!("{line}\n")).collect();
    let writer = |source| IntermediateWriter { source, title, margins, symtab, length, settings };
    let mut subject = subject_with(name, &source, bench, request, writer)?;
    subject.sample.files = [(name.to_string(), text.to_string())].into_iter().chain(used).collect();
    Some(Subject { kind: Kind::SecondPass, ..subject })
}

impl Writer for IntermediateWriter {
    fn write(&self, program: &Program, reversed: &[Guess]) -> Option<Input> {
        let mut input = self.source.write(program, reversed)?;
        let build = assembled(input.meanings.first()?.text(), &self.settings)?;
        let (_, text) = input.files.first_mut()?;
        let table = |key| build.program().table(key, 1);
        let (rows, blocks) =
            (columns(&table("intermediate")?, ["address"]), columns(&table("blocks")?, ["address", "length"]));
        // Literals, blocks and sections need further rows and tables, which labs write in too many ways.
        let ([[start, length]], true) = (&blocks[..], rows.len() == text.lines().count()) else { return None };
        let is_decimal = build.machine().optab()?.has_decimal_addresses();
        let [start, size] = [start, length].map(|it| u32::from_str_radix(it, if is_decimal { 10 } else { 16 }).ok());
        let end = if is_decimal { format!("{}", start? + size?) } else { format!("{:X}", start? + size?) };

        let line = |(at, statement): (usize, &str)| {
            let mut margin = self.margins[usize::from(at > 0) + usize::from(at + 1 == rows.len())].clone();
            let address = rows[at..].iter().flatten().find(|address| !address.is_empty()).unwrap_or(&end);
            let place = margin.numbers().next().map(|(place, _)| place);
            place.into_iter().for_each(|place| margin.set(place, address));
            margin.text() + statement + "\n"
        };
        let is_length = !self.title.is_empty() && u32::from_str_radix(self.title.trim(), 16).is_ok();
        let title = if is_length { format!("{}\n", length.trim_start_matches('0')) } else { self.title.clone() };
        *text = title + &text.lines().enumerate().map(line).collect::<String>();
        input.files.extend(self.symtab.as_ref().zip(table("symtab")).map(|(layout, it)| layout.write(&it, "symbol")));
        if let Some((file, mut template)) = self.length.clone() {
            let (place, _) = template.numbers().next()?;
            template.set(place, length);
            input.files.push((file, template.text()));
        }
        Some(input)
    }

    fn shows(&self, program: &Program) -> bool {
        self.source.shows(program) && self.write(program, &[]).is_some()
    }
}
