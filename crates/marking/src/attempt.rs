//! One attempt to read some lines as the table, under one reading.

use std::collections::HashSet;

use toolchain_sheets::{Line, Word};

use crate::familiar::{Familiar, SAME};
use crate::find::Found;
use crate::follow::Shifts;
use crate::layout::{self, Layout};
use crate::pair::{pair_in_any_order, pair_in_order};
use crate::parse::{PER_WORD, Pair, RIGHT, Slot, WRONG};
use crate::spec::Link;
use crate::{Notation, OwnNumbers, Row, Spec, header};

/// An extra row costs what a right one of a single cell earns, and a missing one half of that.
const EXTRA: i64 = -RIGHT - 2;
const MISSING: i64 = EXTRA / 2;
/// So many wrong rows give no cause to doubt how the lines are paired.
const FEW: usize = 3;

/// What a student wrote for one row.
pub struct Answer {
    /// None if the table should not have it.
    pub(crate) row: Option<usize>,
    pub(crate) line: Line,
    pub(crate) cells: Vec<Given>,
}

/// What a student wrote for one cell.
pub(crate) struct Given {
    /// The index of the right cell in its row, if that has one.
    pub(crate) cell: Option<usize>,
    pub(crate) column: &'static str,
    pub(crate) words: Line,
    pub(crate) notation: Notation,
    pub(crate) is_right: bool,
}

impl Answer {
    /// `row` is the index of the right row, or none for a line that is extra.
    pub fn new(row: Option<usize>, line: Line) -> Answer {
        Answer { row, line, cells: Vec::new() }
    }

    /// Adds what was written for the cell that has this index in the row.
    pub fn give(&mut self, cell: usize, words: Line, is_right: bool) {
        self.cells.push(Given { cell: Some(cell), column: "", words, notation: Notation::Hexadecimal, is_right });
    }

    pub(crate) fn is_right(&self) -> bool {
        self.row.is_some() && self.cells.iter().all(|cell| cell.is_right)
    }
}

impl Given {
    pub(crate) fn number(&self) -> Option<i64> {
        let mut words = self.words.filled();
        self.notation.read(words.next()?).filter(|_| words.next().is_none())
    }
}

#[derive(Default)]
pub(crate) struct Attempt {
    pub(crate) answers: Vec<Answer>,
    pub(crate) missing: Vec<usize>,
    pub(crate) gain: i64,
    /// Twice the words of right cells, plus those of wrong cells, less twice those that nothing accounts for.
    pub(crate) evidence: i64,
    /// How many answers have the key of their row.
    pub(crate) recognised: usize,
    pub(crate) is_named_by_header: bool,
    has_unchecked: bool,
    pub(crate) assumptions: Vec<String>,
}

impl Attempt {
    pub(crate) fn new(spec: &Spec, found: &Found) -> Attempt {
        if let Some(read) = &spec.own_reader {
            let answers = read(&found.lines);
            let right = answers.iter().flat_map(|answer| &answer.cells).filter(|cell| cell.is_right).count() as i64;
            let recognised = answers.len();
            let attempt =
                Attempt { answers, gain: RIGHT * right, evidence: 1 + right, recognised, ..Attempt::default() };
            return attempt.completed(spec);
        }
        let familiar = &Familiar::new(spec);
        let (lines, is_optional) = (&found.lines, spec.rows.iter().map(|row| row.is_optional).collect::<Vec<_>>());
        let is_ours = found.header.as_ref().is_some_and(|header| header::is_ours(&spec.columns, header));
        let pair = |place: usize, row: usize| Pair {
            spec,
            familiar,
            line: &lines[place],
            row,
            place,
            is_ours,
            is_word_for_word: false,
        };
        let learn = |rows: &[Option<usize>]| {
            let pairs: Vec<Pair> = rows.iter().zip(0..).filter_map(|(row, place)| Some(pair(place, (*row)?))).collect();
            layout::learn(spec, &pairs, found.header.as_ref())
        };
        let in_order = |most_if_partial: usize| {
            let likeness = |place: usize, row: usize| match familiar.likeness(&lines[place], row) {
                SAME => SAME,
                partial => partial.min(most_if_partial),
            };
            pair_in_order(lines.len(), spec.rows.len(), |row| is_optional[row], likeness)
        };
        let rows = if spec.is_ordered {
            in_order(SAME)
        } else {
            pair_in_any_order(familiar, lines, &is_optional, |_, _| false)
        };
        let layout = learn(&rows);
        let mut first = Attempt::read(spec, lines, &rows, &layout, pair);
        if spec.is_ordered && !first.missing.is_empty() && first.wrong_rows() > FEW {
            // After a miscount each line has a neighbour's address, and is more like that row than like its own.
            let unshifted = Attempt::read(spec, lines, &in_order(SAME / 2), &layout, pair);
            first = if unshifted.gain > first.gain { unshifted } else { first };
        }
        if first.is_right() || spec.is_ordered && spec.columns.iter().all(|column| !column.frees_order) {
            return first;
        }
        // The layout is known now, so rows that have the same key can be told apart by all their cells.
        let layout = if spec.is_ordered {
            learn(&pair_in_any_order(familiar, lines, &is_optional, |_, _| false))
        } else {
            layout
        };
        if spec.is_ordered && layout.columns().all(|(column, _)| !spec.columns[column].frees_order) {
            return first;
        }
        let rows =
            pair_in_any_order(familiar, lines, &is_optional, |place, row| layout::is_right(&pair(place, row), &layout));
        let mut groups: Vec<usize> = rows.iter().flatten().map(|row| spec.rows[*row].group).collect();
        groups.dedup();
        if groups.iter().collect::<HashSet<_>>().len() < groups.len() {
            return first;
        }
        let second = Attempt::read(spec, lines, &rows, &layout, pair);
        if (second.is_right(), second.gain) > (first.is_right(), first.gain) { second } else { first }
    }

    fn read<'a>(
        spec: &Spec,
        lines: &[Line],
        rows: &[Option<usize>],
        layout: &Layout,
        pair: impl Fn(usize, usize) -> Pair<'a>,
    ) -> Attempt {
        let mut attempt = Attempt { is_named_by_header: !layout.names.is_empty(), ..Attempt::default() };
        let (mut unchecked, mut has_note): (Vec<Vec<Line>>, _) = (vec![Vec::new(); layout.slots.len()], false);
        for (place, (line, row)) in lines.iter().zip(rows).enumerate() {
            let mut answer = Answer::new(*row, line.clone());
            if let Some(pair) = row.map(|row| pair(place, row)) {
                let parsed = layout.parse(pair);
                // A line of several cells, of which none is its row's, is no better than an extra one.
                let filled = || parsed.cells.iter().filter(|(words, _)| !words.is_empty());
                let is_foreign = filled().count() > 1 && filled().all(|(_, is_right)| !is_right);
                attempt.gain += if is_foreign { parsed.gain.min(EXTRA) } else { parsed.gain };
                has_note |= parsed.has_note;
                attempt.recognised +=
                    usize::from(line.words().iter().any(|word| pair.familiar.is_key_of(word, pair.row)));
                for (at, (slot, (range, is_right))) in layout.slots.iter().zip(parsed.cells).enumerate() {
                    let words = line.part(range);
                    if let Slot::Cell { column, notation, .. } = *slot {
                        attempt.evidence += (words.filled().count() * (1 + usize::from(is_right))) as i64;
                        let column = spec.columns[column].name;
                        answer.cells.push(Given {
                            cell: spec.rows[pair.row].cell_in(column),
                            column,
                            words,
                            notation,
                            is_right,
                        });
                    } else if !words.is_blank() {
                        let is_foreign =
                            |word: &&Word| !word.has_small_letters() && !pair.familiar.is_in(word, pair.row);
                        attempt.evidence -= 2 * words.filled().filter(is_foreign).take(1).count() as i64;
                        unchecked[at].push(words);
                    }
                }
            }
            // A line is no optional row just because all the cells of that row may be empty, and no garbled remark.
            let is_blank = answer.cells.iter().all(|it| it.words.is_blank());
            let is_stranger = |row: &Row| row.is_optional && is_blank || row.is_remark && !answer.is_right();
            if answer.row.is_some_and(|row| is_stranger(&spec.rows[row])) {
                answer = Answer::new(None, line.clone());
            }
            attempt.answers.push(answer);
        }
        attempt.has_unchecked = has_note || unchecked.iter().any(|cells| !cells.is_empty());
        attempt.assumptions = assumptions(spec, layout, &unchecked, lines.first().is_some_and(Line::has_typed_numbers));
        attempt.assumptions.extend(has_note.then(|| "the words at the end of a row are a note".to_string()));
        attempt.completed(spec)
    }

    pub(crate) fn completed(mut self, spec: &Spec) -> Attempt {
        let mut is_there = vec![false; spec.rows.len()];
        self.answers.iter().filter_map(|answer| answer.row).for_each(|row| is_there[row] = true);
        self.missing = (0..is_there.len()).filter(|row| !is_there[*row] && !spec.rows[*row].is_optional).collect();
        let extra = self.answers.iter().filter(|answer| answer.row.is_none()).count();
        self.gain += EXTRA * extra as i64 + MISSING * self.missing.len() as i64;
        self.check_serial_numbers(spec, self.answers.len() + self.missing.len());
        if self.wrong_rows() > 1 {
            // A cell that follows counts as a right one, because one slip is likelier than many.
            let traces = Shifts::default().trace(spec, &self);
            self.gain += (RIGHT + PER_WORD - WRONG) * traces.values().filter(|trace| trace.follows).count() as i64;
        }
        self
    }

    /// An index column may count from 0 or 1, and its rows be in any order, but it has no gap or repeat.
    pub(crate) fn check_serial_numbers(&mut self, spec: &Spec, count: usize) {
        let mut cells = Vec::new();
        for (place, answer) in self.answers.iter_mut().enumerate() {
            let Some(row) = answer.row else { continue };
            let is_serial =
                |given: &&mut Given| given.cell.is_some_and(|at| matches!(spec.rows[row].cells[at].link, Link::Serial));
            cells.extend(answer.cells.iter_mut().filter(is_serial).map(|given| (given.number(), [place, row], given)));
        }
        let is_in_place = |number: Option<i64>, places: &[usize; 2], base: i64| {
            places.iter().any(|at| number == Some(*at as i64 + base))
        };
        let fitting = |base: i64| {
            let in_range =
                cells.iter().filter_map(|(number, ..)| number.filter(|it| (base..base + count as i64).contains(it)));
            (
                in_range.collect::<HashSet<_>>().len(),
                cells.iter().filter(|(number, places, _)| is_in_place(*number, places, base)).count(),
            )
        };
        let base = i64::from(fitting(1) >= fitting(0));
        // Of two rows with one number, the one that is in its place keeps it.
        cells.sort_by_key(|(number, places, _)| !is_in_place(*number, places, base));
        let mut taken = HashSet::new();
        for (number, _, given) in cells {
            let is_right =
                number.is_some_and(|number| (base..base + count as i64).contains(&number) && taken.insert(number));
            self.gain -= RIGHT * i64::from(given.is_right && !is_right);
            given.is_right = is_right;
        }
    }

    pub(crate) fn is_right(&self) -> bool {
        self.missing.is_empty() && self.answers.iter().all(Answer::is_right)
    }

    fn wrong_rows(&self) -> usize {
        self.answers.iter().filter(|answer| !answer.is_right()).count()
    }

    pub(crate) fn is_perfect(&self) -> bool {
        self.is_right() && !self.has_unchecked
    }

    /// Whether nearly every row has its line, and every line its row, so that it is no use to look further.
    pub(crate) fn is_whole(&self) -> bool {
        let extra = self.answers.iter().filter(|answer| answer.row.is_none()).count();
        self.recognised > 30 * (self.missing.len() + extra) && !self.has_unchecked
    }

    pub(crate) fn own_numbers(&self, rows: usize, is_handed_in: bool) -> OwnNumbers {
        let index_of =
            |answer: &Answer| answer.cells.iter().position(|given| given.column == crate::Column::INDEX.name);
        let has_index = self.answers.iter().any(|answer| index_of(answer).is_some());
        let mut numbers = vec![None; rows];
        for (place, answer) in self.answers.iter().enumerate() {
            let written =
                index_of(answer).map(|at| &answer.cells[at]).filter(|given| given.is_right).and_then(Given::number);
            answer.row.into_iter().for_each(|row| numbers[row] = if has_index { written } else { Some(place as i64) });
        }
        OwnNumbers { numbers, has_index, is_handed_in }
    }
}

/// What a layout takes for granted. `unchecked` has the words of each slot that is not checked.
fn assumptions(spec: &Spec, layout: &Layout, unchecked: &[Vec<Line>], has_typed_numbers: bool) -> Vec<String> {
    let mut clauses = Vec::new();
    for (column, notation) in layout.columns().map(|(at, notation)| (&spec.columns[at], notation)) {
        let way = match notation {
            _ if notation == column.notations[0] => continue,
            Notation::Decimal if has_typed_numbers => continue,
            Notation::Decimal => "is written as a decimal number",
            Notation::Hexadecimal => "is hexadecimal",
            Notation::Spreadsheet => "has lost its leading zeros in a spreadsheet",
        };
        clauses.push(format!("each {} {way}", column.noun));
    }
    // Only its numbers tell what a column without a name is, and they could have been meant otherwise.
    let is_open =
        |at: usize| spec.columns[at].kind == crate::Kind::Number && spec.columns[at].name != crate::Column::INDEX.name;
    if layout.names.is_empty() && layout.columns().filter(|(at, _)| is_open(*at)).count() > 1 {
        let nouns: Vec<&str> = layout.columns().map(|(at, _)| spec.columns[at].noun).collect();
        clauses.push(format!("the columns are: {}", nouns.join(", ")));
    }
    for (at, cells) in unchecked.iter().enumerate().filter(|(_, cells)| !cells.is_empty()) {
        // A word of English that every row repeats, such as `address`, only labels the next cell.
        let is_label =
            cells[0].words()[0].has_small_letters() && cells.iter().all(|cell| cell.text() == cells[0].text());
        match layout.names.get(at) {
            Some(name) => clauses.push(format!("the column `{name}` need not be checked")),
            None if is_label && at + 1 < unchecked.len() => {}
            None => clauses.push(format!("the column that starts with `{}` need not be checked", cells[0].quoted())),
        }
    }
    clauses
}
