//! `show`: its flags and its exit codes.

use crate::workspace::Workspace;

#[test]
fn the_flags_choose_the_book_the_first_number_and_the_format() {
    let workspace = Workspace::with("MACRO | M &A | PRINT &A | MEND | M X | STOP | X DC 1 | END");
    workspace
        .run("show MNT p.asm --book donovan --index-base 0 --format csv")
        .exits(0)
        .prints("index,name,mdt\n0,M,0\n");
    workspace.run("show symtab p.asm --format json").exits(0).shows(r#"{"index":1,"symbol":"X","address":2,"#);
}

#[test]
fn macro_tables_need_no_assembly() {
    let workspace = Workspace::with("PUT MACRO &A |  LDA &A |  STA OUT | MEND |  PUT X |  RSUB");
    workspace.run("show all p.asm").exits(0).shows("DEFTAB").shows("ARGTAB");
    workspace.run("show symtab p.asm").exits(1).says("E210");
}

#[test]
fn tables_are_printed_in_spite_of_errors() {
    let ran =
        Workspace::with("START 5 | PRINT LOST | STOP | END").run("show symtab,listing p.asm").exits(1).says("E210");
    let under = ran.stdout.lines().skip_while(|line| !line.contains("+10 0 ___  PRINT LOST")).nth(1).unwrap();
    assert!(under.contains("`LOST` is not defined"), "{}", ran.stdout);
}

#[test]
fn a_worked_solution_fits_a_hundred_columns() {
    let workspace = Workspace::new().and_the_examples();
    for program in ["macro_beck", "macro_attributes", "sort", "subroutine"] {
        let ran = workspace.run(&format!("show all programs/{program}.asm")).exits(0);
        assert_eq!(ran.stdout.lines().map(|line| line.chars().count()).max(), Some(100), "{program}");
    }
}

#[test]
fn all_is_the_macro_tables_and_then_the_assemblers() {
    let workspace = Workspace::with("MACRO | M &A | ADD AREG,&A | MEND | M ='1' | STOP | END");
    let show = |tables| workspace.run(&format!("show {tables} p.asm")).exits(0);
    let all = show("all").shows("   5  +       ADD     AREG, ='1'\n   6  STOP\n").stdout;
    assert_eq!(all, format!("{}\n{}", show("macros").stdout, show("assembler").stdout));
    assert!(all.contains("----\nSTOP      IS       00\nADD       IS       01\nEND       AD       02\n\n"), "{all}");
    show("expanded").shows("AREG,='1'");
    show("optab").shows("DIVM");
    show("all --format json").shows("DIVM");
    assert_eq!(show("ic").stdout, show("ic1").stdout);
}

#[test]
fn a_block_of_open_code_has_an_expansion_and_a_plain_program_has_none() {
    Workspace::with("REPT 2 | STOP | ENDM")
        .run("show macros p.asm --format csv")
        .prints("line,source\n2,'+       STOP\n2,'+       STOP\n");
    Workspace::with("STOP | END").run("show macros p.asm").exits(0).prints("").says("no macros");
}
