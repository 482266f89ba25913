//! Directives, literal pools, and the assembler's errors and warnings.

use crate::check::{assembles, reports};

#[test]
fn constants_and_storage() {
    assembles(
        "START 7 | P DC 1, -2 | Q DS 3 | R DC '4,5' | END",
        "007 000001, 008 -000002, 012 000004, 013 000005, -1 007",
    );
}

#[test]
fn the_entry_is_the_operand_of_end_or_the_first_instruction() {
    assembles("DEMO START 5 | X DC 9 | PRINT X | STOP | END", "005 000009, 006 100005, 007 000000, -1 006");
    assembles("STOP | GO STOP | END GO", "000 000000, 001 000000, -1 001");
}

#[test]
fn equal_literals_share_a_word_only_within_a_pool() {
    assembles(
        "PRINT ='8' | PRINT =3 | PRINT ='08' | LTORG | LTORG | PRINT ='8' | END",
        "000 100003, 001 100004, 002 100003, 003 000008, 004 000003, 005 100006, 006 000008, -1 000",
    );
}

#[test]
fn origin_moves_the_counter_and_the_later_word_wins() {
    assembles("TOP STOP | ORG TOP+5 | STOP | END", "000 000000, 005 000000, -1 000");
    assembles("PRINT AREG | STOP | ORIGIN 0 | PRINT BREG | X DS 1 | END", "000 102000, 001 000000, -1 000");
    reports("STOP | ORIGIN 0 | STOP | END", "W207:3", "overwrite");
    reports("ORIGIN LATER | LATER STOP | END", "E214:1", "LATER");
}

#[test]
fn equ_may_refer_forward_but_not_in_a_circle() {
    assembles("PRINT P | P EQU Q+1 | Q EQU R-R+R | R STOP | END", "000 100002, 001 000000, -1 000");
    reports("PRINT P | STOP | P EQU Q | Q EQU P | END", "E213:3", "P");
}

#[test]
fn an_index_register_is_a_digit_in_front() {
    assembles("MOVER AREG, T+1(DREG) | PRINT T(2) | T STOP | END", "000 4041003, 001 2100002, 002 000000, -1 000");
}

#[test]
fn addresses_widen_when_they_must() {
    assembles("START 998 | PRINT AREG | STOP | END", "998 101000, 999 000000, -1 998");
    assembles("START 999 | PRINT AREG | STOP | END", "; address digits: 4, 0999 1010000, 1000 0000000, -1 0999");
    assembles("ADDI AREG, 12345 | STOP | END", "; address digits: 5, 00000 24112345, 00001 00000000, -1 00000");
}

#[test]
fn errors() {
    reports("PRINT COUNTR | STOP | COUNTER DS 1 | END", "E210:1", "did you mean `COUNTER`");
    reports("X STOP | X STOP | END", "E212:2", "X");
    reports("ADD AREG | STOP | END", "E207:1", "ADD");
    reports("BC MAYBE, 0 | STOP | END", "E207:1", "MAYBE");
    reports("TOP PRINT TOP-1 | STOP | END", "E215:1", "below 0");
    reports("ADDI AREG, -1 | STOP | END", "E216:1", "SUB");
    reports("PRINT ='9223372036854775808' | STOP | END", "E209:1", "");
}

#[test]
fn a_statement_with_an_error_still_defines_its_label() {
    reports("TOP ADD | BC ANY, TOP | PRINT Y | STOP | END", "E207:1 E210:3", "");
}

#[test]
fn warnings() {
    reports("STOP", "W205:1", "END");
    reports("STOP | END | STOP", "W206:3", "END");
    reports("MOVEM AREG, ='1' | STOP | END", "W208:1", "literal");
    reports("PRINT AREG | END", "W209:1", "STOP");
    reports("STOP | SPARE DS 1 | END", "W210:2", "SPARE");
    reports("TOP COMP AREG, ='1' | ADD BREG, ='1' | BC LT, TOP | STOP | END", "W211:1", "--cc comp-only");
}
