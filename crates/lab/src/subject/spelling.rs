//! Writing a program as a student's sample is written.
//!
//! No rule of spelling is listed here. Each statement is put into the line of the sample that is most like it, so it
//! gets that line's indentation, separators and fillers, whatever they are.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap};

use toolchain_exercises::{Part, Program, Statement, is_instruction};
use toolchain_machine::may_be_filler;

use super::forms::{form_of, is_keyword};
use super::sample::{CURLY_QUOTES, Sample, Typed};

/// A point of spelling that a sample may leave open. The other way is tried before a program is blamed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Guess {
    ConstantsHaveQuotes,
    LiteralsHaveQuotes,
    LabelsHaveNoColon,
    KeywordsHaveNoAmpersand,
    /// The parameters of a macro are set apart as the operands of an instruction are, and not by one of these.
    ListsHaveNoBareComma,
    ListsHaveNoCommaAndBlank,
    /// In the intermediate code, `DC` and `DS` have the codes that the course gives them.
    DeclarationsAreAsUsual,
}

/// Writes one program.
pub(super) struct Speller<'a> {
    sample: &'a Sample,
    /// The guesses that have proved wrong.
    reversed: &'a [Guess],
    /// Whether all operations of the sample start in one column, with blanks before them.
    is_in_columns: bool,
    made: RefCell<BTreeSet<Guess>>,
}

impl<'a> Speller<'a> {
    pub(super) fn new(sample: &'a Sample, reversed: &'a [Guess]) -> Speller<'a> {
        let plain = || sample.lines.iter().filter(|line| !line.statement.operation.starts_with('+'));
        let is_in_columns = plain().zip(plain().skip(1)).all(|(one, next)| one.operation.start == next.operation.start)
            && plain().all(|line| !line.text.trim_end().contains('\t'))
            && plain().any(|line| line.text.trim().contains("  "));
        Speller { sample, reversed, is_in_columns, made: RefCell::default() }
    }

    /// The guesses that the lines so far rest on.
    pub(super) fn guesses(self) -> BTreeSet<Guess> {
        self.made.into_inner()
    }

    fn guess(&self, guess: Guess) -> bool {
        self.made.borrow_mut().insert(guess);
        !self.reversed.contains(&guess)
    }

    /// A statement's text. It has two lines if the sample has `MACRO` alone above a prototype.
    pub(super) fn spell(&self, statement: &Statement, program: &Program) -> Option<String> {
        let is_prototype = statement.part == Part::Prototype;
        let is_of_macro = program.defines(&statement.operation);
        let twin = self.most_like(statement, is_of_macro, |_| true)?;
        let (label, operation) = match is_prototype && self.sample.has_name_before_macro {
            true => (&statement.operation, twin.text[twin.operation.clone()].to_string()),
            false if is_of_macro => (&statement.label, statement.operation.clone()),
            false => (&statement.label, self.word(&statement.operation)),
        };
        let operands: Vec<String> =
            statement.operands.iter().map(|it| self.operand(it, statement, is_of_macro)).collect();
        let head = self.head(label, statement, is_of_macro)?;
        let line = self.with_quotes(self.with_operands(head + &operation, &operands, twin, is_of_macro));
        Some(self.sample.header.as_ref().filter(|_| is_prototype).map_or(String::new(), |it| it.clone() + "\n") + &line)
    }

    fn with_quotes(&self, line: String) -> String {
        let typed = || {
            self.sample.lines.iter().flat_map(|line| line.text.matches(|it| it == '\'' || CURLY_QUOTES.contains(&it)))
        };
        let mut quotes = typed().take(2).cycle();
        line.split_inclusive('\'')
            .map(|part| part.strip_suffix('\'').map_or(part.into(), |it| it.to_string() + quotes.next().unwrap_or("'")))
            .collect()
    }

    /// Of equals it is the first.
    fn most_like(&self, statement: &Statement, is_of_macro: bool, fits: impl Fn(&Typed) -> bool) -> Option<&'a Typed> {
        let (machine, own_form) = (self.sample.machine, form_of(self.sample.machine, statement));
        let likeness = |line: &&Typed| {
            let other = &line.statement;
            let defines = |it: &Statement| it.part == Part::Prototype && it.operation == other.operation;
            [
                (other.part == Part::Prototype) == (statement.part == Part::Prototype),
                self.sample.statements().any(defines) == is_of_macro,
                other.operands.len() == statement.operands.len(),
                other.part == statement.part,
                is_instruction(machine, &other.operation) == is_instruction(machine, &statement.operation),
                form_of(machine, other) == own_form,
                other.operation == statement.operation,
                other.label.is_empty() == statement.label.is_empty(),
            ]
        };
        self.sample.lines.iter().filter(|line| fits(line)).rev().max_by_key(likeness)
    }

    /// All that comes before the operation.
    fn head(&self, label: &str, statement: &Statement, is_of_macro: bool) -> Option<String> {
        let Some(twin) = self.most_like(statement, is_of_macro, |line| line.label.is_empty() == label.is_empty())
        else {
            let twin = self.most_like(statement, is_of_macro, |_| true)?;
            let gap = if twin.text.contains('\t') { "\t" } else { " " };
            return Some(format!("{label}{gap}"));
        };
        if label.is_empty() {
            return Some(twin.text[..twin.operation.start].to_string());
        }
        let machine = self.sample.machine;
        let is_open =
            is_instruction(machine, &statement.operation) && !is_instruction(machine, &twin.statement.operation);
        let gap = &twin.text[twin.label.end..twin.operation.start];
        let colon = if is_open && !gap.contains(':') && !self.guess(Guess::LabelsHaveNoColon) { ":" } else { "" };
        Some(self.with_gap(format!("{}{label}{colon}", &twin.text[..twin.label.start]), gap, twin.operation.start))
    }

    fn with_gap(&self, text: String, gap: &str, column: usize) -> String {
        match self.is_in_columns {
            true => format!("{:column$}", format!("{text}{} ", gap.trim_end())),
            false => text + gap,
        }
    }

    fn with_operands(&self, mut line: String, operands: &[String], twin: &Typed, is_of_macro: bool) -> String {
        let gap_before = |line: &'_ Typed, at: usize| {
            let start = at.checked_sub(1).map_or(line.operation.end, |before| line.operands[before].end);
            line.text[start..line.operands[at].start].to_string()
        };
        for (at, operand) in operands.iter().enumerate() {
            let place = if at < twin.operands.len() { at } else { at.min(1) };
            let donor = [twin].into_iter().chain(&self.sample.lines).find(|line| place < line.operands.len());
            let is_open = is_of_macro && at > 0 && twin.operands.len() < 2;
            line = match donor {
                _ if is_open && !self.guess(Guess::ListsHaveNoBareComma) => line + ",",
                _ if is_open && !self.guess(Guess::ListsHaveNoCommaAndBlank) => line + ", ",
                Some(donor) if at == 0 => self.with_gap(line, &gap_before(donor, 0), donor.operands[0].start),
                Some(donor) => line + &gap_before(donor, place),
                None => line + if at == 0 { " " } else { "," },
            } + operand;
        }
        if operands.len() == twin.operands.len() {
            return line + &twin.text[twin.operands.last().unwrap_or(&twin.operation).end..];
        }
        self.with_all_columns(line)
    }

    /// A program that reads so many words for each line needs a filler for each one that is lacking.
    fn with_all_columns(&self, mut line: String) -> String {
        let counts = || self.sample.lines.iter().map(|line| line.text.split_whitespace().count());
        let mut words = self.sample.lines.iter().flat_map(|line| line.text.split_whitespace());
        if let Some((least, filler)) = counts().rev().skip(1).min().zip(words.find(|word| may_be_filler(word))) {
            let gap = if line.contains('\t') { '\t' } else { ' ' };
            (line.split_whitespace().count()..least).for_each(|_| line += &format!("{gap}{filler}"));
        }
        line
    }

    /// A mnemonic, a register or a condition as the sample has it. Another one is in the case of those.
    fn word(&self, word: &str) -> String {
        let (plus, word) = word.split_at(usize::from(word.starts_with('+')));
        let mut typed: HashMap<&str, &str> = HashMap::new();
        for line in self.sample.lines.iter().rev().filter(|line| line.statement.part != Part::Prototype) {
            let operands =
                line.statement.operands.iter().zip(&line.operands).take(usize::from(line.operands.len() > 1));
            let words = operands.chain([(&line.statement.operation, &line.operation)]);
            typed.extend(
                words.map(|(own, at)| (own.trim_start_matches('+'), line.text[at.clone()].trim_start_matches('+'))),
            );
        }
        let is_small = |line: &Typed| !line.text[line.operation.clone()].contains(char::is_uppercase);
        match typed.get(word) {
            Some(typed) => format!("{plus}{typed}"),
            None if !word.contains(['&', '(']) && self.sample.lines.iter().all(is_small) => {
                format!("{plus}{}", word.to_lowercase())
            }
            None => format!("{plus}{word}"),
        }
    }

    fn operand(&self, operand: &str, statement: &Statement, is_of_macro: bool) -> String {
        let machine = self.sample.machine;
        let operands_of = |is_kin: &dyn Fn(&Statement) -> bool| -> Vec<&'a String> {
            self.sample.statements().filter(|it| is_kin(it)).flat_map(|it| &it.operands).collect()
        };
        if is_keyword(operand) && is_of_macro && statement.part != Part::Prototype {
            let typed = operands_of(&|it| it.part != Part::Prototype).into_iter().find(|it| is_keyword(it));
            let is_bare = typed.map_or_else(|| self.guess(Guess::KeywordsHaveNoAmpersand), |it| !it.starts_with('&'));
            return format!("{}{operand}", if is_bare { "" } else { "&" });
        }
        if operand.contains('&') && operands_of(&|_| true).iter().all(|it| !it.contains('&')) {
            return operand.replace('&', "");
        }
        if operand.starts_with('=') {
            let literals = operands_of(&|_| true).into_iter().filter(|it| it.trim_start_matches('\'').starts_with('='));
            return self.constant(operand, &literals.collect::<Vec<_>>(), Guess::LiteralsHaveQuotes);
        }
        if !is_instruction(machine, &statement.operation) && (operand.contains('\'') || is_number(operand)) {
            let typed = operands_of(&|it| it.operation == statement.operation);
            return self.constant(operand, &typed, Guess::ConstantsHaveQuotes);
        }
        let is_first_of_two = statement.operands.len() > 1 && statement.operands[0] == operand && !is_of_macro;
        if is_first_of_two && is_instruction(machine, &statement.operation) {
            self.word(operand)
        } else {
            operand.to_string()
        }
    }

    /// The line in which a sample that writes out its pools would have this literal, after the `LTORG` or `END`.
    pub(super) fn pool_line(&self, literal: &str, statement: &Statement) -> Option<String> {
        let (_, line) = self.sample.pool_lines.iter().find(|(directive, _)| *directive == statement.operation)?;
        let typed = line.split_whitespace().find(|word| word.starts_with('='))?;
        Some(line.replacen(typed, &self.operand(literal, statement, false), 1))
    }

    /// A constant with the quotes that others in its place have.
    fn constant(&self, own: &str, typed: &[&String], guess: Guess) -> String {
        if !is_number(own) {
            let is_unclosed = typed.iter().any(|it| it.matches('\'').count() == 1);
            return if is_unclosed { own.trim_end_matches('\'') } else { own }.to_string();
        }
        let digits = own.trim_matches(|it: char| !it.is_ascii_digit());
        let Some(typed) = typed.iter().find(|it| is_number(it)) else {
            return if own.contains('\'') && !self.guess(guess) { own.replace('\'', "") } else { own.to_string() };
        };
        let rest = typed.trim_end_matches(|it: char| !it.is_ascii_digit());
        let front = rest.trim_end_matches(|it: char| it.is_ascii_digit());
        let width = if rest[front.len()..].starts_with('0') { rest.len() - front.len() } else { 0 };
        format!("{front}{digits:0>width$}{}", &typed[rest.len()..])
    }
}

/// Whether an operand is only a number, perhaps as a literal, in quotes or with the sign of its base.
fn is_number(operand: &str) -> bool {
    let digits = operand.trim_matches(['=', '\'', '"']).trim_start_matches("0x").trim_end_matches(['H', 'h']);
    !digits.is_empty() && digits.bytes().all(|it| it.is_ascii_digit())
}
