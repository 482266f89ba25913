//! The `results.json` from which Gradescope shows a submission's marks.

use std::io::{self, Write};

use serde_json::json;

use super::data::write_lists;
use crate::FileResult;

pub(super) fn write(results: &[FileResult], sink: &mut dyn Write) -> io::Result<()> {
    let are_several = results.len() > 1;
    let mut tests = results.iter().zip(1..).flat_map(|(result, place)| {
        result.messages().zip(1..).map(move |((case, message), number)| {
            let name = match case.name.as_str() {
                "" => result.owner().to_string(),
                name if are_several => format!("{}: {name}", result.owner()),
                name => name.to_string(),
            };
            let output = match &case.failure {
                None if number == 1 => result.limits_as_text(),
                // The service has no third status.
                _ if !case.is_tested => case.evidence.after(&format!("not tested: {message}")),
                _ => case.evidence.after(&message),
            };
            json!({
                "name": name,
                "number": if are_several { format!("{place}.{number}") } else { format!("{number}") },
                "score": case.points().to_json(),
                "max_score": case.max_points().to_json(),
                "status": if case.failure.is_none() { "passed" } else { "failed" },
                "output": output,
                "output_format": "text",
            })
        })
    });
    write_lists(&mut [("tests", &mut tests)], sink)
}
