//! Comparing the program after each pass of the macro processor.

use toolchain_lexer::Fields;
use toolchain_machine::compare::{Findings, best, pairs, quoted};
use toolchain_macros::{Line, LineKind, Observer};
use toolchain_pipeline::{Build, Goal};
use toolchain_source::{Origin, Span};

use super::meaning::split_index;
use super::statements::{Expected, compare_statements, readings};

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

pub(super) fn compare_expanded(build: &Build, rows: Vec<(String, Span)>) -> Findings {
    let mut statements = Statements::default();
    Build::new(build.sources().clone(), build.settings(), Goal::Expansion, &mut statements);
    let (files, map) = (&build.sources().files, build.map());
    let rows = without_comment_lines(build, rows);
    let readings = readings(build, &rows, false);
    // A call may be dropped, kept in open code only, or kept at any depth.
    best(pairs([0, 1, u32::MAX], &readings).map(|(depth_kept, mine)| {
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
        compare_statements(build, mine, &right.collect::<Vec<_>>(), reason, extra)
            .assuming((depth_kept > 0).then_some("each call is kept above the lines that it generates"))
    }))
}

/// The program without its definitions, and with its calls as they were typed.
pub(super) fn compare_first_pass(build: &Build, rows: Vec<(String, Span)>) -> Findings {
    let (sources, definitions) = (build.sources(), &build.expansion().definition_lines);
    let is_in_definition = |line: Span| {
        definitions.get(definitions.partition_point(|(_, last)| *last < line)).is_some_and(|(first, _)| *first <= line)
    };
    let lines = sources.files.lines(sources.program).filter(|(_, line)| !is_in_definition(*line));
    let statement = |(text, line)| {
        Some(Expected { text: code_of(text, &build.machine().split(text))?.to_string(), line, source: line })
    };
    let right: Vec<Expected> = lines.filter_map(statement).collect();
    let reason = |_| "the first pass copies each line that is outside a definition".to_string();
    let extra = "the first pass moves the definitions into the tables, and expands no call";
    let rows = without_comment_lines(build, rows);
    best(readings(build, &rows, false).iter().map(|mine| compare_statements(build, mine, &right, reason, extra)))
}

fn without_comment_lines(build: &Build, mut rows: Vec<(String, Span)>) -> Vec<(String, Span)> {
    // In a table the line number may be set off by a separator, and the comment be in quotes.
    rows.retain(|(text, _)| {
        let cell = split_index(text).1.trim_start_matches([',', '|', '│', '"', ' ', '\t', '\\']);
        build.machine().split(text).is_statement() && build.machine().split(cell).is_statement()
    });
    rows
}
