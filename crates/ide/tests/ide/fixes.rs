use toolchain_source::Code;

use crate::check::Editor;

/// Each fix of the first message, as the lines that it adds or changes, with single blanks.
#[track_caller]
fn check(program: &str, expected: &[&str]) {
    let editor = Editor::with(program);
    let message = editor.analysis.messages().remove(0);
    let changed = |fixed: String| {
        let is_new = |(_, line): &(usize, &str)| !program.split(" | ").any(|old| old == *line);
        let lines = (1..).zip(fixed.split(" | ")).filter(is_new);
        let squeezed = lines.map(|(number, line)| format!("{number}:{}", toolchain_source::squeezed(line)));
        squeezed.collect::<Vec<_>>().join(" | ")
    };
    let fixed: Vec<String> = message.fixes.iter().map(|fix| changed(editor.after(&fix.edits))).collect();
    assert_eq!(fixed, expected, "{}", message.text);
}

#[track_caller]
fn mends(statement: &str, expected: &[&str]) {
    check(&format!("START 1 | {statement} | GO STOP | TOTAL DS 3 | END"), expected);
}

#[test]
fn on_dhamdheres_machine() {
    mends("PRNT TOTAL", &["2:PRINT TOTAL"]);
    mends("L MOV AREG, TOTAL", &["2:L MOVER AREG, TOTAL", "2:L MOVEM AREG, TOTAL"]);
    mends("PRINT TOTL+1", &["2:PRINT TOTAL+1", "5:TOTL DS 1"]);
    mends("L: MOVER TOTAL, AREG", &["2:L: MOVER AREG, TOTAL", "2:L: MOVEM AREG, TOTAL"]);
    mends("BC GO", &["2:BC ANY, GO"]);
    mends("BC LESS, GO", &["2:BC LT, GO"]);
    mends("L JMP GO", &["2:L BC ANY, GO"]);
    mends("ADD AREG, #5", &["2:ADD AREG, ='5'"]);
    mends("PRINT TOTAL[2]", &["2:PRINT TOTAL+2"]);
    mends("ADDI BREG, -2", &["2:SUB BREG, ='2'"]);
    mends("L MOV TOTAL, BREG", &["2:L MOVEM BREG, TOTAL"]);
    mends("LOAD TOTAL", &["2:MOVER AREG, TOTAL"]);
    mends("STORE BREG, TOTAL", &["2:MOVEM BREG, TOTAL"]);
    mends("INC TOTAL", &["2:INCM TOTAL"]);
    mends("ADD BRG, TOTAL", &["2:ADD BREG, TOTAL"]);
    mends("DC N 5", &["2:N DC 5"]);
    mends("N = 5", &["2:N DC 5"]);
    mends("ADDI AREG, TOTAL", &["2:ADD AREG, TOTAL"]);
    mends("PRINT R1", &["2:PRINT AREG", "5:R1 DS 1"]);
    mends("SPARE DS 1", &[""]);
    check("READ N | MOVEM AREG, N | STOP | N DS 1 | END", &["2:MOVER AREG, N"]);
    check("PRINT A+1 | STOP | A DC 1, 2 | B DC 3 | END", &[]);
    check("STOP | T: | DC 2 | END", &[]);
    check("READ T | STOP | T DS 0 | END", &["3:T DS 1"]);
    check("ADD B, B | STOP | B DC 1 | END", &["1:ADD BREG, B"]);
    // The condition of the branch would have to be turned round too.
    mends("COMP TOTAL, AREG", &[]);
}

#[test]
fn on_sic() {
    let program = |line: &str| format!("P START 0 |  LDX #0 | {line} |  RSUB | N WORD 1 |  RESB 5 | FAR WORD 2 |  END");
    let mends = |line: &str, fixed| check(&program(line), fixed);
    check(&program(" LDA FAR,X").replace("RESB 5", "RESB 5000"), &["3:+LDA FAR,X"]);
    // The literal would lie beyond the 5,000 bytes, out of reach.
    check(&program(" LDA #-5").replace("RESB 5", "RESB 5000"), &[]);
    mends(" +LDAA N", &["3:+LDA N"]);
    mends(" +CLEAR A", &["3:CLEAR A"]);
    mends(" STA #N", &["3:STA N"]);
    mends(" LDA N X", &["3:LDA N,X"]);
    mends(" LDA #-5", &["3:LDA =-5"]);
    mends(" STA OTHER", &["8:OTHER RESW 1"]);
    mends(" J OTHER", &[]);
    mends(" JMP N", &["3:J N"]);
    mends(" TIX T", &["3:TIXR T"]);
    mends(" ADD A,S", &["3:ADDR A,S", "3:ADDR S,A"]);
    mends(" COMP A,S", &["3:COMPR A,S"]);
    mends(" SUB S", &["3:SUBR S,A", "8:S RESW 1"]);
    mends(" ADDR S A", &["3:ADDR S,A"]);
    mends(" LDA N(X)", &["3:LDA N,X"]);
    mends("E BYTE 'EOF'", &["3:E BYTE C'EOF'"]);
    mends(" LDA =C'EOF", &["3:LDA =C'EOF'"]);
    mends("B BYTE N", &["3:B WORD N"]);
    mends(" LDA #1F", &["3:LDA #0x1F"]);
    mends("B BYTE X'F'", &["3:B BYTE X'0F'"]);
}

#[test]
fn on_the_360() {
    let mends =
        |line: &str, fixed| check(&format!("P START 0 |  USING *,15 | {line} |  BR 14 | N DC F'1' |  END"), fixed);
    mends(" L 1 N", &["3:L 1,N"]);
    mends(" A 1,=5", &["3:A 1,=F'5'"]);
    mends(" A 1,2", &["3:AR 1,2", "3:A 1,=F'2'"]);
    mends(" MVI N,'A'", &["3:MVI N,C'A'"]);
    check("P START 0 |  BALR 12,0 |  L 1,N |  BR 14 | N DC F'1' |  END", &["3:USING *,12"]);
    mends(" LR 1,N", &["3:L 1,N"]);
    mends(" ST N,3", &["3:ST 3,N"]);
    mends(" C N,3", &[]);
    mends(" A N,=F'1'", &[]);
    mends(" MR 5,3", &[]);
    mends(" A R1,R2", &["3:AR R1,R2", "3:A R1,0(0,2)"]);
    mends(" L 1,F'5'", &["3:L 1,=F'5'"]);
    mends(" L 1,N(2", &["3:L 1,N(2)"]);
    mends(" AH 1,=F'40000'", &["3:A 1,=F'40000'"]);
    mends(" LH 1,N", &["3:L 1,N", "5:N DC H'1'"]);
    mends(" L 1,=H'1'", &["3:LH 1,=H'1'", "3:L 1,=F'1'"]);
    mends("T DS F'5'", &["3:T DC F'5'", "3:T DS 5F"]);
    check("P START 13 |  BR 14 |  END", &["1:P START 16"]);
    check("P START 0 |  USING 0,15 |  L 1,N |  BR 14 | N DC F'1' |  END", &["2:USING *,15"]);
    check("P START 0 |  USING *,12 |  L 1,N |  BR 14 | N DC F'1' |  END", &["2:BALR 12,0"]);
    check("P START 0 |  USING P,12 |  L 1,N |  BR 14 | N DC F'1' |  END", &[]);
    mends(" ST 1,TOTAL", &["6:TOTAL DS F"]);
    check("P START 0 |  L 1,N |  BR 14 | N DC F'1' |  END", &["2:USING *,15"]);
}

#[test]
fn a_fix_for_a_generated_statement_goes_where_the_text_was_typed() {
    let with =
        |body: &str, call: &str| format!("MACRO | M &VALUE, &BY=1 | {body} | MEND | {call} | STOP | TOTAL DS 1 | END");
    check(&with("PRINT &VALUE", "M TOTL"), &["5:M TOTAL", "8:TOTL DS 1"]);
    check(&with("PRNT &VALUE", "M TOTAL"), &["3:PRINT &VALUE"]);
    check(&with("PRINT VALUE", "M TOTAL"), &["3:PRINT &VALUE"]);
    check(&with("PRINT &VALEU", "M TOTAL"), &["3:PRINT &VALUE"]);
    check(&with("PRINT &VALUE", "M TOTAL, BYE=2"), &["5:M TOTAL, BY=2"]);
    check(&with("$L BC ANY, L", "M TOTAL"), &["3:$L BC ANY, $L"]);
    // The statement to write has an argument in it, which must not go into the body.
    check(&with("MOVEM &VALUE, AREG", "M TOTAL"), &[]);
}

#[test]
fn in_the_macro_language() {
    let jump = |condition: &str| format!("MACRO | M &N | AIF {condition} .E | STOP | .E MEND | M 1 | END");
    check(&jump("(&N == 2)"), &["3:AIF (&N EQ 2) .E"]);
    check(&jump("(&N>=2)"), &["3:AIF (&N GE 2) .E"]);
    check(&jump("(&N .ne. 1)"), &["3:AIF (&N NE 1) .E"]);
    check(&jump("(&N >> 2)"), &[]);
    check(&jump("(&N EQ 2 && &N EQ 3)"), &["3:AIF (&N EQ 2 AND &N EQ 3) .E"]);
    check("IF (1 EQ 1) THEN | STOP | ENDIF | END", &["1:IF (1 EQ 1)"]);
    check(&jump("(&N EQ 2"), &["3:AIF (&N EQ 2) .E"]);
    let call = |call: &str| format!("P START 0 | M MACRO &A,&B,&C |  WORD &A |  MEND |  {call} |  END");
    check(&call("M 1,2 3"), &["5:M 1,2,3"]);
    check(&call("M 1 2 3 THREE NUMBERS"), &["5:M 1,2,3 THREE NUMBERS"]);
}

/// The whole program after the first fix of the first message that has one, with single blanks.
#[track_caller]
fn becomes(program: &str, expected: &str) {
    let editor = Editor::with(program);
    let fix = editor.analysis.messages().into_iter().flat_map(|message| message.fixes).next().unwrap();
    let fixed = editor.after(&fix.edits);
    assert_eq!(fixed.split_whitespace().collect::<Vec<_>>().join(" "), expected);
    assert!(Editor::with(&fixed).analysis.messages().iter().all(|message| !message.is_error), "{fixed}");
}

#[test]
fn a_label_in_a_body_becomes_local_but_its_namesakes_stay() {
    becomes(
        "MACRO | M &L | A ADD A, &L ; A | BC LT, A | MEND | M X | M X | STOP | X DC 1 | END",
        "MACRO | M &L | $A ADD A, &L ; A | BC LT, $A | MEND | M X | M X | STOP | X DC 1 | END",
    );
    becomes(
        "P START 0 | M MACRO | OK J OK |  MEND |  M |  M |  RSUB |  END",
        "P START 0 | M MACRO | $OK J $OK | MEND | M | M | RSUB | END",
    );
    becomes(
        " MACRO |  M | L L 1,L |  MEND | P START 0 |  USING *,15 |  M |  M |  BR 14 |  END",
        "MACRO | M | $L L 1,$L | MEND | P START 0 | USING *,15 | M | M | BR 14 | END",
    );
    check("MACRO | M | DONE STOP | MEND | BC ANY, DONE | M | M | END", &[]);
    check("MACRO | M &L | &L STOP | MEND | M A1 | M A1 | END", &[]);
}

#[test]
fn two_registers_meet_in_a_word_that_is_not_in_use() {
    becomes("L ADD AREG, BREG | STOP | END", "L MOVEM BREG, TEMP | ADD AREG, TEMP | STOP | TEMP DS 1 | END");
    becomes(
        "READ TEMP | ADDM AREG, BREG ; sum | STOP | temp DS 1 | END",
        "READ TEMP | MOVEM BREG, TEMP1 ; sum | ADDM AREG, TEMP1 | MOVER BREG, TEMP1 | STOP | temp DS 1 | TEMP1 DS 1 | END",
    );
    check("MACRO | M &R | ADD AREG, &R | MEND | M BREG | STOP | END", &[]);
}

#[test]
fn a_habit_is_mended_in_the_whole_file_but_not_in_comments_or_text() {
    becomes("P@START@0 | @BR@14 | T@DC@C'A@B' | @END", "P START 0 | BR 14 | T DC C'A@B' | END");
    let rest = "STOP | STOP | STOP | STOP | END";
    becomes(&format!("NAN STOP | NAN STOP ; NAN | NAN STOP | {rest}"), &format!("STOP | STOP ; NAN | STOP | {rest}"));
}

#[test]
fn lines_are_moved_or_deleted_whole() {
    becomes("START 1 | M | END | MACRO | M | STOP ; ‘é’ | MEND", "START 1 | MACRO | M | STOP ; ‘é’ | MEND | M | END |");
    becomes("P START 0 |  USING *,12 |  BALR 12,0 |  BR 14 |  END", "P START 0 | BALR 12,0 | USING *,12 | BR 14 | END");
    becomes("START 1\r | ...\r | STOP\r | END", "START 1 | STOP | END");
}

#[test]
fn a_base_is_loaded_only_where_the_run_will_pass() {
    check("P START 0 |  USING *,12 | GO L 1,N |  BR 14 | N DC F'1' |  END GO", &[]);
    check("P START 0 |  USING *,12 |  DC F'0' | N DC F'1' |  L 1,N |  BR 14 |  END", &[]);
    check("P START 0 | GO USING *,12 |  BALR 12,0 |  BR 14 |  END GO", &[]);
    becomes(
        "P START 0 |  USING *,12 | GO BALR 12,0 |  BR 14 |  END GO",
        "P START 0 | GO BALR 12,0 | USING *,12 | BR 14 | END GO",
    );
}

#[test]
fn a_base_is_loaded_only_where_it_gets_what_was_promised() {
    let rest = " L 1,N |  BR 14 | N DC F'1' |  END";
    check(&format!("P START 0 |  SR 2,2 |  USING *,12 | {rest}"), &["3:BALR 12,0"]);
    check(&format!("P START 0 |  B 6(0,15) |  USING *,12 |  SR 2,2 | {rest}"), &[]);
    check(&format!("P START 0 |  USING *,12 |  SR 2,2 | GO {rest} GO"), &[]);
    check(&format!("P START 0 |  USING GO,12 | GO BALR 12,0 | {rest}"), &[]);
    let adjusted = format!("P START 0 |  USING *,12 |  BALR 12,0 |  BCTR 12,0 |  BCTR 12,0 | {rest}");
    assert!(Editor::with(&adjusted).analysis.messages().is_empty());
}

#[test]
fn a_line_goes_beside_a_call_only_if_that_is_beside_the_statement() {
    let with = |body: &str, below: &str| {
        format!(" MACRO |  ENTER | {body} |  MEND | P START 0 |  ENTER | {below} |  L 1,N |  BR 14 | N DC F'1' |  END")
    };
    check(&with(" USING *,12 |  SR 2,2", " SR 3,3"), &["7:BALR 12,0"]);
    check(&with(" SR 2,2 |  USING *,12", " SR 3,3"), &[]);
    check(&with(" SR 2,2 |  USING *,12", " BALR 12,0"), &[]);
    check("MACRO | M | PRINT N | MEND | M | N DC 1 | END", &["6:STOP"]);
    check("MACRO | M | PRINT N | N DC 1 | MEND | M | END", &[]);
}

#[test]
fn a_fix_that_does_harm_on_a_copy_is_not_offered() {
    // `MOVER` would lack its register, and a word is no register.
    check("POWER N, N | STOP | N DC 1 | END", &[]);
    check("P START 0 |  USING *,15 |  LR ONE,ONE |  BR 14 |  END", &[]);
    check("P START 0 |  LDAA X,Y,Z |  RSUB |  END", &[]);
    check("PRNT LATER | STOP | END", &["1:PRINT LATER"]);
    // A `BALR` would move `N` from 8 to 12, and `8(15)` would not follow it.
    let copying = |from: &str| format!("P START 0 |  USING *,12 |  MVC M,{from} |  BR 14 | N DC F'7' | M DS F |  END");
    check(&copying("N"), &["2:BALR 12,0"]);
    check(&copying("8(15)"), &[]);
}

#[test]
fn a_new_statement_has_the_stars_of_the_others() {
    becomes(
        "P START 0 | ** L 1,N | ** BR 14 | N DC F'6' | ** END",
        "P START 0 | ** USING *,15 | ** L 1,N | ** BR 14 | N DC F'6' | ** END",
    );
}

#[test]
fn no_call_above_a_definition_is_taken_for_a_mnemonic() {
    let editor = Editor::with("START 1 | INC X | INC X | STOP | X DC 1 | MACRO | INC &A | INCM &A | MEND | END");
    let titles = editor.analysis.messages().into_iter().flat_map(|message| message.fixes).map(|fix| fix.title);
    assert_eq!(titles.collect::<Vec<_>>(), ["Move lines 6 to 9 above line 2"]);
}

#[test]
fn a_misspelt_call_or_header() {
    check("MACRO | SWAP2 &A | PRINT &A | MEND | SWPA2 U | STOP | U DC 1 | END", &["5:SWAP2 U"]);
    check("P START 0 | BUMP MACRO &A |  LDA &A |  MEND | GO BUMPP N |  RSUB | N WORD 1 |  END", &["5:GO BUMP N"]);
    check("MACRO | PRINT2 | MEND | START 1 | PRNT AREG | STOP | END", &["5:PRINT AREG"]);
    check("MACRO | ADDDATA | MEND | START 1 | STOP | DATA DB 5 | END", &["6:DATA DC 5"]);
    for (header, mended) in [("SW MARCO &A", "1:SW MACRO &A"), ("MACOR | SW &A", "1:MACRO")] {
        let program = format!("{header} | PRINT &A | MEND | SW AREG | STOP | END");
        assert_eq!(Editor::with(&program).analysis.messages().len(), 1);
        check(&program, &[mended]);
    }
}

#[test]
fn a_definition_is_closed() {
    check("MACRO | M &A | PRINT &A | START 1 | STOP | END", &["4:MEND"]);
    check("MACRO | M &A | PRINT &A | END MACRO | STOP | END", &["4:MEND"]);
    check("REPT 2 | PRINT AREG |  | STOP | END", &["3:ENDM"]);
}

#[test]
fn a_new_line_has_the_columns_and_the_ending_of_its_neighbour() {
    let fixed = |program| {
        let editor = Editor::with(program);
        editor.after(&editor.analysis.messages()[0].fixes[0].edits)
    };
    assert_eq!(fixed("      STOP ; é\r | "), "      STOP ; é\r |       END\r | ");
    assert_eq!(fixed("\tPRINT\tX | \tSTOP | \tEND"), "\tPRINT\tX | \tSTOP | X\tDS\t1 | \tEND");
    assert_eq!(fixed("PRINT X\r | STOP\r | END\r | X DC 1\r | "), "PRINT X\r | STOP\r | X DC 1\r | END\r | ");
    assert_eq!(fixed("\tMOVEM\tX, AREG ; keep | STOP | X DS 1 | END"), "\tMOVEM\tAREG, X ; keep | STOP | X DS 1 | END");
}

#[test]
fn every_fix_for_an_example_of_explain_ends_its_message() {
    let mut fixes = 0;
    for code in Code::ALL.iter().filter(|code| **code != Code::NotText) {
        let explanation = code.explanation();
        let wrong =
            explanation.split("\nWrong:\n\n").nth(1).unwrap().lines().map_while(|line| line.strip_prefix("    "));
        let editor = Editor::with(&wrong.collect::<Vec<_>>().join("\n"));
        let of_its_code = |editor: &Editor| editor.analysis.messages().into_iter().filter(|it| it.code == code.id());
        for fix in of_its_code(&editor).take(1).flat_map(|message| message.fixes) {
            let fixed = editor.after(&fix.edits);
            assert!(of_its_code(&Editor::with(&fixed)).count() < of_its_code(&editor).count(), "{code:?}: {fixed}");
            fixes += 1;
        }
    }
    assert!(fixes >= 30, "{fixes}");
}
