//! Every token of a statement ends up in its code, in a comment, or in a message.

use toolchain_pipeline::{Marks, Settings};

use crate::check::{build, codes, printed_expansion, reports};

/// A program with `_` where the statement goes, the statements to try there, and what may be typed after one.
struct Trial {
    program: &'static str,
    statements: &'static [&'static str],
    values: &'static [&'static str],
}

const DHAMDHERE: Trial = Trial {
    program: ";; machine: dhamdhere | START 100 | GO MOVER BREG, V | ADD BREG, W | PRINT T | STOP | V DC 3 | W DC 4 \
              | T DC 9 | _ | DC 1 | END",
    statements: &[
        "ADD AREG, V",
        "ADD AREG, ='5'",
        "PRINT V(BREG)",
        "BC LT, GO",
        "STOP",
        "DC 5",
        "DC '5'",
        "DS 2",
        "LTORG",
    ],
    values: &["7", "W", "'7'", "='7'", "CREG"],
};

const SIC: Trial = Trial {
    program: ";; machine: sicxe | P START 0 | GO LDA V |  RSUB | V WORD 3 | W WORD 4 |  _ |  WORD 1 |  END GO",
    statements: &[
        "LDA V",
        "+LDA #5",
        "LDA V,X",
        "LDA =C'A'",
        "J @V",
        "RSUB",
        "ADDR S,A",
        "WORD 50",
        "BYTE C'A'",
        "RESW 20",
    ],
    values: &["7", "W", "C'B'", "X", "=7"],
};

const S360: Trial = Trial {
    program: ";; machine: s360 | P START 0 |  USING *,15 | GO L 1,V |  BR 14 | V DC F'3' | W DC F'4' |  _ |  DC 5F'1' |  END",
    statements: &[
        "L 1,V",
        "L 1,=F'5'",
        "IC 1,=C'AB'+1",
        "LA 1,50",
        "AR 1,2",
        "MVI V,C'A'",
        "DC F'5'",
        "DC A(V)",
        "DC C'A'",
        "DS 2F",
    ],
    values: &["7", "W", "F'7'", "'7'", "R3"],
};

/// The ways to add a value to a statement.
const JOINTS: [&str; 14] =
    ["_", " _", "\t_", ",_", "._", "+_", " + _", " -_", " - _", " * _", "/_", "(_)", " (_)", " _ _"];

/// The object file of a program that gets no message.
fn code_in_silence(program: &str, statement: &str) -> Option<String> {
    let build = build(&program.replace('_', statement));
    codes(&build).is_empty().then(|| build.program().object_text())
}

#[test]
fn a_value_that_is_added_to_a_statement_changes_its_code_or_gets_a_message() {
    for Trial { program, statements, values } in [DHAMDHERE, SIC, S360] {
        let (mut accepted, mut lost) = (0, Vec::new());
        for statement in statements {
            let without = code_in_silence(program, statement);
            assert!(without.is_some(), "{statement} gets a message");
            assert_eq!(code_in_silence(program, &format!("{statement} ; 7 W")), without, "{statement}");
            for (joint, value) in JOINTS.iter().flat_map(|joint| values.iter().map(move |value| (joint, value))) {
                let longer = format!("{statement}{}", joint.replace('_', value));
                let with = code_in_silence(program, &longer);
                // A literal may be written out after `LTORG`, and a dot after an operation starts SIC's comment.
                let is_comment = statement == &"LTORG" || longer.starts_with("RSUB.");
                let repeats_a_name = joint.starts_with([' ', '\t']) && statement.ends_with(value);
                lost.extend((with == without && !is_comment && !repeats_a_name).then_some(longer));
                accepted += usize::from(with.is_some());
            }
        }
        assert!(lost.is_empty(), "the ends of these make no code and get no message: {lost:?}");
        assert!(accepted > 20, "only {accepted} statements had their code compared");
    }
}

fn on_sic(statements: &str) -> String {
    format!("P START 0 | {statements} |  END")
}

fn on_the_360(statements: &str) -> String {
    format!("P START 0 |  USING *,15 | {statements} |  END")
}

/// Both programs give one object file, and the first gets these messages.
#[track_caller]
fn is_like(typed: &str, plain: &str, messages: &str) {
    let (typed, plain) = (build(typed), build(plain));
    assert!(!plain.has_errors());
    assert_eq!((typed.program().object_text(), codes(&typed).as_str()), (plain.program().object_text(), messages));
}

#[test]
fn a_remark_in_words_gets_no_warning() {
    for remark in [
        "load it",
        "  4096-byte area",
        " V",
        "  * V = W + 1",
        "1st value",
        "it's W",
        "001030",
        "W = 0",
        ". 7",
        "/* 7 */",
    ] {
        let sic = remark.replace("  * ", " ");
        reports(&on_sic(&format!(" LDA V {sic} |  RSUB | V WORD 1 {}| W WORD 2", sic.replace(" V", ""))), "", "");
        reports(&on_the_360(&format!(" L 1,V {remark} |  BR 14 | V DC F'1' | W DC F'2'")), "", "");
    }
}

#[test]
fn an_operator_between_operand_and_remark() {
    for (statement, value, messages) in
        [("24 / 4 words", 6, ""), ("24 * 4 bytes", 96, "W222:5"), ("24 - 1 last", 23, "W222:5")]
    {
        let program = |operand: &str| on_the_360(&format!(" LA 1,N |  BR 14 | N EQU {operand}"));
        is_like(&program(statement), &program(&value.to_string()), messages);
        let program = |operand: &str| on_sic(&format!(" LDA #N |  STA V | V RESW 1 | N EQU {operand}"));
        is_like(&program(statement), &program(&value.to_string()), messages);
    }
    is_like(&on_the_360(" LA 3,10 - 10 times round"), &on_the_360(" LA 3,10"), "W222:3");
    reports(&on_sic(" RSUB |  WORD 5 -3"), "W222:3", "is subtracted");
    reports(&on_the_360(" BR 14 |  DS CL8 F"), "W222:4", "put a comma");
    reports(&on_sic(" LDA V X   the next | V WORD 1"), "W222:2", "`V,X`");
    reports(&on_sic(" LDA V    + 3 is added later | V WORD 1"), "W222:2", "`+ 3` is taken as part");
    reports(&on_the_360(" LA 2,8    (1) the first step"), "W222:3", "`(1)` is taken as part");
    reports(&on_sic(" LDA V.X | V WORD 1"), "W222:2", "`V,X`");
}

#[test]
fn a_literal_of_the_360_takes_an_offset_and_an_index() {
    // The pool starts at 16, the first doubleword after ten bytes of code.
    is_like(
        &on_the_360(" L 1,=F'1,2'+4 |  IC 2,=F'1,2'-1(3) |  BR 14"),
        &on_the_360(" L 1,20(0,15) |  IC 2,15(3,15) |  BR 14 |  DS 0D |  DC F'1,2'"),
        "",
    );
}

#[test]
fn two_apostrophes_stand_for_one() {
    is_like(&on_the_360(" LA 1,C'''' |  DC C'A''B'"), &on_the_360(" LA 1,125 |  DC X'C17DC2'"), "");
    is_like(&on_sic(" LDA #C'''' |  BYTE C'A'';B'"), &on_sic(" LDA #39 |  BYTE X'41273B42'"), "");
    let compares =
        "MACRO | M &N | &T SET 'I''M' | AIF ('&T' NE 'I''M').OUT | MNOTE '&T &N''S' | .OUT MEND | M ANN | STOP | END";
    reports(compares, "E117:7", "I'M ANN'S");
}

#[test]
fn the_length_of_the_statement_itself() {
    is_like(
        &on_the_360(" LA 1,L'* |  MVI 0(1),L'*+1 |  DC A(L'*)"),
        &on_the_360(" LA 1,4 |  MVI 0(1),5 |  DC F'1'"),
        "",
    );
    is_like(&on_the_360(" BR 14 |  DS 3'F' |  DC H'1'"), &on_the_360(" BR 14 |  DS 3F |  DC H'1'"), "W226:4");
}

#[test]
fn a_plus_beside_its_instruction_asks_for_format_four() {
    let program = |jump: &str| on_sic(&format!("{jump} V | V LDA #1"));
    for typed in ["        + JSUB", "\t+\tJSUB", "+       + JSUB"] {
        is_like(&program(typed), &program(" +JSUB"), "");
    }
    let in_macro = format!("MACRO | GO &TO |    + JSUB &TO | MEND | {}", program(" GO"));
    for marks in [Marks::AsInTheBook, Marks::None] {
        is_like(&printed_expansion(&in_macro, &Settings::default(), marks), &program(" +JSUB"), "");
    }
    for marked in ["+ JSUB", "  +     JSUB"] {
        is_like(&program(marked), &program(" JSUB"), "");
    }
}

#[test]
fn a_first_statement_may_jump_to_a_label_named_start() {
    for jump in ["J start", " JSUB start to begin", "\tLDA\tstart"] {
        let program = format!("{jump} |  WORD 4 | start RSUB |  END");
        is_like(&program, &program.replace("start", "go"), "");
    }
}

#[test]
fn a_number_for_an_address() {
    reports(&on_sic(" LDA 5 |  ADD 5 |  J 100 |  RSUB"), "W204:2 W204:4", "`=5`");
    reports(&on_sic("N EQU 70 |  LDX #0 |  TIX N"), "W204:4", "`#N`");
    reports(&on_sic(" LDA 13 |  LDA 0,X |  +STCH 0xB800 |  J 3 |  WORD 1"), "", "");
    reports(&on_the_360(" BZ 14 |  BAL 14,9 |  B 200 |  MVI 5,0 |  BR 14"), "W204:3 W204:4 W204:5 W204:6", "`BZR`");
    reports(&on_the_360(" NOP 0 |  LA 1,5 |  SLL 1,2 |  B 16 |  BR 14"), "", "");
}

#[test]
fn commas_in_a_number() {
    for (one, several) in [
        ("START | PRINT T | STOP | T DC _ | END".to_string(), "START | PRINT T+1 | STOP | T DC _ | END".to_string()),
        (on_sic(" LDX #0 |  LDA T | T WORD _"), on_sic(" LDX #0 |  LDA T,X | T WORD _")),
        (on_the_360(" L 1,T | T DC F'_'"), on_the_360(" LA 1,T | T DC F'_'")),
    ] {
        reports(&one.replace('_', "1,500"), "W219:4", "`1500`");
        reports(&several.replace('_', "1,050"), "W219:4", "`1050`");
        reports(&several.replace('_', "1,500"), "", "");
        reports(&one.replace('_', "1, 500"), "", "");
    }
}
