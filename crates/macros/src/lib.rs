//! One macro processor for the notations of Dhamdhere, Beck and Donovan, and for pattern macros.
//!
//! Beck's algorithm has three procedures, and each is a file of `expand/`:
//!
//! | Procedure | File | What it does |
//! |---|---|---|
//! | PROCESSLINE | `open_code.rs` | It sends a line to DEFINE, to EXPAND or to the output. |
//! | DEFINE | `define.rs` | It enters a macro in the MNT, and has `compile/` turn its body into rows of the MDT. |
//! | EXPAND | `call.rs`, `row.rs` | It fills APTAB from a call, and then handles the rows until `MEND`. |
//!
//! None of them knows a machine: the caller supplies a [`Machine`].

mod compile;
mod definition;
mod expand;
mod machine;
mod observer;
mod pattern;
mod problem;
mod released;
mod value;
mod vocabulary;

pub use definition::{Definition, Notation, Parameter, Reference, Row, Slot};
pub use expand::{DEFAULT_MAX_STEPS, Expander, Expansion, Options};
pub use machine::{Declaration, Machine};
pub use observer::{Event, Line, LineKind, Observer};
#[allow(deprecated)]
pub use released::Chunk;
pub use value::Value;

/// The limit on nested definitions, blocks and brackets.
const MAX_NESTING: usize = 256;
