//! A pass II as Dhamdhere has it. It reads SYMTAB, LITTAB and an intermediate code such as `(IS,04) (1) (S,02)`.

use std::collections::BTreeSet;

use toolchain_course::{Class, Section};
use toolchain_exercises::{Generator, Program};
use toolchain_machine::Machine;
use toolchain_pipeline::Settings;
use toolchain_source::File;

use super::forms::forms;
use super::layout::{Keyed, Template, columns, companions, ending_of};
use super::spelling::Guess;
use super::{Input, Kind, Subject, Writer, assembled};
use crate::Request;
use crate::bench::Bench;

/// A row of the intermediate code, with the places of its parts in its line.
struct Row {
    line: Template,
    class: Class,
    code: usize,
    lc: Option<usize>,
    /// The number of a register or a condition.
    first: Option<usize>,
    /// The tag `S`, `L` or `C`, and the number after it.
    operand: Option<[usize; 2]>,
}

impl Row {
    fn read(text: &str) -> Option<Row> {
        let line = Template::new(text, true);
        let classes = [Class::Imperative, Class::Declaration, Class::Directive];
        let class_of = |(place, word): (usize, &str)| Some((place, classes.into_iter().find(|it| it.name() == word)?));
        let (place, class) = line.words().find_map(class_of)?;
        let number_after = |place: usize| line.numbers().map(|(own, _)| own).find(|own| *own > place);
        let tag = line.words().find(|(own, word)| *own > place && ["S", "L", "C"].contains(word)).map(|(own, _)| own);
        let (code, operand) = (number_after(place)?, tag.and_then(|tag| Some([tag, number_after(tag)?])));
        let first = number_after(code).filter(|first| tag.is_none_or(|tag| *first < tag));
        let lc = line.numbers().map(|(own, _)| own).rfind(|own| *own < place);
        Some(Row { line, class, code, lc, first, operand })
    }

    fn number(&self, place: Option<usize>) -> Option<u8> {
        self.line.word(place?).parse().ok()
    }

    fn tag(&self) -> &str {
        self.operand.map_or("", |[tag, _]| self.line.word(tag))
    }

    fn has_first(&self) -> bool {
        self.number(self.first).is_some_and(|first| first > 0)
    }
}

struct CodeWriter {
    name: String,
    machine: &'static dyn Machine,
    rows: Vec<Row>,
    ending: &'static str,
    symtab: Keyed,
    littab: Option<Keyed>,
    /// The file of POOLTAB, with its lines up to the first row.
    pooltab: Option<(String, String)>,
    settings: Settings,
}

pub(super) fn subject(name: &str, text: &str, bench: &Bench, request: &Request) -> Option<Subject> {
    let rows: Vec<Row> = text.lines().filter_map(Row::read).collect();
    let instructions = || rows.iter().filter(|row| row.class == Class::Imperative);
    instructions().find(|row| ["S", "L"].contains(&row.tag()))?;
    let machine = *request.settings.machines().iter().find(|it| it.tables().iter().any(|table| table.key == "ic1"))?;

    // Pass II copies each code, so the book's instructions with the sample's codes will do, whatever it calls them.
    let (mut generator, optab) = (Generator::new(machine)?, machine.optab()?);
    let is_used = |entry: &&toolchain_course::Entry| match entry.section {
        Section::Instructions => instructions()
            .any(|row| row.number(Some(row.code)) == entry.code && row.has_first() == entry.first_operand.is_some()),
        Section::Registers => instructions().any(|row| row.number(row.first) == entry.code),
        _ => true,
    };
    let vocabulary: BTreeSet<String> = optab.entries().iter().filter(is_used).map(|it| it.name.clone()).collect();
    generator.style.vocabulary = Some(vocabulary);

    let files = companions(name, bench);
    let is_pooltab = |(file, _): &&(&str, String)| file.to_lowercase().contains("pool");
    let first_pool = |(file, text): &(&str, String)| {
        let end = text.find(|it: char| it.is_ascii_digit()).and_then(|row| Some(row + text[row..].find('\n')? + 1));
        (file.to_string(), text[..end.unwrap_or(text.len())].to_string())
    };
    let tables = || files.iter().filter(|it| !is_pooltab(it)).filter_map(|(file, text)| Keyed::read(file, text));
    let is_symtab = |table: &Keyed| {
        !table.has_literals() && bench.folder.text_of(&table.file).is_some_and(|it| Row::read(&it).is_none())
    };
    let (symtab, littab) = (tables().find(is_symtab)?, tables().find(Keyed::has_literals));
    let pooltab = files.iter().find(is_pooltab).map(first_pool);
    generator.style.longest_name = bench.folder.text_of(&symtab.file)?.split_whitespace().map(str::len).min()?.max(2);

    let used = [name].into_iter().chain([&symtab].into_iter().chain(&littab).map(|it| it.file.as_str()));
    let files = used.filter_map(|file| Some((file.to_string(), bench.folder.text_of(file)?))).collect();
    let mut settings = request.settings.clone();
    settings.machine = machine.names().first().copied();
    let writer =
        CodeWriter { name: name.into(), machine, rows, ending: ending_of(text), symtab, littab, pooltab, settings };
    Some(Subject::new(Kind::SecondPass, generator, Input { files, ..Input::default() }, writer))
}

impl CodeWriter {
    /// The number by which the code names the first row of a table. The table's own index may count otherwise.
    fn base(&self, tag: &str) -> usize {
        let table = if tag == "S" { Some(&self.symtab) } else { self.littab.as_ref() };
        let has_zero =
            self.rows.iter().any(|row| row.tag() == tag && row.number(row.operand.map(|it| it[1])) == Some(0));
        if has_zero { 0 } else { table.and_then(Keyed::base).unwrap_or(1) }
    }

    /// One of the toolchain's rows in the sample's line that is most like it.
    fn respelt(&self, own: &Row, lc: &str) -> Option<String> {
        let directives = || self.rows.iter().filter(|row| row.class == Class::Directive);
        let is_same_code = |row: &Row| row.number(Some(row.code)) == own.number(Some(own.code));
        let fits = |row: &&Row| {
            row.class == own.class
                && row.operand.is_some() == own.operand.is_some()
                && (row.first.is_some() || !own.has_first())
        };
        // Courses number the directives in many ways, but `START` is always the first of them and `END` the last.
        let twin = match own.class {
            Class::Directive if own.operand.is_some() => directives().next(),
            Class::Directive => directives().next_back(),
            _ => {
                self.rows.iter().filter(fits).min_by_key(|row| (!is_same_code(row), row.has_first() != own.has_first()))
            }
        }?;
        let mut line = twin.line.clone();
        twin.lc.filter(|_| !lc.is_empty()).into_iter().for_each(|place| line.set(place, lc));
        if own.class != Class::Directive {
            line.set(twin.code, own.line.word(own.code));
            twin.first.into_iter().for_each(|place| line.set(place, own.first.map_or("0", |it| own.line.word(it))));
        }
        if let Some(([tag, number], [_, own_number])) = twin.operand.zip(own.operand) {
            let value: usize = own.line.word(own_number).parse().ok()?;
            line.set(tag, own.tag());
            line.set(number, &(if own.tag() == "C" { value } else { value + self.base(own.tag()) }).to_string());
        }
        Some(line.text())
    }
}

impl Writer for CodeWriter {
    fn write(&self, program: &Program, reversed: &[Guess]) -> Option<Input> {
        let (text, mut settings) = (program.to_string(), self.settings.clone());
        settings.swap_dl ^= reversed.contains(&Guess::DeclarationsAreAsUsual);
        let build = assembled(&text, &settings)?;
        let table = |key| build.program().table(key, 0);
        let rows = columns(&table("ic1")?, ["lc", "code"]);
        let rows: Vec<(Row, &String)> = rows.iter().filter_map(|[lc, code]| Some((Row::read(code)?, lc))).collect();
        let has_literals = rows.iter().any(|(row, _)| row.tag() == "L");
        // Labs write the rows of the other directives in too many ways.
        let is_plain = rows.iter().filter(|(row, _)| row.class == Class::Directive).count() == 2;
        (is_plain && (!has_literals || self.littab.is_some())).then_some(())?;

        let mut lines: Vec<String> = rows.iter().map(|(row, lc)| self.respelt(row, lc)).collect::<Option<_>>()?;
        if self.rows.last()?.class == Class::Directive {
            let end = rows.iter().rposition(|(row, _)| row.class == Class::Directive)?;
            lines[end..].rotate_left(1);
        }
        let mut files =
            vec![(self.name.clone(), lines.join("\n") + self.ending), self.symtab.write(&table("symtab")?, "symbol")];
        files.extend(self.littab.as_ref().zip(table("littab")).map(|(layout, it)| layout.write(&it, "literal")));
        files.extend(self.pooltab.clone());
        let (meanings, forms) = (vec![File::verbatim("", text)], forms(self.machine, program));
        Some(Input { files, meanings, forms, guesses: [Guess::DeclarationsAreAsUsual].into() })
    }
}
