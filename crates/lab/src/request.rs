//! What is to be tested, and how.

use std::collections::BTreeMap;

use toolchain_pipeline::Settings;

/// A student's files. Each name has `/` between its folders, and starts from the folder in which the program runs.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Folder {
    pub files: BTreeMap<String, Vec<u8>>,
    /// The names of the program's source files, the main one first.
    pub sources: Vec<String>,
}

/// The user's choices. What they leave open is learnt from the program and its sample.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Request {
    pub settings: Settings,
    /// The names of features, or `all`.
    pub features: Vec<String>,
    /// The tables that the program must print.
    pub tables: Vec<String>,
    /// The name of the sample, which is one of the folder's files.
    pub input: Option<String>,
    /// What is typed at the program's prompts. `{input}` in it stands for the name of the input.
    pub keyboard: Option<String>,
    /// The commands that the user has given to run the program. They may name files, as a source does.
    pub commands: Vec<String>,
    pub seed: u64,
}
