//! Which machine a file is taken for, and what its messages say of the others.

use toolchain_pipeline::{Settings, machine_named};

use crate::check::{reports, sources};

#[test]
fn what_is_typical_of_a_machine_outweighs_what_it_shares_or_lacks() {
    for (source, name) in [
        (" TITLE 'SUM' |  PRINT ON | SUM CSECT |  BALR 9,0 |  EJECT |  END", "s360"),
        ("SUM START |  USING *,9 |  ADD 2,N |  SUB 2,N |  MOVE 2,N | N DC F'1' |  END", "s360"),
        ("SUM START 0 |  MOVE N,M |  MOVE M,N |  JSUB OUT | N WORD 1 |  END", "sic"),
        ("P START 0 |  LDDA N |  STAA N |  RSUBB | N WORD 1 |  END", "sic"),
        (" START 0 |  LDA N |  ADD AREG, N |  END", "dhamdhere"),
        (" LDA 2000 |  MOV B, A |  MVI C, 5 |  STA 2001 |  HLT", "dhamdhere"),
    ] {
        assert_eq!(sources(source).machine(&Settings::default()).names()[0], name, "{source}");
    }
}

#[test]
fn a_misspelling_is_not_blamed_on_another_machine() {
    reports("PRINT A | STOP | A SD 2 | END", "E201:3", "did you mean `DS`");
    reports("PRINT C | STOP | C CD 2 | END", "E201:3", "did you mean `DC`");
    reports("READ A | STOP | A DZ 1 | B DD 1 | L DZ 1 | END", "E201:3 E201:4 E201:5", "did you mean `DC`");
    reports("ADDR AREG, ='1' | PRINT AREG | STOP | END", "E201:1", "did you mean `ADD`");
}

#[test]
fn a_foreign_mnemonic_is_named_with_its_machine() {
    reports("READ AREG | PRINT AREG | LDCH N | STOP | END", "E204:3", "`--machine sic` or `--machine sicxe`");
    reports("READ AREG | PRINT AREG | GO LH 1,N | STOP | END", "E204:3", "`LH` is a mnemonic of IBM 360");
}

#[test]
fn a_name_may_have_blanks_and_words_after_it() {
    for (typed, name) in [
        ("SIC XE", "sicxe"),
        ("sic_xe", "sicxe"),
        ("SIC / XE please", "sicxe"),
        ("sic (plain)", "sic"),
        ("S/360", "s360"),
        ("IBM 360", "s360"),
        ("360", "s360"),
    ] {
        assert_eq!(machine_named(typed), Ok(name));
    }
    assert!(machine_named("xe").is_err());
}
