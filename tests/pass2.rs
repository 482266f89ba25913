//! `pass2`: one program's tables in the layouts that students' programs write.

use crate::workspace::{Ran, Workspace, lines};

/// `START 20 | READ N | ADD BREG, ='6' | STOP | N DS 2 | K DC 9 | END`.
const OBJECT: &str = "020 090023\n021 012026\n022 000000\n025 000009\n026 000006\n-1 020\n";

fn pass2(ic: &str, symtab: &str, littab: &str, flags: &str) -> Ran {
    let workspace = Workspace::new().and("ic", lines(ic)).and("st", lines(symtab)).and("lt", lines(littab));
    workspace.run(&format!("pass2 ic --symtab st --littab lt {flags}"))
}

#[test]
fn every_layout_gives_the_same_object_file() {
    let layouts = [
        (
            "(AD,01) (C,20) | (IS,09) (S,01) | (IS,01) (2) (L,01) | (IS,00) | (DL,02) (C,2) | (DL,01) (C,9) | (AD,02) | (DL,01) (C,6)",
            "1 N 23 | 2 K 25",
            "1 ='6' 26",
            "",
        ),
        (
            "<AD,1><C,20> | <IS,9><S,0> | <IS,1> 2 <L,0> | <IS,0> | <DL,2><C,2> | <DL,1><C,9> | <AD,2>",
            "N 23 | K 25",
            "=6 26",
            "",
        ),
        (
            "LC\tCode | 20\t(IS,09) N | 21\t(IS,01) BREG, ='6' | 22\t(IS,00) | 25\t(DL,01) (C,9) | (AD,02)",
            "Symbol\tAddress | K\t25 | N\t23",
            "Literal Address | ='6' 26",
            "",
        ),
        (
            "('AD', 1) ('C', 20) | ('IS', 9) ('S', 1) | ('IS', 1) ('RG', 2) ('L', 1) | ('IS', 0) | ('DL', 1) ('C', 2) | ('DL', 2) ('C', 9) | ('AD', 2)",
            "1,N,23,2 | 2,K,25,1",
            "1,6,26",
            "--swap-dl",
        ),
    ];
    for (ic, symtab, littab, flags) in layouts {
        pass2(ic, symtab, littab, flags).exits(0).prints(OBJECT);
    }
}

#[test]
fn one_file_may_hold_every_table_in_any_format_of_show() {
    let workspace = Workspace::with("START 20 | READ N | ADD BREG, ='6' | STOP | N DS 2 | K DC 9 | END");
    for tables in ["all", "symtab,littab,pooltab,ic2", "all --format markdown", "all --index-base 0"] {
        let shown = workspace.run(&format!("show {tables} p.asm")).stdout;
        workspace.feed("pass2 - --symtab - --littab - --pooltab -", shown).exits(0).prints(OBJECT);
    }
}

#[test]
fn a_bad_row_is_named() {
    pass2("(IS,09) (S,07) | (IS,00)", "N 5", "", "").exits(1).says("ic:1:1").says("SYMTAB has no row 7");
    pass2("(IS,00) | (DL,05)", "", "", "").exits(1).says("ic:2:1").says("`LTORG` is (AD,05)");
    pass2("(IS,04) (7) (S,1)", "N 5", "", "").exits(1).says("registers are 1 to 4");
}

#[test]
fn tables_that_do_not_fit_the_code_are_doubted() {
    let ic = "(AD,1) (C,20) | (IS,9) (S,1) | (IS,1) (2) (L,1) | (IS,0) | (DL,2) (C,2) | (DL,1) (C,9) | (AD,2)";
    pass2(ic, "1 N 2 | 2 K 1", "='6' 26", "").exits(0).says("`N` at 2, where the IC lays nothing out");
    pass2(ic, "1 N 23 | 2 K 25", "='6' 26", "--swap-dl").exits(0).says("add or remove `--swap-dl`");
    pass2(ic, "N 1 23 | K 1 25", "='6' 26", "").exits(0).prints(OBJECT);
}
