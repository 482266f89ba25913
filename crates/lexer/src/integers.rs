//! Lists of integers, as a program's input and expected output are written.

/// The start of a word that should have been an integer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the input `{0}` is not an integer that fits in a word")]
pub struct NotAnInteger(pub String);

/// The integers in text, separated by blanks, commas or newlines.
pub fn integers(text: &str) -> impl Iterator<Item = Result<i64, NotAnInteger>> {
    const LONGEST_QUOTED: usize = 40;
    let is_separator = |character: char| character.is_whitespace() || ",\u{feff}\u{200b}\u{1a}".contains(character);
    text.split(is_separator).filter(|word| !word.is_empty()).map(|word| {
        let value = word.parse().or_else(|_| word.replacen(['–', '−'], "-", 1).parse());
        value.map_err(|_| NotAnInteger(word.chars().take(LONGEST_QUOTED).collect()))
    })
}
