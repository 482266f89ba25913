//! Loops that can never end are refused at once, and no other loop is.

use crate::check::{expands, expansion, refuses};

#[test]
fn a_loop_that_comes_back_to_the_same_values_is_refused() {
    let with_body = |body: &str| format!("MACRO | M &N | LCL &I, &J | {body} | AIF (&I LT &N) .L | MEND | M 3");
    for body in [".L PRINT X", ".L ANOP | &J SET &J+1", ".L ANOP | &I SET 0 | &I SET &I+1", ".L ANOP | &I SET 1-&I"] {
        let source = with_body(body);
        refuses(&source, &format!("E118:{}", source.split(" | ").count()), ", `&N` is 3)");
        assert!(expansion(&source).text.len() < 1_000);
    }
    refuses("MACRO | M | .L AGO .L | MEND | M", "E118:5", "it tests no variable");
    refuses("MACRO | M | STOP | MEND | &K SET 2 | WHILE (&K GT 0) | M | ENDW", "E118:8", "`&K` is 2");
}

#[test]
fn a_loop_that_only_seems_to_stand_still_runs_to_its_end() {
    expands("&J SET 0 | &I SET 0 | WHILE (&I EQ 0) | &J SET &J+1 | &I SET &J/500 | ENDW | DC &J", "DC 500");
    expands("MACRO | M | REPT 300 | AGO .B | .A AGO .C | .B AGO .A | .C ANOP | ENDM | STOP | MEND | M", "STOP");
    let setter = "MACRO | TICK | GBL &DONE | &DONE SET &SYSNDX GT 400 | MEND";
    expands(&format!("{setter} | MACRO | M | GBL &DONE | .L TICK | AIF (&DONE EQ 0) .L | STOP | MEND | M"), "STOP");
}

#[test]
fn an_assignment_without_set_is_named_before_its_loop_is() {
    refuses("MACRO | M | LCL &I | .L ANOP | &I = &I+1 | AIF (&I LT 3) .L | MEND | M", "E106:8", "`&I SET &I+1`");
    refuses("MACRO | M | LCL &I | &I EQU 2 | MEND | M", "E106:6", "`&I SET 2`");
    refuses("MACRO | M | &I=2 | MEND | M", "E106:5", "`&I SET 2`");
    expands("MACRO | M &X | &X = &X+1 | MEND | M V", "V = V+1");
}
