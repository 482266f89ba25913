//! Comparing two lists of statements.

use toolchain_lexer::{Names, WordKind, is_name, words_and_signs};
use toolchain_machine::compare::{ABSENT, Cause, Finding, Findings, Pairing, align, quoted};
use toolchain_macros::directive_words;
use toolchain_pipeline::Build;
use toolchain_source::Span;

use super::meaning::{meaning, unquoted};

/// One way to read the student's statements.
pub(super) struct Written<'a> {
    pub(super) rows: Vec<&'a (String, Span)>,
    meanings: Vec<String>,
    is_loose: bool,
    assumptions: Vec<&'static str>,
}

/// The different ways to read `rows`. `has_marks` says that they may hold numbered parameters.
pub(super) fn readings<'a>(build: &Build, rows: &'a [(String, Span)], has_marks: bool) -> Vec<Written<'a>> {
    let mut readings: Vec<Written> = Vec::new();
    for (is_loose, has_quoted_cells) in [(false, false), (false, true), (true, false), (true, true)] {
        if is_loose && !has_marks || has_quoted_cells && !rows.iter().any(|(text, _)| text.contains(['"', '\''])) {
            continue;
        }
        let meaning_of =
            |text: &str| if has_quoted_cells { meaning(&unquoted(text), is_loose) } else { meaning(text, is_loose) };
        let (rows, meanings): (Vec<_>, Vec<_>) =
            rows.iter().map(|row| (row, meaning_of(&row.0))).filter(|(_, meaning)| !meaning.is_empty()).unzip();
        if readings.iter().all(|known| known.meanings != meanings) {
            let assumptions = Vec::from_iter(
                is_loose.then_some("a letter or sign with a number stands for a parameter, as `(P,1)` does"),
            );
            readings.push(Written { rows, meanings, is_loose, assumptions });
        }
    }
    let operations = operations(build);
    let trimmed: Vec<Written> = readings.iter().filter_map(|reading| reading.without_headings(&operations)).collect();
    readings.into_iter().chain(trimmed).collect()
}

/// The words that make a line a statement. The IBM 360's shortest mnemonics are also words of English.
fn operations(build: &Build) -> Names<()> {
    let own = build.machine().dialect().operations().into_iter();
    let own = own.filter(|(name, kind)| *kind != WordKind::Foreign || name.len() > 2).map(|(name, _)| name);
    let macros = build.expansion().definitions.iter().map(|definition| definition.name.as_str());
    let mut operations = Names::default();
    own.for_each(|name| _ = operations.intern(name, || ()));
    directive_words().for_each(|(name, _)| _ = operations.intern(&name, || ()));
    macros.for_each(|name| _ = operations.intern(name, || ()));
    operations
}

impl<'a> Written<'a> {
    /// The same without the lines of prose above and below the statements, if there are any.
    fn without_headings(&self, operations: &Names<()>) -> Option<Written<'a>> {
        let is_heading = |(text, _): &&&(String, Span)| {
            let words: Vec<&str> = words_and_signs(text).filter(|word| is_name(word)).collect();
            let is_statement = words.iter().take(2).any(|word| operations.get(word).is_some());
            // `Macro definitions of the program` starts like a statement, but goes on as none does.
            let is_sentence = words.len() > 3 && text.contains(char::is_lowercase) && !text.contains(',');
            !text.contains(['&', '#', '?', '=', '\''])
                && (is_sentence || !is_statement && (!text.contains(',') || text.contains(char::is_lowercase)))
        };
        let start = self.rows.iter().take_while(is_heading).count();
        let end = self.rows.len() - self.rows[start..].iter().rev().take_while(is_heading).count();
        (start < end && end - start < self.rows.len()).then(|| Written {
            rows: self.rows[start..end].to_vec(),
            meanings: self.meanings[start..end].to_vec(),
            is_loose: self.is_loose,
            assumptions: [&self.assumptions[..], &["the lines of text above or below the statements are no rows"]]
                .concat(),
        })
    }
}

/// A right statement: its text, its line in a macro or in open code, and the line to point at.
pub(super) struct Expected {
    pub(super) text: String,
    pub(super) line: Span,
    pub(super) source: Span,
}

pub(super) fn compare_statements(
    build: &Build,
    Written { rows: mine, meanings, is_loose, assumptions }: &Written,
    right: &[Expected],
    reason: impl Fn(usize) -> String,
    reason_for_extra: &str,
) -> Findings {
    let right_meanings: Vec<String> = right.iter().map(|statement| meaning(&statement.text, *is_loose)).collect();
    let mut findings = Findings::new(mine.len()).assuming(assumptions.iter().copied());
    let mut missing_since = None;
    for pairing in align(meanings, &right_meanings) {
        let (row, index) = match pairing {
            Pairing::Both { mine, right } => (Some(mine), right),
            Pairing::Missing { right } => (None, right),
            Pairing::Extra { mine: row, before } => {
                findings.add(Some(Cause::Shift("extra rows", before as i64)), || Finding {
                    subject: format!("the extra `{}`", quoted(&mine[row].0)),
                    row: Some(mine[row].1),
                    mine: quoted(&mine[row].0),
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
            let is_as_written = row
                .is_some_and(|row| meanings[row] == meaning(build.sources().files.text(right[index].line), *is_loose));
            let cause = if is_as_written {
                Cause::Rule("names are replaced")
            } else {
                Cause::Line(missing_since.unwrap_or(right[index].line))
            };
            findings.add(Some(cause), || Finding {
                subject: format!("`{}`", quoted(&right[index].text)),
                row: row.map(|row| mine[row].1),
                mine: row.map_or(ABSENT.into(), |row| quoted(&mine[row].0)),
                right: quoted(&right[index].text),
                source: Some(right[index].source),
                reason: reason(index),
            });
        }
    }
    findings
}
