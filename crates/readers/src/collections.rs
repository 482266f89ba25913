//! Tables that a program printed with one statement: `{'A': 106, 'B': 107}`, `[["A", 106], ["B", 107]]`.

use crate::columns::header_roles;

const OPENERS: [char; 3] = ['[', '(', '{'];
const CLOSERS: [char; 3] = [']', ')', '}'];

/// What stands before such a collection on a line, and its rows. A flat list is one row.
pub(crate) fn split_collection(line: &str) -> Option<(&str, Vec<&str>)> {
    let (title, collection) = line.trim_end().split_at(line.find(['[', '{'])?);
    if !(title.trim().is_empty() || title.trim_end().ends_with([':', '='])) {
        return None;
    }
    let groups = outer_groups(collection);
    if groups.len() > 1 {
        // In `{1,A,106} {2,B,107}` each group is a row, and in `[1] [A] [106]` a cell.
        return groups
            .iter()
            .all(|group| group.contains(',') && group.trim().ends_with(CLOSERS))
            .then_some((title, groups));
    }
    let inside = collection.get(1..)?.strip_suffix([']', '}'])?;
    let items = items(inside);
    // The keys of a map are its rows' names, unless they are the names of columns.
    let key = |item: &&str| {
        Some(item.trim_start().get(1..)?.find([':', '='])? + 1).map(|at| item.trim_start()[..at].to_string())
    };
    let keys: Option<Vec<String>> = items.iter().map(key).collect();
    let is_map = collection.starts_with('{')
        && keys.is_some_and(|keys| keys.len() < 2 || !keys.iter().all(|key| is_column_name(key)));
    Some((title, if is_map || inside.trim_start().starts_with(OPENERS) { items } else { vec![collection] }))
}

/// A symbol such as `COUNT` is usually in capitals, and the field of a record is not.
fn is_column_name(key: &str) -> bool {
    key.contains(char::is_lowercase) && header_roles(key).is_some()
}

/// A function that takes each character in turn, and tells how many brackets are open after it.
fn with_depths() -> impl FnMut(char) -> usize {
    let mut depth = 0_usize;
    move |character| {
        depth = (depth + usize::from(OPENERS.contains(&character)))
            .saturating_sub(usize::from(CLOSERS.contains(&character)));
        depth
    }
}

fn outer_groups(text: &str) -> Vec<&str> {
    let mut depth_after = with_depths();
    let groups = text.split_inclusive(|character| depth_after(character) == 0 && CLOSERS.contains(&character));
    groups.filter(|group| group.contains(char::is_alphanumeric)).collect()
}

fn items(inside: &str) -> Vec<&str> {
    let mut depth_after = with_depths();
    inside
        .split(|character| depth_after(character) == 0 && character == ',')
        .filter(|item| !item.trim().is_empty())
        .collect()
}
