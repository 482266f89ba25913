//! Comparing lists of statements: the MDT, and the expanded program.

use std::cmp::Reverse;

use toolchain_lexer::{Fields, name_length, without_comment, words_and_signs};
use toolchain_machine::compare::{ABSENT, Cause, Finding, Findings, Pairing, align, best, pairs, quoted};
use toolchain_macros::{Line, LineKind, Observer, Reference};
use toolchain_pipeline::{Build, Goal};
use toolchain_source::{Origin, Span};
use toolchain_tables::{Book, MdtLayout, MdtRow};

use super::mnt;

/// What a statement says, without its index, marks, layout, case, quotes and comment.
/// `(P,1)`, `?1` and `#1` all become `#1`.
fn meaning(text: &str) -> String {
    let code = without_comment(text).to_uppercase();
    let is_layout = |first: char| first.is_whitespace() || ",:|│'\"\\[]".contains(first);
    let mut tokens: Vec<String> = Vec::new();
    for token in words_and_signs(&code).filter(|token| !token.starts_with(is_layout)) {
        tokens.push(if token == "?" { "#".to_string() } else { token.to_string() });
        if let [.., open, kind, number, close] = &tokens[..]
            && (open.as_str(), close.as_str()) == ("(", ")")
            && let (Ok(number), "P" | "E" | "S") = (number.parse::<u32>(), kind.as_str())
        {
            let sign = if kind == "P" { "#".to_string() } else { format!("({kind})") };
            tokens.splice(tokens.len() - 4.., [sign, number.to_string()]);
        }
    }
    let is_index = tokens.first().is_some_and(|first| first.parse::<u32>().is_ok());
    let has_stop = is_index
        && code.trim_start_matches([' ', '\t', '|']).trim_start_matches(char::is_numeric).starts_with(['.', ')']);
    let tokens = &tokens[(usize::from(is_index) + usize::from(has_stop)).min(tokens.len())..];
    tokens.join(" ").trim_start_matches(['+', '-', '*', ' ']).trim_end_matches(['-', ' ']).to_string()
}

struct Written<'a> {
    text: &'a str,
    line: Span,
}

/// The student's statements and their meanings.
fn read<'a>(rows: impl Iterator<Item = &'a (&'a str, Span)>) -> (Vec<Written<'a>>, Vec<String>) {
    let rows = rows.map(|&(text, line)| (Written { text, line }, meaning(text)));
    rows.filter(|(_, meaning)| !meaning.is_empty()).unzip()
}

/// A right statement: its text, its line in a macro or in open code, and the line to point at.
struct Expected {
    text: String,
    line: Span,
    source: Span,
}

fn compare_lists(
    build: &Build,
    (mine, meanings): &(Vec<Written>, Vec<String>),
    right: &[Expected],
    reason: impl Fn(usize) -> String,
    reason_for_extra: &str,
) -> Findings {
    let right_meanings: Vec<String> = right.iter().map(|statement| meaning(&statement.text)).collect();
    let mut findings = Findings::new(mine.len());
    let mut missing_since = None;
    for pairing in align(meanings, &right_meanings) {
        let (row, index) = match pairing {
            Pairing::Both { mine, right } => (Some(mine), right),
            Pairing::Missing { right } => (None, right),
            Pairing::Extra { mine: row, before } => {
                findings.add(Some(Cause::Shift("extra rows", before as i64)), || Finding {
                    subject: format!("the extra `{}`", quoted(mine[row].text)),
                    row: Some(mine[row].line),
                    mine: quoted(mine[row].text),
                    right: ABSENT.into(),
                    source: right.get(before).or(right.last()).map(|next| next.source),
                    reason: reason_for_extra.to_string(),
                });
                continue;
            }
        };
        // A run of missing rows is one finding, and so is one line of a body that is wrong in every call.
        missing_since = row.is_none().then(|| missing_since.unwrap_or(right[index].line));
        if row.is_none_or(|row| meanings[row] != right_meanings[index]) {
            let is_as_written =
                row.is_some_and(|row| meanings[row] == meaning(build.sources().files.text(right[index].line)));
            let cause = if is_as_written {
                Cause::Rule("names are replaced")
            } else {
                Cause::Line(missing_since.unwrap_or(right[index].line))
            };
            findings.add(Some(cause), || Finding {
                subject: format!("`{}`", quoted(&right[index].text)),
                row: row.map(|row| mine[row].line),
                mine: row.map_or(ABSENT.into(), |row| quoted(mine[row].text)),
                right: quoted(&right[index].text),
                source: Some(right[index].source),
                reason: reason(index),
            });
        }
    }
    findings
}

pub(super) fn compare_mdt(build: &Build, rows: &[(&str, Span)]) -> Findings {
    let mine = read(rows.iter());
    // Of readings that fit equally, the one in the student's own notation comes first.
    let mut books = [(Book::Dhamdhere, "(P"), (Book::Beck, "?"), (Book::Donovan, "#")];
    books.sort_by_key(|(_, sign)| Reverse(rows.iter().filter(|(text, _)| text.contains(sign)).count()));
    let books = books.map(|(book, _)| book);
    let readings = pairs(mnt::layouts(&books), [Prototypes::AsWritten, Prototypes::Absent, Prototypes::Numbered]);
    let readings = readings.filter(|(layout, prototypes)| layout.has_prototypes() || *prototypes == Prototypes::Absent);
    let mut findings = best(readings.map(|(layout, prototypes)| {
        let rows = build.expansion().definitions.iter().flat_map(|definition| layout.rows_of(definition));
        let rows: Vec<MdtRow> = rows.filter(|row| prototypes != Prototypes::Absent || row.row.is_some()).collect();
        let expected = |row @ &MdtRow { definition, .. }: &MdtRow| {
            let numbers =
                (0..definition.parameters.len()).filter_map(|at| layout.spelling(definition, Reference::Parameter(at)));
            let text = match row.row {
                None if prototypes == Prototypes::Numbered => {
                    format!("{} {}", definition.name, numbers.collect::<Vec<_>>().join(","))
                }
                _ => layout.fields(*row).join(" "),
            };
            Expected { text, line: row.line(), source: row.line() }
        };
        let right: Vec<Expected> = rows.iter().map(expected).collect();
        let extra =
            "the MDT holds each body and its `MEND`, in some books after its prototype, but not `MACRO` or open code";
        compare_lists(build, &mine, &right, |index| mdt_reason(layout, rows[index]), extra)
    }));
    findings.check_indices(mine.0.iter().map(|row| (index_of(row.text), row.line)));
    findings
}

/// Labs often number parameters as Beck or Donovan does, but treat the prototype their own way.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Prototypes {
    AsWritten,
    Absent,
    Numbered,
}

fn index_of(row: &str) -> Option<i64> {
    let row = row.trim_start_matches([' ', '\t', '|', '│']);
    row[..name_length(row)].parse().ok()
}

fn mdt_reason(layout: MdtLayout, MdtRow { definition, row }: MdtRow) -> String {
    let Some(row) = row else { return "this layout stores each prototype before its body".to_string() };
    let stored = row.references().filter_map(|(name, reference)| {
        let kind = match reference {
            Reference::Parameter(_) => "parameter",
            Reference::Variable(_) => "variable",
            Reference::Sequencing(_) => "sequencing symbol",
        };
        Some(format!("the {kind} `{name}` is {}", layout.spelling(definition, reference)?))
    });
    match stored.take(8).collect::<Vec<_>>().join(", ") {
        stored if stored.is_empty() => format!("each line of `{}` is stored, up to its `MEND`", definition.name),
        stored => format!("in `{}`, {stored}", definition.name),
    }
}

/// A line without its comment, if it is a statement.
fn code_of<'a>(text: &'a str, fields: &Fields) -> Option<&'a str> {
    let end = if fields.comment.is_empty() { text.len() } else { fields.comment.start };
    fields.is_statement().then_some(&text[..end])
}

/// Each statement of the expansion, with its origin and whether it is a call.
#[derive(Default)]
struct Statements(Vec<(String, Origin, bool)>);

impl Observer for Statements {
    fn line(&mut self, line: Line) {
        if let Some(text) = code_of(line.text, line.fields) {
            self.0.push((text.to_string(), line.origin, matches!(line.kind, LineKind::Call(_))));
        }
    }
}

pub(super) fn count_expanded(build: &Build) -> usize {
    struct Count(usize);
    impl Observer for Count {
        fn line(&mut self, line: Line) {
            self.0 += usize::from(line.fields.is_statement()) + line.text.len() / 128;
        }
    }
    let mut count = Count(0);
    Build::new(build.sources().clone(), build.settings(), Goal::Expansion, &mut count);
    count.0
}

pub(super) fn compare_expanded(build: &Build, rows: &[(&str, Span)]) -> Findings {
    let mut statements = Statements::default();
    Build::new(build.sources().clone(), build.settings(), Goal::Expansion, &mut statements);
    let (files, map) = (&build.sources().files, build.map());
    let rows: Vec<_> =
        rows.iter().filter_map(|(text, line)| Some((code_of(text, &build.machine().split(text))?, *line))).collect();
    let mine = read(rows.iter());
    // A call may be dropped, kept in open code only, or kept at any depth.
    best([0, 1, u32::MAX].into_iter().map(|depth_kept| {
        let depth = |origin: Origin| map.chain(origin).next().map_or(0, |call| call.depth);
        let kept: Vec<_> =
            statements.0.iter().filter(|(_, origin, is_call)| !is_call || depth(*origin) < depth_kept).collect();
        let right = kept.iter().map(|(text, origin, _)| Expected {
            text: text.clone(),
            line: origin.line,
            source: map.root(*origin),
        });
        let reason = |index: usize| match (kept[index].1.line, map.chain(kept[index].1).next()) {
            (model, Some(call)) => format!(
                "it is line {}, `{}`, with the arguments of `{}`",
                files.line_number(model),
                quoted(files.text(model)),
                quoted(files.text(call.origin.line))
            ),
            (_, None) => "a statement that is not a call passes through unchanged".to_string(),
        };
        let extra = "definitions and expansion-time statements generate nothing, and a call is replaced by its body";
        compare_lists(build, &mine, &right.collect::<Vec<_>>(), reason, extra)
    }))
}
