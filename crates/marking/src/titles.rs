//! The titles by which one table is told from another that has the same words.

use toolchain_sheets::Line;

use crate::Column;
use crate::header::is_header;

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

fn squashed(title: &str) -> String {
    title.chars().filter(|it| it.is_alphanumeric()).collect::<String>().to_uppercase()
}

impl Titles {
    /// The titles of the table itself, those of tables that hold the same, and those of all others.
    pub fn new(own: &[String], twins: &[String], others: &[String]) -> Titles {
        let kinds = [(own, Title::Own), (twins, Title::Twin), (others, Title::Other)];
        Titles(kinds.iter().flat_map(|(titles, kind)| titles.iter().map(|title| (squashed(title), *kind))).collect())
    }

    /// Whether the table's own title stands alone, with at most a header between it and the next title.
    pub(crate) fn heads_nothing(&self, columns: &[Column], lines: &[Line]) -> bool {
        // `POOLTAB` is short for `Pool Table`.
        let is_own = |line: &Line| {
            let name = squashed(line.text().split('(').next().unwrap_or_default());
            self.0
                .iter()
                .any(|(title, kind)| *kind == Title::Own && matches!(name.strip_prefix(title), Some("" | "LE")))
        };
        let is_other = |line: &Line| self.of(line).is_some_and(|(place, kind)| place == 0 && kind != Title::Own);
        lines.iter().position(|line| line.is_prose() && is_own(line)).is_some_and(|at| {
            lines[at + 1..]
                .iter()
                .find(|line| !line.is_blank() && (is_other(line) || !is_header(columns, line)))
                .is_none_or(is_other)
        })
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
