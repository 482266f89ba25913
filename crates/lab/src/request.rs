//! What is to be tested, and how.

use std::collections::BTreeMap;

use toolchain_pipeline::Settings;
use toolchain_source::{Control, File};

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
    /// Whether the runner keeps the program from all files but its copy.
    pub is_confined: bool,
}

impl Folder {
    /// A file that may be a sample or a table, with a line feed alone at the end of each line.
    pub(crate) fn text_of(&self, name: &str) -> Option<String> {
        const MOST_BYTES: usize = 64 << 10;
        let bytes = self.files.get(name).filter(|bytes| bytes.len() <= MOST_BYTES)?;
        Some(File::new(name, bytes.clone()).ok()?.text().replace("\r\n", "\n"))
    }
}

impl Request {
    /// What the front end calls a control.
    pub(crate) fn name_of(&self, control: Control) -> String {
        self.settings.wording.name(&control)
    }

    /// Whether the user has asked for a feature, by its name or among all.
    pub(crate) fn names(&self, feature: &str) -> bool {
        self.features.iter().any(|it| it.eq_ignore_ascii_case(feature) || it.eq_ignore_ascii_case("all"))
    }
}
