//! Each table, right in several layouts and wrong in the usual ways.

use toolchain_grading::{AnswerKey, compared_tables};
use toolchain_pipeline::{Settings, Sources};
use toolchain_source::{Files, SourceMap, Style};

use crate::check::{Verdict, file};

pub(crate) const PROGRAM: &str = "START 100 | READ N | ADD AREG, ='2' | STOP | LTORG | BUF DS 4 | N DS 1 | K DC 7 | TOP EQU N | SUB BREG, ='2' | MULT BREG, ='9' | END";
const MACROS: &str = "MACRO | LOAD &X, &R=AREG | LCL &I | MOVER &R, &X | MEND | MACRO | SHOW &Y | LOAD &Y | PRINT AREG | MEND | SHOW P | SHOW Q | STOP";

pub(crate) fn compare_for(source: &str, key: &str, mine: &str) -> Verdict {
    let (table, mut files) = (compared_tables().into_iter().find(|table| table.key == key).unwrap(), Files::default());
    let mine = files.add(file("mine", mine));
    let comparison =
        AnswerKey::new(table, Sources::new([], file("p.asm", source)), &Settings::default()).compare(&files, mine);
    let messages = comparison.diagnostics.render(&files, &SourceMap::default(), Style::Plain);
    Verdict { has_passed: comparison.is_right, text: messages + &comparison.report }
}

fn compare(key: &str, mine: &str) -> Verdict {
    compare_for(if ["mnt", "mdt", "expanded"].contains(&key) { MACROS } else { PROGRAM }, key, mine)
}

#[track_caller]
fn right(table: &str, mine: &str) {
    compare(table, mine).passes().shows("is right");
}

#[track_caller]
fn one_finding(table: &str, mine: &str, reason: &str) -> Verdict {
    compare(table, mine).fails().shows("1 finding.").shows(reason)
}

#[test]
fn symtab() {
    right("symtab", "Symbol Table | ======== | top 108 | k 109 | n 108 | buf 104");
    right("symtab", "|0|N|108|1| | |1|BUF|104|4| | |2|K|109|1| | |3|TOP|108|0|");
    one_finding(
        "symtab",
        "N 105 | BUF 104 | K 106 | TOP 105",
        "`BUF DS 4` takes 4 words where you counted 1, so `N` is at 108",
    )
    .shows("yours:  105")
    .shows("line 7: N DS 1")
    .shows("the address of `K`, the value of `TOP`");
    one_finding("symtab", "N 107 | BUF 103 | K 108 | TOP 107", "places one literal here, so `BUF` is at 104");
    one_finding("symtab", "N 108 | BUF 104 | K 109 | TOP 110", "not the location counter");
    one_finding("symtab", "N 108 | BUF 104 | TOP 108", "`K DC 7` defines it");
    one_finding("symtab", "N 108 | BUF 104 | K 109 | TOP 108 | AREG 1", "are not symbols");
    one_finding("symtab", "N 108 1 | BUF 104 1 | K 109 1 | TOP 108 1", "a length of 4 words");
}

#[test]
fn a_row_that_cannot_be_read_costs_one_mark() {
    compare("symtab", "N 108 | BUF 104 | K 109 | TOP 108 | X@ 1O9").fails().shows("your line 5").shows("3 of 4");
    compare("symtab", "").fails().shows("no row");
    compare("symtab", "X@Y 1O9 | N 108 | BUF 104 | K 109 | TOP 108").fails().shows("your line 1");
}

#[test]
fn littab() {
    right("littab", "='9' 113 | ='2' 103 | ='2' 112");
    right("littab", "0\t=2\t103 | 1\t=2\t112 | 2\t=9\t113");
    compare("littab", "='2' 103 | ='9' 112").fails().shows("each pool has its own copy");
    one_finding("littab", "='2' 103 | ='2' 109 | ='9' 110", "`BUF DS 4` takes 4 words");
    one_finding("littab", "='2' 103 | ='2' 112 | ='9' 113 | ='7' 109", "a `DC` is not a literal");
}

#[test]
fn pooltab() {
    for mine in ["1 | 2", "#1 | #2 | #4", "[0, 1, 3]", "1 1 | 2 2", "first count | 0 1 | 1 2"] {
        right("pooltab", mine);
    }
    one_finding("pooltab", "1 | 9", "`END` places two literals, starting with `='2'` in row 2");
    one_finding("pooltab", "1", "(no such row)");
}

#[test]
fn intermediate_code() {
    let ic = "(AD,01) (C,100) | (IS,09) (S,01) | (IS,01) (1) (L,01) | (IS,00) | (AD,05) | (DL,01) (C,2) | (DL,02) (C,4) | (DL,02) (C,1) | \
              (DL,01) (C,7) | (AD,04) (S,01) | (IS,02) (2) (L,02) | (IS,03) (2) (L,03) | (AD,02) | (DL,01) (C,2) | (DL,01) (C,9)";
    right("ic", ic);
    right(
        "ic",
        "100 (IS,9) N | 101 (IS,1) AREG, ='2' | 102 (IS,0) | (AD,5) | 109 (DL,1) (C,7) | 110 (IS,2) BREG (L,1) | 111 (IS,3) BREG (L,2) | (AD,2)",
    );
    right("ic", &ic.replace("(AD,02) | (DL,01) (C,2) | ", "(AD,02) (DL,01) (C,2) | (AD,02) "));
    one_finding("ic", &ic.replace("(IS,03)", "(IS,04)"), "`MULT` is (IS,03)");
    one_finding("ic", &ic.replace("(1) (L,01)", "(L,01)"), "needs each of its operands");
    one_finding("ic", &ic.replace("(2) (L", "(3) (L"), "are 1 to 4");
    one_finding("ic", &ic.replace("(L,02)", "(L,01)"), "is row 2 of LITTAB");
    one_finding("ic", &ic.replace("(IS,09) (S,01)", "(IS,09) (S,02)"), "`N` is row 1 of SYMTAB");
    one_finding("ic", &ic.replace("(IS,00) | ", ""), "the row of `STOP`");
    one_finding("ic", &ic.replace("(AD,05) | (DL,01) (C,2)", "(AD,05) (DL,01) (C,3)"), "the row of `='2'`");
}

#[test]
fn machine_code() {
    let code = "100) +09 0 108 | 101) +01 1 103 | 102) +00 0 000 | 103) +00 0 002 | 109) +00 0 007 | 110) +02 2 112 | 111) +03 2 113 | 112) +00 0 002 | 113) +00 0 009";
    right("code", code);
    right("code", &code.replace("109)", "104) | 108) +00 0 000 | 109)").replace("104)", "104) +00 0 000"));
    right("code", "090108 | 011103 | 000000 | 000002 | 000007 | 022112 | 032113 | 000002 | 000009");
    let shifted = "100 090105 | 101 011103 | 102 0 | 103 2 | 106 7 | 107 022109 | 108 032110 | 109 2 | 110 9";
    one_finding("code", shifted, "`BUF DS 4` takes 4 words where you counted 1, so `N` is at 108");
    one_finding("code", &code.replace("+02 2", "+02 1"), "`SUB` is 02, `BREG` is 2");
}

#[test]
fn mnt() {
    for mine in [
        "LOAD 1 1 1 1 1 0 | SHOW 1 0 0 4 0 0",
        "show 3 | load 0",
        "1 LOAD 1 | 2 SHOW 5",
        "Name #PP #KP MDTP KPDTP | LOAD 1 1 1 1 | SHOW 1 0 3 2",
    ] {
        right("mnt", mine);
    }
    one_finding("mnt", "name pp kp mdtp | LOAD 2 1 1 | SHOW 1 0 4", "has one positional parameter");
    compare("mnt", "Name PP KP MDTP KPDTP | LOAD 2 0 1 1 | SHOW 1 0 4 0").fails().shows("1 of 2").shows("the #KP");
    one_finding("mnt", "LOAD 1 | SHOW 9", "`LOAD` takes three rows");
    one_finding("mnt", "LOAD 1", "the row of `SHOW`");
}

#[test]
fn mdt() {
    right("mdt", "mover (P,2) (P,1) | mend | load (P,1) | print areg | mend");
    right("mdt", "1. LOAD &X,&R=AREG | 2. MOVER #2,#1 | 3. MEND | 4. SHOW &Y | 5. LOAD #1 | 6. PRINT AREG | 7. MEND");
    right("mdt", "0 MOVER #1,#0 | 1 MEND | 2 LOAD #0 | 3 PRINT AREG | 4 MEND");
    compare("mdt", "MOVER &R, &X | MEND | LOAD &Y | PRINT AREG | MEND").passes().shows("keep their names");
    one_finding("mdt", "MOVER (P,1), (P,2) | MEND | LOAD (P,1) | PRINT AREG | MEND", "the parameter `&R` is (P,2)");
    one_finding("mdt", "MOVER (P,2), (P,1) | LOAD (P,1) | PRINT AREG | MEND", "and so is `MEND`");
}

#[test]
fn expanded_program() {
    right("expanded", "+ mover areg p | + print areg | +MOVER AREG,Q ; second | +PRINT AREG | STOP");
    right("expanded", "SHOW P | MOVER AREG, P | PRINT AREG | SHOW Q | MOVER AREG, Q | PRINT AREG | STOP");
    one_finding(
        "expanded",
        "MOVER &R, P | PRINT AREG | MOVER &R, Q | PRINT AREG | STOP",
        "it is line 4, `MOVER &R, &X`",
    );
    one_finding(
        "expanded",
        "MOVER AREG, P | PRINT AREG | MOVER AREG, Q | PRINT AREG | STOP | MEND",
        "the extra row `MEND`",
    );
}

#[test]
fn tables_as_python_and_java_print_them() {
    right(
        "symtab",
        "{'N': 108, 'BUF': 104, 'K': 109, 'TOP': 108} | Total symbols: 4 | Process finished with exit code 0",
    );
    right("symtab", "Symbol Table: {N=108, BUF=104, K=109, TOP=108} | Pool Table: [0, 1]");
    right("symtab", "[['N', 108], ['BUF', 104], ['K', 109], ['TOP', 108]]");
    right(
        "symtab",
        "Symbol: N, Address: 108 | Symbol: BUF, Address: 104 | Symbol: K, Address: 109 | Symbol: TOP, Address: 108",
    );
    right("littab", "[(\"='2'\", 103), (\"='2'\", 112), (\"='9'\", 113)]");
    right("littab", "Literal Value Address | ='2' 2 103 | ='2' 2 112 | ='9' 9 113");
    right("pooltab", "Symbol Table: {N=108} | Pool Table: [0, 1]");
    right("pooltab", "0 1 3");
    right(
        "mdt",
        "0 ['LOAD', '#1', '#2'] | 1 ['MOVER', '#2', '#1'] | 2 ['MEND'] | 3 ['SHOW', '#1'] | 4 ['LOAD', '#1'] | 5 ['PRINT', 'AREG'] | 6 ['MEND']",
    );
}

#[test]
fn the_header_says_which_column_is_the_address() {
    right("symtab", "Symbol Value Address Used | N - 108 1 | BUF - 104 0 | K 7 109 0 | TOP - 108 0");
    right("symtab", "Symbol Value Length Relocation | N 108 1 R | BUF 104 4 R | K 109 1 R | TOP 108 1 R");
    compare("symtab", "Symbol Value Address | N 108 1 | BUF 104 2 | K 109 3 | TOP 108 4").fails();
}

#[test]
fn no_cell_that_has_a_right_value_goes_unchecked() {
    one_finding("symtab", "1 N 108 | 1 BUF 104 | 2 K 109 | 3 TOP 108", "each number once");
    one_finding("mdt", "1 MOVER #2 #1 | 2 MEND | 1 LOAD #1 | 2 PRINT AREG | 3 MEND", "the index of `LOAD &Y`");
    one_finding("mnt", "LOAD 1 1 1 1 1 0 | SHOW 1 0 0 4 99 0", "no row in that table");
    one_finding(
        "code",
        "100 9 108 | 101 1 1 103 | 102 0 | 103 2 | 109 7 | 110 22112 | 111 32113 | 112 2 | 113 9 | -1 104",
        "the entry point",
    );
    let source = "START 7 | A DS 4 | B DS 1 | END";
    let ic = "(AD,1) (C,7) | (S,1) (DL,02) (C,4) | (S,2) (DL,02) (C,1) | (AD,2)";
    compare_for(source, "ic", ic).passes();
    compare_for(source, "ic", &ic.replace("(S,2)", "(S,1)")).fails().shows("3 of 4");
}

#[test]
fn a_comment_sign_between_quotes_starts_no_comment() {
    let source = "MACRO | M | L 1, =C'A;B' ; why | STOP | MEND | M";
    for (key, end) in [("expanded", " | STOP"), ("mdt", " | STOP | MEND")] {
        compare_for(source, key, &format!("L 1, =C'A;B' ; another{end}")).passes();
        compare_for(source, key, &format!("L 1, =C'A;X'{end}")).fails().shows("1 finding");
    }
}

#[test]
fn swapped_arguments_are_not_taken_for_those_of_another_call() {
    let program = "MACRO | M &A, &B | ADD &A, &B | MEND | M P, Q | M Q, P";
    compare_for(program, "aptab", "2 Q | 1 P | 1 Q | 2 P").passes();
    compare_for(program, "aptab", "1 P | 2 Q | 1 Q | 2 P | 1 P").fails();
    compare_for(program, "aptab", "1 Q | 2 Q | 1 P | 2 P").fails().shows("Marks: 2 of 4");
    compare_for(&program.replace("&B | ADD", "&B, &C | ADD"), "pntab", "1 B | 2 A | 3 C").fails().shows("1 of 3");
}

#[test]
fn values_stay_under_their_names_even_if_they_fit_a_neighbour() {
    let program = "MACRO | M &A, &B, &C=X | ADD &A, &B | MEND | MACRO | N &A, &B=X, &C=X | ADD &A, &B | MEND";
    compare_for(program, "mnt", "Name #PP #KP MDTP KPDTP | M 2 1 1 1 | N 1 2 3 2").passes();
    compare_for(program, "mnt", "Name #PP #KP MDTP KPDTP | M 1 2 1 1 | N 2 1 3 2").fails().shows("the #KP of `N`");
}
