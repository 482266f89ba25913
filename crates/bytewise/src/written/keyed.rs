//! Comparing a table that has a row for each name, in any order.

use std::collections::{HashMap, VecDeque};

use toolchain_machine::compare::{ABSENT, Cause, Finding, Findings, quoted};
use toolchain_source::{Diagnostics, Span};

use super::{Column, Expected, Pair, WrittenRow, compare_cells};
use crate::hexadecimal;

/// A row of the right table.
pub struct Entry<'a, Right> {
    pub name: &'a str,
    pub right: Vec<Right>,
    pub source: Option<Span>,
    /// Courses differ on whether the table has it.
    pub is_optional: bool,
    /// A section's name may also stand beside a symbol, which is then the name of the row.
    pub is_section: bool,
}

pub struct Keyed<'a, Right> {
    /// What a row is about, and which of those the table has.
    pub noun: &'static str,
    pub rule: &'static str,
    pub columns: &'static [Column],
    pub entries: Vec<Entry<'a, Right>>,
    /// The name of a row that has none.
    pub unnamed: Option<&'static str>,
}

fn key(name: &str) -> String {
    name.trim_start_matches('=').to_uppercase()
}

impl<Right: Expected> Keyed<'_, Right> {
    /// `explain` gives the cause and the reason for a wrong cell. The index of its pair is that of the entry.
    pub fn compare(
        &self,
        written: &[WrittenRow],
        diagnostics: &mut Diagnostics,
        explain: impl Fn(&Pair<Right>, usize, &str) -> (Option<Cause>, String),
    ) -> Findings {
        let mut unmatched: HashMap<String, VecDeque<usize>> = HashMap::new();
        self.entries
            .iter()
            .enumerate()
            .for_each(|(index, entry)| unmatched.entry(key(entry.name)).or_default().push_back(index));
        let (mut paired, mut extra, mut header) = (Vec::new(), Vec::new(), String::new());
        for row in written {
            let mut cells: Vec<&str> = row.cells().collect();
            let has_number = cells.iter().any(|cell| cell.contains(|it: char| it.is_ascii_digit()));
            let entry_of = |cell: &str| unmatched.get(&key(cell))?.front().copied();
            let named = cells.iter().enumerate().filter_map(|(position, cell)| Some((position, entry_of(cell)?)));
            let found = named
                .min_by_key(|(_, index)| self.entries[*index].is_section || self.entries[*index].is_optional)
                .map(|(position, index)| (Some(position), index));
            let is_unnamed = cells.iter().all(|cell| hexadecimal(cell).is_some());
            match found.or_else(|| Some((None, entry_of(self.unnamed.filter(|_| is_unnamed)?)?))) {
                _ if row.is_heading()
                    && (found.is_none() || !has_number || row.text.to_lowercase().contains("program ")) =>
                {
                    header += &row.text.to_lowercase()
                }
                Some((position, index)) => {
                    let Entry { name, right, source, .. } = &self.entries[index];
                    unmatched.get_mut(&key(name)).and_then(VecDeque::pop_front);
                    position.map(|position| cells.remove(position));
                    paired.push(Pair {
                        subject: format!("`{name}`"),
                        line: row.line,
                        cells,
                        right: right.clone(),
                        source: *source,
                        index,
                    });
                }
                None if cells.len() > 1 && cells.iter().any(|cell| hexadecimal(cell).is_some()) => extra.push(row),
                None => diagnostics.push(row.unreadable(&format!("a {} and its address", self.noun))),
            }
        }

        let mut findings = Findings::new(paired.len() + extra.len());
        compare_cells(self.columns, &paired, &header, &mut findings, explain);
        let mut missing: Vec<usize> =
            unmatched.into_values().flatten().filter(|index| !self.entries[*index].is_optional).collect();
        missing.sort_unstable();
        for Entry { name, right, source, .. } in missing.into_iter().map(|index| &self.entries[index]) {
            let (subject, right) = (format!("the {} `{name}`", self.noun), format!("{name} {}", right[0].text()));
            findings.add(Some(Cause::Rule("missing")), || Finding {
                subject,
                row: None,
                mine: ABSENT.into(),
                right,
                source: *source,
                reason: self.rule.into(),
            });
        }
        for row in extra {
            let (subject, mine) = (format!("the row `{}`", quoted(row.text)), quoted(row.text));
            findings.add(Some(Cause::Rule("extra")), || Finding {
                subject,
                row: Some(row.line),
                mine,
                right: ABSENT.into(),
                source: None,
                reason: self.rule.into(),
            });
        }
        findings
    }
}
