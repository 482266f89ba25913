use toolchain_ide::Block;

use crate::check::Editor;

#[track_caller]
fn check(program: &str, expected: &[&str]) {
    let editor = Editor::with(program);
    let blocks = editor.analysis.hover(editor.cursor).unwrap().blocks.into_iter();
    let words: Vec<String> = blocks.map(|(Block::Code(text) | Block::Prose(text))| text).collect();
    let text = words.join(" ").split_whitespace().collect::<Vec<_>>().join(" ");
    for part in expected {
        assert!(text.contains(part), "no {part:?} in {text:?}");
    }
}

#[test]
fn a_symbol_has_its_address_and_its_value() {
    check(
        "START 100 | PRINT ‸T | STOP | T DC 5, -3 ; a table | END",
        &["T DC 5, -3 ; a table `T` is at 102, and holds 5, -3."],
    );
    check("START 100 | STOP | T DS 3 | ‸E EQU T+2 | END", &["`E` equals 103."]);
    check("P START 1000 |  LDA ‸N |  RSUB | N WORD -2 |  END", &["`N` is at 1006, and holds -2."]);
    check("P START 0 |  USING *,15 |  L 1,‸N |  BR 14 | N DC F'7' |  END", &["`N` is at 8, and holds `7`."]);
}

#[test]
fn an_operation_has_its_meaning_its_code_and_the_working() {
    check(
        "START 100 | ‸ADD BREG, T+1(CREG) | STOP | T DS 3 | END",
        &[
            "register + memory",
            "01 2 103",
            "`ADD` is 01, and `BREG` is 2. The index `CREG` puts 3",
            "`T` at 102, so the address field is 103.",
        ],
    );
    // The opcode 00 gets n and i, and N is 3 bytes past the next instruction.
    check("P START 0 |  ‸LDA N |  LDX #1 | N WORD 1 |  END", &["0000 032003", "0006 − (PC) 0003 = 003"]);
    check(
        "P START 0 |  USING *,15 |  ‸ST 1,N |  BR 14 | N DS F |  END",
        &["opcode 50", "0 5010F008", "8 − 0 = 8", "`ST 1,8(0,15)`"],
    );
    check("MACRO | M | ‸AIF (1) .X | .X MEND", &["`AIF`: jump on a condition"]);
}

#[test]
fn a_call_has_its_expansion() {
    let macros = "MACRO | SHOW &X | PRINT &X | MEND | ; Shows it twice. | MACRO | TWICE &A | SHOW &A | SHOW &A | MEND";
    check(
        &format!("{macros} | START 100 | SHOW AREG | ‸TWICE N | SHOW BREG | STOP | N DC 1 | END"),
        &["TWICE &A Shows it twice. This call generates 2 statements: 101 +10 0 105 PRINT N 102 +10 0 105 PRINT N"],
    );
    check(
        "MACRO | M &X | ‸PRINT &X | MEND | M AREG | M BREG | STOP",
        &["generated 2 times, first as: 0 +10 1 000 PRINT AREG"],
    );
}

#[test]
fn the_names_of_a_macro() {
    check(
        "MACRO | M &A, &R=BREG | ADD ‸&R, &A | MEND",
        &["`&R` is a keyword parameter of `M`, with the default `BREG`."],
    );
    check("MACRO | M | LCL &I | &‸I SET 1 | MEND", &["LCL &I `&I` is an expansion-time variable of `M`"]);
}

#[test]
fn a_comment_has_none() {
    let editor = Editor::with("STOP ; ‸STOP");
    assert!(editor.analysis.hover(editor.cursor).is_none());
}
