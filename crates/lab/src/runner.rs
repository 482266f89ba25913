//! What a front end does for the tests: it builds the student's program, and runs it.

pub trait Runner {
    /// Runs the program in a fresh copy of its folder. An error says why it cannot be built or started.
    fn run(&mut self, feed: &Feed) -> Result<Run, String>;
}

/// What one run is given.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Feed {
    /// Files that are added to the copy, or replace its own. A name never leads out of the folder.
    pub files: Vec<(String, Vec<u8>)>,
    /// The name that a command of the user's gets for `{input}`.
    pub input: String,
    /// They follow the usual command for the program's language, but never a command of the user's.
    pub arguments: Vec<String>,
    pub keyboard: String,
    /// The verdict does not rest on this run, so it may be ended once it has taken much longer than earlier ones.
    pub is_hurried: bool,
}

/// What came of a run.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Run {
    pub standard_output: Vec<u8>,
    pub standard_error: Vec<u8>,
    /// Each file that the program has made or written to, even with the bytes that it had, in the order of the names.
    pub written: Vec<(String, Vec<u8>)>,
    /// The limit at which it was ended.
    pub limit: Option<Limit>,
    /// What the system ended it for, if it did: "a segmentation fault".
    pub crash: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Limit {
    Seconds(f64),
    Output,
}
