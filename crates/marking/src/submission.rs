//! Marking the tables that are handed in together. Each is found wherever it is, and all have one reading.

use std::collections::{BTreeMap, HashSet};

use toolchain_sheets::{Line, Sheet};
use toolchain_source::Span;

use crate::attempt::Attempt;
use crate::cuts::other_cuts;
use crate::familiar::Familiar;
use crate::find::{Found, find};
use crate::follow::Shifts;
use crate::parse::RIGHT;
use crate::reading::{Fit, Picks, assumptions, search};
use crate::titles::Title;
use crate::{Marked, OwnNumbers, Reading, Spec, Titles, marks};

/// The rows of all readings that are tried for a table add up to about this, which bounds the time.
const ROWS_IN_ALL_READINGS: usize = 400;
/// Only the places that fit the usual reading best are tried under the others.
const MOST_PLACES: usize = 3;

/// When a table is marked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Presence {
    Always,
    IfThere,
    /// Only its title tells it from another table.
    IfTitled,
    /// Never. It is read only because a later table may use its numbers.
    ForOthers,
}

/// A table to look for.
pub struct Wanted<'a> {
    key: &'static str,
    titles: Titles,
    presence: Presence,
    spec: Box<dyn Fn(&Reading) -> Option<Spec<'a>> + 'a>,
}

impl<'a> Wanted<'a> {
    /// `spec` gives the right table under any reading.
    pub fn new(
        key: &'static str,
        titles: Titles,
        presence: Presence,
        spec: impl Fn(&Reading) -> Option<Spec<'a>> + 'a,
    ) -> Self {
        Wanted { key, titles, presence, spec: Box::new(spec) }
    }
}

/// Some lines as one table under one reading.
struct Tried<'a> {
    found: Found,
    picks: Picks,
    consulted: Picks,
    spec: Spec<'a>,
    attempt: Attempt,
}

/// A word of a student's file: its line, and where it starts there.
type Claims = HashSet<(Span, usize)>;

struct Marker<'a> {
    sheets: &'a [Sheet],
    own_numbers: BTreeMap<&'static str, OwnNumbers>,
}

/// The marks for each table, or none for one that is not to be marked. An earlier table's slips follow into a later.
pub fn mark(wanted: &[Wanted], sheets: &[Sheet]) -> Vec<Option<Marked>> {
    let mut marker = Marker { sheets, own_numbers: BTreeMap::new() };
    let mut tables: Vec<Tried> = Vec::new();
    for table in wanted {
        let tried = marker.look_for(table, &HashSet::new());
        if !tried.attempt.answers.is_empty() {
            let numbers = tried.attempt.own_numbers(tried.spec.rows.len(), table.presence != Presence::ForOthers);
            marker.own_numbers.insert(table.key, numbers);
        }
        tables.push(tried);
    }
    marker.settle_claims(wanted, &mut tables);
    let is_marked = |(table, tried): &(&Wanted, Tried)| match table.presence {
        Presence::Always => true,
        Presence::ForOthers => false,
        Presence::IfThere | Presence::IfTitled => !tried.attempt.answers.is_empty(),
    };
    let mut tables: Vec<Option<(&Wanted, Tried)>> =
        wanted.iter().zip(tables).map(|it| Some(it).filter(is_marked)).collect();
    marker.agree_on_one_reading(&mut tables.iter_mut().flatten().collect::<Vec<_>>());
    let mut shifts = Shifts::default();
    tables.into_iter().map(|table| Some(table?.1.marked(&mut shifts))).collect()
}

impl Marker<'_> {
    fn attempt<'a>(&self, table: &Wanted<'a>, found: Found, picks: &Picks) -> Tried<'a> {
        let reading = Reading { picks: picks.clone(), own_numbers: self.own_numbers.clone(), ..Reading::default() };
        let spec = (table.spec)(&reading).unwrap_or_else(|| Spec::new(&[], [], ""));
        let attempt = Attempt::new(&spec, &found);
        Tried { found, picks: reading.picks, consulted: reading.consulted.into_inner(), spec, attempt }
    }

    /// The place and the reading in which a table fits best. The lines in `hidden` belong to other tables.
    fn look_for<'a>(&self, table: &Wanted<'a>, hidden: &HashSet<Span>) -> Tried<'a> {
        let nowhere = Found { lines: Vec::new(), header: None, title: Title::None, passed_over: Vec::new() };
        let absent = self.attempt(table, nowhere.clone(), &Picks::new());
        let (spec, familiar) = (&absent.spec, Familiar::new(&absent.spec));
        let places_in = |lines: &[Line]| -> Vec<Tried<'a>> {
            let places = match (&spec.own_reader, &spec.respell) {
                (Some(_), _) => vec![Found { lines: lines.to_vec(), ..nowhere.clone() }],
                (_, Some(respell)) => {
                    let respelt = lines.iter().flat_map(|line| respell(line).unwrap_or_else(|| vec![line.clone()]));
                    find(spec, &familiar, &table.titles, &respelt.collect::<Vec<_>>())
                }
                _ => find(spec, &familiar, &table.titles, lines),
            };
            let is_allowed = |found: &Found| table.presence != Presence::IfTitled || found.title == Title::Own;
            places.into_iter().filter(is_allowed).map(|found| self.attempt(table, found, &Picks::new())).collect()
        };
        let is_shown = |line: &&Line| !hidden.contains(&line.span());
        let sheets: Vec<Vec<Line>> =
            self.sheets.iter().map(|it| it.lines().iter().filter(is_shown).cloned().collect()).collect();
        let best = self.best_of(table, sheets.iter().flat_map(|lines| places_in(lines)).collect());
        if spec.own_reader.is_some()
            || best.as_ref().is_some_and(|best| best.attempt.is_right() && best.attempt.assumptions.is_empty())
        {
            return best.unwrap_or(absent);
        }
        let cuts = sheets.iter().flat_map(|lines| other_cuts(spec, &familiar, lines));
        let is_cut = |tried: &Tried| best.as_ref().is_none_or(|best| !best.has_same_lines(tried));
        let of_cuts = self.best_of(table, cuts.flat_map(|lines| places_in(&lines)).filter(is_cut).collect());
        [of_cuts, best].into_iter().flatten().max_by_key(Tried::score).unwrap_or(absent)
    }

    fn best_of<'a>(&self, table: &Wanted<'a>, mut places: Vec<Tried<'a>>) -> Option<Tried<'a>> {
        places.sort_by_key(|tried| -tried.score());
        let mut best: Option<Tried> = None;
        for place in places.into_iter().take(MOST_PLACES) {
            if best.as_ref().is_some_and(|best| best.attempt.is_right() && best.found.title >= place.found.title) {
                break;
            }
            let tried = self.in_best_reading(table, place);
            if tried.is_the_table(table.presence) && best.as_ref().is_none_or(|best| tried.score() > best.score()) {
                best = Some(tried);
            }
        }
        best
    }

    fn in_best_reading<'a>(&self, table: &Wanted<'a>, usual: Tried<'a>) -> Tried<'a> {
        let most = ROWS_IN_ALL_READINGS / usual.found.lines.len().max(usual.spec.rows.len()).max(1);
        let picks = search(Picks::new(), most, |picks| match picks.is_empty() {
            true => usual.fit(),
            false => self.attempt(table, usual.found.clone(), picks).fit(),
        });
        if picks.is_empty() { usual } else { self.attempt(table, usual.found, &picks) }
    }

    /// Words that two tables lay claim to belong to the one that accounts for more.
    fn settle_claims<'a>(&self, wanted: &[Wanted<'a>], tables: &mut [Tried<'a>]) {
        let mut order: Vec<usize> =
            (0..tables.len()).filter(|at| wanted[*at].presence != Presence::ForOthers).collect();
        order
            .sort_by_key(|at| std::cmp::Reverse((tables[*at].found.title == Title::Own, tables[*at].attempt.evidence)));
        let mut claims = Claims::new();
        for at in order.iter().copied().filter(|_| order.len() > 1) {
            let own = tables[at].claims();
            let is_shared = 2 * own.iter().filter(|word| claims.contains(word)).count() >= own.len().max(1);
            // One listing may be handed in both as itself and as the intermediate file.
            if is_shared && !(wanted[at].presence == Presence::Always && tables[at].attempt.is_right()) {
                tables[at] = self.look_for(&wanted[at], &claims.iter().map(|(line, _)| *line).collect());
            }
            claims.extend(tables[at].claims());
        }
    }

    fn agree_on_one_reading<'a>(&self, tables: &mut [&mut (&Wanted<'a>, Tried<'a>)]) {
        let there = || tables.iter().filter(|(_, tried)| !tried.attempt.answers.is_empty());
        let ways = || {
            there().flat_map(|(_, it)| {
                it.consulted.iter().map(|(point, usual)| (*point, *it.picks.get(point).unwrap_or(usual)))
            })
        };
        let last_ways: Picks = ways().collect();
        if ways().all(|(point, way)| last_ways[&point] == way) {
            return;
        }
        let start: Picks = there().flat_map(|(_, tried)| tried.picks.clone()).collect();
        let rows: usize = there().map(|(_, tried)| tried.found.lines.len()).sum();
        let picks = search(start, 4 * ROWS_IN_ALL_READINGS / rows.max(1), |picks| {
            let fit_of = |(table, tried): &&mut (&Wanted<'a>, Tried<'a>)| {
                let is_same = tried.consulted.keys().all(|point| picks.get(point) == tried.picks.get(point));
                if is_same { tried.fit() } else { self.attempt(table, tried.found.clone(), picks).fit() }
            };
            there().map(fit_of).fold(Fit { gain: 0, is_right: true, consulted: Picks::new() }, |mut all, mut fit| {
                all.consulted.append(&mut fit.consulted);
                Fit { gain: all.gain + fit.gain, is_right: all.is_right && fit.is_right, ..all }
            })
        });
        tables.iter_mut().for_each(|(table, tried)| *tried = self.attempt(table, tried.found.clone(), &picks));
    }
}

impl Tried<'_> {
    fn fit(&self) -> Fit {
        Fit { gain: self.attempt.gain, is_right: self.attempt.is_right(), consulted: self.consulted.clone() }
    }

    /// A title counts for as much as a right cell in every row, and a few more.
    fn score(&self) -> i64 {
        let weight = match self.found.title {
            Title::Own => 2,
            Title::Twin => 1,
            Title::None => 0,
            Title::Other => -1,
        };
        self.attempt.gain + weight * RIGHT * (self.attempt.recognised as i64 + 2) / 2
    }

    fn has_same_lines(&self, other: &Tried) -> bool {
        let places =
            |tried: &Tried| tried.found.lines.iter().map(|line| (line.span(), line.range())).collect::<Vec<_>>();
        places(self) == places(other)
    }

    /// Whether its lines are this table, however wrong, and not another that has some of the same words.
    fn is_the_table(&self, presence: Presence) -> bool {
        let (attempt, found) = (&self.attempt, &self.found);
        let skipped = found.passed_over.iter().filter(|line| !line.is_prose()).count();
        let is_accounted_for =
            (attempt.evidence > 0 || attempt.is_named_by_header) && skipped <= 2 + attempt.answers.len() / 2;
        let is_recognised = 2 * attempt.recognised >= attempt.answers.len().max(self.spec.required_rows()).max(1);
        match (found.title, presence) {
            (Title::Own, Presence::Always) => true,
            (Title::Own | Title::Twin, _) => attempt.recognised > 0,
            (Title::None, Presence::Always) => {
                is_accounted_for && attempt.recognised > 0 || self.spec.required_rows() == 0
            }
            _ => is_accounted_for && is_recognised && attempt.gain > 0,
        }
    }

    fn claims(&self) -> Claims {
        let cells = self.attempt.answers.iter().flat_map(|answer| &answer.cells).map(|given| &given.words);
        let words = cells.flat_map(|cell| (0..cell.words().len()).map(|at| cell.part(at..at + 1)));
        words.map(|word| (word.span(), word.range().start)).collect()
    }

    fn marked(self, shifts: &mut Shifts) -> Marked {
        let mut marked = marks::mark(&self.spec, &self.attempt, shifts);
        if !self.attempt.answers.is_empty() {
            marked.assumptions.extend(assumptions(&self.picks, &self.consulted).map(str::to_string));
            marked.assumptions.extend(self.attempt.assumptions);
            marked.passed_over = self.found.passed_over.iter().map(Line::span).collect();
        }
        marked
    }
}
