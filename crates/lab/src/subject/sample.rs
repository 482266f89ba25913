//! A student's sample as statements, each with the line that it was typed in.

use std::ops::Range;

use toolchain_course::Section;
use toolchain_exercises::{Part, Program, Statement};
use toolchain_lexer::{Arguments, Blanks, Fields, Names, WordKind, is_name, same_name, split};
use toolchain_machine::{Machine, may_be_filler};
use toolchain_macros::directive_words;
use toolchain_source::{File, Files};

/// A sample that is pasted from a lab sheet may have these, and the program then looks for them.
pub(super) const CURLY_QUOTES: [char; 2] = ['‘', '’'];

#[derive(Clone)]
pub(super) struct Sample {
    pub(super) machine: &'static dyn Machine,
    pub(super) lines: Vec<Typed>,
    /// The line that has `MACRO` alone, if a definition starts so.
    pub(super) header: Option<String>,
    /// Each directive after which the sample writes out its pool, with a line that has only a literal.
    pub(super) pool_lines: Vec<(String, String)>,
    pub(super) has_name_before_macro: bool,
    /// What follows the text of the last statement's line.
    pub(super) ending: &'static str,
}

/// A statement, and where its fields are in its line.
#[derive(Clone)]
pub(super) struct Typed {
    /// Its mnemonic, registers and conditions have the names that the book gives them.
    pub(super) statement: Statement,
    pub(super) number: usize,
    /// It has no comment.
    pub(super) text: String,
    pub(super) label: Range<usize>,
    pub(super) operation: Range<usize>,
    pub(super) operands: Vec<Range<usize>>,
}

impl Sample {
    pub(super) fn read(text: &str, machine: &'static dyn Machine) -> Sample {
        let mut files = Files::default();
        let file = files.add(File::verbatim("", text.into()));
        let blanked = machine.without_fillers(&files, file).unwrap_or_else(|| text.into());
        let ending = if text.ends_with('\n') { "\n" } else { "" };
        let mut sample = Sample {
            machine,
            lines: Vec::new(),
            header: None,
            pool_lines: Vec::new(),
            has_name_before_macro: false,
            ending,
        };
        let (mut macros, mut next) = (Names::<()>::default(), Part::Other);
        for (number, (text, code)) in (1..).zip(text.lines().zip(blanked.lines())) {
            let mut code = without_loose_fillers(code);
            if let Some(directive) = sample.lines.last().filter(|_| code.trim_start().starts_with('=')) {
                sample.pool_lines.push((directive.statement.operation.clone(), text.into()));
                continue;
            }
            // In a body, a dot in front of a label makes it a sequencing symbol, and no comment.
            if next == Part::Model
                && code.starts_with('.')
                && code[1..].starts_with(char::is_alphabetic)
                && code.split_whitespace().nth(1).is_some_and(|it| sample.is_operation(it))
            {
                code.replace_range(..1, "_");
            }
            let mut fields = sample.split(&code, &macros, next);
            let is_header = same_name(&code[fields.operation.clone()], "MACRO");
            if is_header && fields.label.is_empty() {
                next = Part::Prototype;
                if fields.operands.is_empty() {
                    sample.header = Some(text[..fields.comment.start].to_string());
                    continue;
                }
                code.replace_range(fields.operation.clone(), &" ".repeat(fields.operation.len()));
                fields = sample.split(&code, &macros, next);
            }
            let Some(mut line) =
                sample.typed(number, text, &code, fields, |name| next == Part::Prototype || macros.get(name).is_some())
            else {
                continue;
            };
            let statement = &mut line.statement;
            if statement.operation == "MACRO" {
                (statement.operation, next) = (std::mem::take(&mut statement.label).to_uppercase(), Part::Prototype);
                sample.has_name_before_macro = true;
            }
            (statement.part, next) = match (next, statement.operation.as_str()) {
                (Part::Prototype, _) => (Part::Prototype, Part::Model),
                (_, "MEND") => (Part::Mend, Part::Other),
                (Part::Other, "START" | "END") => (Part::Frame, Part::Other),
                _ => (next, next),
            };
            if statement.part == Part::Prototype {
                macros.intern(&statement.operation, || ());
            }
            sample.lines.push(line);
        }
        sample
    }

    fn is_operation(&self, word: &str) -> bool {
        self.machine.optab().is_some_and(|optab| optab.operation_named(word).is_some())
            || directive_words().any(|(name, _)| same_name(&name, word))
    }

    fn split(&self, code: &str, macros: &Names<()>, part: Part) -> Fields {
        let of_macros = |word: &str| match macros.get(word) {
            Some(()) => Some(WordKind::Unreserved),
            None => directive_words().find(|(name, _)| same_name(name, word)).map(|(_, kind)| kind),
        };
        if part == Part::Prototype && !code.to_uppercase().contains("MACRO") {
            return split(code, |_| WordKind::Unknown, || code.trim_start().starts_with('&'));
        }
        if self.machine.fits(code) && code.split_whitespace().take(2).all(|word| of_macros(word).is_none()) {
            return self.machine.split(code);
        }

        let of_machine =
            |word| if self.is_operation(word) && word.len() > 1 { WordKind::Unreserved } else { WordKind::Unknown };
        split(code, |word| of_macros(word).unwrap_or(of_machine(word)), || code.trim_start().starts_with('&'))
    }

    fn typed(
        &self,
        number: usize,
        text: &str,
        code: &str,
        fields: Fields,
        is_macro: impl Fn(&str) -> bool,
    ) -> Option<Typed> {
        let Fields { label, mut operation, comment, .. } = fields;
        operation.start -= usize::from(code[..operation.start].ends_with('+'));
        let (plus, name) = code[operation.clone()].split_at(usize::from(code[operation.clone()].starts_with('+')));
        is_name(name).then_some(())?;
        let field = fields.operands.start..fields.operands.start + code[fields.operands].trim_end().len();
        let operands: Vec<Range<usize>> = Arguments::new(code, field, Blanks::Separate).map(|it| it.range).collect();
        let operands: Vec<Range<usize>> = operands.into_iter().filter(|range| !range.is_empty()).collect();
        // A lone `A` or `B` is a symbol, though it would be a register in front of another operand.
        let operand = |(at, range): (usize, &Range<usize>)| match at == 0 && operands.len() > 1 && !is_macro(name) {
            true => self.by_the_book(&[Section::Registers, Section::Conditions], &code[range.clone()]),
            false => code[range.clone()].replace(CURLY_QUOTES, "'"),
        };
        let sections: &[Section] = if is_macro(name) { &[] } else { &[Section::Instructions] };
        let statement = Statement {
            label: code[label.clone()].into(),
            operation: plus.to_string() + &self.by_the_book(sections, &name.to_uppercase()),
            operands: operands.iter().enumerate().map(operand).collect(),
            part: Part::Other,
        };
        // A machine may take the fillers at the end of a line for a comment, but the student's program needs them.
        let end = if code[comment.clone()].trim().is_empty() { text.len() } else { comment.start };
        Some(Typed { statement, number, text: text.get(..end)?.into(), label, operation, operands })
    }

    /// The book's name for what a word means, such as `MULT` for `MUL`. Any other word stays as it is.
    fn by_the_book(&self, sections: &[Section], word: &str) -> String {
        let name = self.machine.optab().and_then(|optab| {
            let row = sections.iter().find_map(|section| optab.named(*section, word))?;
            let meaning = &optab[optab[row].meaning?];
            Some(meaning.short_for.map_or(&meaning.name, |full| &optab[full].name))
        });
        name.map_or(word, String::as_str).to_string()
    }

    pub(super) fn statements(&self) -> impl Iterator<Item = &Statement> + Clone {
        self.lines.iter().map(|line| &line.statement)
    }

    pub(super) fn find(&self, operation: &str) -> Option<&Statement> {
        self.statements().find(|it| it.operation == operation)
    }

    pub(super) fn program(&self) -> Program {
        Program { statements: self.statements().cloned().collect(), has_name_before_macro: self.has_name_before_macro }
    }

    pub(super) fn has_macros(&self) -> bool {
        self.find("MEND").is_some() && self.statements().any(|it| it.part == Part::Prototype)
    }
}

/// A dash or two stars among the fields is a filler even in a file that has few of them.
fn without_loose_fillers(line: &str) -> String {
    let is_filler = |word: &str| word != "*" && may_be_filler(word) && !word.contains(char::is_alphabetic);
    let blanked = |word: &str| if is_filler(word.trim_end()) { " ".repeat(word.len()) } else { word.to_string() };
    line.split_inclusive([' ', '\t']).map(blanked).collect()
}
