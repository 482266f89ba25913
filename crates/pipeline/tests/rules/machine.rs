//! What each instruction does, and each fault.

use toolchain_isa::ConditionBase;
use toolchain_pipeline::Settings;

use crate::check::{prints, run, settings};

#[test]
fn each_instruction_on_a_register_of_17_and_a_word_of_minus_5() {
    let results = [
        ("ADD CREG, M", "12 -5"),
        ("SUB CREG, M", "22 -5"),
        ("MULT CREG, M", "-85 -5"),
        ("DIV CREG, M", "-3 -5"),
        ("MOVER CREG, M", "-5 -5"),
        ("MOVEM CREG, M", "17 17"),
        ("COMP CREG, M", "17 -5"),
        ("SWAP CREG, M", "-5 17"),
        ("INCR CREG", "18 -5"),
        ("DECR CREG", "16 -5"),
        ("INCM M", "17 -4"),
        ("DECM M", "17 -6"),
        ("ADDM CREG, M", "17 12"),
        ("SUBM CREG, M", "17 -22"),
        ("MULTM CREG, M", "17 -85"),
        ("DIVM CREG, M", "17 0"),
        ("ZEROR CREG", "0 -5"),
        ("ONER CREG", "1 -5"),
        ("ADDI CREG, 30", "47 -5"),
        ("READ M", "17 99"),
        ("READ CREG", "99 -5"),
        ("READR CREG", "99 -5"),
        ("PRINTR CREG", "17 17 -5"),
    ];
    for (instruction, expected) in results {
        let source = format!("MOVER CREG, ='17' | {instruction} | PRINT CREG | PRINT M | STOP | M DC -5 | END");
        assert_eq!(run(&source, "99", &Settings::default()), expected, "{instruction}");
    }
}

#[test]
fn each_condition_after_less_equal_and_greater() {
    let jumps =
        [("LT", "100"), ("LE", "110"), ("EQ", "010"), ("GT", "001"), ("GE", "011"), ("ANY", "111"), ("NE", "101")];
    for base in [ConditionBase::One, ConditionBase::Zero] {
        for (condition, expected) in jumps {
            let source = format!(
                "READ AREG | COMP AREG, ='5' | BC {condition}, YES | PRINT ='0' | STOP | YES PRINT ='1' | STOP | END"
            );
            assert_eq!(
                ["4", "5", "6"].map(|input| run(&source, input, &settings(|it| it.condition_base = base))).concat(),
                expected
            );
        }
    }
}

#[test]
fn arithmetic_sets_the_condition_code_unless_only_comp_may() {
    let source = "SUB AREG, ='1' | MOVER AREG, ='1' | BC EQ, DONE | PRINT AREG | DONE STOP | END";
    prints(source, "1");
    assert_eq!(run(source, "", &settings(|it| it.only_comp_sets_cc = true)), "");
}

#[test]
fn an_index_is_added_at_run_time() {
    prints("MOVER BREG, ='-1' | PRINT T+2(BREG) | BC ANY, *+3(BREG) | PRINT T | STOP | T DC 7, 8, 9 | END", "8");
}

#[test]
fn a_store_into_an_instruction_takes_effect() {
    prints("MORE PRINT T | INCM MORE | INCR AREG | COMP AREG, ='3' | BC LT, MORE | STOP | T DC 7, 8, 9 | END", "7 8 9");
}

#[test]
fn faults() {
    prints("PRINT ='1' | DIV AREG, ='0' | STOP", "1 E301");
    prints("MOVER AREG, ='9223372036854775807' | INCR AREG | STOP", "E302");
    prints("MOVER AREG, ='-9223372036854775808' | DIV AREG, ='-1' | STOP", "E302");
    prints("DECR BREG | TOP PRINT TOP-1(BREG) | STOP", "E303");
    prints("READ AREG | STOP", "E304");
    prints("MOVER AREG, ='990000' | MOVEM AREG, NEXT | NEXT STOP", "E305");
    prints("PRINT X | X DC 0", "0 E306");
    prints("BC ANY, 500 | STOP", "E306");
    prints("TOP BC ANY, TOP", "E307");
}

#[test]
fn an_unwritten_word_gives_one_warning_however_often_it_is_read() {
    prints(
        "TOP ADD BREG, X | INCR AREG | COMP AREG, ='2000' | BC LT, TOP | PRINT X | MOVEM AREG, X | PRINT X | STOP | X DS 1",
        "unwritten 0 2000",
    );
}

#[test]
fn a_constant_that_changes_late_in_a_run_takes_effect() {
    // 1,000 rounds add 1, and then 1,000 add 5.
    for store in ["MOVEM CREG, STEP", "MOVEM CREG, STEP(DREG)"] {
        let rounds = "MOVER BREG, ='1000' | MORE ADD AREG, STEP | DECR BREG | BC GT, MORE";
        let again = format!("MOVER CREG, ='5' | {store} | COMP AREG, ='1000' | BC EQ, TOP");
        prints(&format!("TOP {rounds} | {again} | PRINT AREG | STOP | STEP DC 1"), "6000");
    }
}
