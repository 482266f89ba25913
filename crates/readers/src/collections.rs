//! Tables that a program printed with one statement: `{'A': 106, 'B': 107}`, `[["A", 106], ["B", 107]]`.

use crate::columns::header_roles;

const OPENERS: [char; 3] = ['[', '(', '{'];
const CLOSERS: [char; 3] = [']', ')', '}'];

/// A line cut at its first bracket, if nothing stands before that but a title such as `SYMTAB:`.
fn title_and_collection(line: &str) -> Option<(&str, &str)> {
    let (title, collection) = line.trim_end().split_at(line.find(['[', '{'])?);
    (title.trim().is_empty() || title.trim_end().ends_with([':', '='])).then_some((title, collection))
}

/// What stands before such a collection on a line, and its rows. A flat list is one row.
pub(crate) fn split_collection(line: &str) -> Option<(&str, Vec<&str>)> {
    let (title, collection) = title_and_collection(line)?;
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

/// As [`split_collection`], for a whole list of statements on one line. A list of one statement's fields is none.
pub(crate) fn split_statements(line: &str) -> Option<(&str, Vec<&str>)> {
    let (title, collection) = title_and_collection(line)?;
    let inside = collection.get(1..)?.strip_suffix([']', '}'])?;
    let has_quotes = inside.ends_with(['\'', '"']);
    let rows = match inside.trim_start().starts_with('[') {
        true => items(inside),
        false if has_quotes => quoted_items(inside),
        false => inside.split(", ").collect(),
    };
    let with_several_fields = rows.iter().filter(|row| row.trim().contains([' ', '\t'])).count();
    let is_one_list = outer_groups(collection).len() == 1;
    (is_one_list && with_several_fields > 1 && rows.len() > 2).then_some((title, rows))
}

/// The items of a list or a map of strings, as Python prints it.
fn quoted_items(inside: &str) -> Vec<&str> {
    let mut open = None;
    let is_between = |character: char| {
        open = match open {
            None => Some(character).filter(|it| ['\'', '"'].contains(it)),
            Some(quote) => Some(quote).filter(|quote| *quote != character),
        };
        open.is_none() && character == ','
    };
    inside.split(is_between).collect()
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
