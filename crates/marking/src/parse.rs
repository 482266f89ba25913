//! Cutting one line into cells under a layout, with its right row in hand.
//!
//! A cell may be empty or have several words, so a layout is an order of columns and not a set of places. Each way
//! to cut the line earns a gain, and the way that earns most is the one that the student meant.

use std::ops::Range;

use smallvec::{SmallVec, smallvec};
use toolchain_sheets::{Line, Word};

use crate::column::Need;
use crate::familiar::Familiar;
use crate::spec::Link;
use crate::{Cell, Kind, Notation, Spec};

/// A right cell earns this, and [`PER_WORD`] for each of its words.
pub(crate) const RIGHT: i64 = 8;
pub(crate) const PER_WORD: i64 = 2;
/// A wrong cell costs less than an unchecked one, so a column of wrong values is wrong and not unchecked.
pub(crate) const WRONG: i64 = -2;
const UNCHECKED: i64 = -3;
/// A column that costs this for a wrong cell is taken only if more than half of its cells are right.
pub(crate) const WRONG_IF_RARE: i64 = 2 * UNCHECKED - RIGHT - PER_WORD - 1;
/// A word of the wrong kind, a word too many, or no word at all.
const MISFIT: i64 = -5;
/// A column that costs this for a wrong cell is taken only if it has none.
pub(crate) const FORBIDDEN: i64 = -1_000;
const IMPOSSIBLE: i64 = i64::MIN / 4;
/// A cell is looked for among so many words, which bounds the time that a very long line takes.
const MOST_STARTS: usize = 200;

/// One place in a layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Slot {
    /// `wrong` is what a wrong cell costs.
    Cell { column: usize, notation: Notation, wrong: i64 },
    /// At most one word, which is not checked.
    Unchecked,
    /// Any words up to a gap, which are not checked. They cost more if no header says that they are a column.
    Aside { is_named: bool },
}

/// The best way to reach one point of the line.
#[derive(Clone, Copy)]
pub(crate) struct Path {
    pub(crate) gain: i64,
    /// Where the last slot starts and ends, in words.
    start: u32,
    end: u32,
    is_right: bool,
    /// Whether any cell on the way is a [`MISFIT`].
    pub(crate) has_misfit: bool,
}

/// A path for each point between the words of a line.
pub(crate) type Paths = SmallVec<[Path; 12]>;

/// A line beside the row that it is meant for.
#[derive(Clone, Copy)]
pub(crate) struct Pair<'a> {
    pub(crate) spec: &'a Spec<'a>,
    pub(crate) familiar: &'a Familiar,
    pub(crate) line: &'a Line,
    pub(crate) row: usize,
    /// The place of the line among the student's rows.
    pub(crate) place: usize,
    /// Whether the table has our own header, so that no cell is open to another convention.
    pub(crate) is_ours: bool,
    /// Whether each slot must take just one word, because the line has one under each name of the header.
    pub(crate) is_word_for_word: bool,
}

/// A right cell that a line has somewhere.
pub(crate) struct Chance {
    pub(crate) column: usize,
    start: usize,
    gain: i64,
}

pub(crate) struct Parsed {
    pub(crate) gain: i64,
    /// For each slot, its words and whether they are right.
    pub(crate) cells: SmallVec<[(Range<usize>, bool); 8]>,
    pub(crate) has_note: bool,
}

impl Slot {
    pub(crate) fn is_checked(&self) -> bool {
        matches!(self, Slot::Cell { .. })
    }
}

impl Parsed {
    pub(crate) fn is_right(&self) -> bool {
        self.cells.iter().all(|(_, is_right)| *is_right)
    }
}

impl Path {
    fn then(self, gain: i64, words: Range<usize>, is_right: bool) -> Path {
        Path { gain: self.gain + gain, start: words.start as u32, end: words.end as u32, is_right, ..self }
    }
}

fn keep_better(known: &mut Path, other: Path) {
    if other.gain > known.gain {
        *known = other;
    }
}

const NO_PATH: Path = Path { gain: IMPOSSIBLE, start: 0, end: 0, is_right: false, has_misfit: false };

impl Pair<'_> {
    pub(crate) fn start(&self) -> Paths {
        let mut paths: Paths = smallvec![NO_PATH; self.line.words().len() + 1];
        paths[0].gain = 0;
        if self.is_word_for_word { paths } else { self.past_fillers(paths) }
    }

    fn past_fillers(&self, mut paths: Paths) -> Paths {
        for (at, _) in self.line.words().iter().enumerate().filter(|(_, word)| word.is_filler()) {
            let path = paths[at];
            keep_better(&mut paths[at + 1], path);
        }
        paths
    }

    /// The paths after one more slot.
    pub(crate) fn step(&self, before: &Paths, slot: Slot) -> Paths {
        let words = self.line.words();
        let mut paths: Paths = smallvec![NO_PATH; before.len()];
        let starts = before.iter().enumerate().take(MOST_STARTS).filter(|(_, path)| path.gain > IMPOSSIBLE / 2);
        for (start, path) in starts {
            let mut reach = |length: usize, gain: i64| {
                keep_better(&mut paths[start + length], path.then(gain, start..start + length, true))
            };
            match slot {
                Slot::Cell { column, notation, .. } => self.right_cells(column, notation, &words[start..], &mut reach),
                Slot::Unchecked => (0..=1.min(words.len() - start))
                    .for_each(|length| reach(length, if length == 0 { -1 } else { UNCHECKED })),
                Slot::Aside { is_named } => {
                    let ends = (start..=words.len().min(MOST_STARTS))
                        .filter(|end| *end == start || words.get(*end).is_none_or(Word::is_apart));
                    ends.for_each(|end| {
                        reach(
                            end - start,
                            UNCHECKED * (end - start).min(if is_named { 1 } else { usize::MAX }) as i64 - 1,
                        )
                    });
                }
            }
        }
        if let Slot::Cell { column, wrong, .. } = slot {
            self.wrong_cells(column, wrong, before, &mut paths);
        }
        let mut paths = self.past_fillers(paths);
        if self.is_word_for_word {
            let end = before.iter().position(|path| path.gain > IMPOSSIBLE / 2).map(|start| start + 1);
            paths.iter_mut().enumerate().filter(|(at, _)| Some(*at) != end).for_each(|(_, path)| *path = NO_PATH);
        }
        paths
    }

    fn cell(&self, column: usize) -> Option<&Cell<'_>> {
        let row = &self.spec.rows[self.row];
        row.cell_in(self.spec.columns[column].name).map(|at| &row.cells[at])
    }

    /// Calls `reach` with the length and the gain of each right cell that `words` start with.
    fn right_cells(&self, column: usize, notation: Notation, words: &[Word], reach: &mut impl FnMut(usize, i64)) {
        let Some(cell) = self.cell(column) else { return reach(0, 0) };
        if let (Link::Serial, Some(number)) = (&cell.link, words.first().and_then(Word::decimal)) {
            // Whether the numbers are all different can be told only from the whole table.
            let is_in_order =
                [self.row, self.place].iter().any(|at| (0..=1).contains(&number.saturating_sub(*at as i64)));
            let is_in_range = (0..=self.spec.rows.len().max(self.place + 1) as i64).contains(&number);
            if is_in_order || is_in_range && self.spec.columns[column].need == Need::Usual {
                // Small numbers are easily in order by chance, so any other column that they fit has them first.
                reach(1, if is_in_order { RIGHT + PER_WORD - 1 } else { RIGHT / 2 });
            }
            return;
        }
        cell.value.match_start(words, notation, |length| {
            let is_filler = length == 0 || length == 1 && words[0].text() == "-1" && cell.value.as_number() != Some(-1);
            reach(length, if is_filler { 0 } else { RIGHT + PER_WORD * length as i64 })
        });
        if cell.is_loose && (!self.is_ours || cell.value.is_empty()) {
            let column = &self.spec.columns[column];
            reach(0, 0);
            words
                .first()
                .filter(|word| column.is_wide() || column.fits(word, false))
                .into_iter()
                .for_each(|_| reach(1, 0));
        }
    }

    fn wrong_cells(&self, column: usize, wrong: i64, before: &Paths, paths: &mut Paths) {
        let column = &self.spec.columns[column];
        let takes_several = column.is_wide() || column.kind == Kind::Literal;
        let with = |path: Path, gain: i64| Path {
            gain: path.gain + gain,
            has_misfit: path.has_misfit || gain == MISFIT,
            ..path
        };
        let mut open = NO_PATH;
        for (at, path) in before.iter().enumerate() {
            let begun = path.then(wrong, at..at, false);
            keep_better(&mut paths[at], with(begun, MISFIT));
            let Some(word) = self.line.words().get(at) else { break };
            let gain = match column.fits(word, self.familiar.knows(word)) {
                _ if word.is_filler() => 0,
                _ if column.is_wide() && self.familiar.is_in(word, self.row) => 1,
                true => -i64::from(column.is_wide()),
                // A statement may have any words, and so may a column that is no key to the layout.
                false if column.kind == Kind::Statement || column.need != Need::Required => MISFIT + 1,
                false => MISFIT,
            };
            open = match column.kind {
                // Wrong code ends where the statement beside it starts.
                Kind::Code if word.is_apart() && self.familiar.is_operation(word) => NO_PATH,
                _ => with(open, if takes_several || word.is_filler() { gain } else { MISFIT }),
            };
            keep_better(&mut open, with(begun, if word.is_filler() { MISFIT } else { gain }));
            keep_better(&mut paths[at + 1], Path { end: at as u32 + 1, ..open });
        }
    }

    /// The right cells that the line has anywhere, from its last word to its first.
    pub(crate) fn chances(&self, slots: &[Slot]) -> Vec<Chance> {
        let (words, mut chances) = (self.line.words(), Vec::new());
        for start in (0..words.len().min(MOST_STARTS)).rev() {
            for slot in slots {
                let Slot::Cell { column, notation, .. } = *slot else { continue };
                let mut add = |_, gain: i64| chances.extend((gain > 0).then_some(Chance { column, start, gain }));
                self.right_cells(column, notation, &words[start..], &mut add);
            }
        }
        chances
    }

    /// About the most that the line can earn, once the columns that are not yet used have had their `chances`.
    /// Each column can have only one of them, and so can each word. The second figure is for the paths on which the
    /// last slot has a word.
    pub(crate) fn promise(&self, paths: &Paths, chances: &[Chance], is_used: impl Fn(usize) -> bool) -> [i64; 2] {
        let mut best = [IMPOSSIBLE; 2];
        let mut consider = |path: Path, rest: i64| {
            let promise = path.gain + rest;
            best = [best[0].max(promise), if path.start < path.end { best[1].max(promise) } else { best[1] }];
        };
        consider(paths[paths.len() - 1], 0);
        let (mut by_words, mut foreign, mut chances) = (0, 0, chances.iter().peekable());
        let mut by_columns: SmallVec<[i64; 12]> = smallvec![0; self.spec.columns.len()];
        for (at, word) in self.line.words().iter().enumerate().rev() {
            let (mut most, mut is_own) = (0, word.is_filler() || self.familiar.is_in(word, self.row));
            while let Some(Chance { column, gain, .. }) = chances.next_if(|it| it.start == at) {
                let gain = if is_used(*column) { 0 } else { *gain };
                (most, by_columns[*column], is_own) = (most.max(gain), by_columns[*column].max(gain), true);
            }
            (by_words, foreign) = (by_words + most, foreign + i64::from(!is_own));
            // A gain that is still to come counts for a little less than one that is made.
            consider(paths[at], by_words.min(by_columns.iter().sum()) * 9 / 10 + UNCHECKED * foreign);
        }
        if best[1] < IMPOSSIBLE / 2 { [best[0], best[0] + MISFIT] } else { best }
    }

    /// The best path to the end of the line, the point at which its slots end, and whether the rest is a note.
    pub(crate) fn finish(&self, paths: &Paths) -> (Path, usize, bool) {
        let words = self.line.words();
        let (mut best, mut left, mut unknown) = ((paths[words.len()], words.len(), false), 0, 0);
        for (at, word) in words.iter().enumerate().rev() {
            let is_unknown = !word.is_filler() && !word.has_digit() && !self.familiar.knows(word);
            (left, unknown) = (left + i64::from(!word.is_filler()), unknown + usize::from(is_unknown));
            let starts_note = is_unknown || word.has_small_letters() && !word.is_numeral();
            let is_note =
                starts_note && (unknown > 1 || is_unknown && left == 1 && word.has_small_letters() && word.is_apart());
            let gain = paths[at].gain + if is_note { UNCHECKED - 1 } else { MISFIT * left + WRONG - RIGHT };
            if gain > best.0.gain {
                best = (Path { gain, has_misfit: paths[at].has_misfit || !is_note, ..paths[at] }, at, is_note);
            }
        }
        best
    }

    /// The cut that earns most, unless another makes every cell right.
    pub(crate) fn parse(&self, slots: &[Slot]) -> Parsed {
        let parsed = self.best_cut(slots);
        if parsed.is_right() || slots.iter().all(Slot::is_checked) {
            return parsed;
        }
        let strict = slots.iter().map(|slot| match *slot {
            Slot::Cell { column, notation, .. } => Slot::Cell { column, notation, wrong: FORBIDDEN },
            other => other,
        });
        Some(self.best_cut(&strict.collect::<Vec<_>>())).filter(Parsed::is_right).unwrap_or(parsed)
    }

    fn best_cut(&self, slots: &[Slot]) -> Parsed {
        let mut stages: SmallVec<[Paths; 6]> = smallvec![self.start()];
        for slot in slots {
            stages.push(self.step(&stages[stages.len() - 1], *slot));
        }
        let (last, end, has_note) = self.finish(&stages[slots.len()]);
        let mut at = end;
        let backwards = stages[1..].iter().rev().map(|paths| {
            let path = paths[at];
            at = path.start as usize;
            (at..path.end as usize, path.is_right)
        });
        let mut cells: SmallVec<[_; 8]> = backwards.collect();
        cells.reverse();
        // Words that are left over spoil the last cell that is checked.
        let count = self.line.words().len();
        if let Some(last) = slots.iter().rposition(Slot::is_checked).filter(|_| end < count && !has_note) {
            cells[last] = (cells[last].0.start..count, false);
        }
        Parsed { gain: last.gain, cells, has_note }
    }
}
