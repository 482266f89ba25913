//! Finding a table without the right answer in hand, as pass II and the loader must.

use crate::{Line, Sheet, Word};

/// The lines of one table, of which some may turn out to be unreadable.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Section {
    /// The last line of words above the rows.
    pub header: Option<Line>,
    pub rows: Vec<Line>,
}

impl Line {
    /// Where `title`, which is in capitals and has no blanks, starts among the first words of the line.
    pub fn place_of_title(&self, title: &str) -> Option<usize> {
        const MOST_WORDS_BEFORE: usize = 6;
        fn bare(word: &Word) -> &str {
            word.text().trim_matches(|it: char| !it.is_alphanumeric())
        }
        self.filled().next().filter(|first| !first.is_numeral())?;
        let spells = |from: &usize| {
            let parts = self.filled().skip(*from).flat_map(|word| bare(word).split(['_', '-']));
            // `POOLTAB` is short for `Pool Table`.
            let mut rests = parts.scan(title, |rest, part| {
                *rest = rest
                    .strip_prefix(part)
                    .or_else(|| part.strip_prefix(*rest).filter(|end| *end == "LE").map(|_| ""))?;
                Some(*rest)
            });
            rests.any(str::is_empty)
        };
        (0..self.filled().count().min(MOST_WORDS_BEFORE)).find(spells)
    }

    /// Whether it reads as a heading or a remark: it has no number, or is mostly words in small letters.
    pub fn is_prose(&self) -> bool {
        let is_prose = |word: &&Word| word.has_small_letters() && !word.has_digit();
        let (prose, all) = (self.filled().filter(is_prose).count(), self.filled().count());
        !self.filled().any(Word::has_digit)
            || 2 * prose > all
            || prose > 0 && self.text().contains([':', '=']) && all == 2
    }
}

impl Sheet {
    /// The table under the first of `titles` that the sheet has. Without a title it is each paragraph in which
    /// `is_row` accepts most of the lines that are no prose.
    pub fn section(&self, titles: &[&str], is_row: impl Fn(&Line) -> bool) -> Section {
        let mut lines: Vec<Line> = Vec::new();
        for line in &self.lines {
            let cuts = [0, 1].map(|depth| line.items(depth));
            let has_rows = |items: &Vec<Line>| items.len() > 1 && items[1..].iter().all(&is_row);
            lines.extend(cuts.into_iter().rfind(has_rows).unwrap_or_else(|| vec![line.clone()]));
        }
        let is_heading = |line: &Line| !line.is_blank() && !is_row(line) && (line.is_prose() || names(line, titles));
        // A header may have the title among its words, so the line in which it comes soonest is taken.
        let title_at = |title: &&str| {
            let places = lines.iter().zip(0..).filter_map(|(line, at)| Some((line.place_of_title(title)?, at)));
            places.filter(|(_, at)| is_heading(&lines[*at])).min().map(|(_, at)| at)
        };
        let titled = titles.iter().find_map(title_at);
        let mut section = Section::default();
        let (mut header, mut is_other_table, mut headings) = (None, false, 0);
        let is_break = |line: &Line| line.words().is_empty() || is_heading(line);
        for paragraph in lines[titled.unwrap_or(0)..].chunk_by(|one, next| !is_break(one) && !is_break(next)) {
            if is_heading(&paragraph[0]) {
                // A long table may have its title and its header again, on each page or for each section.
                let is_repeated = section.header.as_ref().is_some_and(|own| own.text() == paragraph[0].text());
                // An empty table has its title and its header, and then come those of the next.
                headings += 1;
                let ends_table = titled.is_some() && (!section.rows.is_empty() || headings > 3) && !is_repeated;
                is_other_table = (is_other_table || ends_table) && !names(&paragraph[0], &titles[..1]);
                header = Some(paragraph[0].clone());
                continue;
            }
            let rows: Vec<Line> = paragraph.iter().filter(|line| !line.is_blank()).cloned().collect();
            let count = rows.iter().filter(|line| is_row(line)).count();
            if !is_other_table && count > 0 && 2 * count >= rows.len() {
                section.header = if section.rows.is_empty() { header.take() } else { section.header };
                section.rows.extend(rows);
            }
        }
        section
    }
}

fn names(line: &Line, titles: &[&str]) -> bool {
    titles.iter().any(|title| line.place_of_title(title).is_some())
}
