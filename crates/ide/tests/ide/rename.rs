use toolchain_examples::EXAMPLES;
use toolchain_ide::{Position, TokenClass};

use crate::check::Editor;

#[track_caller]
fn check(program: &str, new: &str, expected: &str) {
    let editor = Editor::with(program);
    assert_eq!(editor.after(&editor.analysis.rename(editor.cursor, new).unwrap()), expected);
}

#[track_caller]
fn refuses(program: &str, new: &str, reason: &str) {
    let editor = Editor::with(program);
    let refusal = editor.analysis.rename(editor.cursor, new).unwrap_err();
    assert!(refusal.contains(reason), "{refusal}");
}

#[test]
fn only_the_name_changes() {
    check("MOVER A, ‸A ; A | STOP | a: DC '1' | END", "योग", "MOVER A, योग ; A | STOP | योग: DC '1' | END");
    check(
        "M MACRO &A,&K=1 | X&A->1 DC &‸K |  MEND |  M P,K=2",
        "&BY",
        "M MACRO &A,&BY=1 | X&A->1 DC &BY |  MEND |  M P,BY=2",
    );
    check("MACRO | M | AGO ‸.X | .X MEND", "OUT", "MACRO | M | AGO .OUT | .OUT MEND");
    check(
        "MACRO | ‸M | STOP | MEND | MACRO | DO &IT | &IT | MEND | DO M | M",
        "HALT",
        "MACRO | HALT | STOP | MEND | MACRO | DO &IT | &IT | MEND | DO HALT | HALT",
    );
    check("MACRO | M &N | &N DS 1 | &N.2 DS 1 | MEND | M ‸T", "U", "MACRO | M &N | &N DS 1 | &N.2 DS 1 | MEND | M U");
}

#[test]
fn a_name_that_is_built_by_concatenation_is_refused() {
    refuses(
        "MACRO | M &N | PRINT X&N | MEND | M 1 | STOP | ‸X1 DS 1",
        "Y",
        "`PRINT X&N` in line 3 builds this name by concatenation",
    );
    refuses(
        "MACRO | M &N | X&N DS 1 | MEND | M 1 | PRINT ‸X1",
        "Y",
        "`X&N DS 1` in line 3 builds this name by concatenation",
    );
    refuses(
        "MACRO | ‸M1 | STOP | MEND | MACRO | DO &N | M&N | MEND | DO 1",
        "Y",
        "`M&N` in line 7 builds this name by concatenation",
    );
    refuses("MACRO | M &N | &N DS 1 | &N.2 DS 1 | MEND | M ‸T | PRINT T2", "U", "builds `T2` from it by concatenation");
}

#[test]
fn a_new_name_must_leave_the_program_as_it_is() {
    let program = "PRINT ‸N | PRINT M | STOP | N DC 1 | M DC 2 | END";
    refuses(program, "m", "is taken, in line 5");
    refuses(program, "2N", "is no name");
    refuses(program, "AREG", "as `AREG` it would");
    refuses("MACRO | M | ‸$L STOP | MEND", "L", "Write `$L`");
    refuses("P START 0 |  EXTREF ‸E |  +LDA E |  END", "F", "another file defines it");
    refuses("‸STOP", "GO", "Put the cursor on");
}

#[test]
fn the_names_of_the_examples_can_be_renamed() {
    let (mut renamed, mut refused) = (0, Vec::new());
    for example in EXAMPLES {
        let analysis = Editor::with(example.source).analysis;
        for (token, _) in analysis.tokens(0).filter(|(_, class)| *class != TokenClass::Comment) {
            let position = Position { file: 0, offset: token.from };
            let name = analysis.name_to_rename(position).ok();
            if name.is_none() || name != analysis.definition(position) {
                continue;
            }
            match analysis.rename(position, "ZZ9").or_else(|refusal| analysis.rename(position, "$ZZ9").or(Err(refusal)))
            {
                Ok(_) => renamed += 1,
                Err(refusal) if refusal.contains("concatenation") => {}
                Err(refusal) => refused.push(format!("{}: {refusal}", example.name)),
            }
        }
    }
    assert!(renamed > 150 && refused.is_empty(), "{renamed}: {refused:#?}");
}
