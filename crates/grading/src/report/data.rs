//! The reports for programs and spreadsheets.

use std::io::{self, Write};

use serde_json::{Value, json};
use toolchain_tables::spreadsheet_text;

use crate::FileResult;

/// Writes an object of lists, with a line for each of their rows.
pub(super) fn write_lists(
    lists: &mut [(&str, &mut dyn Iterator<Item = Value>)],
    sink: &mut dyn Write,
) -> io::Result<()> {
    for (index, (key, rows)) in lists.iter_mut().enumerate() {
        write!(sink, "{}\"{key}\": [", if index == 0 { "{" } else { ", " })?;
        for (index, row) in rows.enumerate() {
            write!(sink, "{}\n  {row}", if index == 0 { "" } else { "," })?;
        }
        write!(sink, "\n]")?;
    }
    writeln!(sink, "}}")
}

pub(super) fn with_participant(mut row: Value, result: &FileResult) -> Value {
    if let Some(participant) = result.participant() {
        (row["name"], row["id"]) = (json!(participant.name), json!(participant.id));
    }
    row
}

pub(super) fn write_json(results: &[FileResult], sink: &mut dyn Write) -> io::Result<()> {
    let cases = results.iter().flat_map(|result| result.messages().map(move |(case, message)| (result, case, message)));
    let mut rows = cases.map(|(result, case, message)| {
        let mut row =
            json!({"file": result.file, "case": case.name, "passed": case.failure.is_none(), "message": message});
        (row["points"], row["max_points"]) = (case.points().to_json(), case.max_points().to_json());
        if let Some(student) = &result.student {
            row["student"] = json!(student);
        }
        with_participant(row, result)
    });
    write_lists(&mut [("results", &mut rows)], sink)
}

/// When all files ran the same cases, each case gets a column of 1 or 0.
pub(super) fn write_csv(results: &[FileResult], sink: &mut dyn Write) -> io::Result<()> {
    fn names(result: &FileResult) -> impl Iterator<Item = &str> {
        result.cases.iter().map(|case| case.name.as_str()).filter(|name| !name.is_empty())
    }
    let shared = results.first().filter(|first| results.iter().all(|result| names(result).eq(names(first))));
    let cases: Vec<&str> = shared.into_iter().flat_map(names).collect();
    // A script may count the columns, so a plain grade book has no more than it always had.
    let has_students = results.iter().any(|result| result.student.is_some());
    let has_points = has_students || results.iter().any(FileResult::is_weighted);
    let has_participants = results.iter().any(|result| result.participant().is_some());
    let text = spreadsheet_text;

    let mut header = Vec::from_iter(has_students.then_some("student"));
    header.extend(["name", "id"].into_iter().filter(|_| has_participants).chain(["file", "passed", "total"]));
    header.extend(
        ["points", "max_points"].into_iter().filter(|_| has_points).chain(cases.iter().copied()).chain(["message"]),
    );
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(header.into_iter().map(text))?;
    for result in results {
        let mut row: Vec<String> =
            has_students.then(|| text(result.student.as_deref().unwrap_or_default())).into_iter().collect();
        let participant = result.participant().map_or(["", ""], |it| [it.name, it.id]);
        row.extend(participant.into_iter().filter(|_| has_participants).map(text));
        row.extend([text(&result.file), result.passed_count().to_string(), result.cases.len().to_string()]);
        row.extend([result.points(), result.max_points()].iter().filter(|_| has_points).map(ToString::to_string));
        row.extend(result.cases.iter().take(cases.len()).map(|case| u8::from(case.failure.is_none()).to_string()));
        row.push(text(&result.messages().map(|(_, message)| message).find(|it| !it.is_empty()).unwrap_or_default()));
        writer.write_record(row)?;
    }
    sink.write_all(&writer.into_inner().map_err(|error| error.into_error())?)
}
