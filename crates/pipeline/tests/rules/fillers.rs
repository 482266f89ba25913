//! What stands in the empty columns, and above them, on every machine.

use crate::check::{build, codes, reports};

/// Each has `_` for an empty label and `~` for an empty operand, and uses a macro and the location counter.
const PROGRAMS: [&str; 3] = [
    "_ MACRO ~ ~ | _ TWICE ~ ~ | _ ADD AREG K | _ MEND ~ ~ | _ START 40 ~ | GO READ K ~ | _ TWICE ~ ~ | _ BC ANY OUT \
     | _ BC LT * | OUT STOP ~ ~ | _ LTORG ~ ~ | HERE EQU * ~ | K DS 1 ~ | _ END ~ ~",
    "_ MACRO ~ | _ TWICE ~ | _ ADD K | _ MEND ~ | P START 40 | GO LDA K | _ TWICE ~ | _ +JSUB GO | _ RSUB ~ | _ J * \
     | K WORD 1 | _ END ~",
    "_ MACRO ~ | _ TWICE ~ | _ A 1,K | _ MEND ~ | P START ~ | _ USING *,15 | GO L 1,K | _ TWICE ~ | _ B * | _ BR 14 \
     | K DC F'1' | _ END ~",
];

/// The object file with the rows of the MDT, and the messages.
fn outcome(source: &str) -> (String, String) {
    let build = build(source);
    let rows = build.expansion().definitions.iter().flat_map(|definition| &definition.rows);
    let mdt: String = rows.flat_map(|row| row.fields(|_| None)).collect::<String>().split_whitespace().collect();
    (build.program().object_text() + &mdt, codes(&build))
}

fn filled(program: &str, label: &str, operand: &str) -> String {
    program.replace('~', "\u{1}").replace('_', label).replace('\u{1}', operand)
}

#[test]
fn a_file_with_fillers_gives_what_one_without_does() {
    for program in PROGRAMS {
        let plain = outcome(&filled(program, "", ""));
        assert_eq!(plain.1, "", "{program}");
        for filler in ["*", "**", "****", "-", "--", "_", "?", "\\0", "NAN", "null", "N/A"] {
            for source in [filled(program, filler, filler), filled(program, filler, "")] {
                assert_eq!(outcome(&source), plain, "{source}");
                assert_eq!(outcome(&source.replace(' ', "\t").replace("\t|\t", " | ")), plain, "{source}");
            }
        }
        assert_eq!(outcome(&filled(program, "**", "*")), plain, "{program}");
        assert_eq!(outcome(&filled(program, "", "NULL")), plain, "{program}");
    }
}

#[test]
fn a_dash_before_an_operand_fills_a_column_only_in_a_file_that_has_four() {
    let plain = outcome("PRINT K | STOP | ORIGIN 30 | K DC 5 | END");
    assert_eq!(outcome("- PRINT - K | - STOP - - | - ORIGIN - 30 | K DC - 5 | - END - -"), plain);
    reports("- PRINT K | - STOP - | K DC - 5 | - END -", "E209:3", "-5");
}

#[test]
fn a_symbol_or_a_comment_is_no_filler() {
    for program in PROGRAMS.map(|program| filled(program, "", "")) {
        assert_eq!(
            outcome(&program.replace(" K", " NULL").replace(",K", ",NULL")).0.replace("NULL", "K"),
            outcome(&program).0
        );
        let switched_off = program.lines().next().unwrap().split(" | ").nth(2).unwrap();
        assert_eq!(outcome(&format!("* {switched_off} | * {switched_off} | {program}")), outcome(&program));
    }
    assert_eq!(
        outcome("NAN START 0 | NAN BYTE C'A NAN B' | NAN END"),
        outcome(" START 0 |  BYTE X'41204E414E2042' |  END")
    );
}

#[test]
fn among_starred_statements_a_sentence_is_a_comment_and_a_typo_is_not() {
    for (program, add) in PROGRAMS.into_iter().zip(["ADD AREG,", "ADD ", "A 1,"]) {
        let with = |line: &str| filled(program, "*", "*").replace("| GO", &format!("| * {line} | GO"));
        assert_eq!(outcome(&with("Add K to the total")), outcome(&with("")));
        for remark in ["    skip all the rest", " skip all the rest"] {
            assert!(outcome(&with(&format!("{add}KK{remark}"))).1.starts_with("E2"), "{add}");
        }
        assert!(outcome(&with("ADDD K    skip all the rest")).1.starts_with("E201"), "{add}");
    }
}

#[test]
fn a_word_in_some_of_the_empty_labels_is_one_error() {
    for (statement, data) in [("STOP", ""), ("RSUB", ""), ("BR 14", "V DC F'1' | ")] {
        let lines = format!("NULL {statement} | ").repeat(3) + &format!(" {statement} | ").repeat(4);
        reports(&format!("{lines}{data} END"), "E217:2", "`NULL`");
    }
}

#[test]
fn a_starred_start_that_stays_a_comment_gets_a_warning() {
    reports("* START 500 | PRINT ='1' | STOP | END", "W110:1", "starts at 0");
    reports("* START 500 | * START OF IT | START 200 | PRINT ='1' | STOP | END", "", "");
}

#[test]
fn a_line_of_headings_is_passed_over_with_a_warning() {
    for program in PROGRAMS.map(|program| filled(program, "", "")) {
        for heading in ["Label Opcode Operand", "; a lab | Sr.No\tNAME\tMnemonic\tOp1\tOp2 | ---- ----"] {
            let (object, messages) = outcome(&format!("{heading} | {program}"));
            assert_eq!((object, &messages[..4], messages.len()), (outcome(&program).0, "W111", 6), "{heading}");
        }
    }
    reports("LABEL PRINT VALUE | STOP | VALUE DC 1 | END", "", "");
}
