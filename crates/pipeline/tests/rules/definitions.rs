//! Headers, prototypes, definitions within definitions, and pattern macros.

use toolchain_pipeline::{Marks, Settings};

use crate::check::{expands, expands_with, expansion, prints, refuses, settings};

#[test]
fn three_headers_and_two_endings() {
    for definition in [
        "MACRO | M &A | PRINT &A | MEND",
        "M MACRO &A | PRINT &A | ENDM",
        "macro m &a | PRINT &A | mend",
        "MACRO M A | PRINT A | MEND",
    ] {
        expands(&format!("STOP | {definition} | M X"), "STOP | PRINT X");
    }
}

#[test]
fn a_parameter_without_an_ampersand_is_replaced_as_a_whole_word() {
    expands("MACRO M A B | ADD AREG, A+AB+B | MEND | M P Q", "ADD AREG, P+AB+Q");
}

#[test]
fn malformed_definitions() {
    refuses("MACRO | M | STOP", "E101:1", "MEND");
    refuses("STOP | MEND", "E103:2", "MEND");
    refuses("MACRO | M &K=1, &P | MEND", "E102:2", "");
    refuses("MACRO | M &A, &A | MEND", "E102:2", "&A");
}

#[test]
fn a_macro_may_replace_a_mnemonic_or_another_macro() {
    expands("MACRO | INCR &X | ADD AREG, &X | MEND | INCR Y", "ADD AREG, Y");
    expands_with("MACRO M | STOP | MEND | M | MACRO M | END | MEND | M", "STOP | END", "W101:5");
}

#[test]
fn an_inner_definition_takes_the_outer_arguments_unless_it_shadows_them() {
    let maker = "MACRO | MAKE &NAME, &A, &B | MACRO | &NAME &B | ADD &A, &B | MEND | MEND";
    expands(&format!("{maker} | MAKE ONE, AREG, X | MAKE TWO, BREG, X | ONE P | TWO Q"), "ADD AREG, P | ADD BREG, Q");
    expands("SIC MACRO | PUT MACRO &X | STA &X | MEND | MEND | SIC | SIC | PUT Y", "STA Y");
}

#[test]
fn a_call_above_its_definition_needs_two_passes() {
    let source = "M X | MACRO | M &A | PRINT &A | MEND";
    refuses(source, "W102:1", "--macro-passes 2");
    assert_eq!(expansion(source, &settings(|it| it.expansion.two_passes = true), Marks::None).0, "PRINT X");
}

#[test]
fn each_notation_has_its_marks_and_comments_in_a_body_are_dropped() {
    let source = "MACRO D | ; gone | STOP ; kept | MEND | B MACRO | . gone |  +LDT #1 | MEND | D | B";
    assert_eq!(expansion(source, &Settings::default(), Marks::AsInTheBook).0, "+ STOP ; kept | .B | +LDT #1");
}

#[test]
fn the_pattern_with_the_fewest_markers_wins_and_then_the_latest() {
    let patterns =
        "PATTERN %1 = 0 | ZERO %1 | MEND | PATTERN %1 = %2 | OLD %1 | MEND | PATTERN %2 = %1 | COPY %2, %1 | MEND";
    let (text, _) =
        expansion(&format!("{patterns} | X = 0 | X = (Y + 1) | X = Y + 1"), &Settings::default(), Marks::None);
    assert_eq!(text, "ZERO X | COPY X, (Y + 1) | X = Y + 1");
    refuses("PATTERN %1 %2 | MEND", "E108:1", "first two");
}

#[test]
fn a_patterns_body_has_every_facility() {
    prints("PATTERN SAY %1 TIMES %2 | REPT %1 | PRINT ='%2' | ENDM | MEND | SAY 3 TIMES 8 | STOP | END", "8 8 8");
}
