//! The titles by which one table is told from another that has the same words.

use toolchain_sheets::Line;

/// Whose title a line is, or a table stands under.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Title {
    Other,
    #[default]
    None,
    /// A table that holds the same, as IC2 does for IC1.
    Twin,
    Own,
}

#[derive(Clone, Debug, Default)]
pub struct Titles(Vec<(String, Title)>);

impl Titles {
    /// The titles of the table itself, those of tables that hold the same, and those of all others.
    pub fn new(own: &[String], twins: &[String], others: &[String]) -> Titles {
        let squashed =
            |title: &String| title.chars().filter(|it| it.is_alphanumeric()).collect::<String>().to_uppercase();
        let kinds = [(own, Title::Own), (twins, Title::Twin), (others, Title::Other)];
        Titles(kinds.iter().flat_map(|(titles, kind)| titles.iter().map(|title| (squashed(title), *kind))).collect())
    }

    /// A line is the title of the table that it names first. The number says how many words stand before that name.
    pub(crate) fn of(&self, line: &Line) -> Option<(usize, Title)> {
        let place = |title: &str| {
            // `ST` is also a mnemonic, and `PASS 1` only says when a table was printed.
            let is_weak = title.len() <= 2 || title.ends_with(|last: char| last.is_ascii_digit());
            let is_first_word = || line.filled().next().is_some_and(|first| first.text() == title);
            line.place_of_title(title).filter(|_| !is_weak || is_first_word())
        };
        let named = self.0.iter().filter_map(|(title, kind)| Some((place(title)?, title.len(), *kind)));
        named.min_by_key(|(place, length, _)| (*place, usize::MAX - length)).map(|(place, _, kind)| (place, kind))
    }
}
