//! The ways in which lab files are typed.

use super::{codes, on, program, table};
use crate::workspace::Workspace;

const CODE: &str = "0 5810F008 L 1,8(0,15) | 4 07FE BCR 15,14 | 8 00000007 7";

#[test]
fn any_filler_stands_for_an_empty_column() {
    for filler in ["*", "**", "****", "-", "--", "?", "\\0"] {
        let source = "P START 0 _ | _ USING *,15 | _ L 1,V | _ BR 14 _ | V DC F'7' | _ END _".replace('_', filler);
        assert_eq!((table(&source, "code").as_str(), codes(&source).as_str()), (CODE, ""), "{filler}");
    }
}

#[test]
fn stars_make_comments_in_a_file_whose_other_statements_have_none() {
    for stars in ["*", "**", "***"] {
        let source =
            program("_ A 1,V | _ S 1,V | _ ST 1,V | _ LA 1,2 |  L 1,V |  BR 14 | V DC F'7'").replace('_', stars);
        assert_eq!(table(&source, "code"), CODE, "{stars}");
    }
}

#[test]
fn a_file_with_fillers_may_have_comments_and_macros_too() {
    let source = "* A program to load it | * MACRO | * GET &X | * L 1,&X | * MEND | P START 0 | * USING *,15 | * GET V \
                  | * OR is not needed | ** DATA ** | * BR 14 | V DC F'7' | * END";
    assert_eq!(table(source, "code"), CODE);
    on(source, "show listing").shows("* BR 14").shows("** DATA **");
    for flags in ["", "--plain"] {
        assert_eq!(table(&on(source, &format!("expand {flags}")).exits(0).stdout, "code"), CODE);
    }
}

#[test]
fn a_misspelt_statement_after_a_filler_is_not_dropped() {
    assert_eq!(codes("P START 0 | * USING *,15 | * LX 1,V | * BR 14 | V DC F'7' | * END"), "E201:3");
    let source = "P START 0 | * USING *,15 | * L R1, V | * A SUM , V | * B AWAY | V DC F'7' | * END";
    assert_eq!(codes(source), "E210:4 E210:5");
}

#[test]
fn columns_case_and_blanks_mean_nothing() {
    let source = "p start | using * , 15 | l\tR1 , v + 0   it's v; really | br 14 | v dc f\"7\" the value | end";
    assert_eq!((table(source, "code").as_str(), codes(source).as_str()), (CODE, ""));
}

#[test]
fn a_blank_for_a_comma_gets_one_warning() {
    let source = "P START 0 | USING * 15 | L 1 V | BR 14 | V DC F'7' | END";
    assert_eq!((table(source, "code").as_str(), codes(source).as_str()), (CODE, "W225:2"));
}

#[test]
fn a_loose_constant_is_read_as_it_is_meant() {
    for constant in ["'F'7", "F 7", "F '7'", "F,'7'", "1 F'7'", "1,F 7", "'1'F'7'"] {
        let source = program(&format!(" L 1,V |  BR 14 | V DC {constant}"));
        assert_eq!((table(&source, "code").as_str(), codes(&source).as_str()), (CODE, "W226:5"), "{constant}");
    }
    for reserved in ["3 F", "3,F", "'3'F"] {
        assert_eq!(table(&program(&format!("V DS {reserved} | W DS F")), "st"), "P 0 1 R | V 0 4 R | W 12 4 R");
    }
}

#[test]
fn a_mnemonic_may_be_a_label_and_an_argument() {
    let source =
        format!("MACRO | UP &X |  A 1,&X | MEND | {}", program("L UP A | S ST 1,B |  BR 14 | A DC F'4' | B DS F"));
    on(&source, "run").exits(0).prints("B = 4\n");
}

#[test]
fn the_machine_is_told_by_its_types_or_by_a_comment_after_a_star() {
    on("P START 0 | V DC F'4' | W DS 2F |  END", "show st").exits(0).shows("relocation");
    on("*;; machine: s360 | P START 0 |  END", "show st").exits(0).shows("relocation");
    on(" START 0 | * L 1,X | * USING *,15 | * ST 1,X |  PRINT X |  STOP | X DC 5 |  END", "run").exits(0).prints("5\n");
}

#[test]
fn cases_check_values_in_their_own_types_and_registers() {
    let cases = "*;; memory: H = -3 4, T = C'OK', T+1 = X'D2', R2 = -3, SUM = -3, CC = 1, 14 = X'D6' | ";
    let source = cases.to_string() + &program("SUM EQU 2 |  AH SUM,H |  NOP 0 |  BR 14 | H DC H'-3,4' | T DC C'OK'");
    on(&source, "test").exits(0);
    Workspace::with(&source.replace("T = C'OK'", "T = C'NO'")).run("test p.asm").exits(1).shows("T = C'OK'");
}
