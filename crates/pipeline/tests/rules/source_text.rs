//! Spellings that are checked by running them, and messages that need both the macros and the assembler.

use crate::check::{prints, reports};

#[test]
fn every_spelling_of_a_constant_and_a_literal() {
    for constant in ["-5", "'-5'", "\"-5\"", "‘-5’", "–5", "−5", "='-5'"] {
        prints(&format!("PRINT X | STOP | X DC {constant} | END"), "-5");
    }
    for literal in ["='5'", "= '5'", "=5", "=\"5\"", "'=5'", "=“5”"] {
        prints(&format!("MOVER AREG {literal} | PRINT AREG | STOP | END"), "5");
    }
}

#[test]
fn a_minus_after_a_blank_starts_a_new_value() {
    prints("PRINT X | PRINT X+1 | STOP | X DC 5 -3 | END", "5 -3");
    reports("PRINT X | STOP | X DC - 5 | END", "E209:3", "-5");
}

#[test]
fn names() {
    prints("PRINT गणना | PRINT _a$1 | PRINT a | STOP | गणना DC 1 | _A$1 DC 2 | A DC 3 | END", "1 2 3");
    prints("PRINT SWAP | PRINT ELSE | STOP | SWAP DC 1 | ELSE DC 2 | END", "1 2");
}

#[test]
fn the_assemblers_messages_know_of_the_macros() {
    reports("MACRO HELLO | STOP | MEND | STOP | L HELLO | END", "E204:5", "`L: HELLO`");
    reports("MACRO M &X | PRINT X | MEND | M 0 | STOP | END", "E210:4", "the parameter `&X`");
    reports("FOO A | STOP | MACRO FOO &X | MEND | END", "W102:1 E201:1", "not defined yet");
}
