//! What a word of the course means.

/// A mnemonic, a directive or a table, with an example.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Term {
    /// The words that it answers to.
    pub words: Vec<String>,
    pub title: String,
    pub text: String,
    /// A whole program.
    pub example: String,
    /// The keys of the tables to show for the example. The key `output` stands for what it prints.
    pub shown: Vec<String>,
}

impl Term {
    /// The entries of a glossary in Markdown. Each has a heading `## WORD, WORD: title`, its text, a line
    /// `Shows: KEY, KEY`, and an indented example. Without an example, it shows that of the entry before it.
    pub fn read_all(glossary: &str) -> Vec<Term> {
        // A checkout on Windows may have changed the line endings.
        let glossary = glossary.replace('\r', "");
        let mut terms: Vec<Term> = Vec::new();
        for entry in glossary.split("\n## ").skip(1) {
            let (heading, rest) = entry.split_once('\n').unwrap_or_default();
            let (words, title) = heading.split_once(": ").unwrap_or_default();
            let (text, rest) = rest.split_once("\nShows: ").unwrap_or((rest, ""));
            let (shown, rest) = rest.split_once('\n').unwrap_or_default();
            let own: String =
                rest.lines().filter_map(|line| Some(format!("{}\n", line.strip_prefix("    ")?))).collect();
            let example =
                terms.last().filter(|_| own.is_empty() && !shown.is_empty()).map_or(own, |last| last.example.clone());
            let list = |text: &str| text.split(", ").map(str::to_string).collect();
            terms.push(Term {
                words: list(words),
                title: title.into(),
                text: text.trim().into(),
                example,
                shown: list(shown),
            });
        }
        terms
    }
}
