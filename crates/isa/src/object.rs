//! An assembled program, and the object file that stores it.

use std::ops::Range;

use crate::Digits;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Object {
    pub digits: Digits,
    /// Address and word, in address order, each address once.
    pub words: Vec<(u32, i64)>,
    pub entry: u32,
}

/// Sorts by address. Of two items for one address, the later stays.
fn last_at_each_address<T: Copy>(mut items: Vec<(u32, T)>) -> Vec<(u32, T)> {
    if !items.is_sorted_by(|one, next| one.0 < next.0) {
        items.reverse();
        items.sort_by_key(|(address, _)| *address);
        items.dedup_by_key(|(address, _)| *address);
    }
    items
}

impl Object {
    /// From words in the order they were assembled.
    pub fn new(digits: Digits, words: Vec<(u32, i64)>, entry: u32) -> Object {
        Object { digits, words: last_at_each_address(words), entry }
    }

    /// The text of the object file.
    pub fn to_text(&self) -> String {
        let width = self.digits.count();
        let mut text = String::with_capacity((self.words.len() + 3) * (2 * width + 5));
        if self.digits != Digits::default() {
            text += &format!("; address digits: {width}\n");
        }
        for &(address, word) in &self.words {
            push_padded(&mut text, u64::from(address), width);
            text.push_str(if word < 0 { " -" } else { " " });
            push_padded(&mut text, word.unsigned_abs(), width + 3);
            text.push('\n');
        }
        text + &format!("-1 {:0width$}\n", self.entry)
    }
}

fn push_padded(text: &mut String, number: u64, width: usize) {
    let mut buffer = itoa::Buffer::new();
    let digits = buffer.format(number);
    text.extend(std::iter::repeat_n('0', width.saturating_sub(digits.len())));
    text.push_str(digits);
}

/// What the source laid out at an address.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Cell {
    #[default]
    Nothing,
    /// A word of a `DS`.
    Reserved,
    /// A word of a `DC`, or a literal.
    Constant,
    Instruction,
}

/// An object with the layout that its file does not record.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Image {
    pub object: Object,
    /// Indexed by address, up to the last one laid out.
    cells: Vec<Cell>,
}

impl Image {
    /// `laid_out` is in the order assembled: a later word replaces an earlier one, and any word
    /// takes precedence over `reserved`.
    pub fn new(object: Object, laid_out: impl Iterator<Item = (u32, Cell)>, mut reserved: Vec<Range<u32>>) -> Image {
        let last_word = object.words.last().map(|(address, _)| address + 1);
        let end = reserved.iter().map(|range| range.end).chain(last_word).max().unwrap_or(0);
        let mut cells = vec![Cell::Nothing; end as usize];
        // In address order, so that overlapping areas are filled once.
        reserved.sort_by_key(|range| range.start);
        let mut filled = 0;
        for range in reserved {
            let start = range.start.max(filled);
            filled = range.end.max(start);
            cells[start as usize..filled as usize].fill(Cell::Reserved);
        }
        for (address, cell) in laid_out {
            cells[address as usize] = cell;
        }
        Image { object, cells }
    }

    #[inline]
    pub fn cell(&self, address: u32) -> Cell {
        self.cells.get(address as usize).copied().unwrap_or_default()
    }

    pub fn cells(&self) -> &[Cell] {
        &self.cells
    }
}

impl From<Object> for Image {
    /// An object file does not say which words are data, so any of them may be executed.
    fn from(object: Object) -> Image {
        let addresses: Vec<u32> = object.words.iter().map(|(address, _)| *address).collect();
        Image::new(object, addresses.into_iter().map(|address| (address, Cell::Instruction)), Vec::new())
    }
}
