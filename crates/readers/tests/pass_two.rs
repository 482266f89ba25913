//! One program's tables in the layouts that students' programs write. ` | ` stands between lines.

#![allow(clippy::unwrap_used)]

use toolchain_readers::{IcOptions, TableFiles, assemble_from_files};
use toolchain_source::{File, Files, Style};

/// `START 20 | READ N | ADD BREG, ='6' | STOP | N DS 2 | K DC 9 | END`.
const OBJECT: &str = "020 090023\n021 012026\n022 000000\n025 000009\n026 000006\n-1 020\n";

/// The object file unless there is an error, and the messages.
fn pass_two(ic: &str, symtab: &str, littab: &str, swap_dl: bool) -> (Option<String>, String) {
    let (mut files, mut options) = (Files::default(), IcOptions::default());
    let mut add = |name, text: &str| files.add(File::new(name, text.replace(" | ", "\n")).unwrap());
    let from =
        TableFiles { ic: add("ic", ic), symtab: add("st", symtab), littab: Some(add("lt", littab)), pooltab: None };
    options.swap_dl = swap_dl;
    let assembly = assemble_from_files(&files, from, options);
    let object = (!assembly.diagnostics.has_errors()).then(|| assembly.image.object.to_text());
    (object, assembly.diagnostics.render(&files, &assembly.map, Style::Plain))
}

#[test]
fn every_layout_gives_the_same_object_file() {
    let layouts = [
        (
            "(AD,01) (C,20) | (IS,09) (S,01) | (IS,01) (2) (L,01) | (IS,00) | (DL,02) (C,2) | (DL,01) (C,9) | (AD,02) | (DL,01) (C,6)",
            "1 N 23 | 2 K 25",
            "1 ='6' 26",
            false,
        ),
        (
            "<AD,1><C,20> | <IS,9><S,0> | <IS,1> 2 <L,0> | <IS,0> | <DL,2><C,2> | <DL,1><C,9> | <AD,2>",
            "N 23 | K 25",
            "=6 26",
            false,
        ),
        (
            "LC\tCode | 20\t(IS,09) N | 21\t(IS,01) BREG, ='6' | 22\t(IS,00) | 25\t(DL,01) (C,9) | (AD,02)",
            "Symbol\tAddress | K\t25 | N\t23",
            "Literal Address | ='6' 26",
            false,
        ),
        (
            "('AD', 1) ('C', 20) | ('IS', 9) ('S', 1) | ('IS', 1) ('RG', 2) ('L', 1) | ('IS', 0) | ('DL', 1) ('C', 2) | ('DL', 2) ('C', 9) | ('AD', 2)",
            "1,N,23,2 | 2,K,25,1",
            "1,6,26",
            true,
        ),
    ];
    for (ic, symtab, littab, swap_dl) in layouts {
        assert_eq!(pass_two(ic, symtab, littab, swap_dl).0.as_deref(), Some(OBJECT), "{ic}");
    }
}

#[test]
fn a_bad_row_is_named() {
    let mistakes = [
        ("(IS,09) (S,07) | (IS,00)", "ic:1:1", "SYMTAB has no row 7"),
        ("(IS,00) | (DL,05)", "ic:2:1", "`LTORG` is (AD,05)"),
        ("(IS,04) (7) (S,1)", "ic:1:1", "registers are 1 to 4"),
    ];
    for (ic, place, reason) in mistakes {
        let (object, messages) = pass_two(ic, "N 5", "", false);
        assert!(object.is_none() && messages.contains(place) && messages.contains(reason), "{messages}");
    }
}

#[test]
fn tables_that_do_not_fit_the_code_are_doubted() {
    let ic = "(AD,1) (C,20) | (IS,9) (S,1) | (IS,1) (2) (L,1) | (IS,0) | (DL,2) (C,2) | (DL,1) (C,9) | (AD,2)";
    let doubts = [
        ("1 N 2 | 2 K 1", false, "`N` at 2, where the IC lays nothing out"),
        ("1 N 23 | 2 K 25", true, "add or remove `--swap-dl`"),
    ];
    for (symtab, swap_dl, doubt) in doubts {
        let (object, messages) = pass_two(ic, symtab, "='6' 26", swap_dl);
        assert!(object.is_some() && messages.contains(doubt), "{messages}");
    }
    assert_eq!(pass_two(ic, "N 1 23 | K 1 25", "='6' 26", false).0.as_deref(), Some(OBJECT));
}

#[test]
fn a_literal_on_another_word_is_doubted() {
    let ic = "(AD,1) (C,20) | (IS,9) (S,1) | (IS,1) (2) (L,1) | (IS,0) | (DL,2) (C,2) | (DL,1) (C,9) | (AD,2)";
    for (address, doubt) in
        [(22, "the literal `='6'` overwrites"), (25, "overwrites"), (24, "covers the address of a literal")]
    {
        assert!(pass_two(ic, "N 23", &format!("='6' {address}"), false).1.contains(doubt));
    }
}

#[test]
fn the_rows_of_its_literals_can_stand_for_ltorg() {
    let ic = "(AD,1) (C,20) | (IS,10) ='6' | (IS,0) | (DL,1) (C,6) | (IS,10) ='6' | (DL,1) (L,2) | (AD,2)";
    let (object, messages) = pass_two(ic, "", "Lab 2 | Literal,Address | ='6',22.0 | ='6',24.0", false);
    assert_eq!(
        (object.unwrap().as_str(), messages.as_str()),
        ("020 100022\n021 000000\n022 000006\n023 100024\n024 000006\n-1 020\n", "")
    );
}

#[test]
fn a_numbering_is_doubted_only_if_it_could_be_another() {
    let ic = "(AD,1) (C,20) | (IS,9) (S,1) | (IS,1) (2) (L,1) | (IS,0) | (DL,2) (C,2) | (DL,1) (C,9) | (AD,2)";
    assert_eq!(pass_two(ic, "N 23 | K 25", "='6' 26", false).1, "");
    assert!(pass_two(ic, "TOP 20 | N 23", "='6' 26", false).1.contains("counts from 0 or 1"));
    assert!(pass_two(ic, "{K=25, N=23}", "='6' 26", false).1.contains("`HashMap`"));
    assert!(pass_two(ic, "N 23", "='6' 26 | ='6' 26", false).1.contains("only one address"));
}
