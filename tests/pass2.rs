//! `pass2`: the files that it takes.

use crate::workspace::{Workspace, lines};

/// `START 20 | READ N | ADD BREG, ='6' | STOP | N DS 2 | K DC 9 | END`.
const OBJECT: &str = "020 090023\n021 012026\n022 000000\n025 000009\n026 000006\n-1 020\n";

#[test]
fn the_tables_may_be_in_files_of_their_own() {
    let ic = "(AD,1) (C,20) | (IS,9) (S,1) | (IS,1) (2) (L,1) | (IS,0) | (DL,1) (C,2) | (DL,2) (C,9) | (AD,2)";
    let workspace = Workspace::new().and("ic", lines(ic)).and("st", lines("N 23 | K 25")).and("lt", "=6 26");
    workspace.run("pass2 ic --symtab st --littab lt --swap-dl").exits(0).prints(OBJECT);
    workspace.run("pass2 ic --symtab st").exits(1).says("ic:3:1");
}

#[test]
fn one_file_may_hold_every_table_in_any_format_of_show() {
    let workspace = Workspace::with("START 20 | READ N | ADD BREG, ='6' | STOP | N DS 2 | K DC 9 | END");
    for tables in ["all", "symtab,littab,pooltab,ic2", "all --format markdown", "all --index-base 0"] {
        let shown = workspace.run(&format!("show {tables} p.asm")).stdout;
        workspace.feed("pass2 - --symtab - --littab - --pooltab -", shown).exits(0).prints(OBJECT);
    }
}
