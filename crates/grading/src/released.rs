//! Items that version 0.1.0 exported and that nothing here uses. They stay so that its users' code still builds.

#![allow(deprecated)]

use toolchain_pipeline::{Build, Goal, Program};
use toolchain_readers::{IcOptions, Kind};
use toolchain_source::{FileId, Files};

use crate::compare::{Verdict, compare_macro_table, within_limit};
use crate::{Comparison, compared_tables};

#[deprecated = "use `AnswerKey`"]
#[doc(hidden)]
pub fn compare(kind: Kind, program: &Program, files: &Files, mine: FileId, options: IcOptions) -> Comparison {
    let (tables, key) = (compared_tables(), format!("{kind:?}").to_lowercase());
    let table = tables[tables.iter().position(|table| table.key == key).unwrap_or(tables.len() - 1)];
    if table.phase < toolchain_machine::table::Phase::PassOne {
        let build = Build::new(program.sources.clone(), &program.settings, Goal::Expansion, &mut ());
        return compare_macro_table(table, &build, files, mine).into_comparison(&program.sources.files, files);
    }
    let found = within_limit(program.view().size(), || program.view().compare(table.key, files, mine, options));
    Verdict::new(table, found, files, mine).into_comparison(&program.sources.files, files)
}
