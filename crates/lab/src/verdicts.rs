//! What the tests of one program come to.

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Findings {
    /// What was learnt and assumed, each after a word or two for its subject, such as "input".
    pub choices: Vec<(&'static str, String)>,
    /// There is one for each feature, and never none.
    pub tests: Vec<Test>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Test {
    pub feature: &'static str,
    pub verdict: Verdict,
    /// Why it has not passed, in a sentence or two.
    pub message: String,
    /// The files of the smallest input on which it has failed, each with its name.
    pub input: Vec<(String, String)>,
    /// The last lines of what the program itself said on that input.
    pub said: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Passed,
    Failed,
    NotTested,
}
