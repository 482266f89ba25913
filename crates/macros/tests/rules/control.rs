//! Variables, expressions, jumps, blocks and attributes, alone and together.

use crate::check::{expands, expands_with, refuses};

#[test]
fn expressions() {
    let values = [
        ("2+3*4", "14"),
        ("(2+3)*4", "20"),
        ("7-2-1", "4"),
        ("-7/2", "-3"),
        ("10 GT 9", "1"),
        ("'10' EQ 10", "1"),
        ("'B' GT 'AA'", "1"),
        ("abc EQ 'ABC'", "1"),
        ("'' EQ ' '", "1"),
        ("NOT 1 EQ 2", "1"),
        ("1 OR 0 AND 0", "1"),
        ("(1 NE 1) + (2 LE 2) + (2 GE 3)", "1"),
        ("'A B'", "A B"),
    ];
    for (expression, value) in values {
        expands(&format!("&V SET {expression} | DC &V"), &format!("DC {value}"));
    }
    for expression in ["1/0", "9223372036854775807+1", "1 LT 'A'", "A+1"] {
        refuses(&format!("&V SET {expression}"), "E116:1", "");
    }
    refuses("&V SET (1+", "E106:1", "");
}

#[test]
fn a_local_belongs_to_one_call_and_a_global_to_all_that_declare_it() {
    let count = |name: &str, scope: &str| format!("MACRO {name} | {scope} | &N SET &N+1 | DC &N | MEND");
    let macros = [count("G", "GBL &N"), count("H", "GBL &N"), count("L", "LCL &N"), count("U", "ANOP")].join(" | ");
    expands(&format!("{macros} | G | L | H | U | L | G"), "DC 1 | DC 1 | DC 2 | DC 1 | DC 1 | DC 3");
    expands(&format!("{macros} | GBL &N | &N SET 40 | G | DC &N"), "DC 41 | DC 41");
}

#[test]
fn jumps() {
    let sign = "MACRO M &N | AIF (&N LT 0) .MINUS ELSE .PLUS | .PLUS DC 1 | AGO .OUT | .MINUS ANOP | DC -1 | .OUT MEND";
    expands(&format!("{sign} | M 5 | M -5"), "DC 1 | DC -1");
    expands_with(
        "MACRO M &N | LCL &I | .MORE DC &I | &I SET &I+1 | AIF (&I NE N) .MORE | MEND | M 2",
        "DC 0 | DC 1",
        "W106:7",
    );
    refuses("MACRO M | AGO .LOST | MEND", "E104:2", "LOST");
    refuses("MACRO M | .X ANOP | .X MEND", "E105:3", "X");
    refuses("AGO .X", "E107:1", "");
    expands("M MACRO | . a comment | .NOTE this too | AGO .X | STOP | .X END | MEND | M", "END");
}

#[test]
fn blocks_nest() {
    expands("IF (0) | DC 1 | ELSE | IF (1) | DC 2 | ELSE | DC 3 | ENDIF | ENDIF", "DC 2");
    expands(
        "&I SET 1 | WHILE (&I LE 2) | &J SET 1 | WHILE (&J LE &I) | DC &I&J | &J SET &J+1 | ENDW | &I SET &I+1 | ENDW",
        "DC 11 | DC 21 | DC 22",
    );
    expands("REPT 2 | IRP Z,<4,10> | DC Z | ENDM | REPT 0 | STOP | ENDM | ENDM", "DC 4 | DC 10 | DC 4 | DC 10");
    expands("IRP &N, 1, 2 | REPT &N | DC &N | ENDM | ENDM", "DC 1 | DC 2 | DC 2");
    refuses("MACRO M | WHILE (1) | ENDIF | ENDW | MEND", "E103:3", "ENDIF");
}

#[test]
fn endm_closes_a_loop_before_it_closes_a_macro() {
    expands(
        "M MACRO &A,&B | IRP &Z,&A,&B | REPT 2 | DC &Z | ENDM | ENDM | STOP | ENDM | M 1,2",
        "DC 1 | DC 1 | DC 2 | DC 2 | STOP",
    );
}

#[test]
fn a_jump_or_an_exit_leaves_a_loop_cleanly() {
    let first_even = "MACRO M | IRP &Z, 1, 4, 6 | AIF (&Z/2*2 EQ &Z) .FOUND | ENDM | .FOUND DC &Z | MEND";
    expands(&format!("{first_even} | REPT 2 | M | ENDM"), "DC 4 | DC 4");
    expands("MACRO M | REPT 5 | DC 1 | MEXIT | ENDM | MEND | REPT 2 | M | DC 2 | ENDM", "DC 1 | DC 2 | DC 1 | DC 2");
    expands("MACRO M | LCL &I | .TOP REPT 3 | &I SET &I+1 | AIF (&I EQ 2) .TOP | ENDM | DC &I | MEND | M", "DC 5");
}

#[test]
fn each_level_of_a_recursion_has_its_own_loop() {
    let tree =
        "MACRO T &D | GBL &N | &N SET &N+1 | AIF (&D EQ 0) .LEAF | &E SET &D-1 | REPT 2 | T &E | ENDM | .LEAF MEND";
    expands(&format!("{tree} | GBL &N | T 3 | DC &N"), "DC 15");
}

#[test]
fn mnote_is_an_error_at_the_call() {
    refuses(
        "MACRO M &N | IF (&N GT 9) | MNOTE '&N is too large' | ENDIF | MEND | M 1 | M 12",
        "E117:7",
        "12 is too large",
    );
}

#[test]
fn attributes_see_declarations_above_and_below_the_call() {
    let show = "MACRO M &A= | &T SET T'&A | &L SET L'&A | &S SET S'&A | DC &T&L&S | MEND";
    for (argument, value) in [
        ("-5", "N11"),
        ("='5'", "L11"),
        ("BREG", "R11"),
        ("K", "C33"),
        ("buf", "S66"),
        ("TOP", "I11"),
        ("", "O11"),
        ("WHAT", "U11"),
    ] {
        expands(
            &format!("{show} | K DC 1,2,3 | M {argument} | TOP STOP | BUF DS 6"),
            &format!("K DC 1,2,3 | DC {value} | TOP STOP | BUF DS 6"),
        );
    }
}

#[test]
fn attributes_of_loop_items_drive_a_repeat_and_a_global() {
    let clear = "MACRO M &A, &B | GBL &N | IRP &X, &A, &B | AIF (T'&X NE 'S') .NEXT | REPT L'&X | &N SET &N+1 | ENDM | .NEXT ENDM | DC &N | MEND";
    expands(&format!("{clear} | M P, Q | M 7, P | P DS 3 | Q DC 1"), "DC 3 | DC 6 | P DS 3 | Q DC 1");
}

#[test]
fn ibms_spellings_and_remarks() {
    let source = "MACRO M &N | LCLA &I | .MORE DC &I | &I SETA &I+1 | AIF (&I EQ &N).OUT  TEST (AGAIN).NOW | AGO .MORE  GO BACK | .OUT MEND";
    expands(&format!("{source} | M 2"), "DC 0 | DC 1");
    expands("M MACRO &X |  STA &X, X  R&D AT $5 FOR &X | MEND | M P", "STA P, X R&D AT $5 FOR P");
    refuses("MACRO M &X | AIF (&X .EQ. 1) .E | .E MEND", "E106:2", "`EQ`");
}
