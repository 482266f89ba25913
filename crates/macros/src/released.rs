//! Items that version 0.1.0 exported and that nothing here uses. They stay so that its users' code still builds.

#![allow(deprecated)]

/// The name that [`Dialect`](crate::Dialect) was released under.
pub use crate::Dialect as Machine;

/// What `Observer::bare_line` takes. The expander makes none, so only the empty one exists.
#[deprecated = "every line goes to `Observer::line`"]
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Chunk;

impl Chunk {
    pub fn append_to(self, _text: &mut Vec<u8>) {}
}
