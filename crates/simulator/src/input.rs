//! The text that `READ` takes its values from.

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum InputError {
    #[error("the input has ended, but the program reads another value")]
    Ended,
    #[error("the input `{0}` is not an integer that fits in a word")]
    NotAnInteger(String),
}

/// The integers in text, separated by blanks, commas or newlines.
pub fn input_values(text: &str) -> impl Iterator<Item = Result<i64, InputError>> {
    const LONGEST_QUOTED: usize = 40;
    let is_separator = |character: char| character.is_whitespace() || ",\u{feff}\u{200b}\u{1a}".contains(character);
    text.split(is_separator).filter(|word| !word.is_empty()).map(|word| {
        let value = word.parse().or_else(|_| word.replacen(['–', '−'], "-", 1).parse());
        value.map_err(|_| InputError::NotAnInteger(word.chars().take(LONGEST_QUOTED).collect()))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_mix_of_separators_and_minus_signs_is_read() {
        let values: Vec<_> = input_values("\u{feff}1, -2\r\n\t−3,,+4 5x").collect();
        assert_eq!(values, [Ok(1), Ok(-2), Ok(-3), Ok(4), Err(InputError::NotAnInteger("5x".into()))]);
    }
}
