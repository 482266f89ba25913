//! How generated lines are laid out, whichever way the expander takes to them.

use toolchain_pipeline::{Marks, Settings};

use crate::check::{expansion, printed_expansion};

fn generated(source: &str) -> Vec<String> {
    let text = printed_expansion(source, &Settings::default(), Marks::AsInTheBook);
    text.lines().filter(|line| line.starts_with('+')).map(String::from).collect()
}

#[test]
fn generated_lines_take_the_columns_of_the_typed_ones() {
    let definition = "MACRO | M &R, &X | ADD &R, &X | ORIGIN &X | MEND";
    assert_eq!(generated(&format!("{definition} | M AREG, N")), ["+       ADD     AREG, N", "+       ORIGIN  N"]);
    assert_eq!(generated(&format!("    START 100 | {definition} | M AREG, N")), ["+   ADD   AREG, N", "+   ORIGIN N"]);
}

#[test]
fn a_line_uses_the_value_that_was_last_set() {
    let source = "MACRO | M &X | PRINT &X | &X SET &X+1 | PRINT &X | MEND | M 7";
    assert_eq!(generated(source), ["+       PRINT   7", "+       PRINT   8"]);
}

/// `expansion` compares the quick ways with the plain one.
#[test]
fn any_model_with_any_values_is_laid_out_alike_on_every_way() {
    let starts = ["ADD ", "\tORIGIN\t", "TOP ADD ", "+ADD ", "7. ADD ", "ADD - "];
    let operands = ["&A", "&A, &B", "&A&B", "M&B", "&A+&B", "'&A'", "&A ; &B", "&A -", "größe_größer, &B", "X"];
    let values = ["N", "0", "EIGHT888", "NINE99999", "macro", "MAC", "RO", "ACRO", "", "_", "é", "='5'"];
    for start in starts {
        for operands in operands {
            let calls = values.iter().flat_map(|first| values.map(|second| format!(" | M A={first}, B={second}")));
            let source = format!("MACRO | M &A=, &B= | {start}{operands} | MEND{}", calls.collect::<String>());
            let (text, _) = expansion(&source, &Settings::default(), Marks::AsInTheBook);
            assert_eq!(text.split(" | ").count(), values.len() * values.len(), "{source}");
        }
    }
}
