//! Cells that the symbol tables and the literal tables of both machines have.

use toolchain_marking::{Kind, Value};

/// A column that says whether each value moves with the program.
pub const RELOCATION: Kind = Kind::Choice("R REL RELATIVE RELOCATABLE A ABS ABSOLUTE");

/// `R` or `A`, which may be written out.
pub fn relocation_value(letter: &str) -> Value {
    let words: &[&str] = if letter == "R" { &["rel", "relative", "relocatable"] } else { &["abs", "absolute"] };
    words.iter().fold(Value::text(letter), Value::or_text)
}

/// A literal with or without its `=`.
pub fn literal_value(text: &str) -> Value {
    Value::text(text).or_text(text.trim_start_matches('='))
}
