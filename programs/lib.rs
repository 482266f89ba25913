//! The programs in this folder. It is a crate so that they are built in wherever the toolchain is built.

#[non_exhaustive]
pub struct Example {
    pub name: &'static str,
    /// What it shows, in a few words.
    pub topic: &'static str,
    pub source: &'static str,
}

macro_rules! examples {
    ($($name:literal $topic:literal,)*) => {
        /// The easiest comes first.
        pub const EXAMPLES: &[Example] = &[$(Example { name: $name, topic: $topic, source: include_str!(concat!($name, ".asm")) },)*];
    };
}

examples! {
    "factorial" "A first loop: N!",
    "fibonacci" "The first Fibonacci numbers",
    "gcd" "Euclid's algorithm",
    "primes" "Nested loops: primes by trial division",
    "digit_sum" "The SMAC0 extensions",
    "sort" "An array and an index register",
    "literal_pools" "LTORG and two literal pools",
    "subroutine" "A subroutine that stores its own return",
    "macro_parameters" "Positional, keyword and default parameters",
    "macro_loop" "A loop at expansion time, with SET and AIF",
    "macro_attributes" "The attributes T' and L'",
    "macro_recursion" "A macro that calls itself",
    "macro_beck" "Beck's notation",
    "macro_donovan" "Donovan's notation",
    "macro_patterns" "Macros without names",
    "macro_mistake" "MNOTE; wrong on purpose",
}
