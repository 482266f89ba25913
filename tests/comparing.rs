//! `compare`: its exit codes, and the tables that `show` prints.

use crate::workspace::Workspace;

#[test]
fn whatever_show_prints_is_right() {
    let workspace = Workspace::new().and_the_examples();
    for program in ["literal_pools", "sort", "macro_beck", "macro_attributes", "macro_donovan", "macro_parameters"] {
        for flags in ["", "--index-base 0", "--format markdown", "--format csv", "--book donovan"] {
            for table in ["symtab", "littab", "pooltab", "ic1", "ic2", "code", "mnt", "namtab", "mdt", "deftab"] {
                let shown = workspace.run(&format!("show {table} programs/{program}.asm {flags}")).stdout;
                let ran = workspace.feed(&format!("compare {table} programs/{program}.asm -"), &shown);
                assert_eq!(ran.exit, 0, "{program} {table} {flags}\n{shown}{}{}", ran.stdout, ran.stderr);
            }
        }
        for (command, table) in [("expand", "expanded"), ("expand --plain", "expanded"), ("asm", "code")] {
            let printed = workspace.run(&format!("{command} programs/{program}.asm")).stdout;
            workspace.feed(&format!("compare {table} programs/{program}.asm -"), printed).exits(0);
        }
    }
}

#[test]
fn a_wrong_or_unreadable_table_ends_with_exit_code_1() {
    let workspace = Workspace::with("START 7 | READ N | STOP | N DS 1 | END");
    workspace.feed("compare SYMTAB p.asm -", "N 8").exits(1).shows("1 finding");
    workspace.feed("compare symtab p.asm -", "N 9\nX@ 1O9").exits(1).says("<stdin>:2:1").shows("not checked");
    let ic = "(AD,1) (C,7)\n(IS,9) (S,1)\n(IS,0)\n(DL,1) (C,1)\n(AD,2)";
    workspace.feed("compare ic p.asm -", ic).exits(1);
    workspace.feed("compare ic p.asm - --swap-dl", ic).exits(0);
}
