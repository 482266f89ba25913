//! Comparing the MNT, or Beck's NAMTAB.

use std::collections::VecDeque;

use toolchain_lexer::{Names, same_name};
use toolchain_machine::compare::{
    ABSENT, Cause, Finding, Findings, best_of_first, holding, pairs, quoted, shown, spelt_count,
};
use toolchain_macros::{Definition, Row};
use toolchain_pipeline::Build;
use toolchain_readers::{Entry, Role, WrittenTable};
use toolchain_tables::{Book, MdtLayout};

/// The ways to lay out the MDT that give these macros different pointers, the usual ones first.
pub(super) fn layouts(build: &Build) -> Vec<MdtLayout> {
    let declares =
        build.expansion().definitions.iter().any(|definition| definition.rows.iter().any(Row::is_declaration));
    let layouts =
        pairs(pairs([true].into_iter().chain(declares.then_some(false)), [1, 0]), [Book::Dhamdhere, Book::Beck]);
    let mut layouts: Vec<_> =
        layouts.map(|((has_declarations, base), book)| MdtLayout { book, base, has_declarations }).collect();
    layouts.sort_by_key(|layout| assumptions(*layout).count());
    layouts
}

pub(super) fn assumptions(layout: MdtLayout) -> impl Iterator<Item = &'static str> {
    holding([
        (layout.has_prototypes(), "your MDT stores each prototype"),
        (layout.base == 0, "your MDT counts from 0"),
        (!layout.has_declarations, "your MDT does not store `LCL` and `GBL`"),
    ])
}

pub(super) fn compare(build: &Build, table: &WrittenTable<String>) -> Findings {
    let layouts = &layouts(build);
    let readings = table.readings().flat_map(|(entries, columns)| {
        pairs(layouts, [1, 0]).map(move |(layout, kpdtab_base)| {
            let findings = compare_as(build, table, &entries, *layout, kpdtab_base).assuming(&columns);
            findings
                .assuming(assumptions(*layout))
                .assuming((kpdtab_base == 0).then_some("KPDTAB and SSTAB count from 0"))
        })
    });
    best_of_first(build.expansion().definitions.len(), readings)
}

/// A column as it should be.
struct Column {
    name: &'static str,
    right: usize,
    /// Whether it points into a table in which the macro has no rows, which courses write as 0,
    /// -1, the last row or the next free one.
    points_at_nothing: bool,
    reason: String,
}

fn compare_as(
    build: &Build,
    table: &WrittenTable<String>,
    entries: &[Entry<String>],
    layout: MdtLayout,
    kpdtab_base: usize,
) -> Findings {
    let mut findings = Findings::new(entries.len());
    findings.check_indices(entries.iter().map(|entry| (entry.get(Role::Index), entry.line)));
    let mut by_name: Names<VecDeque<&Entry<String>>> = Names::default();
    for entry in entries {
        let index = by_name.intern(&entry.name, VecDeque::new);
        by_name[index].push_back(entry);
    }
    let (mut previous, mut next_free) = (None, [1, 1]);
    for (definition, numbers) in layout.mnt_entries(&build.expansion().definitions) {
        let (name, source) = (&definition.name, Some(definition.prototype_line));
        let before = previous.replace(definition);
        next_free = [next_free[0] + numbers[1], next_free[1] + definition.sequencing.len()];
        let Some(entry) = by_name.position(name).and_then(|index| by_name[index].pop_front()) else {
            let (subject, reason) =
                (format!("the row of `{name}`"), "each definition gets a row, called or not".into());
            findings.add(None, || Finding {
                subject,
                row: None,
                mine: ABSENT.into(),
                right: name.to_string(),
                source,
                reason,
            });
            continue;
        };
        check_parameters(definition, table.parameters(entry.line), entry, &mut findings);
        let no_pointer = entry.numbers.iter().all(|(role, _)| *role != Role::Mdtp).then_some(&(Role::Mdtp, None));
        for (role, mine) in entry.numbers.iter().chain(no_pointer) {
            let Some(column) = column(*role, definition, before, numbers, layout, kpdtab_base) else { continue };
            let right = column.right as i64;
            let is_harmless = column.points_at_nothing
                && (-1..=next_free[usize::from(*role == Role::Sstp)] as i64).contains(&mine.unwrap_or(0));
            if is_harmless || mine.unwrap_or(0) == right && (mine.is_some() || *role != Role::Mdtp) {
                continue;
            }
            let table = if *role == Role::End { "MDT pointer" } else { column.name };
            findings.add(Some(Cause::Shift(table, mine.unwrap_or(0).saturating_sub(right))), || Finding {
                subject: format!("the {} of `{name}`", column.name),
                row: Some(entry.line),
                mine: shown(*mine),
                right: right.to_string(),
                source,
                reason: column.reason,
            });
        }
    }
    for entry in by_name.iter().flat_map(|(_, left)| left) {
        findings.add(None, || Finding {
            subject: format!("the row of `{}`", entry.name),
            row: Some(entry.line),
            mine: entry.name.clone(),
            right: ABSENT.into(),
            source: None,
            reason: "only a definition makes a row, and a call does not".to_string(),
        });
    }
    findings
}

/// A row need not list the macro's parameters. If it does, they must be the right ones, with or without the label.
fn check_parameters(definition: &Definition, mine: &[String], entry: &Entry<String>, findings: &mut Findings) {
    let is_label = |name: &&String| definition.parameters.get(name).is_some_and(|parameter| parameter.is_label);
    let right: Vec<&str> =
        definition.parameters.iter().filter(|(_, parameter)| !parameter.is_label).map(|(name, _)| name).collect();
    let listed: Vec<&String> = mine.iter().filter(|name| !is_label(name)).collect();
    let is_right = listed.len() == right.len() && listed.iter().zip(&right).all(|(mine, right)| same_name(mine, right));
    if !mine.is_empty() && !is_right {
        findings.add(None, || Finding {
            subject: format!("the parameters of `{}`", definition.name),
            row: Some(entry.line),
            mine: mine.join(", "),
            right: right.join(", "),
            source: Some(definition.prototype_line),
            reason: format!("the prototype is `{}`", quoted(&definition.prototype)),
        });
    }
}

fn column(
    role: Role,
    definition: &Definition,
    before: Option<&Definition>,
    [pp, kp, ev, mdtp, kpdtp, sstp]: [usize; 6],
    layout: MdtLayout,
    kpdtab_base: usize,
) -> Option<Column> {
    let has = |count, noun| format!("`{}` has {}", quoted(&definition.prototype), spelt_count(count, noun));
    let rows = |definition: &Definition| layout.rows_of(definition).count();
    let takes = |definition: &Definition| {
        let with = if layout.has_prototypes() { "its prototype and `MEND`" } else { "`MEND`" };
        format!("`{}` takes {} with {with}", definition.name, spelt_count(rows(definition), "row"))
    };
    let follows = |what: &str| format!("its {what} follow those of the macros before it");
    let (name, right, reason) = match role {
        Role::Pp => ("#PP", pp, has(pp, "positional parameter")),
        Role::Kp => ("#KP", kp, has(kp, "keyword parameter")),
        Role::Count => ("parameter count", pp + kp, has(pp + kp, "parameter")),
        Role::Ev => ("#EV", ev, format!("its body has {}", spelt_count(ev, "expansion-time variable"))),
        Role::Mdtp => {
            let cause = before.map_or("it is the first macro".to_string(), takes);
            ("MDT pointer", mdtp, format!("{cause}, so `{}` starts at row {mdtp}", definition.name))
        }
        Role::End => ("last row", mdtp + rows(definition) - 1, takes(definition)),
        Role::Kpdtp => ("KPDTP", (kpdtp + kpdtab_base).saturating_sub(1), follows("keyword parameters")),
        Role::Sstp => ("SSTP", (sstp + kpdtab_base).saturating_sub(1), follows("sequencing symbols")),
        _ => return None,
    };
    let points_at_nothing = role == Role::Kpdtp && kpdtp == 0 || role == Role::Sstp && sstp == 0;
    let reason = if points_at_nothing { "the macro has no row in that table".to_string() } else { reason };
    Some(Column { name, right, points_at_nothing, reason })
}
