//! The report for reading: a line for each file, and the details of each failure.

use std::io::{self, Write};

use toolchain_source::count_of;

use crate::FileResult;

pub(super) fn write(results: &[FileResult], sink: &mut dyn Write) -> io::Result<()> {
    for result in results {
        let cases = count_of(result.cases.len(), "case");
        if result.has_passed() {
            writeln!(sink, "ok    {} ({cases})", result.file)?;
        } else if result.cases.iter().all(|case| case.name.is_empty()) {
            writeln!(sink, "FAIL  {}", result.file)?;
        } else {
            writeln!(sink, "FAIL  {} ({} of {cases} passed)", result.file, result.passed_count())?;
        }
        write_failures(result, sink)?;
    }
    let files = results.iter().filter(|result| result.has_passed()).count();
    let passed: usize = results.iter().map(FileResult::passed_count).sum();
    let cases = count_of(results.iter().map(|result| result.cases.len()).sum::<usize>(), "case");
    writeln!(sink, "\n{files} of {} passed ({passed} of {cases})", count_of(results.len(), "file"))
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
