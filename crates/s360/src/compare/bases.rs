//! The BT. It changes as pass 2 goes on, so courses write it down in several ways.

use toolchain_bytewise::written::WrittenRow;
use toolchain_machine::compare::{ABSENT, Cause, Finding, Findings, Pairing, align, best_of_first, pairs, quoted};
use toolchain_source::Diagnostics;

use super::Radix;
use crate::assemble::BaseEntry;
use crate::program::Program;

/// Which rows a table has.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Layout {
    EachChange,
    EachUsing,
    AtTheEnd,
    AfterEachUsing,
}

impl Layout {
    const ALL: [Layout; 4] = [Layout::EachChange, Layout::EachUsing, Layout::AtTheEnd, Layout::AfterEachUsing];

    fn assumption(self) -> Option<&'static str> {
        match self {
            Layout::EachChange => None,
            Layout::EachUsing => Some("the table has no rows for `DROP`"),
            Layout::AtTheEnd => Some("it is the table as it stands at the end"),
            Layout::AfterEachUsing => Some("the whole table is written out after each `USING`"),
        }
    }

    fn rows(self, entries: &[BaseEntry]) -> Vec<&BaseEntry> {
        const MOST_ROWS: usize = 500_000;
        let (mut current, mut rows) = ([None; 16], Vec::new());
        for entry in entries {
            let is_using = entry.contents.is_some();
            current[usize::from(entry.register)] = is_using.then_some(entry);
            match self {
                Layout::EachChange => rows.push(entry),
                Layout::EachUsing => rows.extend(is_using.then_some(entry)),
                Layout::AfterEachUsing if is_using && rows.len() < MOST_ROWS => {
                    rows.extend(current.into_iter().flatten())
                }
                Layout::AfterEachUsing | Layout::AtTheEnd => {}
            }
        }
        if self == Layout::AtTheEnd { current.into_iter().flatten().collect() } else { rows }
    }
}

struct MyRow<'a> {
    row: &'a WrittenRow<'a>,
    register: u8,
    contents: Option<&'a str>,
}

/// The cells of a row, without the words that say whether its register is available. None if it is not.
fn cells<'a>(row: &WrittenRow<'a>) -> Option<Vec<&'a str>> {
    let is_among = |cell: &str, words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(cell));
    let is_unavailable = row.cells().any(|cell| is_among(cell, &["N", "no", "false"]));
    let is_remark =
        |cell: &&str| is_among(cell, &["Y", "yes", "true", "USING", "DROP", "dropped", "base", "register", "contents"]);
    (!is_unavailable).then(|| row.cells().filter(|cell| !is_remark(cell)).collect())
}

/// A table that is written out several times has lines such as `After statement 10:` between its copies.
fn is_title(cells: &[&str]) -> bool {
    let is_number = |cell: &&&str| cell.trim_start_matches(['R', 'r']).parse::<i64>().is_ok();
    cells.iter().next().is_none_or(|first| !is_number(&first) && cells.iter().filter(is_number).count() < 2)
}

/// `lead` is the number of columns before the register's, such as that of the line.
fn read<'a>(row: &'a WrittenRow<'a>, cells: &[&'a str], lead: usize) -> Option<MyRow<'a>> {
    let (register, rest) = cells.get(lead..)?.split_first()?;
    let register = register.trim_start_matches(['R', 'r']).parse().ok()?;
    (rest.len() <= 1).then_some(MyRow { row, register, contents: rest.first().copied() })
}

pub(super) fn compare(program: &Program, written: &[WrittenRow], diagnostics: &mut Diagnostics) -> Findings {
    let rows = written.iter().filter_map(|row| Some((row, cells(row)?)));
    let rows: Vec<_> = rows.filter(|(_, cells)| !is_title(cells)).collect();
    let lead = usize::from(rows.iter().any(|(_, cells)| cells.len() > 2));
    let mut mine = Vec::new();
    for (row, cells) in &rows {
        match read(row, cells, lead) {
            Some(read) => mine.push(read),
            None => diagnostics.push(row.unreadable("the number of a register, and then its contents")),
        }
    }
    let readings = pairs(Radix::BOTH, Layout::ALL).map(|(radix, layout)| {
        let mut mine: Vec<&MyRow> =
            mine.iter().filter(|it| it.contents.is_some() || layout == Layout::EachChange).collect();
        if layout == Layout::AtTheEnd {
            mine.sort_by_key(|it| it.register);
        }
        let findings = differences(program, &mine, &layout.rows(&program.assembly.base_entries), radix);
        findings.assuming(layout.assumption()).assuming(radix.assumption())
    });
    best_of_first(mine.len(), readings)
}

fn differences(program: &Program, mine: &[&MyRow], right: &[&BaseEntry], radix: Radix) -> Findings {
    let my_keys: Vec<_> = mine.iter().map(|it| (it.register, it.contents.map(|cell| radix.read(cell)))).collect();
    let right_keys: Vec<_> =
        right.iter().map(|it| (it.register, it.contents.as_ref().map(|it| Some(it.constant)))).collect();
    let mut findings = Findings::new(mine.len());
    for pairing in align(&my_keys, &right_keys) {
        let (mine, entry) = match pairing {
            Pairing::Both { mine, right } if my_keys[mine] == right_keys[right] => continue,
            Pairing::Both { mine: at, right: right_at } => (Some(mine[at]), Some(right[right_at])),
            Pairing::Missing { right: at } => (None, Some(right[at])),
            Pairing::Extra { mine: at, .. } => (Some(mine[at]), None),
        };
        findings.add(entry.is_none().then_some(Cause::Rule("extra")), || {
            let contents = |entry: &BaseEntry| {
                entry.contents.as_ref().map_or("(dropped)".to_string(), |it| radix.write(it.constant))
            };
            Finding {
                subject: format!(
                    "the row of register {}",
                    entry.map(|it| it.register).or(mine.map(|it| it.register)).unwrap_or(0)
                ),
                row: mine.map(|it| it.row.line),
                mine: mine.map_or(ABSENT.to_string(), |it| quoted(it.row.text)),
                right: entry.map_or(ABSENT.to_string(), |it| format!("{} {}", it.register, contents(it))),
                source: entry.map(|it| program.source().root(it.statement)),
                reason: reason(program, entry),
            }
        });
    }
    findings
}

fn reason(program: &Program, entry: Option<&BaseEntry>) -> String {
    let Some(entry) = entry else { return "only `USING` and `DROP` change the BT".to_string() };
    let Some(contents) = &entry.contents else { return "`DROP` makes the register no base any more".to_string() };
    let row = &program.assembly.rows[program.assembly.rows_of(entry.statement).start];
    let (text, statement) = program.statement_of(row);
    let counter =
        text[statement.rest.clone()].starts_with('*').then(|| format!("; `*` is LC, which is {} there", row.address));
    format!(
        "`USING` enters the value of its first operand, {}, for the register that it names{}",
        contents.constant,
        counter.unwrap_or_default()
    )
}
