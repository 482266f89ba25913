//! The part of IBM's System/360 that Donovan's *Systems Programming* teaches.

mod assemble;
mod cpu;
mod isa;
mod object;
mod syntax;
