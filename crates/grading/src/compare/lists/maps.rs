//! Tables that were printed as maps, whose entries come in no particular order.

use toolchain_source::Span;

use super::contents::Group;
use super::words::words_in;

/// The rows with the entries of each `{B=2, A=1}` in the order of the right table, if that changes any.
pub(super) fn in_table_order(rows: &[(String, Span)], groups: &[Group]) -> Option<Vec<(String, Span)>> {
    const MOST_GROUPS_SEARCHED: usize = 100;
    let groups = &groups[..groups.len().min(MOST_GROUPS_SEARCHED)];
    let sorted: Vec<_> =
        rows.iter().map(|(text, line)| (sorted_map(text, groups).unwrap_or_else(|| text.clone()), *line)).collect();
    (sorted != rows).then_some(sorted)
}

fn sorted_map(row: &str, groups: &[Group]) -> Option<String> {
    const MOST_ENTRIES: usize = 100;
    let (before, rest) = row.split_once('{')?;
    let (inside, after) = rest.split_once('}').filter(|(inside, _)| !inside.contains('{'))?;
    let entries: Vec<&str> = inside.split(", ").collect();
    // Entries without a value are a list after all, and their order counts.
    let key_of = |entry: &&str| words_in(entry.split_once(['=', ':'])?.0).pop();
    let keys: Vec<String> =
        entries.iter().map(key_of).collect::<Option<_>>().filter(|_| entries.len() <= MOST_ENTRIES)?;
    let places_in = |group: &Group| {
        let names: Vec<_> = group.items.iter().take(MOST_ENTRIES).map(|(name, _)| name.to_uppercase()).collect();
        keys.iter().map(|key| names.iter().position(|name| name == key)).collect::<Option<Vec<_>>>()
    };
    let numbers = keys.iter().map(|key| key.parse().ok()).collect::<Option<Vec<usize>>>();
    let mut placed: Vec<_> = numbers.or_else(|| groups.iter().find_map(places_in))?.into_iter().zip(entries).collect();
    placed.sort_by_key(|(place, _)| *place);
    let entries: Vec<&str> = placed.into_iter().map(|(_, entry)| entry).collect();
    Some(format!("{before}{{{}}}{after}", entries.join(", ")))
}
