use crate::check::Editor;

#[track_caller]
fn check(program: &str, replaced: &str, offered: &str, left_out: &str) {
    let editor = Editor::with(program);
    let completions = editor.analysis.completions(editor.cursor).unwrap();
    let words: Vec<&str> = completions.items.iter().map(|item| item.text.as_str()).collect();
    assert_eq!(editor.text(completions.replaced), replaced);
    assert!(offered.split(' ').all(|word| words.contains(&word)), "{words:?}");
    assert!(!left_out.split(' ').any(|word| words.contains(&word)), "{words:?}");
}

#[test]
fn operations_are_those_of_the_machine() {
    check("MACRO | TWICE | MEND | READ N | N DS 1 | L MO‸", "MO", "MOVER LTORG TWICE MACRO", "N LDA AREG SYMTAB IC");
    check("P START 0 |  LDA N |  RSUB |  +L‸", "L", "LDA RESW", "MOVER N");
    check("P START 0 |  USING *,15 |  BR 14 | A ‸", "", "DC BALR ST", "LDA MOT");
    check("STOP | ‸", "", "END", "");
}

#[test]
fn a_new_file_has_the_words_of_every_machine_that_it_may_be_for() {
    check("P START 1000 | FIRST LD‸", "LD", "LDA MOVER BALR", "");
    check(";; machine: s360 | P START 0 |  US‸", "US", "USING", "LDA MOVER");
    check("P START 0 | M MACRO &A | $LP TD &A |  JEQ $‸ |  MEND", "$", "$LP", "STOP");
}

#[test]
fn operands_are_those_that_can_stand_there() {
    check("N DS 1 | ADD ‸", "", "AREG DREG", "N ADD");
    check("N DS 1 | GO: ADD AREG, ‸", "", "N GO", "AREG ADD");
    check("N DS 1 | BC L‸", "L", "LT ANY", "N AREG");
    check("P START 0 | N WORD 1 |  RSUB |  ADDR S,‸", "", "A T", "N");
}

#[test]
fn a_body_has_its_own_names_even_before_its_mend_is_typed() {
    let head = "N DS 1 | MACRO | M &A, &K=1 | LCL &I | .TOP ANOP | $L STOP";
    check(&format!("{head} | PRINT &‸"), "&", "&A &K &I &SYSNDX", "N");
    check(&format!("{head} | PRINT ‸ | MEND"), "", "&A N $L", "ADD");
    check(&format!("{head} | AGO .T‸"), ".T", ".TOP", "N");
    check(&format!("{head} | MEND | M N, ‸"), "", "K= N", "A= &A $L");
}

#[test]
fn a_comment_or_a_constant_has_none() {
    for program in ["STOP ; A‸", "N DC 1‸", "N DC 'A‸", ". A‸"] {
        let editor = Editor::with(program);
        assert!(editor.analysis.completions(editor.cursor).is_none(), "{program}");
    }
}

#[test]
fn a_call_shows_the_parameter_that_is_being_given() {
    let active = |call: &str| {
        let editor = Editor::with(&format!("MACRO | &L M &A, &B, &K=1 | MEND | {call}"));
        let signature = editor.analysis.signature(editor.cursor)?;
        assert_eq!(signature.text, "M &A, &B, &K=1");
        let range = &signature.parameters[signature.active?].0;
        Some(signature.text[range.start as usize..range.end as usize].to_string())
    };
    let calls = [("M ‸", "&A"), ("GO M X‸, Y", "&A"), ("M X,‸", "&B"), ("M (1,2) ‸", "&B"), ("M X, K=‸", "&K=1")];
    calls.iter().for_each(|(call, parameter)| assert_eq!(active(call).as_deref(), Some(*parameter), "{call}"));
    ["M 1, 2, 3, ‸", "M 1 ; ‸", "PRINT ‸"].iter().for_each(|call| assert_eq!(active(call), None, "{call}"));
}
