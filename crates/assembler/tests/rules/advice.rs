//! The help of an error, when it is followed, gives the program that was meant.

use crate::check::assemble;

/// The help for `wrong` must spell out each statement of `meant`, and those must assemble.
#[track_caller]
fn mends(wrong: &str, meant: &[&str]) {
    let program = |statements: &str| format!("TOP {statements} | STOP | A DS 1 | X DS 1 | Y DS 1 | TEMP DS 1 | END");
    let (assembly, _) = assemble(&program(wrong), false);
    assert_eq!(assembly.diagnostics.error_count(), 1, "{wrong}");
    let help = assembly.diagnostics.first_error().unwrap().help.clone().unwrap();
    assert!(meant.iter().all(|statement| help.contains(&format!("`{statement}`"))), "{wrong}: {help}");
    assert!(!assemble(&program(&meant.join(" | ")), false).0.diagnostics.has_errors());
}

#[track_caller]
fn help_for(source: &str) -> String {
    assemble(source, false).0.diagnostics.first_error().unwrap().help.clone().unwrap()
}

#[test]
fn operands_in_the_wrong_order() {
    mends("MOVEM A, AREG", &["MOVEM AREG, A"]);
    mends("MOVEM X+1, CREG", &["MOVEM CREG, X+1"]);
    mends("MOVER X, BREG", &["MOVER BREG, X", "MOVEM BREG, X"]);
    mends("SUB X, BREG", &["SUB BREG, X", "SUBM BREG, X"]);
    mends("MOVER 5, BREG", &["MOVER BREG, ='5'"]);
    mends("BC TOP, GT", &["BC GT, TOP"]);
}

#[test]
fn operands_of_the_wrong_kind() {
    mends("ADD AREG, BREG", &["MOVEM BREG, TEMP", "ADD AREG, TEMP"]);
    mends("ADD R1, R2", &["MOVEM BREG, TEMP", "ADD AREG, TEMP"]);
    mends("MOVEM AREG, BREG", &["MOVEM AREG, TEMP", "MOVER BREG, TEMP"]);
    mends("ADD X, Y", &["MOVER AREG, X", "ADD AREG, Y"]);
    mends("INCR X", &["INCM X"]);
    mends("DECM CREG", &["DECR CREG"]);
    mends("PRINT R3", &["PRINT CREG"]);
    mends("ADD ='4'", &["ADD AREG, ='4'"]);
    mends("BC TOP", &["BC ANY, TOP"]);
}

#[test]
fn other_spellings_of_a_condition_or_a_value() {
    for (typed, meant) in [("LTE", "LE"), ("gte", "GE"), ("NEQ", "NE"), ("Z", "EQ"), ("ALWAYS", "ANY")] {
        assert_eq!(help_for(&format!("TOP BC {typed}, TOP | STOP")), format!("did you mean `{meant}`?"));
    }
    assert!(help_for("TOP STOP | BEQ TOP").contains("`BC EQ, TOP`"));
    assert!(help_for("MOVER AREG, #-5").contains("`='-5'`"));
    assert!(help_for("STOP | MOVEX AREG, 1").contains("`MOVER` or `MOVEM`"));
}

#[test]
fn an_undefined_name_is_mended_by_its_use() {
    assert!(help_for("BC ANY, DONE | STOP | DONES DS 1").starts_with("put the label `DONE`"));
    assert!(help_for("READ NUM1 | READ NUM2 | STOP | NUM1 DS 1").starts_with("declare it with `NUM2 DS 1`"));
    assert!(help_for("READ NUM2 | STOP | NUM1 DS 1").starts_with("did you mean `NUM1`?"));
}

#[test]
fn habits_from_other_languages() {
    for (typed, meant) in [("[X]", "`X`"), ("X[2]", "`X+2`"), ("X[BREG]", "`X(BREG)`"), ("X[I]", "`MOVER BREG, I`")] {
        assert!(help_for(&format!("MOVER AREG, {typed} | STOP | X DS 3")).contains(meant), "{typed}");
    }
    for typed in ["&X", "(X)"] {
        assert!(help_for(&format!("PRINT {typed} | STOP | X DS 1")).ends_with("write `X`"), "{typed}");
    }
    assert!(help_for("PRINT 'HELLO' | STOP").contains("only numbers"));
    crate::check::reports("PRINT X | STOP | DC X 5 | END", "E209:3", "`X DC 5`");
}
