//! Headers, prototypes, definitions within definitions, and pattern macros.

use crate::check::{expands, expands_with, expansion, expansion_in, refuses};
use crate::dialect::Dialect;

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
    assert_eq!(expansion_in(&Dialect::default(), source, |options| options.two_passes = true).text, "PRINT X");
}

#[test]
fn the_pattern_with_the_fewest_markers_wins_and_then_the_latest() {
    let patterns =
        "PATTERN %1 = 0 | ZERO %1 | MEND | PATTERN %1 = %2 | OLD %1 | MEND | PATTERN %2 = %1 | COPY %2, %1 | MEND";
    let text = expansion(&format!("{patterns} | X = 0 | X = (Y + 1) | X = Y + 1")).text;
    assert_eq!(text, "ZERO X | COPY X, (Y + 1) | X = Y + 1");
    refuses("PATTERN %1 %2 | MEND", "E108:1", "first two");
}

#[test]
fn a_patterns_body_has_every_facility() {
    expands(
        "PATTERN SAY %1 TIMES %2 | REPT %1 | PRINT ='%2' | ENDM | MEND | SAY 3 TIMES 8",
        "PRINT ='8' | PRINT ='8' | PRINT ='8'",
    );
}

#[test]
fn a_forgotten_macro_line_is_one_error() {
    refuses("STOP | TWICE &X | PRINT &X | PRINT &X | MEND | TWICE N", "E103:2", "only `MACRO` above");
}

#[test]
fn a_word_like_macro_opens_a_definition_only_if_that_has_an_end() {
    expands_with("M MARCO | STOP | MEND | M", "STOP", "E103:1");
    expands("STOP | A MACRO, B | MICRO", "STOP | A MACRO, B | MICRO");
}

#[test]
fn the_lines_below_a_definition_without_mend_are_still_read() {
    // The calls of the unfinished macro are skipped, and those of the next one are expanded and checked.
    expands_with("MACRO | M &A | PRINT &A | MACRO | N &B | READ &B | MEND | M X | N Y | N", "READ Y", "E101:1 E114:10");
    expands_with("M MACRO &A | PRINT &A | PRINT X | M X | STOP", "STOP", "E101:1");
    expands_with("MACRO | M | PRINT X | START 5 | M | STOP", "START 5 | STOP", "E101:1");
    expands_with("MACRO | M &A | AGO .NOWHERE | MENT | STOP", "STOP", "E101:1");
    expands_with("MACRO", "", "E101:1");
}

#[test]
fn the_lines_below_an_unclosed_block_are_still_read() {
    expands_with("IRP &N, 1, 2 | DC &N | ; data | STOP | END", " | STOP | END", "E103:1");
}
