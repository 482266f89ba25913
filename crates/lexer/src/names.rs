//! Names: what one is, tables of them that ignore case, and the nearest to a misspelling.

use std::hash::Hasher;

use compact_str::CompactString;
use hashbrown::HashTable;
use rustc_hash::FxHasher;

fn continues_name(character: char) -> bool {
    // Accents and the vowel signs of Indic scripts are marks, which Unicode does not call letters.
    character.is_alphanumeric()
        || matches!(character, '_' | '$' | '\u{300}'..='\u{36f}' | '\u{900}'..='\u{dff}' | '\u{200c}' | '\u{200d}')
}

/// How many bytes at the start of `text` could be part of a name.
#[inline]
pub fn name_length(text: &str) -> usize {
    let is_ascii_part = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$');
    let ascii = text.bytes().take_while(is_ascii_part).count();
    if text.as_bytes().get(ascii).is_none_or(u8::is_ascii) {
        return ascii;
    }
    text.find(|character| !continues_name(character)).unwrap_or(text.len())
}

pub fn is_name(text: &str) -> bool {
    text.starts_with(|first: char| first.is_alphabetic() || matches!(first, '_' | '$'))
        && name_length(text) == text.len()
}

fn folded(name: &str) -> impl Iterator<Item = char> {
    name.chars().flat_map(char::to_uppercase)
}

/// Equality that ignores case, in any script.
#[inline]
pub fn same_name(one: &str, other: &str) -> bool {
    one.eq_ignore_ascii_case(other) || !(one.is_ascii() && other.is_ascii()) && folded(one).eq(folded(other))
}

/// A name reduced to a number. Up to seven ASCII characters are packed into it whole, so that most
/// look-ups compare no text; any other name is hashed and has the top bit set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Key(u64);

impl Key {
    const HASHED: u64 = 1 << 63;

    #[inline]
    fn of(name: &str) -> Key {
        const EACH_BYTE: u64 = 0x0101_0101_0101_0101;
        if name.len() >= 8 {
            return Key::of_long(name);
        }
        let packed = name.bytes().fold(1, |key, byte| key << 8 | u64::from(byte));
        if packed & (0x80 * EACH_BYTE) != 0 {
            return Key::of_long(name);
        }
        // Capitals for all bytes at once: the two sums differ in the top bit just for `a` to `z`.
        let at_least = |byte: u8| packed + u64::from(0x80 - byte) * EACH_BYTE;
        let is_small = (at_least(b'a') ^ at_least(b'z' + 1)) & (0x80 * EACH_BYTE);
        Key(packed ^ is_small >> 2)
    }

    fn of_long(name: &str) -> Key {
        let mut hasher = FxHasher::default();
        if name.is_ascii() {
            name.bytes().for_each(|byte| hasher.write_u8(byte.to_ascii_uppercase()));
            return Key(hasher.finish() | Key::HASHED);
        }
        let capitals: String = folded(name).collect();
        if capitals.is_ascii() {
            return Key::of(&capitals);
        }
        hasher.write(capitals.as_bytes());
        Key(hasher.finish() | Key::HASHED)
    }

    #[inline]
    fn hash(self) -> u64 {
        let product = u128::from(self.0) * 0x9e37_79b9_7f4a_7c15;
        (product >> 64) as u64 ^ product as u64
    }
}

/// Names numbered in order of first appearance, each with a value. Case is ignored and the first
/// spelling is kept.
#[derive(Clone, Debug)]
pub struct Names<T> {
    entries: Vec<(CompactString, T)>,
    index: HashTable<(Key, u32)>,
}

impl<T> Default for Names<T> {
    fn default() -> Self {
        Names { entries: Vec::new(), index: HashTable::new() }
    }
}

impl<T> Names<T> {
    #[inline]
    pub fn position(&self, name: &str) -> Option<usize> {
        self.find(Key::of(name), name)
    }

    #[inline]
    fn find(&self, key: Key, name: &str) -> Option<usize> {
        let is_it = |&(other, index): &(Key, u32)| {
            other == key && (key.0 < Key::HASHED || same_name(self.name(index as usize), name))
        };
        self.index.find(key.hash(), is_it).map(|(_, index)| *index as usize)
    }

    #[inline]
    pub fn get(&self, name: &str) -> Option<&T> {
        self.position(name).map(|index| &self[index])
    }

    /// The number of `name`, which is entered with the value `make()` if it is new.
    #[inline]
    pub fn intern(&mut self, name: &str, make: impl FnOnce() -> T) -> usize {
        let key = Key::of(name);
        self.find(key, name).unwrap_or_else(|| {
            let index = self.entries.len();
            self.entries.push((name.into(), make()));
            self.index.insert_unique(key.hash(), (key, index as u32), |(key, _)| key.hash());
            index
        })
    }

    pub fn name(&self, index: usize) -> &str {
        &self.entries[index].0
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &T)> + Clone {
        self.entries.iter().map(|(name, value)| (name.as_str(), value))
    }

    pub fn names(&self) -> impl Iterator<Item = &str> + Clone {
        self.iter().map(|(name, _)| name)
    }
}

impl<T> std::ops::Index<usize> for Names<T> {
    type Output = T;

    fn index(&self, index: usize) -> &T {
        &self.entries[index].1
    }
}

impl<T> std::ops::IndexMut<usize> for Names<T> {
    fn index_mut(&mut self, index: usize) -> &mut T {
        &mut self.entries[index].1
    }
}

/// How alike two names are, from 0 to 1, ignoring case.
pub fn similarity(one: &str, other: &str) -> f64 {
    const LONGEST_COMPARED: usize = 40;
    let longer = one.len().max(other.len());
    if longer > LONGEST_COMPARED || one.len().abs_diff(other.len()) > 3 {
        return 0.0;
    }
    let (one, other) = (one.to_uppercase(), other.to_uppercase());
    let characters = one.chars().count().max(other.chars().count()).max(1);
    1.0 - strsim::osa_distance(&one, &other) as f64 / characters as f64
}

/// The candidate that `name` is most likely a misspelling of; the first of equals.
pub fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // The search is cut short so that a huge table cannot make a message slow.
    const MOST_COMPARED: usize = 2_000;
    const ALIKE: f64 = 0.59;
    let mut best = (ALIKE, None);
    for candidate in candidates.into_iter().take(MOST_COMPARED) {
        let score = similarity(name, candidate);
        if score > best.0 {
            best = (score, Some(candidate));
        }
    }
    best.1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn case_is_ignored_and_the_first_spelling_kept() {
        let mut names = Names::default();
        for name in ["Sum", "A_long_name", "Größe", "Straße"] {
            let index = names.intern(name, || ());
            assert_eq!(names.intern(&name.to_uppercase(), || ()), index);
            assert_eq!(names.name(index), name);
        }
        assert_eq!(names.len(), 4);
        assert_eq!(names.position("SUMS"), None);
    }

    #[test]
    fn only_near_names_are_suggested() {
        assert_eq!(closest("conut", ["N", "COUNT", "COUNTER"]), Some("COUNT"));
        assert_eq!(closest("X", ["Y", "N"]), None);
    }
}
