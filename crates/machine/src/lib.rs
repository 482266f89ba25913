//! The seam between the machines and everything above them.
//!
//! A machine is a crate that implements [`Machine`]. That makes a [`BuiltProgram`], from which come its
//! tables, its comparisons, a [`Processor`] to run it, and two things to step through: an
//! [`AssemblyReplay`] and a [`SteppedProcessor`]. They all answer in the plain data of [`table`],
//! [`pane`] and [`compare`], so nothing above the seam has to know a register or a mnemonic.

mod by_the_book;
pub mod compare;
pub mod decoding;
mod devices;
mod editing;
mod fillers;
mod glossary;
mod machine;
mod medium;
pub mod pane;
pub mod paper;
mod processor;
mod program;
mod stepping;
pub mod syllabus;
pub mod table;

pub use by_the_book::ByTheBook;
pub use devices::{DevicePlan, Devices, Transfer};
pub use editing::{Expected, Symbol, SymbolKind, Working};
pub use fillers::may_be_filler;
pub use glossary::Term;
pub use machine::{Assembler, Input, Linker, Linking, Machine, Options, PassOneFiles, SecondPass};
pub use medium::{Medium, escaped, unescaped};
pub use processor::{Console, Contents, DEFAULT_MAX_STEPS, Ending, NoSuchPlace, Processor};
pub use program::{BuiltProgram, Part, PartKind, SharedNames, Source};
pub use stepping::{AssemblyReplay, Exchange, Obstacle, SteppedProcessor, UndoLog, Watched};
