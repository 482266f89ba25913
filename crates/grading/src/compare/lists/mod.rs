//! Comparing the tables that list names or values for each macro or call: PNTAB, KPDTAB, APTAB, the ALA and the like.
//!
//! Students print these in every shape, from one line for a macro to five columns for an item. So the right table is
//! written out as words in each such shape, and held against the student's words.

mod contents;
mod maps;
mod words;

use std::collections::HashMap;

use toolchain_lexer::Names;
use toolchain_machine::compare::{
    ABSENT, Cause, Finding, Findings, Pairing, align, best, best_of_first, holding, pairs, quoted,
};
use toolchain_pipeline::Build;
use toolchain_source::{Files, Span};
use toolchain_tables::CallLog;

use self::contents::{Cells, Contents, Group, contents, reason};
use self::words::{NULL, Word, table_words, words_in};
use super::numbering::{Label, Numbering};

const MOST_SHAPES_TRIED: usize = 48;
const MOST_WORDS_COUNTED: usize = 1_000_000;

/// How a row says which macro or call it belongs to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Owner {
    Unsaid,
    Macro,
    CallAndMacro,
    MacroAndCall,
    Call,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    EachRow,
    AboveItsRows,
    /// Also a macro without any rows has its heading.
    AboveEvenNone,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Index {
    Absent,
    /// It comes before the owner.
    Leading,
    BeforeCells,
    AfterCells,
}

#[derive(Clone, Copy)]
struct Shape<'a> {
    contents: &'a Contents<'a>,
    cells: Cells,
    owner: (Owner, Place),
    index: Index,
    numbering: Numbering,
    /// Whether an empty cell is marked, with a dash or the like.
    has_nulls: bool,
}

/// A row of the right table: its group, which item it is unless it is a heading, and its words.
type RightRow<'a> = (&'a Group<'a>, Option<usize>, Vec<String>);

pub(super) fn compare(key: &str, build: &Build, calls: &CallLog, files: &Files, rows: &[(String, Span)]) -> Findings {
    let views = contents(key, build, calls);
    let as_written = compare_rows(key, build, &views, files, rows);
    let sorted =
        views.first().filter(|_| !as_written.is_empty()).and_then(|view| maps::in_table_order(rows, &view.groups));
    let as_maps = sorted.map(|rows| compare_rows(key, build, &views, files, &rows));
    best(
        [as_written]
            .into_iter()
            .chain(as_maps.map(|findings| findings.assuming(["the order within a map means nothing"]))),
    )
}

fn compare_rows(key: &str, build: &Build, views: &[Contents], files: &Files, rows: &[(String, Span)]) -> Findings {
    let mut known = Names::default();
    for group in views.iter().flat_map(|view| &view.groups) {
        let texts =
            group.items.iter().flat_map(|(name, value)| [name.as_str(), value]).chain([group.definition.name.as_str()]);
        texts.flat_map(words_in).for_each(|word| _ = known.intern(&word, || ()));
    }
    let (words, has_prose) = table_words(rows, &known);
    let without_nulls: Vec<Word> = words.iter().filter(|word| word.text != NULL).cloned().collect();
    let mine = |shape: &Shape| if shape.has_nulls { &words } else { &without_nulls };
    let mut shapes: Vec<Shape> =
        views.iter().flat_map(|view| shapes(view, words.len() > without_nulls.len())).collect();
    let size = views.iter().flat_map(|view| &view.groups).map(|group| 1 + group.items.len()).sum::<usize>() * 4;
    // A shape that does not fit shows that within a few words, so all can be tried for a table that is right.
    let fitting = shapes.iter().find(|shape| {
        shape.rows().flat_map(|(_, _, words)| words).eq(mine(shape).iter().map(|word| word.text.clone()))
    });
    if let Some(shape) = fitting.copied() {
        shapes = vec![shape];
    } else {
        // Otherwise only those are tried that have about the same words as the student's table.
        shapes.truncate((MOST_WORDS_COUNTED / size.max(1)).max(8));
        shapes.sort_by_cached_key(|shape| shape.distance(mine(shape)));
        shapes.truncate(MOST_SHAPES_TRIED);
    }
    let findings = shapes.iter().map(|shape| shape.compare(key, build, files, mine(shape)));
    best_of_first(size.max(words.len()), findings)
        .assuming(has_prose.then_some("the lines of text above or below the table are no rows"))
}

/// The shapes that a table with these contents may have, the usual ones first.
fn shapes<'a>(contents: &'a Contents<'a>, has_nulls: bool) -> Vec<Shape<'a>> {
    let has_calls = contents.groups.iter().any(|group| group.call.is_some());
    let owners =
        &[Owner::Macro, Owner::CallAndMacro, Owner::MacroAndCall, Owner::Call][..if has_calls { 4 } else { 1 }];
    let has_empty_group = contents.groups.iter().any(|group| group.items.is_empty());
    let places = &[Place::EachRow, Place::AboveItsRows, Place::AboveEvenNone][..2 + usize::from(has_empty_group)];
    let owners: Vec<_> = [(Owner::Unsaid, Place::EachRow)]
        .into_iter()
        .chain(pairs(owners.iter().copied(), places.iter().copied()))
        .collect();
    let labelled = contents.groups.iter().map(|group| group.definition);
    let mut shapes = Vec::new();
    for (numbering, has_nulls) in
        pairs(Numbering::all(labelled), [has_nulls].into_iter().chain(has_nulls.then_some(false)))
    {
        for (index, (cells, owner)) in pairs(
            [Index::BeforeCells, Index::Absent, Index::Leading, Index::AfterCells],
            pairs(contents.cells, &owners).collect::<Vec<_>>(),
        ) {
            let is_new = match index {
                Index::Absent => numbering.base == 1 && !numbering.runs_on && numbering.label != Label::Zero,
                Index::Leading => owner.0 != Owner::Unsaid && owner.1 == Place::EachRow,
                Index::BeforeCells | Index::AfterCells => true,
            };
            shapes.extend(is_new.then_some(Shape {
                contents,
                cells: *cells,
                owner: *owner,
                index,
                numbering,
                has_nulls,
            }));
        }
    }
    shapes
}

impl<'a> Shape<'a> {
    fn owner_words(self, group: &Group) -> Vec<String> {
        let call = group.call.map(|call| call.to_string()).or(self.has_nulls.then(|| NULL.to_string()));
        let name = words_in(&group.definition.name);
        match self.owner.0 {
            Owner::Unsaid => Vec::new(),
            Owner::Macro => name,
            Owner::CallAndMacro => call.into_iter().chain(name).collect(),
            Owner::MacroAndCall => name.into_iter().chain(call).collect(),
            Owner::Call => call.into_iter().collect(),
        }
    }

    fn item_words(self, group: &Group, item: usize, before: usize) -> Vec<String> {
        let (name, value) = &group.items[item];
        let mut value = words_in(value);
        value.extend(value.is_empty().then(|| NULL.to_string()));
        value.retain(|word| self.has_nulls || word != NULL);
        let cells = match self.cells {
            Cells::Name => words_in(name),
            Cells::Value => value,
            Cells::NameAndValue => [words_in(name), value].concat(),
        };
        let owner = if self.owner.1 == Place::EachRow { self.owner_words(group) } else { Vec::new() };
        let index = vec![self.numbering.number(item, group.label, before).to_string()];
        match self.index {
            Index::Absent => [owner, cells].concat(),
            Index::Leading => [index, owner, cells].concat(),
            Index::BeforeCells => [owner, index, cells].concat(),
            Index::AfterCells => [owner, cells, index].concat(),
        }
    }

    fn rows(self) -> impl Iterator<Item = RightRow<'a>> {
        let groups = self
            .contents
            .groups
            .iter()
            .scan(0, |before, group| Some((group, std::mem::replace(before, *before + group.items.len()))));
        groups.flat_map(move |(group, before)| {
            let has_heading =
                self.owner.1 == Place::AboveEvenNone || self.owner.1 == Place::AboveItsRows && !group.items.is_empty();
            let first = group.label.filter(|_| self.numbering.label != Label::Last);
            let items = first.into_iter().chain((0..group.items.len()).filter(move |item| Some(*item) != first));
            let heading = has_heading.then(|| (group, None, self.owner_words(group)));
            heading.into_iter().chain(items.map(move |item| (group, Some(item), self.item_words(group, item, before))))
        })
    }

    /// How many words only one of the two tables has, whatever their order, plus the difference in their lengths.
    fn distance(self, mine: &[Word]) -> usize {
        let mut surplus: HashMap<String, isize> = HashMap::new();
        let (mut length, mut only_mine) = (0_usize, 0);
        for word in self.rows().flat_map(|(_, _, words)| words) {
            *surplus.entry(word).or_default() -= 1;
            length += 1;
        }
        for word in mine {
            surplus.get_mut(&word.text).map_or_else(|| only_mine += 1, |count| *count += 1);
        }
        length.abs_diff(mine.len()) + only_mine + surplus.values().map(|count| count.unsigned_abs()).sum::<usize>()
    }

    fn ends_in_null(self, (group, item, _): &RightRow) -> bool {
        self.cells == Cells::NameAndValue && item.is_some_and(|item| group.items[item].1.is_empty())
    }

    fn compare(self, key: &str, build: &Build, files: &Files, mine: &[Word]) -> Findings {
        let rows: Vec<RightRow> = self.rows().collect();
        let (right, owners): (Vec<&str>, Vec<usize>) = rows
            .iter()
            .zip(0..)
            .flat_map(|((_, _, words), row)| words.iter().map(move |word| (word.as_str(), row)))
            .unzip();
        let texts: Vec<&str> = mine.iter().map(|word| word.text.as_str()).collect();
        let pairings = align(&texts, &right);
        // The student's line for each right row is the one that holds any of its words.
        let mut lines: Vec<Option<Span>> = vec![None; rows.len()];
        for pairing in &pairings {
            if let Pairing::Both { mine: word, right } = *pairing {
                lines[owners[right]] = Some(mine[word].line);
            }
        }
        let mut findings = Findings::new(mine.chunk_by(|one, next| one.line == next.line).count());
        // A word after a name whose value is null is a wrong value, and no row of its own.
        let mut last_paired = None;
        for pairing in pairings {
            let pairing = match (pairing, last_paired) {
                (Pairing::Both { mine: word, right }, _) => {
                    last_paired = Some((mine[word].line, right));
                    pairing
                }
                (Pairing::Extra { mine: word, .. }, Some((line, right)))
                    if line == mine[word].line && self.ends_in_null(&rows[owners[right]]) =>
                {
                    Pairing::Missing { right }
                }
                _ => pairing,
            };
            match pairing {
                Pairing::Both { mine: word, right: at } if texts[word] == right[at] => {}
                Pairing::Both { right: at, .. } | Pairing::Missing { right: at } => {
                    let ((group, item, words), line) = (&rows[owners[at]], lines[owners[at]]);
                    findings.add(Some(Cause::Row(owners[at])), || Finding {
                        subject: match item {
                            Some(item) => {
                                format!("the row of `{}` in `{}`", group.items[*item].0, group.definition.name)
                            }
                            None => format!("the heading of `{}`", group.definition.name),
                        },
                        row: line,
                        mine: line.map_or(ABSENT.into(), |line| quoted(files.text(line))),
                        right: words.join(" "),
                        source: Some(group.source),
                        reason: item.map_or("the table follows the order of the program".to_string(), |item| {
                            reason(key, build, group, &group.items[item])
                        }),
                    });
                }
                Pairing::Extra { mine: word, .. } => findings.add(Some(Cause::Line(mine[word].line)), || Finding {
                    subject: format!("the extra `{}`", mine[word].text),
                    row: Some(mine[word].line),
                    mine: quoted(files.text(mine[word].line)),
                    right: ABSENT.into(),
                    source: None,
                    reason: format!("`toolchain explain {key}` says what this table holds"),
                }),
            }
        }
        let has_index = self.index != Index::Absent;
        let numbering = holding([(has_index && self.numbering.base == 0, "numbers count from 0")]);
        findings.assuming(self.contents.assumptions.iter().copied()).assuming(numbering)
    }
}
