//! Tables that a program printed with one statement: `{'A': 106, 'B': 107}`, `[["A", 106], ["B", 107]]`.

/// What stands before such a collection on a line, and its rows. A flat list is one row.
pub(crate) fn split_collection(line: &str) -> Option<(&str, Vec<&str>)> {
    let (title, collection) = line.trim_end().split_at(line.find(['[', '{'])?);
    let inside = collection.get(1..)?.strip_suffix([']', '}'])?;
    let is_nested = inside.trim_start().starts_with(['[', '(']);
    if !(title.trim().is_empty() || title.trim_end().ends_with([':', '='])) {
        return None;
    }
    if !is_nested && !collection.starts_with('{') {
        return Some((title, vec![collection]));
    }
    let mut depth = 0_usize;
    let is_between_rows = |character: char| {
        depth = (depth + usize::from("[({".contains(character))).saturating_sub(usize::from("])}".contains(character)));
        character == ',' && depth == 0
    };
    Some((title, inside.split(is_between_rows).filter(|row| !row.trim().is_empty()).collect()))
}
