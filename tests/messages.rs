//! Whole messages, as a student reads them.

use insta::assert_snapshot;

use crate::workspace::Workspace;

#[test]
fn independent_mistakes_are_all_reported_and_nothing_follows_from_them() {
    let source =
        "START 100 | LOOP MOVR AREG, TOTAL | ADD AREG, BREG | PRINT TOTL | BC ANY, LOOP | STOP | TOTAL DS 1 | END";
    assert_snapshot!(Workspace::with(source).run("run p.asm").exits(1).prints("").stderr);
}

#[test]
fn a_fault_in_a_generated_statement_shows_each_call() {
    let source = "MACRO | SHARE &N | DIV AREG, &N | MEND | MACRO | PAY &WAYS | SHARE &WAYS | MEND | MOVER AREG, ='9' | PAY NONE | STOP | NONE DC 0 | END";
    assert_snapshot!(Workspace::with(source).run("run p.asm").exits(3).stderr);
}

#[test]
fn a_wrong_argument_is_one_mistake_however_many_lines_use_it() {
    for (argument, code) in [("&N", "[E207]"), ("TOTAL", "[E210]"), ("90", "[W204]")] {
        let source = format!("MACRO | TWICE &X | ADD AREG, &X | ADD BREG, &X | MEND | TWICE {argument} | STOP | END");
        let messages = Workspace::with(&source).run("check p.asm").stderr;
        assert_eq!(messages.matches(code).count(), 1, "{messages}");
    }
}
