//! Charging a slip once. A wrong cell *follows* if it is what the student's own earlier answers lead to.

use std::collections::{BTreeMap, HashMap};

use crate::attempt::{Attempt, Given};
use crate::spec::Link;
use crate::{Cell, Place, Spec};

/// By how much the student's address is off at each place where one was given, in this table or an earlier one.
#[derive(Default)]
pub(crate) struct Shifts(BTreeMap<Place, i64>);

/// How a wrong cell stands to the answers before it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Trace {
    pub(crate) follows: bool,
    pub(crate) off_by: Option<i64>,
    pub(crate) since: Option<usize>,
    pub(crate) change: i64,
}

/// The index of an answer, and that of a cell in it.
pub(crate) type At = (usize, usize);

fn off_by(cell: &Cell, given: &Given) -> Option<i64> {
    match &cell.link {
        // A right operand that names its symbol says nothing about that symbol's address.
        Link::Operand { shift: Some(shift), .. } if given.is_right && !given.words.is_blank() => {
            shift(&given.words).and(Some(0))
        }
        _ if given.is_right => Some(0),
        Link::Operand { shift: Some(shift), .. } => shift(&given.words),
        _ => given.number()?.checked_sub(cell.value.as_number()?),
    }
}

impl Shifts {
    /// The last place before `place` on the same counter, with its shift.
    fn before(&self, place: Place) -> Option<(usize, i64)> {
        self.0.range((place.0, 0)..place).next_back().map(|((_, statement), shift)| (*statement, *shift))
    }

    fn at(&self, place: Place) -> i64 {
        self.0.get(&place).copied().or_else(|| Some(self.before(place)?.1)).unwrap_or(0)
    }

    /// Takes in the addresses of a table, and traces each of its wrong cells.
    pub(crate) fn trace(&mut self, spec: &Spec, attempt: &Attempt) -> HashMap<At, Trace> {
        let mut traces = running_traces(spec, attempt);
        let mut claims = Vec::new();
        for (at, cell, given) in cells_of(spec, attempt).filter(|(_, cell, _)| !cell.is_loose) {
            match (&cell.link, off_by(cell, given)) {
                (Link::Address(place), Some(shift)) => {
                    claims.push((*place, false, at, shift, None, self.0.insert(*place, shift)))
                }
                // A right displacement says nothing about where its target is, as both ends may have moved.
                (Link::Operand { target, from, .. }, Some(shift)) if shift != 0 || from.is_none() => {
                    claims.push((*target, true, at, shift, *from, None))
                }
                (Link::None, off_by) if !given.is_right => _ = traces.insert(at, Trace { off_by, ..Trace::default() }),
                _ => {}
            }
        }
        claims.sort_unstable_by_key(|(place, is_operand, at, ..)| (*place, *is_operand, *at));
        for (place, is_operand, at, own_shift, from, in_earlier_table) in claims {
            let shift = own_shift.saturating_add(from.map_or(0, |from| self.at(from)));
            let before = self.before(place);
            let change = shift.saturating_sub(before.map_or(0, |(_, shift)| shift));
            let is_rounded = |boundary: i64| {
                let right = spec_cell(spec, attempt, at)
                    .filter(|cell| cell.alignment >= boundary)
                    .and_then(|it| it.value.as_number());
                right.is_some_and(|right| right % boundary == 0)
                    && shift % boundary == 0
                    && change.unsigned_abs() < boundary.unsigned_abs()
            };
            let follows = match self.0.get(&place).filter(|_| is_operand) {
                Some(known) => *known == shift,
                None => change == 0 || [2, 4, 8].into_iter().any(is_rounded) || in_earlier_table == Some(shift),
            };
            self.0.entry(place).or_insert(shift);
            if own_shift != 0 {
                let off_by = Some(if shift == 0 { own_shift } else { shift });
                traces.insert(at, Trace { follows, off_by, since: before.map(|(statement, _)| statement), change });
            }
        }
        traces
    }
}

fn spec_cell<'a, 'spec>(spec: &'a Spec<'spec>, attempt: &Attempt, (answer, cell): At) -> Option<&'a Cell<'spec>> {
    let answer = &attempt.answers[answer];
    Some(&spec.rows[answer.row?].cells[answer.cells[cell].cell?])
}

pub(crate) fn cells_of<'a, 'spec>(
    spec: &'a Spec<'spec>,
    attempt: &'a Attempt,
) -> impl Iterator<Item = (At, &'a Cell<'spec>, &'a Given)> {
    attempt.answers.iter().enumerate().flat_map(move |(index, answer)| {
        let cells = answer.cells.iter().enumerate();
        cells.filter_map(move |(at, given)| Some(((index, at), &spec.rows[answer.row?].cells[given.cell?], given)))
    })
}

/// A number that is counted on follows the one above it. After a missing or an extra row, it follows from that.
fn running_traces(spec: &Spec, attempt: &Attempt) -> HashMap<At, Trace> {
    let (mut traces, mut above) = (HashMap::new(), HashMap::new());
    let extra: Vec<usize> = (0..attempt.answers.len()).filter(|at| attempt.answers[*at].row.is_none()).collect();
    for (at, cell, given) in cells_of(spec, attempt).filter(|(_, cell, _)| matches!(cell.link, Link::Running)) {
        let (off_by, row) = (off_by(cell, given), attempt.answers[at.0].row.unwrap_or(0));
        let extra_above = extra.partition_point(|answer| *answer < at.0);
        let displaced = extra_above as i64 - attempt.missing.partition_point(|missing| *missing < row) as i64;
        let (shift_above, displaced_above) = above.get(cell.column).copied().unwrap_or((0, 0));
        let change = off_by.map(|shift| shift.saturating_sub(shift_above));
        let is_index = cell.column == crate::Column::INDEX.name;
        let follows = change == Some(0) || is_index && change == Some(displaced - displaced_above);
        above.extend(off_by.map(|shift| (cell.column, (shift, displaced))));
        traces.extend(
            (!given.is_right).then_some((at, Trace { follows, off_by, since: None, change: change.unwrap_or(0) })),
        );
    }
    traces
}
