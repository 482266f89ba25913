//! Items that version 0.1.0 exported and that nothing here uses. They stay so that its users' code still builds.

#![allow(deprecated)]

use toolchain_source::{FileId, Span};

use crate::{Entry, Reader};

#[deprecated = "a table is named by its key"]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    Symtab,
    Littab,
    Pooltab,
    Ic,
    Code,
    Mnt,
    Mdt,
    Expanded,
}

impl<'a> Reader<'a> {
    #[deprecated = "use `Reader::statement_rows`"]
    #[doc(hidden)]
    pub fn statements(&mut self, file: FileId, kind: Kind) -> Vec<(&'a str, Span)> {
        let rows = self.statement_rows(file, &[&format!("{kind:?}").to_lowercase()]);
        rows.into_iter().map(|(_, line)| (self.files.text(line), line)).collect()
    }

    #[deprecated = "use `Reader::written_mnt`"]
    #[doc(hidden)]
    pub fn mnt(&mut self, file: FileId) -> Vec<Entry<String>> {
        self.written_mnt(file).likeliest()
    }
}
