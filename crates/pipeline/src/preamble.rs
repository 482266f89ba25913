//! What stands above a program's first statement, and is not quite a comment.

use toolchain_lexer::{same_name, without_comment};
use toolchain_machine::Machine;
use toolchain_source::{Advice, Code, Diagnostic, FileId, Files, Fix, Place, Span};

use crate::strangers::is_any_operation;

/// How the name of a column of source text starts.
const HEADINGS: [&str; 16] = [
    "LABEL",
    "NAME",
    "SYMBOL",
    "OP",
    "MNEMONIC",
    "INSTR",
    "ARG",
    "PARAM",
    "VALUE",
    "COMMENT",
    "REMARK",
    "LINE",
    "LOC",
    "ADDRESS",
    "SOURCE",
    "STATEMENT",
];

fn is_heading(line: &str) -> bool {
    let words: Vec<&str> = line.split([' ', '\t', '|', ',', '/']).filter(|word| !word.is_empty()).take(16).collect();
    let names_column =
        |word: &&&str| HEADINGS.iter().any(|start| word.get(..start.len()).is_some_and(|own| same_name(own, start)));
    let count = words.iter().filter(names_column).count();
    count >= 2
        && 2 * count > words.len()
        && !words.iter().any(|word| is_any_operation(word) || word.contains(['&', '%', '=']))
}

/// The first line of a file if it names the columns, and then any rule that is drawn under it.
pub(crate) fn heading(files: &Files, file: FileId) -> Vec<Span> {
    let typed = files.lines(file).map(|(_, line)| (without_comment(files.shown(line)).trim(), line));
    let mut lines = typed.filter(|(text, _)| !text.is_empty() && !text.starts_with(['.', '*', '#']));
    let Some((_, first)) = lines.next().filter(|(text, _)| is_heading(text)) else { return Vec::new() };
    let rule = lines.next().filter(|(text, _)| text.chars().all(|sign| "-=_ \t".contains(sign)));
    [first].into_iter().chain(rule.map(|(_, line)| line)).collect()
}

pub(crate) fn warnings(machine: &dyn Machine, files: &Files, file: FileId) -> impl Iterator<Item = Diagnostic> {
    let passed_over = heading(files, file).first().filter(|line| files.text(**line).trim().is_empty()).map(|line| {
        let warning = Diagnostic::new(
            Code::ColumnHeadings,
            Place::whole_line(*line),
            "this line is taken for the names of the columns, and passed over",
        );
        warning.advice(Advice::new("delete it, or make it a comment", [Fix::DeleteLine]))
    });
    passed_over.into_iter().chain(starred_start(machine, files, file))
}

/// A file may switch off one `START` in favour of another, but seldom its only one.
fn starred_start(machine: &dyn Machine, files: &Files, file: FileId) -> Option<Diagnostic> {
    let is_start = |text: &str| match text.split_whitespace().take(4).collect::<Vec<_>>()[..] {
        ["*", word, number] | ["*", word, number, "*"] => same_name(word, "START") && number.parse::<u32>().is_ok(),
        _ => false,
    };
    let (_, line) = files
        .lines(file)
        .take_while(|(text, _)| !machine.split(text).is_statement())
        .find(|(text, _)| is_start(text))?;
    let has_another = files.lines(file).any(|(text, _)| same_name(&text[machine.split(text).operation], "START"));
    let warning = Diagnostic::new(
        Code::DroppedLine,
        Place::whole_line(line),
        "the star makes this line a comment, so the program starts at 0",
    );
    (!has_another).then(|| warning.help("delete the star; if the line is meant as a comment, start it with `;`"))
}
