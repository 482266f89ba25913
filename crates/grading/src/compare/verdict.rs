//! What a comparison comes to, as data and as the report of `compare`.

use toolchain_machine::compare::{ComparedTable, Findings};
use toolchain_source::{Code, Diagnostic, Diagnostics, FileId, Files, count_of, printable};

use super::{Comparison, Found};

#[non_exhaustive]
pub struct Verdict {
    /// Every row was read, and none differs.
    pub is_right: bool,
    /// It is empty if nothing could be compared.
    pub sentence: String,
    /// There are none if part of the table cannot be read, because they would be about the missing rows.
    pub findings: Findings,
    /// What could not be read in the student's file, or is ambiguous there.
    pub diagnostics: Diagnostics,
}

impl Verdict {
    pub(crate) fn new(table: ComparedTable, found: Found, files: &Files, mine: FileId) -> Verdict {
        let unchecked =
            |sentence, diagnostics| Verdict { is_right: false, sentence, findings: Findings::default(), diagnostics };
        let (findings, mut diagnostics) = match found {
            Ok(found) => found,
            Err((code, reason)) => return unchecked(String::new(), Diagnostic::unplaced(code, reason).into()),
        };
        let (name, title) = (files.get(mine).name(), table.title);
        if findings.rows_read() == 0 && !findings.is_empty() && !diagnostics.has_errors() {
            let error =
                Diagnostic::unplaced(Code::UnreadableTable, format!("no row of the {title} is found in `{name}`"));
            diagnostics
                .push(error.help("check that this is the right file; `toolchain show` prints one layout that is read"));
        }
        if diagnostics.has_errors() {
            let sentence = format!("The {title} in {name} is not checked, because part of it cannot be read.");
            return unchecked(sentence, diagnostics);
        }
        let sentence = match findings.is_empty() {
            true => format!("The {title} in {name} is right ({}).", count_of(findings.rows_read(), "row")),
            false => format!("The {title} in {name} differs: {}.", count_of(findings.count(), "finding")),
        };
        Verdict { is_right: findings.is_empty(), sentence, findings, diagnostics }
    }

    /// `program` holds the program's files, and `mine` the student's table.
    pub(crate) fn into_comparison(self, program: &Files, mine: &Files) -> Comparison {
        let assumed = match self.findings.assumptions() {
            [] => String::new(),
            [only] => format!("This assumes that {only}.\n"),
            several => {
                format!(
                    "This assumes that:\n{}",
                    several.iter().map(|clause| format!("- {clause}\n")).collect::<String>()
                )
            }
        };
        let report = match self.sentence.is_empty() {
            true => String::new(),
            false => format!("{}\n{}{}", self.sentence, printable(&assumed), self.findings.render(program, mine)),
        };
        Comparison { is_right: self.is_right, report, diagnostics: self.diagnostics }
    }
}
