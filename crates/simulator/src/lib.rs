//! Dhamdhere's machine.
//!
//! [`Machine::step`] defines what an instruction does, and returns a [`Step`] that can be undone.
//! [`Machine::run`] gives the same results faster, by decoding each instruction only once.

mod decode;
mod fast;
mod fault;
mod input;
mod machine;
mod run;
mod step;
#[cfg(test)]
mod tests;
mod trail;

pub use fault::Fault;
pub use input::{InputError, input_values};
pub use machine::{Location, Machine, Options};
pub use run::{Console, DEFAULT_MAX_STEPS, Outcome};
pub use step::{Change, Step};
