//! Words that students bring from other assemblers, known only so as to explain mistakes.

/// Each word, and what this machine has for it.
const COUNTERPARTS: [(&str, &str); 20] = [
    ("LOAD", "MOVER AREG, X"),
    ("STORE", "MOVEM AREG, X"),
    ("WRITE", "PRINT X"),
    ("JMP", "BC ANY, LABEL"),
    ("JUMP", "BC ANY, LABEL"),
    ("GOTO", "BC ANY, LABEL"),
    ("SUBTRACT", "SUB AREG, X"),
    ("MULTIPLY", "MULT AREG, X"),
    ("DIVIDE", "DIV AREG, X"),
    ("COMPARE", "COMP AREG, X"),
    ("INPUT", "READ X"),
    ("OUTPUT", "PRINT X"),
    ("EXIT", "STOP"),
    ("HALT", "STOP"),
    ("HLT", "STOP"),
    ("INC", "INCR AREG"),
    ("DEC", "DECR AREG"),
    ("DW", "DC 5"),
    ("DB", "DC 5"),
    ("MOV", "MOVER AREG, X"),
];

pub(crate) fn counterpart(word: &str) -> Option<&'static str> {
    COUNTERPARTS.iter().find(|(name, _)| name.eq_ignore_ascii_case(word)).map(|(_, statement)| *statement)
}
