//! The reports for programs and spreadsheets.

use std::io::{self, Write};

use serde_json::json;
use toolchain_tables::spreadsheet_text;

use super::Failure;
use crate::FileResult;

pub(super) fn write_json(results: &[FileResult], sink: &mut dyn Write) -> io::Result<()> {
    write!(sink, "{{\"results\": [")?;
    let cases = results.iter().flat_map(|result| result.cases.iter().map(move |case| (result, case)));
    for (index, (result, case)) in cases.enumerate() {
        let message = case.failure.as_ref().map(Failure::on_one_line).unwrap_or_default();
        let row = json!({"file": result.file, "case": case.name, "passed": case.failure.is_none(), "message": message});
        write!(sink, "{}\n  {row}", if index == 0 { "" } else { "," })?;
    }
    writeln!(sink, "\n]}}")
}

/// When all files ran the same cases, each case gets a column of 1 or 0.
pub(super) fn write_csv(results: &[FileResult], sink: &mut dyn Write) -> io::Result<()> {
    fn names(result: &FileResult) -> impl Iterator<Item = &str> {
        result.cases.iter().map(|case| case.name.as_str()).filter(|name| !name.is_empty())
    }
    let shared = results.first().filter(|first| results.iter().all(|result| names(result).eq(names(first))));
    let columns: Vec<&str> = shared.into_iter().flat_map(names).collect();
    let text = spreadsheet_text;

    let mut writer = csv::Writer::from_writer(Vec::new());
    writer
        .write_record(["file", "passed", "total"].iter().chain(&columns).chain(&["message"]).map(|name| text(name)))?;
    for result in results {
        let counts = [text(&result.file), result.passed_count().to_string(), result.cases.len().to_string()];
        let marks = result.cases.iter().take(columns.len()).map(|case| u8::from(case.failure.is_none()).to_string());
        let message = result.failures().next().map(|(_, failure)| text(&failure.on_one_line())).unwrap_or_default();
        writer.write_record(counts.into_iter().chain(marks).chain([message]))?;
    }
    sink.write_all(&writer.into_inner().map_err(|error| error.into_error())?)
}
