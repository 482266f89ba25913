//! Filling in a blank table. Each cell is marked by itself, against the worked solution.

mod reasons;
mod spelling;

use serde::{Deserialize, Serialize};
use toolchain_source::{abridge, printable};
use tsify::Tsify;

use self::reasons::Mistake;
use self::spelling::means;
use crate::Outcome;
use crate::project::Project;
use crate::solution::solve;

/// What a student has typed into one cell.
#[derive(Deserialize, Tsify)]
pub struct Entry {
    table: String,
    row: usize,
    column: usize,
    text: String,
}

#[derive(Serialize, Tsify)]
pub struct Mark {
    /// There is none if the entry is right.
    reason: Option<String>,
}

pub(crate) fn mark(project: &Project, entry: &Entry) -> Outcome<Mark> {
    const GONE: &str = "The program has changed, and that cell is no longer there.";
    let solution = solve(project)?;
    let tables = solution.worked_tables(project.settings.book(), project.settings.index_base());
    let table = tables.iter().find(|table| table.kind.key == entry.table).ok_or(GONE)?;
    let row = table.rows().nth(entry.row).ok_or(GONE)?;
    let right = row.get(entry.column).ok_or(GONE)?;
    if means(&entry.text, right) {
        return Ok(Mark { reason: None });
    }

    let right = right.to_string().split_whitespace().collect::<Vec<_>>().join(" ");
    let mistake = Mistake::new(project, table, row, entry);
    if mistake.is_another_notation() {
        return Ok(Mark { reason: None });
    }
    let why = mistake.reason(&tables, solution.build().machine());
    let reason = format!("It should be `{}`. {why}", abridge(&right, 200));
    Ok(Mark { reason: Some(printable(reason.trim_end()).into_owned()) })
}

#[cfg(test)]
mod tests {
    use toolchain_examples::EXAMPLES;
    use toolchain_tables::sections;

    use super::*;
    use crate::solution::Sheet;

    fn reason(project: &Project, table: &str, row: usize, column: usize, text: &str) -> Option<String> {
        mark(project, &Entry { table: table.to_string(), row, column, text: text.to_string() }).unwrap().reason
    }

    #[test]
    fn a_wrong_address_gets_the_reason_of_compare() {
        let project = Project::of("START 200 | READ LIST | READ N | STOP | LIST DS 10 | N DS 1 | END");
        assert_eq!(reason(&project, "symtab", 1, 2, " 213 "), None);
        assert_eq!(
            reason(&project, "symtab", 1, 2, "204").unwrap(),
            "It should be `213`. `LIST DS 10` takes 10 words, so `N` is at 213."
        );
        assert!(!reason(&project, "symtab", 0, 1, "N").unwrap().contains("213"));
    }

    #[test]
    fn a_table_that_compare_does_not_read_borrows_the_reason_from_one_that_it_reads() {
        let project = Project::of("START 200 | MOVER BREG, N | STOP | N DC 1 | END");
        assert_eq!(
            reason(&project, "listing", 1, 2, "+04 1 202").unwrap(),
            "It should be `+04 2 202`. `MOVER` is 04, `BREG` is 2, `N` is at 202."
        );
    }

    #[test]
    fn a_notation_that_compare_reads_is_right() {
        let project = Project::of("START 200 | MOVER BREG, N | STOP | N DC 1 | END");
        assert_eq!(reason(&project, "ic1", 1, 1, "(IS,4)(R,2)(S,1)"), None);
        assert!(reason(&project, "ic1", 1, 1, "(IS,4)(R,1)(S,1)").is_some());
        assert!(reason(&project, "symtab", 0, 3, "-").is_some() && reason(&project, "symtab", 0, 4, "no").is_some());
    }

    #[test]
    fn every_table_takes_its_own_cells_and_explains_changed_ones() {
        let samples = ["literal_pools", "macro_loop", "macro_beck", "sic_sections", "sic_blocks"];
        for example in EXAMPLES.iter().filter(|example| samples.contains(&example.name)) {
            let project = Project::of(example.source);
            let solution = solve(&project).unwrap();
            let tables = solution.worked_tables(None, 1);
            for sheet in sections(&tables).flat_map(|it| it.filled).map(|it| Sheet::new(it, 200)) {
                let row = sheet.rows.len() / 2;
                for (column, text) in sheet.rows[row].iter().enumerate().filter(|(_, text)| !text.is_empty()) {
                    assert_eq!(reason(&project, sheet.key, row, column, text), None, "{}", sheet.key);
                    let changed = match text.rfind(|digit: char| digit.is_ascii_digit()) {
                        Some(at) => {
                            format!("{}{}{}", &text[..at], if &text[at..=at] == "7" { 6 } else { 7 }, &text[at + 1..])
                        }
                        None => format!("Q{}", text.trim()),
                    };
                    let given = reason(&project, sheet.key, row, column, &changed).unwrap();
                    assert!(given.contains("`. "), "{} has no reason: {given}", sheet.key);
                }
            }
        }
    }
}
