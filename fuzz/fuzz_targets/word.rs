#![no_main]

#[allow(dead_code)]
#[path = "../../tests/exercise.rs"]
mod exercise;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| exercise::word(bytes));
