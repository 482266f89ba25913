//! SIC and SIC/XE, the machine of Beck's *System Software*.

mod assemble;
mod cpu;
mod dialect;
mod isa;
mod object;
mod spellings;
mod syntax;
