use crate::check::Editor;

/// Each message as its code, its place and its related places.
#[track_caller]
fn check(program: &str, expected: &[&str]) {
    let editor = Editor::with(program);
    let shown = editor.analysis.messages().into_iter().map(|message| {
        let related: String = message.related.iter().map(|(place, _)| format!(" → {}", editor.place(*place))).collect();
        format!("{} {}{related}", message.code, editor.place(message.location))
    });
    assert_eq!(shown.collect::<Vec<_>>(), expected);
}

#[test]
fn places_are_those_of_the_text_as_typed() {
    check(
        "\u{feff}; 😀\u{2028}\u{200b}MOVER\u{a0}AREG, =‘5’\r | PRINT \u{200b}GO\u{200b}NE\u{200b}\r | STOP\r | END",
        &["E210 2:GO\u{200b}NE"],
    );
}

#[test]
fn a_fault_in_a_generated_line_is_at_the_call_and_linked_to_the_body() {
    let macros = "MACRO | SHOW &X | PRINT &X | MEND | MACRO | BOTH &A | SHOW &A | PRINT LOST | MEND";
    check(
        &format!("{macros} | BOTH GONE ; now | STOP | END"),
        &["E210 10:GONE → 3:PRINT &X → 7:SHOW &A", "E210 10:BOTH GONE → 8:LOST"],
    );
    let message = Editor::with(&format!("{macros} | SHOW GONE | STOP | END")).analysis.messages().remove(0);
    assert!(message.text.contains("\nthe macro generates `PRINT GONE`\nhelp: declare it"), "{}", message.text);
}

#[test]
fn a_missing_mend_hides_nothing_below_it() {
    check(
        "MACRO | SHOW &X | PRINT &X | START 1 | SHOW N | MOVE AREG, N | PRINT LOST | STOP | N DS 1 | END",
        &["E101 1:MACRO → 3:PRINT &X", "E202 6:MOVE", "E210 7:LOST"],
    );
    check(
        "P START 0 | GET MACRO &X |  LDA &X |  | GO GET N |  STA LOST |  RSUB | N WORD 1 |  END GO",
        &["E101 2:GET MACRO &X → 3:LDA &X", "E210 6:LOST"],
    );
}

#[test]
fn a_macro_that_never_ends_is_stopped() {
    let editor = Editor::with("MACRO | M | &I SET 1 | WHILE (&I GT 0) | &I SET &I+1 | STOP | ENDW | MEND | M");
    let messages = editor.analysis.messages();
    assert_eq!((messages.len(), messages[0].code, editor.place(messages[0].location).as_str()), (1, "E118", "9:M"));
}

#[test]
fn a_half_typed_statement_does_not_change_the_machine() {
    assert_eq!(Editor::with("P START 0 |  USING *,15 |  L 1,").analysis.build().machine().names(), ["s360"]);
}

#[test]
fn a_new_file_has_no_mistake() {
    check("", &[]);
    check("; my first program | ", &[]);
}
