//! What the web page asks of the toolchain, as plain data. It is compiled to WebAssembly and runs in a worker.
//!
//! [`bindings`] lists the calls. The page's TypeScript types are generated from the types here, and the page
//! only draws what it is given.

mod assisting;
pub mod bindings;
mod catalogue;
mod choices;
mod course;
mod decoding;
mod editing;
mod exercise;
mod files;
mod messages;
mod pasted;
mod practice;
mod project;
mod running;
mod solution;
mod stepping;
mod wording;

/// A failure is a sentence for the user.
type Outcome<T> = Result<T, String>;
