//! One macro processor for the notations of Dhamdhere, Beck and Donovan, and for pattern macros.
//!
//! Beck's algorithm has four procedures, which are in these files of `expand/`:
//!
//! | Procedure | File | What it does |
//! |---|---|---|
//! | PROCESSLINE | `open_code.rs` | It sends a line to DEFINE, to EXPAND or to the output. |
//! | DEFINE | `define.rs` | It enters a macro in the MNT, and has `compile/` turn its body into rows of the MDT. |
//! | EXPAND | `call.rs`, `row.rs` | It fills APTAB from a call, and then handles the rows until `MEND`. |
//! | GETLINE | `open_code.rs`, `generate.rs` | It gives the next line of the file, or of a body with the values put in. |
//!
//! None of them knows a machine: the caller supplies a [`Dialect`].

mod compile;
mod definition;
mod dialect;
mod dropped;
mod expand;
mod observer;
mod pattern;
mod problem;
mod released;
mod value;
mod vocabulary;

pub use definition::{Definition, Notation, Parameter, Reference, Row, Slot};
pub use dialect::{Declaration, Dialect};
pub use expand::{DEFAULT_MAX_STEPS, Expander, Expansion, Options};
pub use observer::{Event, Line, LineKind, Observer};
#[allow(deprecated)]
pub use released::{Chunk, Machine};
pub use value::Value;
pub use vocabulary::directive_words;

/// The limit on nested definitions, blocks and brackets.
const MAX_NESTING: usize = 256;
