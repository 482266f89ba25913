//! Programs that assemble, and yet do something other than their author meant.

use crate::check::reports;

#[test]
fn a_number_is_an_address_unless_it_names_what_the_instruction_needs() {
    reports("READ AREG | ADD AREG, 1 | STOP | END", "W204:2", "write the literal `='1'`");
    reports("BC ANY, 2 | STOP | DC 4 | END", "W204:1", "the word there is data");
    reports("MOVEM AREG, 0 | STOP | END", "W204:1", "declare a word with `DS`");
    reports("PRINT 3 | BC ANY, 2 | STOP | DC 4 | END", "", "");
}

#[test]
fn a_name_for_a_number_is_warned_of_once() {
    reports("TEN EQU 10 | ADD AREG, TEN | SUB AREG, TEN | STOP | END", "W204:2", "declare `TEN DC 10`");
    reports("PRINT U | STOP | U EQU V+1 | V EQU 8 | END", "W204:1", "`U` is the address 9");
    reports("GO PRINT SIZE | HERE STOP | SIZE EQU HERE-GO | END", "W204:1", "`SIZE` is the address 1");
    reports("PRINT U | STOP | U EQU V | V DC 8 | END", "", "");
}

#[test]
fn reserved_words_may_be_shared_only_with_a_constant() {
    reports("READ X | PRINT ='3' | STOP | X DS 2 | ORIGIN X+1 | END", "W213:6", "`='3'` is placed at address 4");
    reports("READ X | X DS 2 | ORIGIN X | STOP | END", "W213:4", "this instruction");
    reports("READ X | READ Y | STOP | X DS 2 | ORIGIN X+1 | Y DS 1 | END", "W213:6", "this `DS`");
    reports("PRINT X | STOP | X DS 2 | ORIGIN X | DC 5 | END", "", "");
}

#[test]
fn an_operand_stays_within_its_variable() {
    reports("READ T+3 | READ T+4 | STOP | T DS 3 | END", "W214:1", "`T` to `T+2`");
    reports("PRINT U-1 | PRINT T | STOP | T DC 1 | U DC 2 | END", "W214:1", "its only word is `U`");
    reports("READ T | PRINT U | STOP | T DS 0 | U DC 2 | END", "W214:1", "reserves nothing");
    reports("PRINT T+2 | STOP | T DC 1 | DC 2 | DS 1 | END", "", "");
    reports("READ BREG | PRINT T-1(BREG) | STOP | T DC 1 | END", "", "");
}

#[test]
fn only_a_program_that_changes_its_instructions_reads_them() {
    reports("TOP ADD AREG, TOP | STOP | END", "W215:1", "holds an instruction");
    reports("MOVER AREG, TOP | MOVEM AREG, TOP | TOP STOP | END", "", "");
}

#[test]
fn a_variable_is_not_its_value_to_the_assembler() {
    reports("READ T | STOP | N DC 9 | T DS N | END", "W216:4", "the address of `N`, 2");
    reports("ADDI AREG, N | STOP | N DC 9 | END", "W216:1", "use `ADD`");
    reports("ADDI BREG, N | PRINT 0(BREG) | STOP | N DC 9 | END", "", "");
}

#[test]
fn an_index_is_a_register() {
    reports("PRINT T(2) | PRINT T(2) | STOP | T DC 4, 5, 6 | END", "W217:1", "write `+2`");
}

#[test]
fn a_word_that_may_be_a_filler_is_a_name_to_the_assembler() {
    reports("COMP AREG, NULL | STOP | NULL DC 0 | NULL DC 1 | END", "E212:4", "twice");
}

#[test]
fn a_sum_of_variables_is_one_of_addresses() {
    reports("MOVER AREG, X+Y | STOP | X DC 1 | Y DC 2 | END", "W216:1", "is the address 5");
    reports("PRINT Y-X | STOP | X DC 1 | Y DC 2 | END", "W216:1", "`MOVER AREG, Y` and then `SUB AREG, X`");
    reports("PRINT X-Y | STOP | X DC 1 | Y DC 2 | END", "E215:1", "`MOVER AREG, X` and then `SUB AREG, Y`");
    reports("PRINT X+Y-X | STOP | X DC 1 | Y DC 2 | END", "", "");
}

#[test]
fn only_a_sum_or_a_clearing_relies_on_the_starting_values() {
    reports("READ X | MOVEM AREG, X | STOP | X DS 1 | END", "W218:2", "`MOVER` in place of `MOVEM`");
    reports("MULT CREG, X | MULT CREG, X | STOP | X DC 2 | END", "W218:1", "always 0");
    reports("READ AREG | BC GT, OUT | OUT STOP | END", "W218:2", "compare first");
    reports("MOVEM AREG, X | READ X | PRINT X | MOVEM AREG, X | STOP | X DS 1 | END", "", "");
    reports("TOP BC GT, OUT | MULT AREG, X | ADD AREG, X | BC ANY, TOP | OUT STOP | X DC 2 | END", "", "");
}

#[test]
fn commas_in_a_number() {
    reports("PRINT X | STOP | X DC 1,000 | END", "W219:3", "write `1000`");
    reports("PRINT X | STOP | X DC '-2,00,500' | END", "W219:3", "write `-200500`");
    reports("PRINT X | STOP | X DC 100,200 | DC 001,002 | DC 1,0,0 | END", "", "");
}

#[test]
fn an_early_end_is_one_error() {
    reports("READ X | PRINT X | PRINT Y | STOP | END | X DS 1 | Y DC 1", "E211:1 W206:6", "move `END`");
}
