//! Source as people type it.

use super::{code, on};

const PLAIN: &str = "001006 4C0000 000005";

#[test]
fn every_layout_gives_the_same_code() {
    for source in [
        "P START 1000 |  LDA FIVE |  RSUB | FIVE WORD 5 |  END",
        "p\tstart\t0x1000 | \tlda\tfive\tload it | \trsub\tand go back | FIVE:\tword\t5 ; five | \tend",
        "P START 1000H | LDA FIVE | RSUB | FIVE WORD 5 | END",
        "P START 1000 | ** LDA FIVE | ** RSUB ** | FIVE WORD 5 | ** END **",
        "5 P START 1000 | 10 LDA FIVE | 15 RSUB | 20 FIVE WORD 5 | 25 END",
        "# a title | ADD START 1000 |  LDA FIVE . load | end RSUB | FIVE | . alone |  WORD 2 + 3 |  END",
        "FIVE START 1000 |  LDA FIVE |  RSUB | FIVE WORD 5 |  END",
    ] {
        assert_eq!(code(source, ""), PLAIN, "{source}");
    }
}

#[test]
fn a_jump_to_a_label_named_like_a_directive_is_a_jump() {
    assert_eq!(code("P START 10 | START LDA START | J START |  END", "--machine sic"), "000010 3C0010");
}

#[test]
fn case_matters_only_between_labels_that_differ_in_nothing_else() {
    assert_eq!(
        code(" LDA n |  LDA N |  LDA other | n RESB 1 | N RESB 1 | OTHER RESB 1 |  END", ""),
        "000009 00000A 00000B"
    );
}

#[test]
fn a_bare_number_after_org_is_decimal_unless_that_lies_before_the_start() {
    let with_org = |number: &str| format!("P START 100 |  LDA N |  ORG {number} | N RESW 1 |  END");
    assert_eq!([code(&with_org("200"), ""), code(&with_org("512"), "")], ["000200", "000200"]);
    on(&with_org("200"), "check").exits(0).says("W221");
}

#[test]
fn mistakes_are_named_at_their_place() {
    for (statement, message) in [
        (" LDAA N", "did you mean `LDA`?"),
        (" HLT", "no halt instruction"),
        (" BYTE F1", "X'F1'"),
        (" LDA M", "`M` is not defined"),
        (" LDA N,Y", "only X can be an index"),
        (" LDA #N,X", "cannot be used together"),
        (" +CLEAR A", "has no format 4"),
        (" ADDR A,Q", "`Q` is not a register"),
        (" SHIFTL A,17", "from 1 to 16"),
        (" WORD 16777216", "does not fit in a word"),
        (" WORD 1.5", "X'401C00000000'"),
        (" BYTE C'open", "quote"),
        (" LDA #-1", "LDA =-1"),
    ] {
        on(&format!("P START 0 |  LDX N | {statement} |  RSUB | N WORD 1 |  END"), "check")
            .exits(1)
            .says("p.asm:3:")
            .says(message);
    }
}
