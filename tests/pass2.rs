//! `pass2` and `run`: the tables that they take.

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
    let formats = ["all --format markdown", "all --format json", "symtab,littab,ic1 --format csv"];
    for tables in ["all", "symtab,littab,pooltab,ic2", "all --index-base 0"].iter().chain(&formats) {
        let shown = workspace.run(&format!("show {tables} p.asm")).stdout;
        workspace.feed("pass2 - --symtab - --littab - --pooltab -", shown).exits(0).prints(OBJECT);
    }
}

#[test]
fn what_show_prints_makes_the_same_object_as_asm() {
    let long = format!("P START 0 | {}LAST RSUB |  END P", " RSUB | ".repeat(10_000));
    let workspace = Workspace::new()
        .and_the_examples()
        .and("addf.asm", lines("P START 0ADDF | GO LDA ADDS |  ADDF ADDS | ADDS WORD 5 |  END GO"))
        .and("long.asm", lines(&long));
    let examples = ["literal_pools", "subroutine", "sic/addressing", "sic/blocks", "sic/sections", "sic/macros"];
    let examples = examples.map(|name| format!("programs/{name}.asm"));
    for file in examples.iter().map(String::as_str).chain(["addf.asm", "long.asm"]) {
        let object = workspace.run(&format!("asm {file}")).exits(0).stdout;
        let is_sic = object.starts_with('H');
        for format in ["text", "markdown", "csv", "json"].into_iter().take(if file == "long.asm" { 1 } else { 4 }) {
            let show = |table: &str| workspace.run(&format!("show {table} --format {format} {file}")).exits(0).stdout;
            let ic = show(if is_sic { "intermediate" } else { "ic1" });
            let apart = Workspace::new().and("ic", ic).and("st", show("symtab")).and("lt", show("littab"));
            apart.run("pass2 ic --symtab st --littab lt").exits(0).prints(&object);
            workspace.feed("pass2 - --symtab - --littab -", show("all")).exits(0).prints(&object);
        }
    }
}

#[test]
fn the_code_that_show_prints_runs_as_its_source_does() {
    let workspace =
        Workspace::with("START 20 | MOVER AREG,K | ADD AREG,='6' | PRINT AREG | STOP | N DS 2 | K DC -9 | END")
            .and("sic.asm", lines("P START 1000 | GO LDA #65 |  WD OUT |  RSUB | OUT BYTE X'05' |  END GO"));
    for (file, table, output) in [("p.asm", "code", "-3"), ("sic.asm", "object", "A")] {
        for (table, format) in
            [table, "all"].iter().flat_map(|it| ["text", "markdown", "csv", "json"].map(|as_| (it, as_)))
        {
            let shown = workspace.run(&format!("show {table} --format {format} {file}")).stdout;
            assert_eq!(workspace.feed("run -", &shown).exits(0).stdout.trim(), output, "{shown}");
        }
    }
}
