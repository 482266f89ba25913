//! The ways in which a statement may be typed.

use crate::check::{assemble, assembles, reports};

#[test]
fn every_spelling_of_one_instruction() {
    let spellings = [
        "MULT BREG, X",
        "\t\tmult breg,x",
        "MULT BREG X",
        "MUL B, X",
        "MULTI R2 , X",
        "MULT BX X",
        "MULT 2, X",
        "7 MULT BREG, X",
        "7. MULT BREG, X",
        "7) MULT BREG, X",
        "+ MULT BREG, X",
        "- MULT BREG, X",
        "** MULT BREG, X _",
        "L MULT BREG, X",
        "L:MULT BREG, X",
        "L: | MULT BREG, X",
        "MULT BREG, X ; it's a remark",
        "MULT BREG, X // so",
        "# a | * b | . c | MULT BREG, X",
        "MULT BREG, X + 1 - 1",
        "MULT BREG, *+2",
        "MULT BREG, 2",
        "MULT\u{a0}BREG,\u{200b} X",
    ];
    for spelling in spellings {
        assembles(&format!("{spelling} | STOP | X DC 1 | END"), "000 032002, 001 000000, 002 000001, -1 000");
    }
}

#[test]
fn doubtful_spellings_are_taken_with_a_warning() {
    reports("PRINT X | STOP | X DC '19 | END", "W201:3", "quote");
    reports("ADD AREG, '5' | STOP | END", "W203:1", "='5'");
    reports("ADD AREG, 55 | STOP | END", "W204:1", "='55'");
    reports("ADD B, B | STOP | B DC 1 | END", "W202:1", "BREG");
}

#[test]
fn literals_written_out_after_a_pool_are_ignored() {
    assembles(
        "PRINT ='4' | STOP | LTORG | ='4' | PRINT ='6' | END | ='6'",
        "000 100002, 001 000000, 002 000004, 003 100004, 004 000006, -1 000",
    );
}

#[test]
fn common_mistakes_have_their_own_messages() {
    reports("ADD AREG, BREG | STOP | END", "E208:1", "register");
    reports("MOV AREG, X | STOP | X DC 1 | END", "E202:1", "MOVER");
    reports("STOP | LT DS 1 | END", "E205:2", "reserved");
    reports("PRINT X | STOP | END | X DC 1", "E211:1 W206:4", "END");
    reports("Sum of two numbers | STOP | END", "E203:1", "comment");
    reports("L PRINT AREG | BC LTT, L | STOP | END", "E207:2", "did you mean `LT`");
    reports("NEXT MOVR AREG, ='1' | STOP | END", "E201:1", "did you mean `MOVER`");
}

#[test]
fn near_misses_get_the_advice_that_fits() {
    reports("READ N | STOP | N 1 | END", "E201:3", "`N DC 1` or `N DS 1`");
    reports("START 1 | STOP | END START", "E210:3", "reserved word");
    reports("PRINT A | STOP | A DC 1.5 | END", "E209:3", "fraction");
    reports("TOP BC TOP | STOP | END", "E207:1", "BC ANY");
}

#[test]
fn a_symbol_keeps_its_first_spelling() {
    assert_eq!(assemble("PRINT total | STOP | TOTAL DC 1", false).0.tables.symtab.name(0), "total");
}

#[test]
fn the_label_of_a_refused_statement_is_not_also_called_undefined() {
    for name in ["TOP", "$TOP", "T$1", "शुरू"] {
        reports(&format!("STOP | {name} MOVR AREG, X | BC ANY, {name} | X DS 1 | END"), "E201:2", "MOVR");
    }
}
