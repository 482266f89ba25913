use crate::check::Editor;

/// The line of each reference, with a star for the definition.
#[track_caller]
fn check(program: &str, expected: &str) {
    let editor = Editor::with(program);
    let references = editor.analysis.references(editor.cursor);
    let lines = references
        .iter()
        .map(|(place, defines)| format!("{}{}", editor.line(place.from), ["", "*"][*defines as usize]));
    assert_eq!(lines.collect::<Vec<_>>().join(" "), expected);
    let definition = references.iter().find(|(_, defines)| *defines).map(|(place, _)| *place);
    assert!(definition.is_none() || definition == editor.analysis.definition(editor.cursor));
}

#[test]
fn symbols() {
    check("MACRO | M &X | PRINT &X | MEND | READ ‸LOST | M LOST", "5 6");
    check("READ n | PRINT ‸N+1 ; N | STOP | N DS 2 | END", "1 2 4*");
    check("ADD AREG, N, | MACRO | UNUSED | PRINT N | MEND | N‸ DS 1", "1 4 6*");
    check(";; memory: N = 1 | MACRO | M &L, &K=N | &L DS 1 | MEND | M N | PRINT ‸N", "1 3 6* 7");
}

#[test]
fn a_register_or_a_type_is_no_symbol() {
    check("P START 0 |  USING *,15 |  L 1,=A(‸A) | A DS F |  END", "3 4*");
    check("P START 0 |  USING *,15 |  L 1,‸F | F DS F |  DC A(F) |  END", "3 4* 5");
    check("MOVER A, ‸A | ADD B, T(A) | STOP | A DS 1 | T DS 1", "1 4*");
    check("P START 0 |  LDA X,X |  CLEAR X |  RSUB | ‸X WORD 1 |  END", "2 5*");
    check("P START 0 | R2 EQU 2 |  AR ‸R2,R2 |  BR 14 |  END", "2* 3 3");
}

#[test]
fn each_section_has_its_own_symbols_and_shares_the_external_ones() {
    let program = "P START 0 |  EXTDEF BUF |  LDA N | N WORD 1 | BUF RESW 1 | Q CSECT |  EXTREF BUF |  +LDA BUF |  LDA N | N WORD 2 |  END";
    check(&program.replace("N WORD 2", "‸N WORD 2"), "9 10*");
    check(&program.replace("+LDA BUF", "+LDA ‸BUF"), "2 5* 7 8");
}

#[test]
fn macros_and_their_names() {
    let program = "MACRO | M &A, &K=1 | GBL &G | LCL &I | .TOP ANOP | &I SET &I+&K | AIF (&I LT 3) .TOP | $L PRINT &A | BC ANY, $L | MEND | \
        MACRO | N &A | GBL &G | .TOP M &A, K=&G | MEND | M X, &K=2";
    let at = |old: &str, new: &str| program.replacen(old, new, 1);
    check(&at("M X", "‸M X"), "2* 14 16");
    check(&at("PRINT &A", "PRINT ‸&A"), "2* 8");
    check(&at("K=&G", "‸K=&G"), "2* 6 14 16");
    check(&at("(&I", "(&‸I"), "4* 6 6 7");
    check(&at("K=&G", "K=&‸G"), "3* 13 14");
    check(&at(") .TOP", ") ‸.TOP"), "5* 7");
    check(&at("ANY, $L", "ANY, ‸$L"), "8* 9");
}

#[test]
fn an_inner_definition_hides_the_parameters_that_it_declares() {
    let program = "OUT MACRO &A,&B | IN MACRO &A |  PRINT &A |  PRINT &B |  MEND |  READ &A |  MEND";
    check(&program.replace("READ &A", "READ &‸A"), "1* 6");
    check(&program.replace("PRINT &A", "PRINT &‸A"), "2* 3");
    check(&program.replace("PRINT &B", "PRINT &‸B"), "1* 4");
}

#[test]
fn a_name_that_a_macro_puts_together_is_defined_by_the_call() {
    let editor = Editor::with("MACRO | M &N | X&N DS 1 | MEND | PRINT ‸X1 | STOP | M 1");
    assert_eq!(editor.place(editor.analysis.definition(editor.cursor).unwrap()), "7:M 1");
}
