//! The other ways to cut a sheet into rows, for a table that does not have a line of its own for each.

use toolchain_sheets::Line;

use crate::column::Need;
use crate::familiar::Familiar;
use crate::header::names_a_column;
use crate::{Kind, Spec};

/// No table whose rows are run together on one line has more words in a row than this.
const MOST_WORDS_IN_A_ROW: usize = 4;

/// Each cut that differs from the lines as they are.
pub(crate) fn other_cuts<'a>(
    spec: &'a Spec,
    familiar: &'a Familiar,
    lines: &'a [Line],
) -> impl Iterator<Item = Vec<Line>> + 'a {
    let has_statements = spec.columns.iter().any(|column| column.is_key && column.kind == Kind::Statement);
    let items = (0..=2).map(move |depth| lines.iter().flat_map(|line| line.items(depth)).collect());
    let required = spec.columns.iter().filter(|column| column.need == Need::Required).count();
    let runs = (required.max(1)..=MOST_WORDS_IN_A_ROW).filter(move |_| !has_statements);
    let runs = runs.map(move |width| lines.iter().flat_map(|line| rows_in_run(familiar, line, width)).collect());
    let records = std::iter::once_with(move || records(spec, lines));
    let mut last_count = lines.len();
    let is_new =
        move |cut: &Vec<Line>| cut.len() != lines.len() && std::mem::replace(&mut last_count, cut.len()) != cut.len();
    let stacked = std::iter::once_with(move || toolchain_sheets::stacked(lines));
    stacked.chain(items).chain(records).chain(runs).filter(is_new)
}

/// Cuts a line that holds the keys of several rows into rows of `width` words, after any title in front of them.
fn rows_in_run(familiar: &Familiar, line: &Line, width: usize) -> Vec<Line> {
    let words = line.words();
    let first_key = words.iter().position(|word| familiar.is_key(word)).unwrap_or(0);
    let title = (1..=first_key).rfind(|at| line.gap_before(*at).contains(':')).unwrap_or(0);
    let keys = words.iter().filter(|word| familiar.is_key(word)).count();
    let has_prose = words[title..].iter().any(|word| word.has_small_letters() && !familiar.knows(word));
    if keys == 0 || keys == 1 && width > 1 || has_prose {
        return vec![line.clone()];
    }
    // The words that are left over at the front are a heading, such as the name of a macro.
    let filled = |at: &usize| words[*at].text() != "=";
    let mut left = (title..words.len()).filter(filled).count();
    if words[title..].iter().take(left % width).any(|word| word.is_numeral()) {
        return vec![line.clone()];
    }
    line.cut_before(|at| {
        left -= usize::from(at > title && filled(&(at - 1)));
        at == title || at > title && filled(&at) && left % width == 0
    })
}

/// Joins the lines of a table that has a line for each cell, with the name of its column in front.
fn records(spec: &Spec, lines: &[Line]) -> Vec<Line> {
    let label = |line: &Line| {
        let value = line.words().len().checked_sub(1).filter(|value| *value > 0)?;
        let label = line.part(0..value);
        (!label.filled().any(|word| word.is_numeral())).then(|| label.text().to_string())
    };
    let (mut cut, mut rest) = (Vec::new(), lines);
    while let Some(first) = rest.first() {
        let mut labels: Vec<String> = label(first).filter(|it| names_a_column(&spec.columns, it)).into_iter().collect();
        while let Some(next) = rest.get(labels.len()).and_then(label).filter(|next| !labels.contains(next))
            && (1..=2 * spec.columns.len()).contains(&labels.len())
        {
            labels.push(next);
        }
        let (record, after) = rest.split_at(labels.len().max(1));
        cut.extend(if record.len() > 1 { Line::joined(record) } else { Some(first.clone()) });
        rest = after;
    }
    cut
}
