//! Lines that the rules make a comment or a blank, though their author probably meant more by them.

use toolchain_lexer::{WordKind, is_name, name_length, skip_margin, without_comment};
use toolchain_source::{Advice, Code, Files, Fix, Span};

use crate::Dialect;
use crate::problem::Problem;
use crate::vocabulary::Vocabulary;

/// A longer row of dots is a rule between two parts of a program.
const MOST_DOTS: usize = 20;

/// The warning for a line that holds no statement, if it needs one. `text` is the line of `span`.
pub(crate) fn warning(
    (text, span): (&str, Span),
    files: &Files,
    vocabulary: &Vocabulary,
    dialect: &dyn Dialect,
) -> Option<Problem> {
    let code = without_comment(text).trim();
    if code.is_empty() {
        return None;
    }
    let neighbours = || {
        let (file, number) = (files.get(span.file), files.line_number(span));
        [file.line(number - 1), file.line(number + 1)]
    };
    let [origin, constant] = dialect.origin_and_constant();
    if code.bytes().all(|byte| byte.is_ascii_digit()) {
        return lone_number(code, neighbours(), constant);
    }
    match dots_in(text) {
        0 => dotted_statement((text, span), vocabulary, dialect),
        dots => left_out(text, dots, neighbours(), origin),
    }
}

/// How many dots a line has, if it has nothing else.
fn dots_in(text: &str) -> usize {
    let code = without_comment(text).trim_start_matches(|first: char| first.is_ascii_digit() || first.is_whitespace());
    let is_line_number = code.trim_end() == "." && text.trim_start() != code;
    let dots = code.chars().map(|character| match character {
        ' ' | '\t' => Some(0),
        '.' => Some(1),
        ':' => Some(2),
        '…' | '⋮' | '⋯' => Some(3),
        _ => None,
    });
    dots.sum::<Option<usize>>().filter(|_| !is_line_number).unwrap_or(0)
}

/// Several lines of dots in a row get one warning, at the last.
fn left_out(text: &str, dots: usize, [before, after]: [&str; 2], origin: &str) -> Option<Problem> {
    // A single dot at the margin is how Beck writes an empty comment.
    let is_gap = |line: &str| match dots_in(line) {
        1 => !line.starts_with('.'),
        dots => (2..=MOST_DOTS).contains(&dots),
    };
    (is_gap(text) && !is_gap(after) && (dots > 1 || is_gap(before))).then(|| {
        let message = format!("`{}` is ignored, so no room is kept for the lines that it stands for", text.trim());
        let help = format!(
            "write those lines out, or set the next address with `{origin}`; if none is missing, delete this line"
        );
        Problem::new(Code::LinesLeftOut, 0..0, message).help(Advice::new(help, [Fix::DeleteLine]))
    })
}

fn lone_number(number: &str, neighbours: [&str; 2], constant: &str) -> Option<Problem> {
    let is_numbered = |line: &&str| line.trim_start().starts_with(|first: char| first.is_ascii_digit());
    let is_numbered_statement = |line: &&str| is_numbered(line) && line.contains(char::is_alphabetic);
    let [before, after] = neighbours;
    (!is_numbered(&before) && !is_numbered_statement(&after)).then(|| {
        Problem::new(Code::DroppedLine, 0..0, format!("`{number}` is taken for a line number, and ignored")).help(
            Advice::new(
                format!("if it is a value, write `{constant} {number}`"),
                [Fix::Write(format!("{constant} {number}"))],
            ),
        )
    })
}

/// `.LOOP SUB AREG, X` and `.ORG 100` are comments, because they start with a dot.
fn dotted_statement((text, span): (&str, Span), vocabulary: &Vocabulary, dialect: &dyn Dialect) -> Option<Problem> {
    let start = skip_margin(text);
    let rest = text[start..].strip_prefix('.')?;
    let word = Some(&rest[..name_length(rest)]).filter(|word| is_name(word))?;
    let (fields, operation) = vocabulary.split(rest, false);
    // Where the other statements are SIC's, a dot is the usual way to switch a line off.
    let is_call = operation.definition.is_some() && !fields.label.is_empty() && !vocabulary.has_dot_comments;
    let is_lone_label = fields.has_colon && fields.operation.is_empty() && fields.operands.is_empty();
    let is_own =
        matches!(fields.kind, WordKind::Reserved | WordKind::Unreserved) && dialect.is_statement(rest, &fields, span);
    (is_call || is_lone_label || is_own).then(|| {
        let message = format!("the dot of `.{word}` makes this line a comment, so it is left out of the program");
        Problem::new(Code::DroppedLine, start..start + 1 + word.len(), message).help(Advice::new(
            format!("write `{word}` without the dot; if the line is meant as a comment, start it with `;`"),
            [Fix::Write(word.to_string()), Fix::CommentOut(';')],
        ))
    })
}
