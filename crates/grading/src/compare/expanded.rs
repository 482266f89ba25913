//! The program after each pass of the macro processor.

use toolchain_machine::compare::{ComparedTable, has_words, quoted, statement_value};
use toolchain_machine::table::Phase;
use toolchain_macros::{Line, LineKind, Notation, Observer, directive_words};
use toolchain_marking::{Cell, Column, Kind, Row, Spec, Value};
use toolchain_pipeline::{Build, Goal};
use toolchain_source::{Origin, Span};
use toolchain_tables::CallLog;

use super::MAX_STATEMENTS;

/// An expansion with what it did on the way.
pub(super) struct Macros {
    pub(super) build: Build,
    pub(super) calls: CallLog,
    lines: Lines,
}

/// Each line of an expansion, up to the limit. A long line counts as several.
#[derive(Default)]
struct Lines {
    kept: Vec<(String, Origin, LineKind)>,
    size: usize,
}

impl Observer for Lines {
    fn line(&mut self, line: Line) {
        self.size += 1 + line.text.len() / 128;
        if self.size <= MAX_STATEMENTS && has_words(line.text) {
            self.kept.push((line.text.to_string(), line.origin, line.kind));
        }
    }
}

/// The words that make a line a statement.
pub(super) fn operations(build: &Build) -> Vec<String> {
    let own = build.machine().dialect().operations().into_iter().map(|(name, _)| name.to_string());
    let macros = build.expansion().definitions.iter().map(|definition| definition.name.to_string());
    let unknown =
        build.expansion().definitions.iter().flat_map(|it| &it.rows).map(|row| row.fields(|_| None)[1].clone());
    own.chain(directive_words().map(|(name, _)| name)).chain(macros).chain(unknown).collect()
}

fn spec<'a>(build: &Build, rows: impl Iterator<Item = Row<'a>>, rule: &str) -> Spec<'a> {
    let source = Column::required("source", Kind::Statement).also("statement instruction label opcode operand").key();
    Spec::new(&[Column::LINE, source], rows, rule).with_operations(operations(build))
}

/// A comment line may be left out.
fn row<'a>(build: &Build, text: &str, value: Value, line: Span, place: usize) -> Row<'a> {
    let (fields, number) = (build.machine().split(text), build.sources().files.line_number(line));
    let subject = format!("`{}`", quoted(&text[..text.len() - fields.comment.len()]));
    let cells = [Cell::new("line", Value::number(number)), Cell::new("source", value).called(subject.clone())];
    Row::new(place + 1, cells).called(subject).from(line).remark_if(!fields.is_statement())
}

impl Macros {
    pub(super) fn of(build: &Build) -> Macros {
        let (mut calls, mut lines) = (CallLog::default(), Lines::default());
        let build =
            Build::new(build.sources().clone(), build.settings(), Goal::Expansion, &mut (&mut calls, &mut lines));
        Macros { build, calls, lines }
    }

    /// Roughly how many rows a table has.
    pub(super) fn size(&self, table: ComparedTable) -> usize {
        let definitions = &self.build.expansion().definitions;
        let width = |index: u32| {
            1 + definitions[index as usize].parameters.len() + definitions[index as usize].variables().count()
        };
        match table.key {
            "expanded" => self.lines.size,
            "pass1" => self.build.sources().file().line_count(),
            _ if table.phase == Phase::Calls => self.build.map().calls.iter().map(|call| width(call.definition)).sum(),
            _ => definitions.iter().map(|definition| definition.rows.len() + definition.parameters.len()).sum(),
        }
    }

    pub(super) fn expanded(&self) -> Spec<'_> {
        let (build, files, map) = (&self.build, &self.build.sources().files, self.build.map());
        let rows = self.lines.kept.iter().enumerate().map(|(place, (text, origin, kind))| {
            let is_marked = matches!(kind, LineKind::Generated(notation) if *notation != Notation::Beck);
            let (value, is_call) =
                (statement_value(build.machine(), text, is_marked), matches!(kind, LineKind::Call(_)));
            // A call may be kept above its lines, as it was or as a comment.
            let call = is_call.then(|| text.trim_start_matches(|it: char| it.is_whitespace() || "*-".contains(it)));
            let value =
                call.iter().flat_map(|call| [format!(".{call}"), format!("+{call}")]).fold(value, Value::or_text);
            let row =
                row(build, text, value, map.root(*origin), place).because(move || match map.chain(*origin).next() {
                    Some(call) => format!(
                        "it is line {}, `{}`, with the arguments of `{}`",
                        files.line_number(origin.line),
                        quoted(files.text(origin.line)),
                        quoted(files.text(call.origin.line))
                    ),
                    None => "a statement that is not a call passes through unchanged".to_string(),
                });
            if is_call { row.remark_if(true) } else { row }
        });
        spec(
            build,
            rows,
            "definitions and expansion-time statements generate nothing, and a call is replaced by its body",
        )
    }
}

/// The program without its definitions, and with its calls as they were typed.
pub(super) fn first_pass(build: &Build) -> Spec<'_> {
    let (sources, definitions) = (build.sources(), &build.expansion().definition_lines);
    let is_in_definition = |line: Span| {
        definitions.get(definitions.partition_point(|(_, last)| *last < line)).is_some_and(|(first, _)| *first <= line)
    };
    let lines = sources.files.lines(sources.program).filter(|(text, line)| !is_in_definition(*line) && has_words(text));
    let rows = lines.enumerate().map(|(place, (text, line))| {
        let value = statement_value(build.machine(), text, false).or_text(sources.files.as_typed(line));
        row(build, text, value, line, place)
            .because(|| "the first pass copies each line that is outside a definition".into())
    });
    spec(build, rows, "the first pass moves the definitions into the tables, and expands no call")
}
