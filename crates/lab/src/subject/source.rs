//! A program that reads source: an assembler, its pass I, or a macro processor.

use std::collections::BTreeSet;

use toolchain_exercises::{Entry, Generator, Part, Program, Statement, is_instruction, macro_features};
use toolchain_lexer::is_name;
use toolchain_source::File;

use super::forms::{forms, needs};
use super::sample::Sample;
use super::spelling::{Guess, Speller};
use super::vocabulary::{own_optab, vocabulary};
use super::{Input, Kind, Subject, Writer, sources};
use crate::Request;
use crate::bench::Bench;

pub(super) struct SourceWriter {
    name: String,
    pub(super) sample: Sample,
    /// The forms of the sample and of the basic features.
    known: BTreeSet<String>,
}

pub(super) fn subject(name: &str, text: &str, bench: &Bench, request: &Request) -> Option<Subject> {
    subject_with(name, text, bench, request, |writer| writer)
}

/// `extend` makes the program's writer from one that writes source.
pub(super) fn subject_with<Own: Writer + 'static>(
    name: &str,
    text: &str,
    bench: &Bench,
    request: &Request,
    extend: impl FnOnce(SourceWriter) -> Own,
) -> Option<Subject> {
    let (optab, machine) = own_optab(name, sources(text).machine(&request.settings), bench, request);
    let sample = Some(Sample::read(text, machine)).filter(Sample::is_program)?;
    let (mut generator, kind) =
        (sample.generator()?, if sample.has_macros() { Kind::MacroProcessor } else { Kind::Assembler });
    let syllabus = generator.syllabus();
    let basic = match kind {
        Kind::MacroProcessor => macro_features(false)[..1].to_vec(),
        _ => {
            generator.style.vocabulary = Some(vocabulary(&sample, optab.as_ref(), bench, request));
            syllabus.features[..syllabus.basics].to_vec()
        }
    };
    let programs = basic.iter().flat_map(|it| it.pieces).filter_map(|piece| generator.program(&[piece], 0));
    let known = programs.chain([sample.program()]).flat_map(|program| sample.needs(&program)).collect();
    let (origin, input) = (
        sample
            .find("START")
            .and_then(|it| it.operands.first())
            .map(|it| it.trim_start_matches("0x").trim_end_matches('H').to_string()),
        sample.input(name, text),
    );
    let defined = sample.statements().filter_map(|it| match it.part {
        Part::Prototype => Some(&it.operation),
        Part::Other if kind == Kind::Assembler => Some(&it.label),
        _ => None,
    });
    let symbols = defined.filter(|name| !name.is_empty()).cloned().collect();
    let writer = extend(SourceWriter { name: name.into(), sample, known });
    Some(Subject { origin, optab, symbols, ..Subject::new(kind, generator, input, writer) })
}

impl Writer for SourceWriter {
    fn write(&self, program: &Program, reversed: &[Guess]) -> Option<Input> {
        let (program, speller) = (self.sample.adapted(program), Speller::new(&self.sample, reversed));
        let (mut lines, mut forms_by_line, mut pool) = (Vec::new(), Vec::new(), Vec::new());
        for (statement, form) in program.statements.iter().zip(forms(self.sample.machine, &program)) {
            let mut text = speller.spell(statement, &program)?;
            pool.extend(statement.operands.iter().filter(|operand| operand.starts_with('=')));
            if ["LTORG", "END"].contains(&&*statement.operation) {
                text.extend(
                    pool.drain(..).filter_map(|it| speller.pool_line(it, statement)).map(|line| format!("\n{line}")),
                );
            }
            forms_by_line.extend(lines.push_mut(text).lines().map(|_| form.clone()));
        }
        let text = lines.join("\n") + self.sample.ending;
        let meanings = vec![meaning(&self.name, &text)];
        Some(Input {
            files: vec![(self.name.clone(), text)],
            meanings,
            forms: forms_by_line,
            guesses: speller.guesses(),
        })
    }

    fn shows(&self, program: &Program) -> bool {
        self.sample.needs(program).is_subset(&self.known)
    }
}

/// Some labs leave the closing quote off each constant, which the toolchain does not allow.
fn meaning(name: &str, text: &str) -> File {
    let closed = |line: &str| match line.matches('\'').count() {
        1 if line.split_whitespace().next_back().is_some_and(|last| last.contains('\'')) => {
            format!("{}'\n", line.trim_end())
        }
        _ => format!("{line}\n"),
    };
    File::verbatim(name, text.lines().map(closed).collect())
}

impl Sample {
    fn needs(&self, program: &Program) -> BTreeSet<String> {
        needs(&forms(self.machine, &self.adapted(program)))
    }

    /// The sample itself as an input.
    pub(super) fn input(&self, name: &str, text: &str) -> Input {
        let mut by_line = vec![String::new(); text.lines().count()];
        self.lines
            .iter()
            .zip(forms(self.machine, &self.program()))
            .for_each(|(it, form)| by_line[it.number - 1] = form);
        let (files, meanings) = (vec![(name.into(), text.into())], vec![meaning(name, text)]);
        Input { files, meanings, forms: by_line, guesses: BTreeSet::new() }
    }

    /// Whether it has enough of a program to learn from. A lab's OPTAB has mnemonics too, but only codes after them.
    pub(super) fn is_program(&self) -> bool {
        let is_symbol = |operand: &String| {
            let operand = operand.trim_start_matches(['#', '@', '&']);
            let is_code = operand.len() == 2 && u8::from_str_radix(operand, 16).is_ok() || operand == "IS";
            operand.starts_with('=') || is_name(operand) && !is_code
        };
        let instructions = || self.statements().filter(|it| is_instruction(self.machine, &it.operation));
        let with_symbols = instructions().filter(|it| it.operands.last().is_some_and(is_symbol)).count();
        let has_declaration = self.statements().any(|it| it.part == Part::Other && !it.label.is_empty());
        self.has_macros()
            || 3 * with_symbols > instructions().count()
            || has_declaration && self.find("START").is_some()
    }

    /// A generator of programs that keep within the sample's limits, and have its frame.
    pub(super) fn generator(&self) -> Option<Generator> {
        let mut generator = Generator::new(self.machine)?;
        generator.style.has_closing = generator.syllabus().for_any_length.is_none();
        let (style, start) = (&mut generator.style, self.find("START"));
        let open_code = || self.statements().filter(|it| it.part == Part::Other);
        let longest_label = open_code().map(|it| it.label.len()).max().filter(|length| *length > 0);
        let used = open_code().filter_map(|it| it.operands.last()).filter(|it| is_name(it));
        style.longest_name = longest_label.or(used.map(String::len).max()).unwrap_or(1);
        style.name_length = start.map_or(0, |it| it.label.len().min(6));
        style.origin = start.is_none_or(|it| it.operands.is_empty()).then(String::new);
        let labels_code = |name: &String| {
            self.statements()
                .any(|it| it.label.eq_ignore_ascii_case(name) && is_instruction(self.machine, &it.operation))
        };
        style.entry = match self.find("END").and_then(|end| end.operands.first()) {
            None => Entry::Nothing,
            Some(name) if style.name_length > 0 && !labels_code(name) => Entry::Program,
            Some(_) => Entry::FirstInstruction,
        };
        style.has_name_before_macro = self.has_name_before_macro;
        style.has_macros_first = self.statements().next().is_some_and(|it| it.part == Part::Prototype);
        if self.has_macros() {
            // A label for `END` would be lost while an input is shrunk.
            style.entry =
                if style.name_length > 0 && style.entry != Entry::Nothing { Entry::Program } else { Entry::Nothing };

            // Three arguments with their commas must fit where the longest list of the sample does, or an array of ten.
            let longest_list = self.statements().map(|it| it.operands.join(",").len()).max().unwrap_or(0);
            style.longest_name = style.longest_name.clamp(2, (longest_list.max(9) - 2) / 3);
        }
        Some(generator)
    }

    /// A program without the kinds of statement that the sample does without, and with no operand that it leaves out.
    pub(super) fn adapted(&self, program: &Program) -> Program {
        let own = self.program();
        let has_calls = self.statements().any(|it| it.part == Part::Other && own.defines(&it.operation));
        let has_open_code = self.statements().any(|it| it.part == Part::Other && !own.defines(&it.operation));
        let is_kept = |statement: &&Statement| match statement.part {
            Part::Other if !self.has_macros() => true,
            Part::Other if program.defines(&statement.operation) => has_calls,
            Part::Other if is_instruction(self.machine, &statement.operation) => {
                has_open_code && (statement.operands.len() > 1 || self.find(&statement.operation).is_some())
            }
            Part::Other | Part::Frame => self.find(&statement.operation).is_some(),
            Part::Prototype | Part::Model | Part::Mend => true,
        };
        let statements = program
            .statements
            .iter()
            .filter(is_kept)
            .map(|it| if program.defines(&it.operation) { it.clone() } else { self.with_own_instruction(it) })
            .collect();
        Program { statements, ..program.clone() }
    }

    /// The sample of a macro processor may be for a machine of its own. Then its mnemonics stand in for the book's.
    fn with_own_instruction(&self, statement: &Statement) -> Statement {
        let mut statement = statement.clone();
        if !is_instruction(self.machine, &statement.operation) {
            return statement;
        }
        let own = self.program();
        let is_model = |it: &&Statement| {
            it.part == Part::Model && (1..=2).contains(&it.operands.len()) && !own.defines(&it.operation)
        };
        let models =
            || self.statements().filter(is_model).filter(|it| it.label.is_empty() && !it.operation.ends_with("IF"));
        let stand_in = || models().min_by_key(|it| it.operands.len() != statement.operands.len());
        let is_twin = |it: &&Statement| it.operation == statement.operation && !own.defines(&it.operation);
        if let Some(twin) = self.statements().filter(is_twin).max_by_key(|it| it.operands.len()).or_else(stand_in) {
            statement.operation = twin.operation.clone();
            let names_register_first = statement.operands.len() == 2 && statement.operands[1] != "X";
            if twin.operands.len() == 1 && names_register_first {
                statement.operands.remove(0);
            }
        }
        statement
    }
}
