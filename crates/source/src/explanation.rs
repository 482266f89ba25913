//! The long explanation of each code, with a wrong and a corrected example.

use crate::Code;

/// It has an entry for each code, which starts with a line `## CODE: title`.
const EXPLANATIONS: &str = include_str!("../explanations.md");

impl Code {
    /// The code that a user typed, in either case and with or without its square brackets.
    pub fn named(typed: &str) -> Option<Code> {
        Code::ALL.iter().copied().find(|code| code.id().eq_ignore_ascii_case(typed.trim_matches(['[', ']'])))
    }

    /// The explanation as Markdown. Its first line is the code and its title.
    pub fn explanation(self) -> String {
        let entry = EXPLANATIONS.split("\n## ").find(|entry| entry.starts_with(self.id()));
        // A checkout on Windows may have changed the line endings.
        entry.unwrap_or_default().trim_end().replace('\r', "")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_code_is_explained_under_its_own_title() {
        for code in Code::ALL {
            assert!(code.explanation().starts_with(&format!("{}: ", code.id())), "{code:?}");
            assert_eq!(Code::named(&format!("[{}]", code.id().to_lowercase())), Some(*code));
        }
        assert_eq!(Code::named("E2"), None);
    }
}
