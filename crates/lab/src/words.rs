//! Students part their fields with all kinds of signs, so only letters and digits count as words.

pub(crate) fn words_in(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it: char| !it.is_alphanumeric()).filter(|word| !word.is_empty())
}
