//! The MDT, or Beck's DEFTAB. Labs mix the three books' ways, so each point is a convention of its own.

use std::collections::BTreeMap;
use std::rc::Rc;

use toolchain_macros::{Definition, Notation, Reference, Row as BodyRow};
use toolchain_marking::{Cell, Column, Convention, Kind, Reading, Row, Spec, Value};
use toolchain_pipeline::Build;
use toolchain_sheets::{Line, Word, words_in};
use toolchain_tables::Book;

use super::conventions::{MdtRows, Numbering, label_of};
use super::expanded::operations;

/// What stands before a parameter's number in each book.
const SIGNS: [&str; 3] = ["(P,", "?", "#"];
const VARIABLES: Convention = Convention(&["variables keep their names", "`(E,1)` stands for a variable"]);
const SYMBOLS: Convention =
    Convention(&["sequencing symbols keep their names", "`(S,1)` stands for a sequencing symbol"]);
const SYMBOL_LABELS: Convention = Convention(&[
    "a sequencing symbol stays in the label field",
    "SSTAB alone says which row a sequencing symbol labels",
]);

/// How one reading stores the rows of one macro.
#[derive(Clone)]
struct Style<'a> {
    definition: &'a Definition,
    /// How many parameters the macros before it have.
    before: usize,
    sign: Option<Rc<str>>,
    numbering: Numbering,
    codes_variables: bool,
    codes_symbols: bool,
    has_symbol_labels: bool,
}

pub(super) fn mdt<'a>(build: &'a Build, book: Book, reading: &Reading) -> Spec<'a> {
    const COLUMNS: [Column; 2] = [
        Column::INDEX,
        Column::required("statement", Kind::Statement).also("definition card instruction label opcode operand").key(),
    ];
    let definitions = || build.expansion().definitions.iter().map(|definition| &**definition);
    let (mdt, numbering) = (MdtRows::of(definitions(), book, reading), Numbering::of(definitions(), book, reading));
    let is_coded =
        |matters: bool, convention| matters && reading.way(convention, usize::from(book == Book::Dhamdhere)) == 1;
    let has_symbols = definitions().any(|it| !it.sequencing.is_empty());
    let sign =
        if reading.is_of_blank() { Some(SIGNS[book as usize].into()) } else { sign_in(reading.written(), build, book) };
    let codes_variables = is_coded(definitions().any(|it| it.variables().next().is_some()), VARIABLES);
    let (codes_symbols, has_symbol_labels) =
        (is_coded(has_symbols, SYMBOLS), !(has_symbols && reading.departs(SYMBOL_LABELS)));
    let (mut rows, mut before) = (Vec::new(), 0);
    for definition in definitions() {
        let style = Style {
            definition,
            before,
            sign: sign.clone(),
            numbering,
            codes_variables,
            codes_symbols,
            has_symbol_labels,
        };
        let prototype = mdt.has_prototypes.then_some(None);
        for row in prototype.into_iter().chain(mdt.body(definition).map(|(_, row)| Some(row))) {
            let (index, line) = (mdt.base + rows.len(), row.map_or(definition.prototype_line, |row| row.line));
            let value = row.map_or_else(|| style.prototype(build), |row| style.statement(build, row));
            let subject = format!(
                "`{}`",
                toolchain_machine::compare::quoted(toolchain_lexer::without_comment(build.sources().files.text(line)))
            );
            let style = style.clone();
            let cells = [
                Cell::new("index", Value::number(index))
                    .running()
                    .because(move |_| format!("the rows are numbered through from {}", mdt.base)),
                Cell::new("statement", value).called(subject.clone()).because(move |_| style.why(row)),
            ];
            let why = move || {
                format!("each line of `{}` is stored{}", definition.name, mdt.extras().replace(" with", ", and so is"))
            };
            rows.push(Row::new(index, cells).called(subject).from(line).because(why));
        }
        before += definition.parameters.len();
    }
    let rule =
        "the MDT holds each body and its `MEND`, in some books after its prototype, but not `MACRO` or open code";
    let assumption = match sign.as_deref() {
        Some(sign) => (sign != SIGNS[book as usize]).then(|| format!("`{}` stands for a parameter", numbered(sign, 1))),
        None => Some("parameters keep their names".to_string()),
    };
    Spec::new(&COLUMNS, rows, rule).with_operations(operations(build)).assuming(assumption)
}

fn numbered(sign: &str, number: usize) -> String {
    format!("{sign}{number}{}", if sign.starts_with('(') { ")" } else { "" })
}

/// The sign that the student writes before a parameter's number: the commonest one that the source lacks.
/// There is none if the parameters keep their names.
fn sign_in(written: &[Line], build: &Build, book: Book) -> Option<Rc<str>> {
    const MOST_LINES: usize = 200;
    let bodies = || build.expansion().definitions.iter().flat_map(|definition| &definition.rows).take(MOST_LINES);
    let prototypes = build.expansion().definitions.iter().take(MOST_LINES).map(|definition| definition.prototype_line);
    let source = bodies().map(|row| row.line).chain(prototypes);
    let source: Vec<Word> = source.flat_map(|line| words_in(build.sources().files.text(line))).collect();
    let mut counts: BTreeMap<String, isize> = BTreeMap::new();
    for (words, weight) in written.iter().take(MOST_LINES).map(|line| (line.words(), 1)).chain([(&source[..], -1)]) {
        for (at, word) in words.iter().enumerate() {
            let before = word.text().split_once(|it: char| it.is_ascii_digit()).map_or("", |(before, _)| before);
            let is_pair = word.text().ends_with('P') && words.get(at + 1).is_some_and(Word::is_numeral);
            let sign = match before.chars().next_back() {
                Some(sign) if "?#@&%$".contains(sign) => sign.to_string(),
                Some(letter) if letter.is_alphabetic() => before.trim_start_matches(['=', '\'']).to_string(),
                _ if is_pair => SIGNS[0].to_string(),
                _ => continue,
            };
            *counts.entry(sign).or_default() += weight;
        }
    }
    let is_named = |name: &str| {
        written.iter().flat_map(Line::filled).filter(|word| word.text().eq_ignore_ascii_case(name)).count()
    };
    let uses: Vec<&str> = bodies()
        .flat_map(BodyRow::references)
        .filter(|(_, it)| matches!(it, Reference::Parameter(_)))
        .map(|(name, _)| name)
        .collect();
    // One mistyped word is no convention.
    match counts.into_iter().max_by_key(|(_, count)| *count).filter(|(_, count)| 4 * *count > uses.len() as isize) {
        Some((sign, _)) if !uses.is_empty() => Some(sign.into()),
        _ if uses.iter().any(|name| is_named(name) > 0) => None,
        _ => Some(SIGNS[book as usize].into()),
    }
}

impl Style<'_> {
    /// What stands for a name, unless the name itself is stored.
    fn spelling(&self, reference: Reference) -> Option<String> {
        let base = self.numbering.base;
        match reference {
            Reference::Parameter(index) => {
                let number = self.numbering.number(index, label_of(self.definition), self.before);
                self.sign.as_deref().map(|sign| numbered(sign, number))
            }
            Reference::Variable(index) => self.codes_variables.then(|| format!("(E,{})", index + base)),
            Reference::Sequencing(index) => self.codes_symbols.then(|| format!("(S,{})", index + base)),
        }
    }

    fn statement(&self, build: &Build, row: &BodyRow) -> Value {
        let [label, operation, operands] = row.fields(|reference| self.spelling(reference));
        let symbol = row
            .references()
            .next()
            .filter(|(_, first)| matches!(first, Reference::Sequencing(_)) && !self.has_symbol_labels);
        let symbol = symbol.map(|(name, reference)| self.spelling(reference).unwrap_or(name.to_string()));
        let label = symbol.and_then(|symbol| label.strip_prefix(&symbol)).unwrap_or(&label);
        // A remark is no part of a statement. Only the machine can tell where one starts that has no sign.
        let named = row.fields(|_| Some("X".to_string())).join(" ");
        let remark = named[build.machine().split(&named).comment].split_whitespace().count();
        let kept = operands.split_whitespace().count().saturating_sub(remark);
        let code = operands.split_inclusive(char::is_whitespace).scan(0, |words, piece| {
            *words += usize::from(!piece.trim().is_empty());
            (*words <= kept).then_some(piece)
        });
        let value = Value::text(&format!("{label} {operation} {}", code.collect::<String>()));
        if remark > 0 { value.or_text(format!("{label} {operation} {operands}")) } else { value }
    }

    /// A prototype is stored as it was declared or typed, or with only its name, or with numbers for its parameters.
    fn prototype(&self, build: &Build) -> Value {
        let (definition, label) = (self.definition, label_of(self.definition));
        let listed = |is_numbered: bool, has_defaults: bool| {
            let parameter = |index: usize| {
                let name = self.spelling(Reference::Parameter(index)).filter(|_| is_numbered);
                let name = name.unwrap_or_else(|| definition.parameter_spelling(index));
                let default = definition.parameters[index].default.as_ref().filter(|_| has_defaults);
                default.map_or(name.clone(), |default| format!("{name}={default}"))
            };
            let others: Vec<String> = (0..label.unwrap_or(definition.parameters.len())).map(parameter).collect();
            format!("{} {} {}", label.map(parameter).unwrap_or_default(), definition.name, others.join(","))
        };
        let word = if definition.notation == Notation::Pattern { "PATTERN " } else { "" };
        let forms = [listed(false, false), listed(true, false), listed(true, true), definition.name.to_string()];
        let declared = Value::text(&format!("{word}{}", definition.prototype));
        forms.iter().fold(declared.or_text(build.sources().files.text(definition.prototype_line)), Value::or_text)
    }

    fn why(&self, row: Option<&BodyRow>) -> String {
        let name = &self.definition.name;
        let Some(row) = row else { return format!("the rows of `{name}` start with its prototype") };
        let stored = row.references().filter_map(|(name, reference)| {
            let kind = match reference {
                Reference::Parameter(_) => "parameter",
                Reference::Variable(_) => "variable",
                Reference::Sequencing(_) => "sequencing symbol",
            };
            Some(format!("the {kind} `{name}` is {}", self.spelling(reference)?))
        });
        match stored.take(8).collect::<Vec<_>>().join(", ") {
            stored if stored.is_empty() => format!("this line of `{name}` is stored as it stands"),
            stored => format!("in `{name}`, {stored}"),
        }
    }
}
