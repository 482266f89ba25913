use crate::check::Editor;

const PROGRAM: &str =
    "; one | ; two | MACRO | M &N | REPT &N | .X STOP | ENDM | MEND | START 100 | GO M 2 | N DC 7 | E EQU 3 | END";

#[test]
fn the_outline_has_the_macros_and_the_symbols() {
    let editor = Editor::with(PROGRAM);
    let outline = editor.analysis.outline(0);
    let shown: Vec<_> =
        outline.iter().map(|it| format!("{} {:?} {}", editor.place(it.name_location), it.kind, it.detail)).collect();
    assert_eq!(shown, ["4:M Macro &N", "10:GO Label at 100", "11:N Data at 102, and holds 7", "12:E Equate equals 3"]);
    assert_eq!(outline[0].children[0].name, ".X");
}

#[test]
fn definitions_blocks_and_comments_fold() {
    let editor = Editor::with(PROGRAM);
    let folds = editor.analysis.folds(0).into_iter().map(|it| (editor.line(it.extent.from), editor.line(it.extent.to)));
    assert_eq!(folds.collect::<Vec<_>>(), [(1, 2), (3, 8), (5, 7)]);
}

#[test]
fn a_line_has_the_address_that_its_listing_gives_it() {
    let addresses = |program| {
        let editor = Editor::with(program);
        let hints = editor.analysis.addresses(0).into_iter().map(|(at, text)| format!("{}:{text}", editor.line(at.to)));
        hints.collect::<Vec<_>>().join(" ")
    };
    assert_eq!(addresses(PROGRAM), "10:100 11:102");
    assert_eq!(
        addresses("P START 0 |  +LDA #1 |  RSUB | Q CSECT |  RSUB |  END"),
        "1:0000 2:0000 3:0004 4:0000 5:0000"
    );
}
