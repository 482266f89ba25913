//! The report for reading: a line for each file or student, and the details of each failure.

use std::io::{self, Write};

use toolchain_source::count_of;

use crate::FileResult;

pub(super) fn write(results: &[FileResult], sink: &mut dyn Write) -> io::Result<()> {
    for result in results {
        let cases = count_of(result.cases.len(), "case");
        let name = match &result.student {
            Some(student) if result.file.is_empty() => student.clone(),
            Some(student) => format!("{student}: {}", result.file),
            None => result.file.clone(),
        };
        let points = match result.is_weighted() {
            true => format!(", {} of {}", result.points(), count_of(result.max_points(), "point")),
            false => String::new(),
        };
        if result.has_passed() {
            writeln!(sink, "ok    {name} ({cases}{points})")?;
        } else if result.cases.iter().all(|case| case.name.is_empty()) {
            writeln!(sink, "FAIL  {name}")?;
        } else {
            writeln!(sink, "FAIL  {name} ({} of {cases} passed{points})", result.passed_count())?;
        }
        write_failures(result, sink)?;
        if let Some(cause) = &result.likely_cause {
            writeln!(sink, "      likely cause: {cause}")?;
        }
    }
    let files = results.iter().filter(|result| result.has_passed()).count();
    let passed: usize = results.iter().map(FileResult::passed_count).sum();
    let cases = count_of(results.iter().map(|result| result.cases.len()).sum::<usize>(), "case");
    let noun = if results.iter().any(|result| result.student.is_some()) { "student" } else { "file" };
    writeln!(sink, "\n{files} of {} passed ({passed} of {cases})", count_of(results.len(), noun))
}

fn write_failures(result: &FileResult, sink: &mut dyn Write) -> io::Result<()> {
    // A file that does not assemble fails every case for one reason, which is given once.
    if let Some((_, failure)) = result.failures().next()
        && failure.details.is_empty()
        && result.cases.iter().all(|case| case.failure.as_ref() == Some(failure))
    {
        return writeln!(sink, "      {}", failure.reason);
    }
    for (case, failure) in result.failures() {
        writeln!(sink, "      {case}: {}", failure.reason)?;
        for (name, value) in &failure.details {
            writeln!(sink, "        {:<10}{value}", format!("{name}:"))?;
        }
    }
    Ok(())
}
