//! Names: what one is, tables of them that ignore case, and the nearest to a misspelling.

use std::hash::{Hash, Hasher};

use compact_str::CompactString;
use indexmap::{Equivalent, IndexMap};
use logos::{Lexer, Logos};
use rustc_hash::FxBuildHasher;

pub(crate) fn continues_name(character: char) -> bool {
    // Accents and the vowel signs of Indic scripts are marks, which Unicode does not call letters.
    character.is_alphanumeric()
        || matches!(character, '_' | '$' | '\u{300}'..='\u{36f}' | '\u{900}'..='\u{dff}' | '\u{200c}' | '\u{200d}')
}

#[derive(Logos)]
enum AsciiName {
    #[regex(r"[A-Za-z0-9_$]+")]
    Part,
}

/// How many bytes at the start of `text` could be part of a name.
#[inline]
pub fn name_length(text: &str) -> usize {
    let mut lexer = AsciiName::lexer(text);
    let ascii = if matches!(lexer.next(), Some(Ok(AsciiName::Part))) { lexer.span().end } else { 0 };
    if text.as_bytes().get(ascii).is_none_or(u8::is_ascii) {
        return ascii;
    }
    text.find(|character| !continues_name(character)).unwrap_or(text.len())
}

/// A word that a lexer has read as far as it is ASCII may go on in another script.
#[inline]
pub(crate) fn rest_of_word<'a, Token: Logos<'a, Source = str>>(lexer: &mut Lexer<'a, Token>) {
    if lexer.source().as_bytes().get(lexer.span().end).is_some_and(|next| !next.is_ascii()) {
        lexer.bump(name_length(lexer.remainder()));
    }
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
    one == other || differs_only_in_case(one, other)
}

#[inline(never)]
fn differs_only_in_case(one: &str, other: &str) -> bool {
    one.eq_ignore_ascii_case(other) || !(one.is_ascii() && other.is_ascii()) && folded(one).eq(folded(other))
}

/// A name that is hashed and compared without regard to case.
#[derive(Clone, Copy, Debug)]
struct Caseless<Text>(Text);

impl<Text: AsRef<str>> Hash for Caseless<Text> {
    #[inline(always)]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        let name = self.0.as_ref();
        if name.is_ascii() {
            hash_without_case(name.as_bytes(), hasher);
        } else {
            hash_other_script(name, hasher);
        }
    }
}

#[cold]
fn hash_other_script(name: &str, hasher: &mut impl Hasher) {
    hash_without_case(folded(name).collect::<String>().as_bytes(), hasher);
}

/// Takes eight letters at a time where it can, because the hasher does the same work for one as for eight.
#[inline(always)]
fn hash_without_case(name: &[u8], hasher: &mut impl Hasher) {
    // A small ASCII letter is its capital with this bit set, so setting it in every byte ignores case.
    // It also gives `[` the hash of `{`, which does no harm, because names with equal hashes are still compared.
    const SMALL: u8 = b'a' - b'A';
    let (eights, rest) = name.as_chunks::<8>();
    for letters in eights {
        hasher.write(&letters.map(|letter| letter | SMALL));
    }
    rest.iter().for_each(|letter| hasher.write_u8(letter | SMALL));
}

impl PartialEq for Caseless<CompactString> {
    fn eq(&self, other: &Self) -> bool {
        same_name(&self.0, &other.0)
    }
}

impl Eq for Caseless<CompactString> {}

/// This lets a table be searched for a borrowed name, without copying it first.
impl Equivalent<Caseless<CompactString>> for Caseless<&str> {
    #[inline]
    fn equivalent(&self, key: &Caseless<CompactString>) -> bool {
        same_name(self.0, &key.0)
    }
}

/// Names numbered in order of first appearance, each with a value. Case is ignored and the first
/// spelling is kept.
#[derive(Clone, Debug)]
pub struct Names<T>(IndexMap<Caseless<CompactString>, T, FxBuildHasher>);

impl<T> Default for Names<T> {
    fn default() -> Self {
        Names(IndexMap::default())
    }
}

impl<T> Names<T> {
    #[inline]
    pub fn position(&self, name: &str) -> Option<usize> {
        self.0.get_index_of(&Caseless(name))
    }

    #[inline]
    pub fn get(&self, name: &str) -> Option<&T> {
        self.0.get(&Caseless(name))
    }

    /// The number of `name`, which is entered with the value `make()` if it is new.
    #[inline]
    pub fn intern(&mut self, name: &str, make: impl FnOnce() -> T) -> usize {
        self.position(name).unwrap_or_else(|| self.0.insert_full(Caseless(name.into()), make()).0)
    }

    pub fn name(&self, index: usize) -> &str {
        self.0.get_index(index).map_or("", |(name, _)| &name.0)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &T)> + Clone {
        self.0.iter().map(|(name, value)| (name.0.as_str(), value))
    }

    pub fn names(&self) -> impl Iterator<Item = &str> + Clone {
        self.iter().map(|(name, _)| name)
    }
}

/// A set of names.
impl<Name: AsRef<str>> FromIterator<Name> for Names<()> {
    fn from_iter<Words: IntoIterator<Item = Name>>(words: Words) -> Names<()> {
        let mut names = Names::default();
        words.into_iter().for_each(|word| _ = names.intern(word.as_ref(), || ()));
        names
    }
}

impl<T> std::ops::Index<usize> for Names<T> {
    type Output = T;

    fn index(&self, index: usize) -> &T {
        &self.0[index]
    }
}

impl<T> std::ops::IndexMut<usize> for Names<T> {
    fn index_mut(&mut self, index: usize) -> &mut T {
        &mut self.0[index]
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

/// A quick limit for [`similarity`]. Each character that only one of the names has needs an edit of its own.
fn highest_similarity(one: &str, other: &str) -> f64 {
    if !one.is_ascii() || !other.is_ascii() {
        return 1.0;
    }
    let characters = |name: &str| name.bytes().fold(0_u128, |set, byte| set | 1 << byte.to_ascii_uppercase());
    let (of_one, of_other) = (characters(one), characters(other));
    let edits = (of_one & !of_other).count_ones().max((of_other & !of_one).count_ones());
    1.0 - f64::from(edits) / one.len().max(other.len()).max(1) as f64
}

/// The candidate that `name` is most likely a misspelling of; the first of equals.
pub fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // The search is cut short so that a huge table cannot make a message slow.
    const MOST_COMPARED: usize = 2_000;
    const ALIKE: f64 = 0.59;
    let mut best = (ALIKE, None);
    for candidate in candidates.into_iter().take(MOST_COMPARED) {
        if highest_similarity(name, candidate) <= best.0 {
            continue;
        }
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
    fn the_quick_limit_is_never_below_the_similarity() {
        let names = ["", "A", "ab", "BA", "sum12", "SUM21", "TAB12", "SSUM1", "Größe", "GRÖSSE", "$L_1"];
        for (one, other) in names.iter().flat_map(|one| names.map(|other| (one, other))) {
            assert!(highest_similarity(one, other) >= similarity(one, other), "{one} and {other}");
        }
        assert_eq!(highest_similarity("sum12", "TAB12"), 0.4);
    }

    #[test]
    fn only_near_names_are_suggested() {
        assert_eq!(closest("conut", ["N", "COUNT", "COUNTER"]), Some("COUNT"));
        assert_eq!(closest("X", ["Y", "N"]), None);
    }
}
