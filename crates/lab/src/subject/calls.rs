//! Pass 2 of a macro processor. It reads MNT, MDT and a program without its definitions.
//!
//! The tables stay those of the sample, whatever their layout. The definitions are read back from them, and each
//! input has new calls of those macros.

use toolchain_exercises::{Part, Program, Statement};
use toolchain_lexer::{is_name, same_name};
use toolchain_machine::may_be_filler;
use toolchain_source::File;

use super::forms::is_keyword;
use super::layout::{Template, companions};
use super::sample::Sample;
use super::source::{SourceWriter, subject_with};
use super::spelling::Guess;
use super::{Input, Kind, Subject, Writer};
use crate::Request;
use crate::bench::Bench;

struct CallWriter {
    source: SourceWriter,
    definitions: String,
}

pub(super) fn subject(name: &str, text: &str, bench: &Bench, request: &Request) -> Option<Subject> {
    let has_mend = |text: &str| text.split_whitespace().any(|word| same_name(word, "MEND"));
    (!has_mend(text) && bench.files_read().contains(&name)).then_some(())?;
    let files = companions(name, bench);
    let called =
        |words: &[&str]| files.iter().find(|(file, _)| words.iter().any(|it| file.to_lowercase().contains(it)));
    let (mnt, mdt) =
        (called(&["mnt", "nam", "ntab"])?, files.iter().find(|(_, text)| has_mend(text) && !text.contains("START"))?);
    let definitions = definitions(&mnt.1, &mdt.1, called(&["kp"]).map_or("", |(_, text)| text))?;
    let writer = |source| CallWriter { source, definitions: definitions.clone() };
    let mut subject = subject_with(name, &(definitions.clone() + text), bench, request, writer)?;
    subject.sample.files = vec![(name.into(), text.into())];
    (subject.kind, subject.symbols) = (Kind::Expander, Vec::new());
    Some(subject)
        .filter(|it| it.sample.forms.iter().skip(definitions.lines().count()).any(|it| it.starts_with(super::CALL)))
}

/// The words of each row of a table, without its title and any index.
fn rows(table: &str) -> Vec<Vec<&str>> {
    let is_index = |word: &&str| word.trim_end_matches([':', '.', ')']).parse::<u32>().is_ok();
    let is_title =
        |line: &&str| ["name", "table", "index", "mdt", "mnt"].iter().any(|it| line.to_lowercase().contains(it));
    let lines = table.lines().skip_while(is_title);
    let rows =
        lines.map(|line| line.split_whitespace().skip_while(is_index).skip_while(|it| may_be_filler(it)).collect());
    rows.filter(|words: &Vec<&str>| !words.is_empty() && words[0] != "MACRO").collect()
}

/// The source that these tables were made from.
fn definitions(mnt: &str, mdt: &str, kpdtab: &str) -> Option<String> {
    let (names, mdt, mut keywords) = (rows(mnt), rows(mdt), rows(kpdtab).into_iter());
    let bodies: Vec<&[Vec<&str>]> = mdt.split_inclusive(|words| words.iter().any(|it| same_name(it, "MEND"))).collect();
    (names.len() == bodies.len()).then_some(())?;
    let line = |words: &Vec<&str>| {
        words.iter().filter(|it| !may_be_filler(it)).fold(String::new(), |line, it| line + " " + it) + "\n"
    };
    let all: String = mdt.iter().map(line).collect();
    let base = usize::from(with_names(&all, &[], 0).1.first() != Some(&0));

    let mut source = String::new();
    for (entry, body) in names.iter().zip(bodies) {
        let name = entry.first().filter(|name| is_name(name))?;
        let has_prototype = body[0].iter().take(2).any(|word| word == name);
        let text: String = body[usize::from(has_prototype)..].iter().map(line).collect();
        let parameters: Vec<String> = match (has_prototype, &entry[1..]) {
            (true, _) => {
                line(&body[0]).split([' ', ',', '\n']).filter(|it| it.starts_with('&')).map(String::from).collect()
            }
            // Dhamdhere's MNT counts the positional parameters and the keywords, before its two pointers.
            (false, [positional, named, _, _, ..]) => {
                let keyword = |row: Vec<&str>| {
                    let default = row.get(1).filter(|it| !may_be_filler(it)).unwrap_or(&"");
                    format!("&{}={default}", row[0].trim_start_matches('&'))
                };
                let named: Vec<String> = keywords.by_ref().take(named.parse().ok()?).map(keyword).collect();
                (0..positional.parse::<u8>().ok()?).map(|number| format!("&P{number}")).chain(named).collect()
            }
            _ => (base..=*with_names(&text, &[], base).1.last()?).take(9).map(|number| format!("&P{number}")).collect(),
        };
        source += &format!(" MACRO\n {name} {}\n{}", parameters.join(","), with_names(&text, &parameters, base).0);
    }
    Some(source)
}

/// A body with a parameter's name for each `(P,1)`, `#1` or `?1`, and the numbers that it had, in rising order.
fn with_names(body: &str, parameters: &[String], base: usize) -> (String, Vec<usize>) {
    let body = body.replace("(P, ", "(P,").replace("(p,", "(P,");
    let numbers = Template::new(&body, true).numbers().filter_map(|(_, it)| it.parse().ok()).collect::<Vec<usize>>();
    let spellings = |number: usize| [format!("(P,{number})"), format!("#{number}"), format!("?{number}")];
    let mut numbers: Vec<usize> =
        numbers.into_iter().filter(|it| spellings(*it).iter().any(|own| body.contains(own))).collect();
    numbers.sort_unstable();
    let named = |text: String, (at, parameter): (usize, &String)| {
        let name = parameter.split('=').next().unwrap_or_default();
        spellings(at + base).iter().fold(text, |text, own| text.replace(own, name))
    };
    (parameters.iter().enumerate().rev().fold(body.clone(), named), numbers)
}

impl CallWriter {
    /// The same program, with calls of the sample's macros in place of its own.
    fn with_own_calls(&self, program: &Program) -> Option<Program> {
        let is_prototype = |statement: &&Statement| statement.part == Part::Prototype;
        let generated: Vec<&Statement> = program.statements.iter().filter(is_prototype).collect();
        let has_keywords = |it: &Statement| it.operands.iter().any(|operand| is_keyword(operand));
        let mut own: Vec<&Statement> = self.source.sample.statements().filter(is_prototype).collect();
        let keywords = |it: &Statement| it.operands.iter().filter(|operand| is_keyword(operand)).count() as isize;
        own.sort_by_key(|it| if generated.iter().any(|it| has_keywords(it)) { -keywords(it) } else { keywords(it) });
        let call = |statement: &Statement| {
            let Some(at) = generated.iter().position(|it| it.operation == statement.operation) else {
                return Some(statement.clone());
            };
            let prototype = own.get(at).filter(|it| has_keywords(it) || !has_keywords(generated[at]))?;
            let values: Vec<&str> = statement.operands.iter().filter_map(|it| it.rsplit('=').next()).collect();
            let uses_defaults = statement.operands.len() < generated[at].operands.len();
            let argument = |(at, parameter): (usize, &String)| {
                let value = values.get(at).map_or(format!("T{at}"), |value| value.to_string());
                match parameter.trim_start_matches('&').split_once('=') {
                    Some((_, default)) if uses_defaults && !default.is_empty() => None,
                    Some((keyword, _)) => Some(format!("{keyword}={value}")),
                    None => Some(value),
                }
            };
            let mut operands: Vec<String> = prototype.operands.iter().enumerate().filter_map(argument).collect();
            let positional = operands.iter().take_while(|it| !is_keyword(it)).count();
            if has_keywords(statement) {
                operands[positional..].reverse();
            }
            Some(Statement { operation: prototype.operation.clone(), operands, ..statement.clone() })
        };
        let open = program.statements.iter().filter(|it| matches!(it.part, Part::Frame | Part::Other)).map(call);
        let statements = own.iter().map(|it| Some((*it).clone())).chain(open).collect::<Option<_>>()?;
        Some(Program { statements, has_name_before_macro: false })
    }
}

impl Writer for CallWriter {
    fn write(&self, program: &Program, reversed: &[Guess]) -> Option<Input> {
        // What happens within a body is the sample's, and cannot be chosen.
        let is_plain =
            |it: &Statement| it.label.is_empty() && !program.defines(&it.operation) && !it.operation.ends_with("IF");
        program.statements.iter().filter(|it| it.part == Part::Model).all(is_plain).then_some(())?;
        let program = self.with_own_calls(program)?;
        let Input { files, guesses, .. } = self.source.write(&program, reversed)?;
        let (name, text) = files.into_iter().next()?;
        // Each prototype has taken two lines.
        let defined = program.statements.iter().filter(|it| it.part == Part::Prototype).count();
        let text: String = text.split_inclusive('\n').skip(2 * defined).collect();
        let whole = self.definitions.clone() + &text;
        let forms = Sample::read(&whole, self.source.sample.machine).input(&name, &whole).forms;
        Some(Input { files: vec![(name, text)], meanings: vec![File::verbatim("", whole)], forms, guesses })
    }

    fn shows(&self, program: &Program) -> bool {
        self.source.shows(program) && self.write(program, &[]).is_some()
    }
}
