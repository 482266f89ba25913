//! Nothing that was typed is dropped in silence, and nothing is said twice.

use toolchain_pipeline::Settings;

use crate::check::{prints, reports, run};

#[test]
fn a_statement_that_a_dot_makes_a_comment() {
    reports(".LOOP SUB AREG, ='1' | STOP | END", "W110:1", "write `LOOP` without the dot");
    reports("STOP | .ORG 100 | .DONE: | END", "W110:2 W110:3", "`.ORG`");
    reports("MACRO | M | STOP | MEND | .HERE M | M | END", "W110:5", "`.HERE`");
    reports("M MACRO | .AGAIN PRINT AREG | STOP | MEND | M | END", "W110:2", "`.AGAIN`");
    reports(". PRINT AREG | .TO ADD TWO LARGE NUMBERS | .FIRST LDA X | STOP | END", "", "");
}

#[test]
fn lines_of_dots() {
    for dots in ["...", "  . . . ; more", "…", "\t⋮", " :", "7 .."] {
        reports(&format!("STOP | {dots} | END"), "W109:2", "is ignored");
    }
    reports("STOP |  . |  . |  . | END", "W109:4", "`.`");
    reports("MACRO | M | ⋮ | STOP | MEND | M | M | END", "W109:3", "`⋮`");
    reports(&format!(". | . | 1. | {} | STOP | END", ".".repeat(40)), "", "");
}

#[test]
fn a_number_alone_on_a_line() {
    reports("PRINT T | STOP | T DC 1, 2, | 3 | END", "W110:4", "`DC 3`");
    reports("1 STOP | 2 | 3 END", "", "");
}

#[test]
fn a_misspelt_mend_is_pointed_at() {
    for word in ["MACROEND", "End Macro", "MENT", ".MEND"] {
        reports(&format!("M MACRO | STOP | {word} | M | END"), "E101:1", &format!("in place of `{word}`"));
    }
}

#[test]
fn attributes_see_generated_symbols() {
    let macros = "MACRO | VEC &N, &S | &N DS &S | MEND | MACRO | LEN &X | &K SET L'&X | PRINT =&K | MEND";
    prints(
        &format!("{macros} | SIZE EQU 6 | VEC V, 4 | VEC W, SIZE+1 | LEN V | LEN W | LEN T | STOP | T: | DS 2 | END"),
        "4 7 2",
    );
    prints(&format!("{macros} | MACRO | PAIR | DC 1, 2 | MEND | P PAIR | LEN P | STOP | END"), "2");
}

#[test]
fn one_cause_gets_one_warning() {
    let unwritten =
        "&I SET 0 | REPT 8 | ADD AREG, T+&I | &I SET &I+1 | ENDM | PRINT T | PRINT U | STOP | T DS 8 | U DS 1 | END";
    assert_eq!(run(unwritten, "", &Settings::default()), "unwritten 0 unwritten 0");
    reports("STOP | IRP &N, P, Q, R | &N DS 1 | ENDM | END", "W210:3", "`P`");
    reports("MACRO | M | $T DS 1 | MEND | STOP | M | M | END", "W210:6", "`$AAT`");
}

#[test]
fn a_parameter_without_its_ampersand() {
    for (statement, end) in [("PRINT", "STOP | A DC 1"), ("LDA", "RSUB | A WORD 1"), ("LA 1,", " BR 14 | A DC F'1'")] {
        let program =
            |name: &str| format!("MACRO | SHOW &A |  {statement} {name} | MEND |  USING *,15 | SHOW A | {end} |  END");
        let program = |name| if end.contains("BR") { program(name) } else { program(name).replace(" USING *,15", ";") };
        reports(&program("A"), "W112:3", "write `&A`");
        reports(&program("&A"), "", "");
    }
    reports("MACRO | SHOW &N | PRINT N | MEND | SHOW ='1' | STOP | END", "E210:5", "the parameter `&N`");
    reports("M MACRO &A,&X |  CLEAR A |  LDA &A,X load X |  STA &X | MEND |  M V,V |  RSUB | V RESW 1 |  END", "", "");
    reports("M MACRO &N |  PUSH &N  saves N | MEND | STOP | END", "", "");
    reports("MACRO | M &F,&N | &N DC F'1' |  DS F | MEND | P START 0 |  M 1,V |  END", "", "");
}
