//! The reports on a lab for programs and spreadsheets.

use std::io::{self, Write};

use serde_json::json;
use toolchain_tables::spreadsheet_text;

use crate::report::data::{with_participant, write_lists};
use crate::{CaseResult, FileResult};

pub(super) fn write_json(results: &[FileResult], sink: &mut dyn Write) -> io::Result<()> {
    let mut tests = results.iter().flat_map(|result| {
        result.cases.iter().map(move |case| {
            let input: Vec<&str> = case.evidence.input.iter().map(|(_, text)| text.as_str()).collect();
            let row = json!({
                "student": result.owner(),
                "test": case.name,
                "verdict": case.verdict(),
                "points": case.points().to_json(),
                "max_points": case.max_points().to_json(),
                "message": case.reason(),
                "input": input.join("\n"),
            });
            with_participant(row, result)
        })
    });
    let mut choices = results.iter().flat_map(|result| {
        result
            .choices
            .iter()
            .map(|(subject, text)| json!({"student": result.owner(), "subject": subject, "text": text}))
    });
    write_lists(&mut [("results", &mut tests), ("choices", &mut choices)], sink)
}

/// The tests that any student has. A new one goes after that which comes before it for its student.
fn all_tests(results: &[FileResult]) -> Vec<&str> {
    let mut names = Vec::new();
    for result in results {
        let mut next = 0;
        for case in &result.cases {
            let place = names.iter().position(|name| *name == case.name).unwrap_or_else(|| {
                names.insert(next, case.name.as_str());
                next
            });
            next = place + 1;
        }
    }
    names
}

/// A test's column has 1, 0 or `not tested`, and is empty for a student who does not have that test.
pub(super) fn write_csv(results: &[FileResult], sink: &mut dyn Write) -> io::Result<()> {
    let tests = all_tests(results);
    let has_participants = results.iter().any(|result| result.participant().is_some());
    let mark = |case: &CaseResult| if case.is_tested { case.points().to_string() } else { case.verdict().to_string() };

    let mut header = vec!["student"];
    header.extend(["name", "id"].into_iter().filter(|_| has_participants));
    header.extend(
        ["passed", "failed", "not_tested", "points", "max_points"].iter().chain(&tests).chain(&["message", "limits"]),
    );
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(header)?;
    for result in results {
        let mut row = vec![result.owner().to_string()];
        let participant = result.participant().map_or(["", ""], |it| [it.name, it.id]);
        row.extend(participant.into_iter().filter(|_| has_participants).map(String::from));
        row.extend([result.passed_count(), result.failed_count(), result.untested_count()].map(|it| it.to_string()));
        row.extend([result.points(), result.max_points()].map(|it| it.to_string()));
        row.extend(
            tests.iter().map(|name| result.cases.iter().find(|it| it.name == *name).map_or(String::new(), mark)),
        );
        let worst = result.cases.iter().filter(|case| case.failure.is_some()).min_by_key(|case| !case.is_tested);
        row.extend([worst.map_or("", CaseResult::reason).to_string(), result.limits_as_text()]);
        writer.write_record(row.iter().map(|cell| spreadsheet_text(cell)))?;
    }
    sink.write_all(&writer.into_inner().map_err(|error| error.into_error())?)
}
