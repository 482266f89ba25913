//! The assembler's tables as students' programs and spreadsheets really print them.

use crate::check::Verdict;
use crate::comparing::{PROGRAM, compare_for};

#[track_caller]
fn right(table: &str, mine: &str) -> Verdict {
    compare_for(PROGRAM, table, mine).passes()
}

#[track_caller]
fn wrong(table: &str, mine: &str) -> Verdict {
    compare_for(PROGRAM, table, mine).fails()
}

/// The right SYMTAB with each row in `form`, in which `{N}`, `{A}` and `{I}` stand for its name, address and index.
fn symtab(form: &str) -> String {
    let rows = [("N", "108"), ("BUF", "104"), ("K", "109"), ("TOP", "108")].into_iter().zip(1..);
    let row = |((name, address), index): ((&str, &str), u8)| {
        form.replace("{A}", address).replace("{I}", &index.to_string()).replace("{N}", name)
    };
    rows.map(row).collect::<Vec<_>>().join(" | ")
}

#[test]
fn a_row_of_symtab_in_any_form_is_right_until_an_address_changes() {
    let forms = [
        ("", "{{I},{N},{A}}"),
        ("", "(S,{I}) {N} {A}"),
        ("", "{N}\t{A}\t{I}"),
        ("", "{N} {A} NAN"),
        ("", "S{I} {N} --> {A}"),
        ("", "Row [symbol={N}, address={A}, index={I}]"),
        ("", "{N}: {'address': {A}, 'index': {I}}"),
        ("", "{N} Variable {A}"),
        ("", "{N} {A} ; as in line 4"),
        ("", "{N} {A} found in pass one"),
        ("", "{I}.0,{N},{A}.0,,"),
        ("", "{I};{N};{A};two words or so"),
        ("", "{'symbol': '{N}', 'address': {A}}"),
        ("Lab 3,,, | Name: A. Student,Roll 42,, | ,,, | No,Symbol,Address,Notes | ", "{I},{N},{A}.0,\"see 4, then 5\""),
        ("Symbol\tRemark\tAddress\tMarks | ", "{N}\t12 is due\t{A}\t2"),
        ("Sr. No.;Symbol;Address (decimal) | ", "{I};{N};{A}"),
        (",symbol,address | ", "{I},{N},{A}"),
        ("Literal Address | ='2' 103 | ='2' 112 | Symbol Address | ", "{N} {A}"),
        ("Pass 1 of the assembler is complete | The symbol table is as follows:- | ", "{N} -> {A}"),
    ];
    for (heading, form) in forms {
        let table = format!("{heading}{} | Thank you, that is all", symtab(form));
        right("symtab", &table);
        wrong("symtab", &table.replace("109", "110")).shows("the address of `K`");
    }
    right("symtab", "{1,N,108} {2,BUF,104} | {3,K,109}, {4,TOP,108}");
}

#[test]
fn what_is_left_out_of_a_table_is_stated() {
    right("symtab", &format!("Symbol Address | {} | size = 4", symtab("{N} {A}")))
        .shows("line 6 is not part of the table");
    right("symtab", &format!("Symbol,Address,Marks | {}", symtab("{N},{A},3"))).shows("`Marks` need not be checked");
    right("symtab", &format!("Symbol Address Value | {}", symtab("{N} {A} 3"))).shows("`Value` need not be checked");
    wrong("symtab", &format!("{} | TEMP -", symtab("{N} {A}"))).shows("no symbol `TEMP`");
    wrong("symtab", &format!("{} X 110", symtab("{N} {A}")));
    wrong("symtab", &format!("{} | X 110", symtab("{N} {A}")));
}

#[test]
fn small_numbers_that_fit_another_column_are_no_index() {
    compare_for("START 7 | GO READ X | X DS 1 | END", "symtab", "GO 7 1 | X 8 1").passes();
}

#[test]
fn literals_and_pools() {
    right("littab", "{0,2,103} | {1,2,112} | {2,9,113}");
    right("littab", "Literal,Address,Comment | '='2',103.0,pool 1 | '='2',112.0, | '='9',113.0,pool 2");
    right("littab", "L0 ='2' 103 | L1 ='2' 112 | L2 ='9' 113");
    right("littab", "Literal Address Pool | ='2' 103 1 | ='2' 112 2 | ='9' 113 2");
    wrong("littab", "Literal Address Pool | ='2' 103 1 | ='2' 112 1 | ='9' 113 2").shows("the pool of `='2'`");
    right("pooltab", "Where each pool starts (counted from 0) | 0: 0 | 1: 1").shows("LITTAB counts from 0");
    right("pooltab", "Pool 1 starts at 1 | Pool 2 starts at 2");
    wrong("pooltab", "Pool 1 starts at 1 | Pool 2 starts at 3");
    let twice = "PRINT ='1' | STOP | LTORG | LTORG | PRINT ='2' | END";
    compare_for(twice, "pooltab", "1 | 2 | 2").passes().shows("2 of 2");
    compare_for(twice, "pooltab", "1 | 1 | 2").fails();
}

const IC: &str = "(AD,01) (C,100) | (IS,09) (S,01) | (IS,01) (1) (L,01) | (IS,00) | {LTORG} | (DL,02) (C,4) | (DL,02) (C,1) | \
                  (DL,01) (C,7) | (AD,04) (S,01) | (IS,02) (2) (L,02) | (IS,03) (2) (L,03) | {END}";

fn ic(ltorg: &str, end: &str) -> String {
    IC.replace("{LTORG}", ltorg).replace("{END}", end)
}

#[test]
fn a_pool_may_be_listed_in_any_of_the_usual_ways() {
    let last = "(DL,01) (C,2) | (DL,01) (C,9)";
    right("ic", &ic("(DL,01) (C,2)", &format!("(AD,02) | {last}"))).shows("stand for `LTORG`");
    right("ic", &ic("(DL,01) (C,2)", &format!("{last} | (AD,02)"))).shows("`END` come before");
    right("ic", &ic("(DL,01) (C,2)", last));
    right("ic", &ic("(AD,05) | (DL,01) (C,2)", "(AD,02)"));
    right("ic", &ic("(AD,05) | ='2'", "(AD,02) (L,2) (L,3)"));
    right("ic", &ic("(AD,05) (DL,01) (C,2)", "(AD,02)"));
    wrong("ic", &ic("(AD,05) | (DL,02) (C,2)", "(AD,02)")).shows("use `--swap-dl`");
    wrong("ic", &ic("", "(AD,02)"));
    wrong("ic", &ic("(AD,05) | ='3'", "(AD,02)"));
    wrong("ic", &ic("(AD,05)", "(DL,01) (C,2) | (AD,02)"));
    wrong("ic", &ic("(AD,05)", ""));
}

#[test]
fn other_spellings_of_the_ic() {
    let ic = ic("(AD,05)", "(AD,02)");
    let changes: [&[(&str, &str)]; 11] = [
        &[("(AD,04) (S,01)", "--- NAN NAN")],
        &[("(AD,04) (S,01)", "---\t-No IC for EQU-")],
        &[("(S,", "(ST,"), ("(L,", "(LT,")],
        &[("(S,0", "(S"), ("(L,0", "(L")],
        &[("(IS,", "(IS-"), ("(AD,", "(AD")],
        &[("(IS,09)", "(IS,09) ---"), ("(IS,00)", "(IS,00) NAN NAN"), ("(AD,0", "-x- (AD,0")],
        &[("(IS,09)", "(IS,09) -1"), ("(IS,00)", "(IS,00) (0) (0)"), ("(C,", "- (C,")],
        &[("(1)", "(AREG,1)"), ("(2)", "(C,2)")],
        &[("(IS,09)", "READ N (IS,09)"), ("(DL,02) (C,4)", "BUF DS 4 (DL,02) (C,4)")],
        &[("(IS,00)", "(IS,00)\tSTOP"), ("(L,01)", "(L,01)  adds the literal 2")],
        &[(") (", ");("), ("(IS,00)", "(IS,00);;"), ("(AD,0", ";(AD,0")],
    ];
    for change in changes {
        let mine = change.iter().fold(ic.clone(), |text, (from, to)| text.replace(from, to));
        right("ic", &mine);
        wrong("ic", &mine.replace("C,7", "C,8")).shows("1 finding.");
    }
}

#[test]
fn pass_two_needs_the_operand_of_origin_or_else_the_addresses() {
    let source = "START 50 | GO STOP | ORIGIN GO+9 | LAST STOP | END LAST";
    let verdict = |mine| compare_for(source, "ic", mine);
    verdict("(AD,1) (C,50) | (IS,0) | (AD,3) (S,1+9) | (IS,0) | (AD,2) (S,2)").passes();
    verdict("(AD,1) | 50 (IS,0) | (AD,3) | 59 (IS,0) | (AD,2) (C,59)").passes();
    verdict("(AD,1) (C,50) | (IS,0) | (AD,3) | (IS,0) | (AD,2) (S,2)").fails().shows("operand of `ORIGIN`");
    verdict("(AD,1) (C,50) | (IS,0) | (AD,3) (C,59) | (IS,0) | (AD,2)").fails().shows("operand of `END`");
}

#[test]
fn an_lc_at_the_end_of_a_row_is_checked() {
    let source = "START 50 | GO PRINT K | STOP | K DC 4 | END";
    for key in ["", "LC=", "Address: "] {
        let mine =
            "(AD,1) (C,50) @50 | (IS,10) (S,2) @50 | (IS,0) @51 | (DL,1) (C,4) @52 | (AD,2) @53".replace('@', key);
        compare_for(source, "ic", &mine).passes();
        compare_for(source, "ic", &mine.replace("51", "59")).fails().shows("the LC of `STOP`");
    }
}

#[test]
fn rows_with_addresses_are_paired_by_them() {
    let source = "START 10 | ADD AREG,K | SUB BREG,K | SUB AREG,K | MULT AREG,K | STOP | K DC 1 | END";
    let ic = "10 (IS,2) 1 (S,1) | 11 (IS,3) 2 (S,1) | 12 (IS,3) 1 (S,1) | 13 (IS,4) 1 (S,1) | 14 (IS,0) | 15 (DL,1) (C,1) | (AD,2)";
    let code = "10 021015 | 11 032015 | 12 031015 | 13 041015 | 14 000000 | 15 000001";
    for (table, mine) in [("ic", ic), ("code", code)] {
        let verdict = compare_for(source, table, mine).fails().shows("3 findings");
        assert!(!verdict.text.contains("no such row"), "{}", verdict.text);
    }
}

#[test]
fn an_address_that_is_far_out_is_blamed_on_start() {
    wrong("symtab", "N 208 | BUF 204 | K 209 | TOP 208").shows("1 finding").shows("`START 100` takes no word and sets");
}

#[test]
fn machine_code() {
    let code = "Address\tWord\tNote | 100\t090108\treads N | 101\t011103\t | 102\t000000\t | 103\t000002\tfirst pool | 104\t\t | 108\t\t | \
                109\t000007\t | 110\t022112\t | 111\t032113\t | 112\t000002\t | 113\t000009\t";
    right("code", code);
    compare_for("START 7 | STOP | DC 4 | END", "code", "Word,Address | 000000,7 | 000004,8").passes();
    for address in ["99", "500"] {
        wrong("code", &code.replace("108\t\t", address)).shows("the address of `N DS 1`");
    }
    wrong("code", &code.replace("090108", "09 0 N")).shows("8 of 9");
    wrong("code", &code.replace("104\t\t", "5")).shows("8 of 9");
}

#[test]
fn a_miscount_in_long_code_costs_one_mark() {
    // The student has counted the `DS 4` in row 150 as one word, so each symbol is at 100 plus its number.
    let (rows, target) = (0..300, |row: usize| (row * 7 + 3) % 300);
    let statement =
        |row| if row == 150 { "S150 DS 4".to_string() } else { format!("S{row} ADD AREG, S{}", target(row)) };
    let line = |row| if row == 150 { "250".to_string() } else { format!("{} 01 1 {}", 100 + row, 100 + target(row)) };
    let program = format!("START 100 | {} | END", rows.clone().map(statement).collect::<Vec<_>>().join(" | "));
    compare_for(&program, "code", &rows.map(line).collect::<Vec<_>>().join(" | ")).fails().shows("Marks: 298 of 299");
}

#[test]
fn machine_code_beside_the_ic() {
    let source = "START 50 | PRINT T+1 | STOP | T DS 2 | END";
    let tables = [
        "--- (AD,01) (C,50) NAN\t-No Machine Code- | 50 (IS,10) (S,1)+1 NAN\t10 0 053 | 51 (IS,00) NAN NAN\t00 0 000 | \
         52 (DL,02) (C,2) NAN\t-No Machine Code-",
        "50 (IS,10) (S,1)+1\t50) +10 0 053 | 51 (IS,00)\t51) +00 0 000 | (AD,02)",
    ];
    for mine in tables {
        compare_for(source, "code", mine).passes().shows("need not be checked");
        compare_for(source, "code", &mine.replace("053", "052")).fails().shows("`T+1` is at 53");
    }
}

#[test]
fn the_tii() {
    right("tii", "100 N | 101 ='2' | 110 ='2' | 111 ='9'");
    right("tii", "Table of incomplete instructions | 1 N 100").shows("literals are kept");
    right("tii", "='2': 101, 110 | ='9': 111 | N: 100");
    wrong("tii", "101 N").shows("`READ N` is at 100");
    wrong("tii", "100 N | 101 ='2'").shows("has no address yet");
    wrong("tii", "100 N | 109 K").shows("the extra row");
}

#[test]
fn tables_may_stand_side_by_side() {
    let rows =
        ["Symbol,Address,,Literal,Address", "N,108,,='2',103", "BUF,104,,='2',112", "K,109,,='9',113", "TOP,108,,,"];
    let aligned = rows.map(|row| row.split(',').map(|cell| format!("{cell:9}")).collect::<String>());
    for sheet in [rows.join(" | "), rows.join(" |  | "), aligned.join(" | ")] {
        right("symtab", &sheet);
        right("littab", &sheet);
        wrong("littab", &sheet.replace("113", "114")).shows("Marks: 2 of 3");
    }
}

#[test]
fn a_numbered_row_without_its_address_is_an_extra_row() {
    wrong("symtab", &(symtab("{I} {N} {A}") + " | 5 AREG")).shows("the extra row `5 AREG`");
}

#[test]
fn a_dash_before_a_word_is_its_sign_unless_most_rows_have_one() {
    let program = "START 100 | PRINT K | STOP | K DC 7 | END";
    compare_for(program, "code", "100 - 10 0 102 | 101 - 00 0 000 | 102 - 00 0 007").passes();
    compare_for(program, "code", "100 + 10 0 102 | 101 + 00 0 000 | 102 - 00 0 007").fails().shows("Marks: 2 of 3");
}

#[test]
fn a_worked_out_origin_follows_the_students_address() {
    let program = "START 100 | A DS 3 | B STOP | ORIGIN B+10 | STOP | END";
    let ic = "(AD,01) (C,100) | 100 (DL,02) (C,3) | 101 (IS,00) | (AD,03) (C,111) | 111 (IS,00) | (AD,02)";
    compare_for(program, "ic", ic).fails().shows("Marks: 5 of 6");
    compare_for(program, "ic", &ic.replace("C,111", "C,10")).fails().shows("Marks: 4 of 6").shows("has the value 113");
}
