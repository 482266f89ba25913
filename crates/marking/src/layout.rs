//! Learning a table's layout: the order of columns on which most of its rows agree.

use toolchain_sheets::{Line, Word};

use crate::column::Need;
use crate::header::{self, Heading};
use crate::parse::{FORBIDDEN, Pair, Parsed, Paths, Slot, WRONG, WRONG_IF_RARE};
use crate::{Column, Notation, Spec};

const MOST_SLOTS: usize = 24;

#[derive(Clone, Default)]
pub(crate) struct Layout {
    pub(crate) slots: Vec<Slot>,
    /// What the header calls each slot, if the layout is the header's.
    pub(crate) names: Vec<String>,
    gain: i64,
    /// How many of the rows that it was learnt from have a word too many, too few or of the wrong kind.
    misfits: usize,
    /// Whether the rows have a word under each name of the header.
    is_word_for_word: bool,
}

impl Layout {
    pub(crate) fn columns(&self) -> impl Iterator<Item = (usize, Notation)> {
        self.slots.iter().filter_map(|slot| match slot {
            Slot::Cell { column, notation, .. } => Some((*column, *notation)),
            _ => None,
        })
    }

    pub(crate) fn parse(&self, pair: Pair) -> Parsed {
        let is_word_for_word = self.is_word_for_word && pair.line.words().len() == self.slots.len();
        Pair { is_word_for_word, ..pair }.parse(&self.slots)
    }

    /// How many columns it has. Unchecked words that stand together may be one.
    fn width(&self) -> usize {
        self.slots.chunk_by(|one, next| !one.is_checked() && !next.is_checked()).count()
    }

    /// Whether each unchecked slot is a column, and not a stray word in a row or two.
    fn has_no_stray_slot(&self, sample: &[Pair]) -> bool {
        let unchecked = || (0..self.slots.len()).filter(|at| !self.slots[*at].is_checked());
        let parsed: Vec<_> =
            sample.iter().filter(|_| unchecked().count() > 0).map(|pair| pair.parse(&self.slots)).collect();
        let filled = |at: usize| parsed.iter().filter(|row| !row.cells[at].0.is_empty()).count();
        unchecked().all(|at| filled(at) >= sample.len().min(2).max(sample.len() / 3))
    }

    /// The first column that a table must have, and that this one lacks.
    fn lacks(&self, spec: &Spec) -> Option<usize> {
        let has = |at: usize| self.columns().any(|(column, _)| column == at);
        let with = |need: Need| (0..spec.columns.len()).filter(move |at| spec.columns[*at].need == need);
        with(Need::Required).find(|at| !has(*at)).or(with(Need::Either).next().filter(|_| !with(Need::Either).any(has)))
    }
}

/// A header wins over the contents of its columns, so long as it has a name for each of them.
pub(crate) fn learn(spec: &Spec, pairs: &[Pair], header: Option<&Line>) -> Layout {
    let sample = sample(pairs);
    let Some(first) = sample.first() else { return Layout::default() };
    let slots_of = |column: usize, wrong: i64| {
        let own = spec.columns[column].notations;
        let typed = (first.line.has_typed_numbers() && !own.contains(&Notation::Decimal)).then_some(Notation::Decimal);
        own.iter().copied().chain(typed).map(move |notation| Slot::Cell { column, notation, wrong })
    };
    let wrong_in = |column: &Column, is_named: bool| match column.need {
        Need::Ours if !(is_named && first.is_ours) => FORBIDDEN,
        Need::Rare if !is_named => WRONG_IF_RARE,
        _ => WRONG,
    };
    let all = || spec.columns.iter().enumerate();
    let under = |(place, heading): (usize, &Heading)| -> Vec<Slot> {
        let named = heading.columns.iter().flat_map(|at| slots_of(*at, wrong_in(&spec.columns[*at], true)));
        // Any small numbers can pass for an index, so under a name that we do not know it must come first.
        let others = all().filter(|(_, column)| place == 0 || !column.is_index());
        let others = others.flat_map(|(at, column)| slots_of(at, wrong_in(column, false).min(WRONG_IF_RARE)));
        let is_sure = heading.is_sure && heading.columns.iter().all(|at| wrong_in(&spec.columns[*at], true) == WRONG);
        let unchecked = [Slot::Unchecked, Slot::Aside { is_named: true }].into_iter().filter(|_| !is_sure);
        named.chain(others.filter(|_| heading.columns.is_empty())).chain(unchecked).collect()
    };
    let headings = header.map(|header| header::readings(&spec.columns, header)).unwrap_or_default();
    let by_header = headings.iter().filter_map(|headings| {
        let is_word_for_word = sample.iter().all(|pair| has_word_under_each(pair, headings));
        let sample: Vec<Pair> = sample.iter().map(|pair| Pair { is_word_for_word, ..*pair }).collect();
        let layout = best_layout(spec, &sample, &headings.iter().enumerate().map(under).collect::<Vec<_>>(), true)?;
        let names = headings.iter().map(|heading| heading.text.clone()).collect();
        let misfits = if is_word_for_word { 0 } else { layout.misfits };
        (2 * misfits <= sample.len()).then_some(Layout { names, misfits, is_word_for_word, ..layout })
    });
    let by_header = by_header.min_by_key(|layout| (layout.misfits, -layout.gain));
    if let Some(layout) =
        by_header.as_ref().filter(|layout| layout.misfits == 0 && sample.iter().all(|pair| is_right(pair, layout)))
    {
        return layout.clone();
    }
    let has_wide_key = spec.columns.iter().any(|column| column.is_key && column.is_wide());
    let any = all().flat_map(|(at, column)| slots_of(at, wrong_in(column, false)));
    let any: Vec<Slot> =
        any.chain([Slot::Unchecked]).chain(has_wide_key.then_some(Slot::Aside { is_named: false })).collect();
    let by_contents = best_layout(spec, &sample, &vec![any; MOST_SLOTS], false).unwrap_or_default();
    let width = by_contents.width().min(sample.iter().map(|pair| pair.line.filled().count()).max().unwrap_or(0));
    let names_all = |layout: &Layout| first.is_ours || layout.slots.len() >= width || layout.gain >= by_contents.gain;
    by_header.filter(names_all).unwrap_or_else(|| with_labels_obeyed(spec, by_contents, first))
}

/// Whether a line has one word of the right kind under each name, so that no value can stray into another column.
fn has_word_under_each(pair: &Pair, headings: &[Heading]) -> bool {
    let fits = |(word, heading): (&Word, &Heading)| {
        let columns = || heading.columns.iter().map(|at| &pair.spec.columns[*at]);
        heading.is_sure && columns().all(|column| !column.is_wide() && (word.is_filler() || column.fits(word, false)))
    };
    pair.line.words().len() == headings.len() && pair.line.words().iter().zip(headings).all(fits)
}

pub(crate) fn is_right(pair: &Pair, layout: &Layout) -> bool {
    !layout.slots.is_empty() && layout.parse(*pair).is_right()
}

/// Some rows from all over the table, and one of each length, so that a column which is mostly empty is seen too.
fn sample<'a>(pairs: &[Pair<'a>]) -> Vec<Pair<'a>> {
    const SPREAD: usize = 10;
    let mut seen = Vec::new();
    let is_taken = |(at, pair): &(usize, &Pair)| {
        let sort = (pair.line.filled().count().min(MOST_SLOTS), pair.spec.rows[pair.row].cells.len());
        let is_new = !seen.contains(&sort);
        seen.extend(is_new.then_some(sort));
        is_new || at % pairs.len().div_ceil(SPREAD) == 0
    };
    pairs.iter().enumerate().filter(is_taken).map(|(_, pair)| *pair).collect()
}

/// The first slots of a layout, with the paths that they leave in each line of the sample.
struct Beginning {
    slots: Vec<Slot>,
    paths: Vec<Paths>,
    promise: i64,
}

fn has_column(slots: &[Slot], is_meant: impl Fn(usize) -> bool) -> bool {
    slots.iter().any(|slot| matches!(slot, Slot::Cell { column, .. } if is_meant(*column)))
}

/// Builds layouts a slot at a time, from the `choices` for each place, and goes on with the few that promise most.
/// A layout from a header has a slot for every place.
fn best_layout(spec: &Spec, sample: &[Pair], choices: &[Vec<Slot>], is_of_header: bool) -> Option<Layout> {
    let all_slots = if is_of_header { choices.concat() } else { choices[0].clone() };
    let chances: Vec<_> = sample.iter().map(|pair| pair.chances(&all_slots)).collect();
    let extended = |from: &Beginning, slot: Slot| {
        let slots = [&from.slots[..], &[slot]].concat();
        let paths: Vec<Paths> = sample.iter().zip(&from.paths).map(|(pair, paths)| pair.step(paths, slot)).collect();
        let is_used = |column: usize| has_column(&slots, |used| used == column);
        let promises: Vec<_> =
            (0..sample.len()).map(|at| sample[at].promise(&paths[at], &chances[at], is_used)).collect();
        // A column that is best left empty in every row is no step on, so it is judged by the words that it could take.
        let is_idle = !is_of_header && promises.iter().all(|[best, with_word]| best > with_word);
        let promise = promises.iter().map(|both| both[usize::from(is_idle)]).sum();
        Beginning { slots, paths, promise }
    };
    let may_follow = |slots: &[Slot], slot: Slot| match slot {
        Slot::Cell { column, .. } => {
            let is_there = |name: &str| has_column(slots, |used| spec.columns[used].name == name);
            let Column { name, after, need, .. } = spec.columns[column];
            let has_chance = || chances.iter().flatten().any(|chance| chance.column == column);
            let is_likely = || after.is_none_or(is_there) && (!matches!(need, Need::Rare | Need::Ours) || has_chance());
            !is_there(name) && (is_of_header || is_likely())
        }
        _ => is_of_header || !matches!(slots.last(), Some(Slot::Aside { .. })),
    };
    let mut begun = vec![Beginning { slots: Vec::new(), paths: sample.iter().map(Pair::start).collect(), promise: 0 }];
    let mut best: Option<Layout> = None;
    for (place, choices_here) in choices.iter().enumerate() {
        let next = |from| choices_here.iter().map(move |slot| (from, *slot));
        let open = begun.iter().flat_map(next).filter(|(from, slot): &(&Beginning, _)| may_follow(&from.slots, *slot));
        begun = open.map(|(from, slot)| extended(from, slot)).collect();
        begun.sort_by_key(|it| -it.promise);
        begun.truncate(2 + spec.columns.len());
        let whole = begun.iter().filter(|_| !is_of_header || place + 1 == choices.len());
        for layout in whole.filter_map(|it| finished(spec, sample, &it.slots, &it.paths, is_of_header)) {
            if best.as_ref().is_none_or(|best| layout.gain > best.gain)
                && (is_of_header || layout.has_no_stray_slot(sample))
            {
                best = Some(layout);
            }
        }
        begun.retain(|it| best.as_ref().is_none_or(|best| it.promise + sample.len() as i64 > best.gain));
    }
    best
}

/// A column that the table lacks is put at its end, where each row has it wrong. A header must name them all.
fn finished(spec: &Spec, sample: &[Pair], slots: &[Slot], paths: &[Paths], is_of_header: bool) -> Option<Layout> {
    let (mut layout, mut paths) = (Layout { slots: slots.to_vec(), ..Layout::default() }, paths.to_vec());
    while let Some(column) = layout.lacks(spec) {
        let slot = (!is_of_header).then_some(Slot::Cell {
            column,
            notation: spec.columns[column].notations[0],
            wrong: WRONG,
        })?;
        sample.iter().zip(&mut paths).for_each(|(pair, paths)| *paths = pair.step(paths, slot));
        layout.slots.push(slot);
    }
    for (last, ..) in sample.iter().zip(&paths).map(|(pair, paths)| pair.finish(paths)) {
        (layout.gain, layout.misfits) = (layout.gain + last.gain, layout.misfits + usize::from(last.has_misfit));
    }
    Some(layout)
}

/// In `N length=108 address=1` each row is its own header, and that wins over the contents too.
fn with_labels_obeyed(spec: &Spec, mut layout: Layout, pair: &Pair) -> Layout {
    let parsed = pair.parse(&layout.slots);
    for at in 1..layout.slots.len() {
        let label = pair.line.part(parsed.cells[at - 1].0.clone()).text().to_lowercase();
        let Slot::Cell { column, notation, wrong } = layout.slots[at] else { continue };
        let (label, own) = (label.trim_start_matches('#'), &spec.columns[column]);
        let is_meant = |other: &Column| other.kind == own.kind && other.may_be_named(label);
        let is_obeyed = layout.slots[at - 1] != Slot::Unchecked || is_meant(own);
        let Some(column) = spec.columns.iter().position(is_meant).filter(|_| !is_obeyed) else { continue };
        match layout.slots.iter().position(|slot| has_column(&[*slot], |used| used == column)) {
            Some(other) if other > at => layout.slots.swap(at, other),
            None if own.need != Need::Required => layout.slots[at] = Slot::Cell { column, notation, wrong },
            _ => {}
        }
    }
    layout
}
