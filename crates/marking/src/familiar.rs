//! The words of the right table, by which a line is recognised before its layout is known.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use toolchain_sheets::{Line, Word, stem_of};

use crate::column::Need;
use crate::{Kind, Spec};

/// A word may stand in thousands of rows, so only the first few are held against a line.
const MOST_CANDIDATES: usize = 12;
/// The likeness of a line that has all the words of a row, and no others.
pub(crate) const SAME: usize = 100;

struct RowWords {
    /// The sorted stems of its key cells, and of its other cells.
    keys: Vec<u32>,
    others: Vec<u32>,
    /// What a line shares with it if it has all its required cells.
    weight: usize,
    needs_key: bool,
}

pub(crate) struct Familiar {
    rows: Vec<RowWords>,
    pub(crate) rows_with_key: FxHashMap<u32, SmallVec<[u32; 2]>>,
    stems: FxHashSet<u32>,
    operations: FxHashSet<u32>,
}

impl Familiar {
    pub(crate) fn new(spec: &Spec) -> Familiar {
        let operations: FxHashSet<u32> = spec.operations.iter().map(|name| stem_of(name)).collect();
        let mut familiar =
            Familiar { rows: Vec::new(), rows_with_key: FxHashMap::default(), stems: operations.clone(), operations };
        for (row, index) in spec.rows.iter().zip(0..) {
            let mut words = RowWords { keys: Vec::new(), others: Vec::new(), weight: 0, needs_key: false };
            for (cell, column) in row.cells.iter().filter_map(|cell| Some((cell, spec.column(cell.column)?))) {
                let stems = if column.is_key { &mut words.keys } else { &mut words.others };
                let counts = cell.value.add_stems(column.notations, stems);
                // Code is as often written in one word as in its fields.
                let count = if column.kind == Kind::Code { counts[0].min(1) } else { counts[0] };
                if column.need == Need::Required && !cell.is_loose {
                    words.weight += count * (1 + usize::from(column.is_key));
                }
            }
            for stems in [&mut words.keys, &mut words.others] {
                stems.sort_unstable();
                stems.dedup();
                familiar.stems.extend(stems.iter());
            }
            words.needs_key = words.weight > 0 || !row.is_optional && !words.keys.is_empty();
            words.keys.iter().for_each(|stem| familiar.rows_with_key.entry(*stem).or_default().push(index));
            familiar.rows.push(words);
        }
        familiar
    }

    pub(crate) fn knows(&self, word: &Word) -> bool {
        self.stems.contains(&word.stem())
    }

    pub(crate) fn is_key(&self, word: &Word) -> bool {
        !word.is_filler() && self.rows_with_key.contains_key(&word.stem())
    }

    pub(crate) fn is_operation(&self, word: &Word) -> bool {
        self.operations.contains(&word.stem())
    }

    pub(crate) fn is_key_of(&self, word: &Word, row: usize) -> bool {
        self.rows[row].keys.binary_search(&word.stem()).is_ok()
    }

    pub(crate) fn is_in(&self, word: &Word, row: usize) -> bool {
        self.is_key_of(word, row) || self.rows[row].others.binary_search(&word.stem()).is_ok()
    }

    /// How much a line is like a row, from 0 to [`SAME`]. A word of a key counts twice.
    pub(crate) fn likeness(&self, line: &Line, row: usize) -> usize {
        let (mut shared, mut foreign, mut lacks_key) = (0, 0, self.rows[row].needs_key);
        for word in line.words() {
            match (self.is_key_of(word, row), word.is_filler()) {
                (true, _) => (shared, lacks_key) = (shared + 2, false),
                (_, true) => {}
                _ if self.is_in(word, row) => shared += 1,
                _ => foreign += 1,
            }
        }
        // Other cells cannot make up for a key.
        SAME * shared / (self.rows[row].weight.max(shared + 2 * usize::from(lacks_key)) + foreign).max(1)
    }

    /// The row that a line is most like, of those with which it shares a key, and their likeness.
    pub(crate) fn closest_row(&self, line: &Line) -> Option<(usize, usize)> {
        let lists = line.words().iter().take(MOST_CANDIDATES).filter_map(|word| self.rows_with_key.get(&word.stem()));
        let rows = lists.flat_map(|rows| rows.iter().take(MOST_CANDIDATES)).map(|row| *row as usize);
        rows.map(|row| (row, self.likeness(line, row))).min_by_key(|(row, likeness)| (SAME - likeness, *row))
    }
}
