//! The text that `READ` takes its values from.

use toolchain_lexer::{NotAnInteger, integers};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum InputError {
    #[error("the input has ended, but the program reads another value")]
    Ended,
    #[error("{}", NotAnInteger(.0.clone()))]
    NotAnInteger(String),
}

/// The integers in text, separated by blanks, commas or newlines.
pub fn input_values(text: &str) -> impl Iterator<Item = Result<i64, InputError>> {
    integers(text).map(|value| value.map_err(InputError::from))
}

impl From<NotAnInteger> for InputError {
    fn from(error: NotAnInteger) -> InputError {
        InputError::NotAnInteger(error.0)
    }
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
