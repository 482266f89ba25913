//! Items that version 0.1.0 exported and that nothing here uses. They stay so that its users' code still builds.

#![allow(deprecated)]

use toolchain_pipeline::Program;
use toolchain_readers::{IcOptions, Kind};
use toolchain_source::{FileId, Files};

use crate::{AnswerKey, Comparison};

#[deprecated = "use `AnswerKey`"]
#[doc(hidden)]
pub fn compare(kind: Kind, program: &Program, files: &Files, mine: FileId, options: IcOptions) -> Comparison {
    let mut settings = program.settings.clone();
    (settings.swap_dl, settings.condition_base) = (options.swap_dl, options.condition_base);
    AnswerKey::of_tables(&[&format!("{kind:?}")], program.sources.clone(), &settings).compare(files, mine)
}
