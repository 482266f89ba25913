//! Checking a table that a student has pasted, as `compare` does.

use serde::Serialize;
use toolchain_grading::{AnswerKey, Verdict, compared_tables};
use toolchain_machine::compare::ComparedTable;
use toolchain_machine::table::Phase;
use toolchain_source::{FileId, Files, SourceMap, printable};
use tsify::Tsify;

use crate::Outcome;
use crate::messages::{Message, Reporter};
use crate::project::{Project, text_file};

#[derive(Serialize, Tsify)]
pub struct Comparable {
    tables: Vec<ComparableTable>,
}

#[derive(Serialize, Tsify)]
struct ComparableTable {
    key: &'static str,
    /// Its name, with the names that other books have for it.
    title: String,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Compared {
    is_right: bool,
    sentence: String,
    assumptions: Vec<String>,
    findings: Vec<Finding>,
    findings_left_out: usize,
    /// What could not be read in the table.
    messages: Vec<Message>,
}

#[derive(Serialize, Tsify)]
struct Finding {
    subject: String,
    line: Option<usize>,
    mine: String,
    right: String,
    source: Option<String>,
    reason: String,
    also: Option<String>,
}

/// The tables of the program's machine, and then those of the macro processor.
pub(crate) fn comparable_tables(project: &Project) -> Outcome<Vec<ComparedTable>> {
    let (sources, settings) = project.prepare()?;
    let of_macros = compared_tables().into_iter().filter(|table| table.phase < Phase::PassOne);
    let tables = sources.machine(&settings).compared_tables().iter().copied().chain(of_macros);
    Ok(tables.filter(|table| !sources.is_object_file() || table.phase == Phase::Loading).collect())
}

pub(crate) fn comparable(project: &Project) -> Outcome<Comparable> {
    let described = |table: ComparedTable| ComparableTable {
        key: table.key,
        title: match table.aliases {
            [] => table.title.to_string(),
            aliases => format!("{} ({})", table.title, aliases.join(", ").to_uppercase()),
        },
    };
    Ok(Comparable { tables: comparable_tables(project)?.into_iter().map(described).collect() })
}

/// Fails if the program's errors leave the right table unknown.
pub(crate) fn answer_key(project: &Project, table: ComparedTable) -> Outcome<AnswerKey> {
    let (sources, settings) = project.prepare()?;
    let key = AnswerKey::new(table, sources, &settings);
    match key.build().diagnostics().first_error().filter(|_| !key.is_known()) {
        Some(error) => {
            Err(format!("Correct the program first, or there is no right table: {}.", key.build().summary(error)))
        }
        None => Ok(key),
    }
}

pub(crate) fn verdict_on(key: &AnswerKey, mine: &str) -> Outcome<(Verdict, Files, FileId)> {
    let mut files = Files::default();
    let file = files.add(text_file("your answer", mine)?);
    Ok((key.verdict(&files, file), files, file))
}

pub(crate) fn compare(project: &Project, table: &str, mine: &str) -> Outcome<Compared> {
    let table = comparable_tables(project)?.into_iter().find(|own| own.key == table);
    let key = answer_key(project, table.ok_or("This program has no such table.")?)?;
    let (verdict, files, file) = verdict_on(&key, mine)?;
    let listed = verdict.findings.listed(&key.build().sources().files, &files);
    Ok(Compared {
        is_right: verdict.is_right,
        assumptions: verdict.findings.assumptions().iter().map(|clause| printable(clause).into_owned()).collect(),
        findings_left_out: verdict.findings.count() - listed.len(),
        findings: listed
            .into_iter()
            .map(|it| Finding {
                subject: it.subject,
                line: it.line,
                mine: it.mine,
                right: it.right,
                source: it.source,
                reason: it.reason,
                also: it.also,
            })
            .collect(),
        messages: Reporter::of_table(mine, &files, file, &SourceMap::default()).messages(&verdict.diagnostics),
        sentence: verdict.sentence,
    })
}
