//! How generated lines are laid out.

use toolchain_pipeline::{Marks, Settings};

use crate::check::printed_expansion;

fn generated(source: &str) -> Vec<String> {
    let text = printed_expansion(source, &Settings::default(), Marks::AsInTheBook);
    text.lines().filter(|line| line.starts_with('+')).map(String::from).collect()
}

#[test]
fn generated_lines_take_the_columns_of_the_typed_ones() {
    let definition = "MACRO | M &R, &X | ADD &R, &X | ORIGIN &X | MEND";
    assert_eq!(generated(&format!("{definition} | M AREG, N")), ["+       ADD     AREG, N", "+       ORIGIN  N"]);
    assert_eq!(generated(&format!("    START 100 | {definition} | M AREG, N")), ["+   ADD   AREG, N", "+   ORIGIN N"]);
}

#[test]
fn a_line_uses_the_value_that_was_last_set() {
    let source = "MACRO | M &X | PRINT &X | &X SET &X+1 | PRINT &X | MEND | M 7";
    assert_eq!(generated(source), ["+       PRINT   7", "+       PRINT   8"]);
}

#[test]
fn every_field_has_its_place() {
    let layouts = [
        ("TOP ADD &R, &X ; why", "+ TOP   ADD     AREG, N  ; why"),
        ("A_LONG_LABEL: STOP", "+ A_LONG_LABEL: STOP"),
        ("漢字 PRINT &X", "+ 漢字  PRINT   N"),
        ("7. ADD &R, &X -", "+       ADD     AREG, N"),
        ("+LDT &X", "+       +LDT    N"),
        ("&X=&X+1", "+       N=N+1"),
    ];
    for (model, line) in layouts {
        assert_eq!(generated(&format!("MACRO | M &R, &X | {model} | MEND | M AREG, N")), [line]);
    }
}

#[test]
fn each_notation_has_its_marks_and_comments_in_a_body_are_dropped() {
    let source = "MACRO D | ; gone | STOP ; kept | MEND | B MACRO | . gone |  +LDT #1 | MEND | D | B";
    assert_eq!(
        printed_expansion(source, &Settings::default(), Marks::AsInTheBook),
        "+       STOP  ; kept\n.B\n        +LDT    #1\n"
    );
}
