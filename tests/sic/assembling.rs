//! From statements to records.

use super::{code, on, records};
use crate::workspace::Workspace;

#[test]
fn one_source_assembles_differently_for_the_two_models() {
    let source = "P START 200 |  LDA N,X |  RSUB | N WORD -2 |  END";
    assert_eq!(code(source, ""), "008206 4C0000 FFFFFE");
    assert_eq!(code(source, "--machine sicxe"), "03A003 4F0000 FFFFFE");
    assert_eq!(code(&format!(".;; machine: SIC/XE | {source}"), ""), "03A003 4F0000 FFFFFE");
    on(" LDA #1 |  RSUB |  END", "check --machine sic").exits(1).says("E220");
}

#[test]
fn each_format_and_mode_has_its_bits() {
    let source = "TOP FIX |  SUBR S,T |  SHIFTR B,16 |  SVC 9 |  LDX #4095 |  +LDT #4096 |  J @TOP |  LDB #TOP |  +STCH TOP,X |  END";
    // PC is 17 after the jump and 20 after `LDB`.
    assert_eq!(code(source, ""), "C4 9445 A83F B090 050FFF 75101000 3E2FEF 692FEC 57900000");
}

#[test]
fn pc_is_tried_before_the_base_at_both_ends_of_its_reach() {
    let forward = |gap: u32| code(&format!(" BASE N |  LDA N |  RESB {gap} | N RESW 1 |  END"), "");
    assert_eq!([forward(2047), forward(2048)], ["0327FF", "034000"]);
    let backward = |gap: u32| code(&format!(" BASE N | N RESB {gap} |  LDA N |  END"), "");
    assert_eq!([backward(2045), backward(2046)], ["032800", "034000"]);
}

#[test]
fn an_operand_out_of_reach_is_told_both_distances_unless_it_may_fall_back() {
    let source = "TOP LDA FAR |  BASE TOP |  LDA FARTHER |  RESB 2994 | FAR RESB 2000 | FARTHER RESW 1 |  END";
    on(source, "check").exits(1).says("2997 bytes from PC").says("5000 bytes from the base").says("+LDA FARTHER");
    // 3000 fits in twelve bits, and 5000 needs the fifteen of a SIC instruction.
    assert_eq!(code(source, "--direct-fallback"), "030BB8 001388");
}

#[test]
fn constants_and_literals() {
    assert_eq!(
        code(" RSUB |  BYTE C'a, b',X'0f',200 |  WORD 0x1F,10H,C'A',X'FF' |  END", ""),
        "4C0000 612C20620FC8 00001F0000100000410000FF"
    );
    // The first three literals are one word, and `=*` is the address of its own statement.
    let source = "P START 100 |  LDA =65 |  LDA =X'000041' |  LDA =W'65' |  LTORG |  LDA =65 |  LDA =* |  END";
    assert_eq!(code(source, ""), "000109 000109 000109 000041 000112 000115 000041 00010F");
    on(" RSUB |  BYTE X'ABC' |  END", "check").exits(1).says("X'0ABC'");
}

#[test]
fn equ_may_refer_forward_and_a_bare_org_returns() {
    let source = "HALF EQU SIZE/2 |  LDA #HALF | T RESB 10 |  ORG T+4 | F RESB 1 |  ORG T | G RESB 1 |  ORG | SIZE EQU *-T |  +LDA F |  END";
    assert_eq!(code(source, ""), "010005 03100007");
    on(" RSUB | A1 RESW 1 | B1 EQU A1*2 |  END", "check").exits(1).says("E219");
    on(" RSUB |  RESB N | N EQU 4 |  END", "check").exits(1).says("E214");
}

#[test]
fn blocks_are_placed_in_order_of_first_use_and_each_use_starts_a_record() {
    let source = "P START 0 |  LDA N |  USE BIG |  RESB 16 |  USE DATA | N WORD 1 |  USE |  +J N |  END";
    assert_eq!(
        records(source, ""),
        "H^P     ^000000^00001A T^000000^03^032014 T^000017^03^000001 T^000003^04^3F100017 M^000004^05 E^000000"
    );
    on(source, "asm --single-pass").exits(1).says("E221");
}

#[test]
fn a_statement_is_not_split_between_records() {
    let source = format!("{} +RSUB |  END", " RSUB | ".repeat(9));
    assert!(records(&source, "").contains("^4F0000 T^00001B^04^4F100000"));
}

#[test]
fn each_external_term_has_a_modification_record() {
    let source = "ONE START 0 |  EXTDEF HERE |  EXTREF TWO,THERE |  +LDA THERE+2 | HERE WORD THERE-TWO,HERE | \
                  TWO CSECT |  EXTDEF THERE | THERE RESB 1 |  END";
    assert_eq!(
        records(source, ""),
        "H^ONE   ^000000^00000A D^HERE  ^000004 R^TWO   ^THERE T^000000^0A^03100002^000000000004 M^000001^05^+THERE \
         M^000004^06^+THERE M^000004^06^-TWO M^000007^06^+ONE E H^TWO   ^000000^000001 D^THERE ^000000 E"
    );
    on(" EXTREF FAR |  LDA #1 |  JSUB FAR |  END", "asm").exits(1).says("+JSUB FAR");
}

#[test]
fn one_pass_patches_with_later_records() {
    assert_eq!(
        records("P START 100 |  J GO | N WORD 7 | GO LDA N |  END GO", "--single-pass"),
        "H^P     ^000100^000009 T^000100^06^3C0000^000007 T^000101^02^0106 T^000106^03^000103 E^000106"
    );
}

#[test]
fn a_mistake_in_a_macro_shows_its_call() {
    let source = "GET MACRO &N |  LDA #&N |  MEND |  GET 5000 |  RSUB |  END";
    on(source, "check").exits(1).says("E218").says("in the expansion of this call").says("p.asm:4:");
}

#[test]
fn pass_two_takes_a_students_own_addresses() {
    let workspace = Workspace::with(
        "-\tP\tSTART\t300 | 300\t**\tSTCH\tBUF,X | 303\tADD\tJ\tADD | 306\tBUF\tBYTE\tC'A B' | 309\t**\tEND\t**",
    );
    let workspace = workspace
        .and("good", "Symbol Address\nADD 303\nBUF 306\n")
        .and("bad", "ADD,303\nBUF,310\n")
        .and("odd", "ADD 3O3\nBUF 306\n");
    workspace.run("pass2 p.asm --symtab good").exits(0).shows("T000300095483063C0303412042\n");
    workspace.run("pass2 p.asm --symtab bad").exits(0).shows("548310").says("SYMTAB has 0310 for `BUF`");
    workspace.run("pass2 p.asm --symtab odd").exits(1).says("odd:1:");
}

#[test]
fn pass_two_keeps_sections_apart_whatever_their_names() {
    let source = "MAIN START 0 |  EXTDEF LENGTH | ADD LDA LENGTH | LENGTH WORD 1 | SUB CSECT |  LDA LENGTH |  RESW 4 | LENGTH WORD 2 |  END ADD";
    let object = on(source, "asm").exits(0).stdout;
    for format in ["text", "csv", "markdown"] {
        let shown = |table: &str| on(source, &format!("show {table} --format {format}")).stdout;
        let workspace = Workspace::new().and("rows", shown("intermediate")).and("symbols", shown("symtab"));
        workspace.run("pass2 rows --symtab symbols --strict").exits(0).prints(&object);
    }
}

#[test]
fn a_base_that_nothing_loads_gets_a_warning() {
    on(" BASE N |  LDA N |  RSUB |  RESB 4000 | N WORD 1 |  END", "check").exits(0).says("nothing loads B");
}
