//! A pass 2 as Beck has it. It reads SYMTAB, and the source with an address in front of each line.

use toolchain_exercises::Program;
use toolchain_machine::may_be_filler;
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
    /// What stands above `START` and below `END`. Either may have the length of the program.
    around: [String; 2],
    /// What stands before the statement in the first row, in a usual one and in the last.
    margins: [Template; 3],
    symtab: Option<Keyed>,
    /// A file with only the length, and what it holds.
    length_file: Option<(String, String)>,
    extent: Extent,
    settings: Settings,
}

/// Where a program starts and ends.
#[derive(Clone, Copy)]
struct Extent {
    start: u32,
    end: u32,
    radix: u32,
}

impl Extent {
    fn written(number: u32, radix: u32) -> String {
        if radix == 10 { number.to_string() } else { format!("{number:X}") }
    }

    /// The ways in which a pass 1 may hand on a length, the likeliest first.
    fn spellings(self) -> [String; 3] {
        let (length, other_radix) = (self.end.saturating_sub(self.start), if self.radix == 10 { 16 } else { 10 });
        [(length, self.radix), (length, other_radix), (self.end, self.radix)]
            .map(|(it, radix)| Extent::written(it, radix))
    }

    /// A text of the sample, with the length of another program in place of the sample's.
    /// There is none if it has a second number, since nothing says what that one means.
    fn carried_over(self, text: &str, other: Extent) -> Option<String> {
        let mut template = Template::new(text, false);
        (template.numbers().count() < 2).then_some(())?;
        let is_number = |word: &str| u32::from_str_radix(word, 16).is_ok();
        if let Some((place, word)) = template.clone().words().rfind(|(_, word)| is_number(word)) {
            let way = self.spellings().iter().position(|it| it.eq_ignore_ascii_case(word.trim_start_matches('0')));
            template.set(place, &other.spellings()[way.unwrap_or(0)]);
        }
        Some(template.text())
    }
}

/// A line's address with the gap after it, and its statement.
fn parts(line: &str) -> (&str, &str) {
    let (indent, word) = (line.len() - line.trim_start().len(), line.split_whitespace().next().unwrap_or_default());
    let is_address = word.starts_with(|it: char| it.is_ascii_digit()) && u32::from_str_radix(word, 16).is_ok();
    // The line of `START` may have a filler in that column, or nothing.
    let has_filler = line.split_whitespace().count() > 3 && may_be_filler(word);
    let end = if is_address || has_filler { indent + word.len() } else { 0 };
    line.split_at(end + usize::from(line[end..].starts_with([' ', '\t'])))
}

pub(super) fn subject(name: &str, text: &str, bench: &Bench, request: &Request) -> Option<Subject> {
    let all: Vec<&str> = text.lines().collect();
    let has = |line: &&str, word: &str| line.split_whitespace().any(|own| own.eq_ignore_ascii_case(word));
    let (first, last) = (all.iter().position(|it| has(it, "START"))?, all.iter().rposition(|it| has(it, "END"))?);
    let is_statement = |line: &&str| !line.trim().is_empty() && !line.trim_start().starts_with(['.', '#', ';']);
    let lines: Vec<(&str, &str)> = all.get(first..=last)?.iter().copied().filter(is_statement).map(parts).collect();
    let margin = |at: usize| Some(Template::new(lines.get(at)?.0, false));
    let address = |at: usize| Some(margin(at)?.numbers().next()?.1.trim_start_matches('0').to_uppercase());
    let margins = [margin(0)?, margin(1)?, margin(lines.len() - 1)?];
    // A source may have numbers in front too, but then its first statement is not at the address of `START`.
    let origin = lines[0].1.split_whitespace().next_back()?.trim_start_matches('0').to_uppercase();
    (address(1)? == origin).then_some(())?;

    let source: String = lines.iter().map(|(_, statement)| format!("{statement}\n")).collect();
    let build = |settings: &Settings| Build::new(sources(&source), settings, Goal::Program, &mut ());
    let agreements = |settings: &Settings| {
        let rows = build(settings).program().table("intermediate", 1).map(|table| columns(&table, ["address"]))?;
        Some((0..).zip(rows).filter(|(at, [own])| address(*at).as_deref() == Some(own.trim_start_matches('0'))).count())
    };
    let machine = sources(&source).machine(&request.settings);
    let in_decimal =
        under_own_course(&request.settings, machine, None, true).filter(|_| request.settings.course().is_none());
    let settings = in_decimal.into_iter().chain([request.settings.clone()]).max_by_key(agreements)?;
    let mut extent = extent_of(&build(&settings))?;
    extent.end =
        address(lines.len() - 1).and_then(|end| u32::from_str_radix(&end, extent.radix).ok()).unwrap_or(extent.end);

    let files = companions(name, bench);
    let is_label = |word: &str| {
        word.starts_with(char::is_alphabetic) && lines.iter().any(|it| it.1.split_whitespace().next() == Some(word))
    };
    let has_symbol = |text: &str| text.split_whitespace().any(is_label);
    let symtab = files.iter().filter(|(_, text)| has_symbol(text)).find_map(|(file, text)| Keyed::read(file, text));
    let length_file = files.iter().find(|(_, text)| text.trim().lines().count() == 1 && !has_symbol(text));
    let length_file = length_file.map(|(file, text)| (file.to_string(), text.clone()));
    let is_used = |file: &str| symtab.iter().any(|it| it.file == file) || length_file.iter().any(|it| it.0 == file);
    let used = files.iter().filter(|(file, _)| is_used(file)).map(|(file, text)| (file.to_string(), text.clone()));
    let sample_files = [(name.to_string(), text.to_string())].into_iter().chain(used).collect();

    let around = [&all[..first], &all[last + 1..]].map(|lines| lines.iter().map(|line| format!("{line}\n")).collect());
    let writer = |source| IntermediateWriter { source, around, margins, symtab, length_file, extent, settings };
    let mut subject = subject_with(name, &source, bench, request, writer)?;
    (subject.kind, subject.sample.files) = (Kind::SecondPass, sample_files);
    Some(subject)
}

/// None for a program with several blocks or sections.
fn extent_of(build: &Build) -> Option<Extent> {
    let radix = if build.machine().optab()?.has_decimal_addresses() { 10 } else { 16 };
    let [block] = &columns(&build.program().table("blocks", 1)?, ["address", "length"])[..] else { return None };
    let [start, length] = block.each_ref().map(|cell| u32::from_str_radix(cell, radix).ok());
    Some(Extent { start: start?, end: start? + length?, radix })
}

impl Writer for IntermediateWriter {
    fn write(&self, program: &Program, reversed: &[Guess]) -> Option<Input> {
        let mut input = self.source.write(program, reversed)?;
        let build = assembled(input.meanings.first()?.text(), &self.settings)?;
        let (table, extent) = (|key| build.program().table(key, 1), extent_of(&build)?);
        let (addresses, (_, text)) = (columns(&table("intermediate")?, ["address"]), input.files.first_mut()?);
        // A pool has further rows, which labs write in too many ways.
        (addresses.len() == text.lines().count()).then_some(())?;

        let end = Extent::written(extent.end, extent.radix);
        let line = |(at, statement): (usize, &str)| {
            let mut margin = self.margins[usize::from(at > 0) + usize::from(at + 1 == addresses.len())].clone();
            let address = addresses[at..].iter().flatten().find(|address| !address.is_empty()).unwrap_or(&end);
            let place = margin.numbers().next().map(|(place, _)| place);
            place.into_iter().for_each(|place| margin.set_address(place, address));
            margin.text() + statement + "\n"
        };
        let with_length = |text: &String| self.extent.carried_over(text, extent);
        let [above, below] = self.around.each_ref().map(with_length);
        *text = above? + &text.lines().enumerate().map(line).collect::<String>() + &below?;
        input.files.extend(self.symtab.as_ref().zip(table("symtab")).map(|(layout, it)| layout.write(&it, "symbol")));
        if let Some((file, text)) = &self.length_file {
            input.files.push((file.clone(), with_length(text)?));
        }
        Some(input)
    }

    fn shows(&self, program: &Program) -> bool {
        self.source.shows(program) && self.write(program, &[]).is_some()
    }
}
