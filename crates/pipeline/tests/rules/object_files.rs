//! The forms of an object file that the loader takes.

use crate::check::{assembles, prints, reports};

#[test]
fn every_form_loads_the_same_words() {
    for text in [
        "010 090013 | 011 100013 | 012 000000 | -1 010",
        "10 90013 | 11 100013 | 12 0",
        "010) +09 0 013 | 011) +10 0 013 | 012) +00 0 000",
    ] {
        assembles(text, "010 090013, 011 100013, 012 000000, -1 010");
    }
    assembles("100002 | 000000 | -000004", "000 100002, 001 000000, 002 -000004, -1 000");
    prints("; address digits: 4 | 5000 1005002 | 5001 0 | 5002 6 | -1 5000", "6");
}

#[test]
fn any_word_may_run_and_none_is_unwritten() {
    prints("0 100050 | 1 000007 | -1 0", "0");
}

#[test]
fn a_bad_line_is_named() {
    reports("100 100102 | 101 00x000 | 102 7 | -1 100", "E401:2", "p.asm:2");
}

#[test]
fn a_table_of_machine_code_in_any_layout_runs() {
    let tables = [
        "10 | 11 +10 0 013 | 12 +00 0 000 | 13 - 00 0 004",
        "No\tAddress\tOpcode\tReg\tOperand | 1\t11\t10\t-\t13 | 2\t12\t00\t-\t- | 3\t13\t-\t-\t-4",
        "Lab 2,, | Address,Word,Notes | 11.0,100013.0,shows it | 12.0,0.0, | 13.0,-4.0,the 1st value",
        "+------+ | |1011|10|0|1013| | |1012|00|0|0000| | |1013|00|0|-4| | +------+",
        "Symbol Table | X 13 | Machine Code | 11 10 13 | 12 00 0 0 | 13 -4",
    ];
    for table in tables {
        crate::check::prints(table, "-4");
    }
}
