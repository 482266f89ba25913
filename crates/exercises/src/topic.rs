//! What an exercise is about.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Topic {
    PassOne,
    PassTwo,
    Macros,
    Linking,
    Tracing,
}

impl Topic {
    pub const ALL: &[Topic] = &[Topic::PassOne, Topic::PassTwo, Topic::Macros, Topic::Linking, Topic::Tracing];

    /// What a command, a link and an outline call it.
    pub fn name(self) -> &'static str {
        ["pass1", "pass2", "macros", "linking", "tracing"][self as usize]
    }

    pub fn named(name: &str) -> Option<Topic> {
        Topic::ALL.iter().copied().find(|topic| topic.name().eq_ignore_ascii_case(name))
    }

    pub fn title(self) -> &'static str {
        ["Pass 1", "Pass 2", "Macros", "Linking", "Tracing"][self as usize]
    }
}
