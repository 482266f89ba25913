//! Marking the tables that are handed in together. Each is found wherever it is, and all have one reading.

use std::collections::{BTreeMap, HashSet};

use toolchain_sheets::{Line, Sheet};
use toolchain_source::Span;

use crate::attempt::Attempt;
use crate::cuts::other_cuts;
use crate::familiar::Familiar;
use crate::find::{Found, find, whole_and_titled};
use crate::follow::Shifts;
use crate::parse::RIGHT;
use crate::read::read;
use crate::reading::{Fit, Picks, assumptions, neighbours, search};
use crate::titles::Title;
use crate::{Marked, OwnNumbers, Reading, Spec, Titles, marks};

/// The rows of all readings that are tried for a table add up to about this, which bounds the time.
const ROWS_IN_ALL_READINGS: usize = 400;
/// Only the places that fit the usual reading best are tried under the others.
const MOST_PLACES: usize = 3;

/// A longer table has enough words that are the same in every reading.
const MOST_ROWS_SOUGHT_AGAIN: usize = 8;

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

type SpecUnder<'a> = Box<dyn Fn(&Reading) -> Option<Spec<'a>> + 'a>;

/// A table to look for.
pub struct Wanted<'a> {
    key: &'static str,
    titles: Titles,
    presence: Presence,
    spec: SpecUnder<'a>,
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
        Presence::IfThere | Presence::IfTitled => !tried.attempt.answers.is_empty() || tried.found.title == Title::Own,
    };
    let mut tables: Vec<Option<(&Wanted, Tried)>> =
        wanted.iter().zip(tables).map(|it| Some(it).filter(is_marked)).collect();
    marker.agree_on_one_reading(&mut tables.iter_mut().flatten().collect::<Vec<_>>());
    let mut shifts = Shifts::default();
    tables.into_iter().map(|table| Some(table?.1.marked(&mut shifts))).collect()
}

impl Marker<'_> {
    fn attempt<'a>(&self, table: &Wanted<'a>, found: Found, picks: &Picks) -> Tried<'a> {
        let (picks, own_numbers, written) = (picks.clone(), self.own_numbers.clone(), found.lines.clone());
        let reading = Reading { picks, own_numbers, written, ..Reading::default() };
        let spec = (table.spec)(&reading).unwrap_or_else(|| Spec::new(&[], [], ""));
        let attempt = read(&spec, &found);
        Tried { found, picks: reading.picks, consulted: reading.consulted.into_inner(), spec, attempt }
    }

    /// The place and the reading in which a table fits best. The lines in `hidden` belong to other tables.
    fn look_for<'a>(&self, table: &Wanted<'a>, hidden: &HashSet<Span>) -> Tried<'a> {
        let is_shown = |line: &&Line| !hidden.contains(&line.span());
        let sheets: Vec<Vec<Line>> =
            self.sheets.iter().map(|it| it.lines().iter().filter(is_shown).cloned().collect()).collect();
        let absent = self.attempt(table, Found::default(), &Picks::new());
        let mut best = self.look_under(table, &absent, &sheets);
        // The words that a table is known by depend on the reading, so another reading may find more of it.
        let others: Vec<Picks> = match &best {
            Some(best) if best.attempt.is_right() || best.attempt.is_whole() => Vec::new(),
            Some(best) if !best.picks.is_empty() => vec![best.picks.clone()],
            _ if absent.spec.rows.len() <= MOST_ROWS_SOUGHT_AGAIN => {
                neighbours(&Picks::new(), &absent.consulted).take(2).collect()
            }
            _ => Vec::new(),
        };
        for picks in others {
            let again = self.look_under(table, &self.attempt(table, Found::default(), &picks), &sheets);
            best = [again, best].into_iter().flatten().max_by_key(Tried::score);
        }
        let is_left_empty = best.as_ref().is_none_or(|best| best.found.title != Title::Own)
            && absent.spec.required_rows() > 0
            && sheets.iter().any(|lines| table.titles.heads_nothing(&absent.spec.columns, lines));
        if is_left_empty {
            return Tried { found: Found { title: Title::Own, ..Found::default() }, ..absent };
        }
        best.unwrap_or(absent)
    }

    /// Looks for the words that a table has in the reading of `absent`.
    fn look_under<'a>(&self, table: &Wanted<'a>, absent: &Tried<'a>, sheets: &[Vec<Line>]) -> Option<Tried<'a>> {
        let (spec, familiar) = (&absent.spec, Familiar::new(&absent.spec));
        let places_in = |lines: &[Line]| -> Vec<Found> {
            let mut places = match (&spec.own_reader, &spec.respell) {
                // Rows of several columns look like those of other tables, which only the titles can tell apart.
                (Some(_), _) if spec.columns.len() > 1 => whole_and_titled(spec, &familiar, &table.titles, lines),
                (Some(_), _) => vec![Found { lines: lines.to_vec(), ..Found::default() }],
                (_, Some(respell)) => find(spec, &familiar, &table.titles, &respell(lines)),
                _ => find(spec, &familiar, &table.titles, lines),
            };
            places.retain(|found| table.presence != Presence::IfTitled || found.title == Title::Own);
            places
        };
        let best_of = |places: &[Found]| {
            self.best_of(table, places.iter().map(|it| self.attempt(table, it.clone(), &absent.picks)).collect())
        };
        let mut places: Vec<Found> = sheets.iter().flat_map(|lines| places_in(lines)).collect();
        let (best, count) = (best_of(&places), places.len());
        if spec.own_reader.is_some() || best.as_ref().is_some_and(|it| it.attempt.is_perfect() || it.attempt.is_whole())
        {
            return best;
        }
        for place in
            sheets.iter().flat_map(|lines| other_cuts(spec, &familiar, lines)).flat_map(|lines| places_in(&lines))
        {
            places.extend(places.iter().all(|known| !known.has_lines_of(&place)).then_some(place));
        }
        // Another cut must find more rows or explain more words. It cannot win by hiding an extra row or a title.
        let explains_more = |Tried { attempt, found, .. }: &Tried| {
            best.as_ref().is_none_or(|Tried { attempt: known, found: place, .. }| {
                (attempt.evidence > known.evidence || attempt.answers.len() > known.answers.len())
                    && (place.title != Title::Own || found.title == Title::Own)
            })
        };
        [best_of(&places[count..]).filter(explains_more), best].into_iter().flatten().max_by_key(Tried::score)
    }

    fn best_of<'a>(&self, table: &Wanted<'a>, mut places: Vec<Tried<'a>>) -> Option<Tried<'a>> {
        places.sort_by_key(|tried| -tried.score());
        let mut best: Option<Tried> = None;
        for place in places.into_iter().take(MOST_PLACES) {
            if best.as_ref().is_some_and(|best| best.attempt.is_perfect() && best.found.title >= place.found.title) {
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
        let picks = search(usual.picks.clone(), most, |picks| match *picks == usual.picks {
            true => usual.fit(),
            false => self.attempt(table, usual.found.clone(), picks).fit(),
        });
        if picks == usual.picks { usual } else { self.attempt(table, usual.found, &picks) }
    }

    /// Words that two tables lay claim to belong to the one that accounts for more.
    fn settle_claims<'a>(&self, wanted: &[Wanted<'a>], tables: &mut [Tried<'a>]) {
        let mut order: Vec<usize> =
            (0..tables.len()).filter(|at| wanted[*at].presence != Presence::ForOthers).collect();
        order
            .sort_by_key(|at| std::cmp::Reverse((tables[*at].found.title == Title::Own, tables[*at].attempt.evidence)));
        // A table that is respelt claims other places in its lines, but one that is right leaves nothing in them over.
        let perfect = order.iter().map(|at| &tables[*at]).filter(|tried| tried.attempt.is_perfect());
        let lines = perfect.flat_map(|Tried { attempt, found, .. }| {
            attempt.answers.iter().map(|answer| &answer.line).chain(found.headings.iter().flatten())
        });
        let spent: HashSet<Span> = lines.map(Line::span).collect();
        for &at in &order {
            let Tried { attempt, found, .. } = &tables[at];
            let count = attempt.answers.iter().filter(|answer| spent.contains(&answer.line.span())).count();
            if count > 0 && !attempt.is_right() && found.title == Title::None {
                let is_invented = wanted[at].presence == Presence::IfThere && 2 * count > attempt.answers.len();
                let again = self.look_for(&wanted[at], &spent);
                if is_invented || !again.attempt.answers.is_empty() && again.attempt.gain > attempt.gain {
                    tables[at] = again;
                }
            }
        }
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
            there().map(fit_of).fold(Fit { gain: 0, is_perfect: true, consulted: Picks::new() }, |mut all, mut fit| {
                all.consulted.append(&mut fit.consulted);
                Fit { gain: all.gain + fit.gain, is_perfect: all.is_perfect && fit.is_perfect, ..all }
            })
        });
        tables.iter_mut().for_each(|(table, tried)| *tried = self.attempt(table, tried.found.clone(), &picks));
    }
}

impl Tried<'_> {
    fn fit(&self) -> Fit {
        Fit { gain: self.attempt.gain, is_perfect: self.attempt.is_perfect(), consulted: self.consulted.clone() }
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

    /// Whether its lines are this table, however wrong, and not another that has some of the same words.
    fn is_the_table(&self, presence: Presence) -> bool {
        let (attempt, found) = (&self.attempt, &self.found);
        let skipped = found.passed_over.iter().filter(|line| !line.is_prose()).count();
        let is_accounted_for =
            (attempt.evidence > 0 || attempt.is_named_by_header) && skipped <= 2 + attempt.answers.len() / 2;
        let is_recognised = 2 * attempt.recognised >= attempt.answers.len().max(self.spec.required_rows()).max(1);
        match (found.title, presence) {
            (Title::Own, Presence::Always) => true,
            (Title::Own, _) if found.has_kinds && self.spec.required_rows() > 0 => true,
            (Title::Own | Title::Twin, _) => attempt.recognised > 0,
            (Title::None, Presence::Always) => {
                is_accounted_for && attempt.recognised > 0 || self.spec.required_rows() == 0
            }
            (Title::Other, Presence::IfThere) => false,
            _ => is_accounted_for && is_recognised && attempt.gain > 0,
        }
    }

    fn claims(&self) -> Claims {
        let cells = self.attempt.answers.iter().flat_map(|answer| &answer.cells).map(|given| &given.words);
        let whole_lines =
            self.attempt.answers.iter().map(|answer| &answer.line).filter(|_| self.spec.own_reader.is_some());
        let words = cells.chain(whole_lines).flat_map(|cell| (0..cell.words().len()).map(|at| cell.part(at..at + 1)));
        words.map(|word| (word.span(), word.range().start)).collect()
    }

    fn marked(self, shifts: &mut Shifts) -> Marked {
        let mut marked = marks::mark(&self.spec, &self.attempt, shifts);
        marked.is_titled = self.found.title == Title::Own;
        if !self.attempt.answers.is_empty() {
            marked.assumptions.extend(assumptions(&self.picks, &self.consulted).map(str::to_string));

            marked.assumptions.extend(self.spec.assumption);
            marked.assumptions.extend(self.attempt.assumptions);
            marked.passed_over = self.found.passed_over.iter().map(Line::span).collect();
        }
        marked
    }
}
