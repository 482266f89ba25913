//! Addresses, bases, constants and pools.

use super::{on, program, table};

#[test]
fn each_format_gets_its_explicit_form() {
    let source =
        program(" AR 1,2 |  L 1,W(3) |  STM 14,1,W |  SLL 4,3 |  MVI T,C'A' |  MVC T,T+1 | W DS 4F | T DS CL3");
    let expected = "0 1A12 AR 1,2 | 2 5813F018 L 1,24(3,15) | 6 90E1F018 STM 14,1,24(15) | 10 89400003 SLL 4,3(0) \
                    | 14 92C1F028 MVI 40(15),193 | 18 D202F028F029 MVC 40(3,15),41(15)";
    assert_eq!(table(&source, "code"), expected);
}

#[test]
fn an_operand_may_give_its_own_base_index_and_length() {
    let source =
        program(" LA 1,8(2,3) |  LA 1,8(,3) |  LA 1,8(2) |  CLC 1(2,3),4(5) |  CLC T(1),T |  CLC 0(,3),T | T DS CL9");
    let expected = "0 41123008 LA 1,8(2,3) | 4 41103008 LA 1,8(0,3) | 8 41120008 LA 1,8(2,0) \
                    | 12 D50130015004 CLC 1(2,3),4(5) | 18 D500F01EF01E CLC 30(1,15),30(15) | 24 D5003000F01E CLC 0(1,3),30(15)";
    assert_eq!(table(&source, "code"), expected);
}

#[test]
fn an_extended_mnemonic_is_a_branch_with_a_mask() {
    let expected = "0 4770F000 BC 7,0(0,15) | 4 07D3 BCR 13,3 | 6 4700F000 BC 0,0(0,15) | 10 07FE BCR 15,14";
    assert_eq!(table(&program(" BNE P |  BNHR 3 |  NOP P |  BR 14"), "code"), expected);
}

#[test]
fn the_nearest_base_is_taken_and_of_equals_the_higher() {
    let source = "P START 0 |  USING P,3 |  USING P,9 |  LA 1,V |  USING V,2 |  LA 1,V |  LA 1,P |  DROP 2,9 |  LA 1,V | V DS F |  END";
    let expected =
        "0 41109010 LA 1,16(0,9) | 4 41102000 LA 1,0(0,2) | 8 41109000 LA 1,0(0,9) | 12 41103010 LA 1,16(0,3)";
    assert_eq!(table(source, "code"), expected);
    assert_eq!(table(source, "bt"), "2 3 0 | 3 9 0 | 5 2 16 | 8 2 - | 8 9 -");
}

#[test]
fn each_further_register_of_a_using_covers_the_next_4096_bytes() {
    let source = "P START 0 |  USING *,11,12 |  LA 1,V-1 |  LA 1,V |  DS 4088C | V DS C |  END";
    assert_eq!(table(source, "code"), "0 4110BFFF LA 1,4095(0,11) | 4 4110C000 LA 1,0(0,12)");
}

#[test]
fn data_is_aligned_to_its_type_unless_it_has_a_length() {
    let source =
        program("C DS C | H DS H | X DS X | F DS F | G DS C | U DS FL4 | D DS D | T DS CL3 | I BR 14 | Z DS 0F");
    let expected = "P 0 1 R | C 0 1 R | H 2 2 R | X 4 1 R | F 8 4 R | G 12 1 R | U 13 4 R | D 24 8 R | T 32 3 R | I 36 2 R | Z 40 4 R";
    assert_eq!(table(&source, "st"), expected);
}

#[test]
fn each_value_of_a_constant_has_a_row() {
    let source = program(" DC 2H'-2,3',CL3'A',C'I''M',XL2'F',A(P+9,*),FL1'-1'");
    let expected = "0 FFFE -2 | 2 0003 3 | 4 FFFE -2 | 6 0003 3 | 8 C14040 C'A ' | 11 C97DD4 C'I''M' | 14 000F X'000F' \
                    | 16 00000009 9 | 20 00000014 20 | 24 FF -1";
    assert_eq!(table(&source, "code"), expected);
}

#[test]
fn a_pool_starts_on_a_doubleword_with_its_longest_literals() {
    let source =
        program(" IC 1,=C'A' |  LH 1,=H'1' |  L 1,=F'1' |  LM 2,3,=F'1,2' |  A 1,=F'01' |  LTORG |  L 1,=F'1'");
    assert_eq!(table(&source, "lt"), "=C'A' 38 1 R | =H'1' 36 2 R | =F'1' 32 4 R | =F'1,2' 24 8 R | =F'1' 48 4 R");
}

#[test]
fn an_equate_may_wait_for_later_symbols_and_keeps_the_length_of_its_first_term() {
    let source =
        program("R EQU N+1 |  LR R,N | N EQU (E-T)/3 | M EQU T+1 | T DS CL6 | E EQU * | K EQU L'T+X'10'+B'11'+C'A'");
    assert_eq!(table(&source, "st"), "P 0 1 R | R 3 1 A | N 2 1 A | M 3 6 R | T 2 6 R | E 8 1 R | K 218 1 A");
    assert_eq!(table(&source, "code"), "0 1832 LR 3,2");
}

#[test]
fn start_is_rounded_up_and_org_moves_the_counter() {
    let source = "P START 100 | T DS CL8 |  ORG T+2 | U DS H |  ORG | V DS C |  END";
    assert_eq!(table(source, "st"), "P 104 1 R | T 104 8 R | U 106 2 R | V 112 1 R");
    on(source, "check --machine s360").exits(0).says("100 is rounded up to 104");
}

#[test]
fn a_label_alone_gets_the_aligned_address_of_the_next_statement() {
    assert_eq!(table(&program(" BR 14 | V: |  DC F'1'"), "st"), "P 0 1 R | V 4 4 R");
}

#[test]
fn the_tables_of_pass_one_are_printed_despite_errors() {
    let source = program(" LR 1,V |  CVD 1,V |  AP V,V |  AXYZ 1,V | V DS F");
    on(&source, "show st --format csv").exits(1).shows("V,16,4,R");
}

#[test]
fn the_worked_solution_has_only_the_operations_that_are_used() {
    let ran = on(&program(" BR 14"), "show all").exits(0).shows("BR            07       2  RR").shows("USING");
    assert!(!ran.stdout.contains("MVC") && !ran.stdout.contains("LTORG"));
    on(&program(" BR 14"), "show mot,pot --format csv").exits(0).shows("MVC,D2,6,SS").shows("LTORG");
    assert_eq!(table(&program(" L 1,V |  ST 1,V | V DS F"), "xref"), "P 1 | V 5 3, 4");
}

#[test]
fn attributes_give_a_type_and_a_length_in_bytes() {
    let source = "MACRO | M &A | &T SET T'&A | &L SET L'&A |  DC C'&T',H'&L' | MEND | P START |  USING *,15 \
                  |  M W |  M S | W DS 5H | S DC C'ABC' |  END";
    on(source, "expand --plain").exits(0).shows("C'H',H'2'").shows("C'C',H'3'");
    on(source, "show macros").exits(0).shows("C'H',H'2'");
}
