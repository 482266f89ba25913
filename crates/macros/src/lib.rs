//! One macro processor for the notations of Dhamdhere, Beck and Donovan, and for pattern macros.
//!
//! `compile` turns a definition into rows of the MDT, once. `expand` runs those rows a step at a
//! time on its own stack of frames. Neither knows a machine: the caller supplies a [`Machine`].

mod bare;
mod compile;
mod definition;
mod expand;
mod machine;
mod observer;
mod pattern;
mod problem;
mod value;
mod vocabulary;

pub use bare::Chunk;
pub use definition::{Definition, Notation, Parameter, Reference, Row, Slot};
pub use expand::{DEFAULT_MAX_STEPS, Expander, Expansion, Options};
pub use machine::{Declaration, Machine};
pub use observer::{Event, Line, LineKind, Observer};
pub use value::Value;

/// The limit on nested definitions, blocks and brackets.
const MAX_NESTING: usize = 256;
