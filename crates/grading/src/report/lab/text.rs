//! The report on a lab for reading.

use std::io::{self, Write};

use toolchain_source::{count_of, printable};

use super::verdict;
use crate::{CaseResult, FileResult};

const INDENT: &str = "    ";
const VERDICT_WIDTH: usize = "not tested".len();

pub(super) fn write_program(result: &FileResult, sink: &mut dyn Write) -> io::Result<()> {
    let width = result.choices.iter().map(|(subject, _)| subject.len() + ": ".len()).max().unwrap_or(0);
    for (subject, text) in &result.choices {
        let text = printable(text).replace('\n', &format!("\n{:width$}", ""));
        writeln!(sink, "{:width$}{text}", format!("{subject}:"))?;
    }
    if !result.choices.is_empty() {
        writeln!(sink)?;
    }
    for row in rows(result) {
        for case in row {
            writeln!(sink, "{:VERDICT_WIDTH$}  {}", case.verdict(), case.name)?;
        }
        write_details(row, INDENT, sink)?;
    }
    writeln!(sink, "\n{}", summary(std::slice::from_ref(result)))
}

pub(super) fn write_class(results: &[FileResult], sink: &mut dyn Write) -> io::Result<()> {
    for result in results {
        let verdict = verdict(result.failed_count() > 0, result.untested_count() > 0);
        writeln!(sink, "{verdict:VERDICT_WIDTH$}  {} ({})", result.owner(), summary(std::slice::from_ref(result)))?;
        for (subject, text) in result.limits() {
            writeln!(sink, "{INDENT}{subject}: {}", printable(text))?;
        }
        for row in rows(result) {
            if let Some(first) = row.first().filter(|case| case.failure.is_some()) {
                let names: Vec<&str> = row.iter().map(|case| case.name.as_str()).collect();
                writeln!(sink, "{INDENT}{}: {}", first.verdict(), names.join(", "))?;
                write_details(row, &INDENT.repeat(2), sink)?;
            }
        }
    }
    let passed = results.iter().filter(|result| result.has_passed()).count();
    writeln!(sink, "\n{passed} of {} passed ({})", count_of(results.len(), "student"), summary(results))
}

/// Each test alone, but those in a row that are not tested for one reason together, so that it is given once.
fn rows(result: &FileResult) -> impl Iterator<Item = &[CaseResult]> {
    result.cases.chunk_by(|one, next| !one.is_tested && !next.is_tested && one.failure == next.failure)
}

fn write_details(row: &[CaseResult], indent: &str, sink: &mut dyn Write) -> io::Result<()> {
    let details = row.first().map(|case| case.evidence.after(case.reason())).unwrap_or_default();
    details.lines().try_for_each(|line| writeln!(sink, "{}", format!("{indent}{line}").trim_end()))
}

fn summary(results: &[FileResult]) -> String {
    let sum = |count: fn(&FileResult) -> usize| results.iter().map(count).sum::<usize>();
    let passed = format!("{} of {} passed", sum(FileResult::passed_count), count_of(sum(|it| it.cases.len()), "test"));
    let others = [(sum(FileResult::failed_count), "failed"), (sum(FileResult::untested_count), "not tested")];
    others.iter().filter(|(count, _)| *count > 0).fold(passed, |text, (count, word)| format!("{text}, {count} {word}"))
}
