use toolchain_examples::{EXAMPLES, LINKED_PAIRS};
use toolchain_tables::sections;

use super::*;
use crate::choices::BookName;
use crate::pasted::compare;

const ROWS: usize = 200;
const PROGRAM: &str = "START 200 | READ LIST | MOVER BREG, N | STOP | LIST DS 10 | N DS 1 | M DC 5 | END";
const MACROS: &str = "MACRO | INCR &A, &B | ADD &A, &B ; a comment | MEND | MACRO | SHOW &X | PRINT &X | MEND | \
                      START 100 | INCR AREG, N | SHOW N | STOP | N DC 1 | END";

/// Asks for just the `columns`, and types `rows` into them, with ` | ` between the cells.
fn filled(project: &Project, table: &str, columns: &[&str], rows: &[&str]) -> Exercise {
    let empty = exercise(project, table, &Attempt::default(), ROWS).unwrap();
    let roles = empty.sheet.columns.iter().zip(&empty.columns).map(|(column, choice)| {
        let otherwise = if choice.role == Role::Given { Role::Given } else { Role::LeftOut };
        (column.name.to_string(), if columns.contains(&column.name) { Role::Asked } else { otherwise })
    });
    let entries = rows.iter().zip(&empty.row_keys).flat_map(|(texts, row)| {
        let entry =
            |(text, column): (&str, &&str)| Entry { row: row.clone(), column: column.to_string(), text: text.into() };
        texts.split(" | ").zip(columns).map(entry)
    });
    exercise(project, table, &Attempt { roles: roles.collect(), entries: entries.collect() }, ROWS).unwrap()
}

fn marks(exercise: &Exercise) -> String {
    exercise.fields.iter().map(|field| field.mark).filter(|mark| *mark != "open").collect::<Vec<_>>().join(" ")
}

fn changed(text: &str) -> String {
    match text.rfind(|digit: char| digit.is_ascii_digit()) {
        Some(at) => format!("{}{}{}", &text[..at], if &text[at..=at] == "7" { 6 } else { 7 }, &text[at + 1..]),
        None => format!("Q{}", text.trim()),
    }
}

/// Types what `show` has into every cell that can be asked, and then changes one cell in each column.
fn check_every_table(name: &str, project: &Project) {
    let solution = solve(project).unwrap();
    let (book, base) = drawing(&solution);
    let tables = solution.worked_tables(book, base);
    for table in sections(&tables).flat_map(|section| section.filled) {
        let (key, rows) = (answer_key(project, table.kind.key).unwrap(), Figure::new(table, ROWS).rows);
        let (blank, place) = (key.blank(table, ROWS, base).unwrap(), format!("{} of {name}", table.kind.key));
        let cells =
            rows.iter().enumerate().flat_map(|(row, texts)| (0..).zip(texts).map(move |it| (row, it.0, &**it.1)));
        let right: Vec<(usize, usize, &str)> = cells.filter(|(row, column, _)| blank.asks(*row, *column)).collect();
        let (cells, marked) = blank.mark(&right, &[]);
        assert!(!right.is_empty() && cells.len() == right.len(), "{place}");
        assert!(cells.iter().all(|cell| cell.mark == Mark::Right), "{place}: {cells:?}");
        assert_eq!((marked.marks, marked.exact), (marked.of, marked.of), "{place}");
        for column in 0..table.columns.len() {
            let own: Vec<usize> = (0..right.len()).filter(|at| right[*at].1 == column).collect();
            let Some(&at) = own.get(own.len() / 2) else { continue };
            let (mut typed, text) = (right.clone(), changed(right[at].2.split(';').next().unwrap()));
            typed[at].2 = &text;
            let (cells, marked) = blank.mark(&typed, &[]);
            let wrong: Vec<_> = cells.iter().filter(|cell| cell.mark != Mark::Right).collect();
            let is_explained =
                |cell: &&BlankMark| (cell.row, cell.column) == (right[at].0, column) && !cell.why.is_empty();
            assert!(wrong.iter().any(is_explained) && wrong.len() == 1, "{place} with `{text}`: {wrong:?}");
            assert_eq!(marked.marks, marked.of.saturating_sub(1), "{place} with `{text}`");
        }
    }
}

fn sound_examples() -> impl Iterator<Item = (&'static str, Project)> {
    EXAMPLES.iter().filter(|it| it.name != "macro_mistake").map(|it| (it.name, Project::of(it.source)))
}

#[test]
fn every_table_takes_what_show_has_and_explains_a_changed_cell() {
    sound_examples().for_each(|(name, project)| check_every_table(name, &project));
}

#[test]
fn so_it_does_for_linked_files_wherever_they_are_loaded() {
    for (pair, address) in LINKED_PAIRS.iter().flat_map(|pair| [(pair, None), (pair, Some(400))]) {
        let mut project = Project::of_pair(pair);
        (project.settings.origin, project.settings.load_address) = (address, address);
        project.settings.rows_from_zero = Some(address.is_some());
        check_every_table(pair[0].name, &project);
    }
}

#[test]
fn a_row_of_memory_may_be_grouped_in_any_way() {
    let project = Project::of("P START 0 |  RSUB |  RESB 2 |  WORD 7 | Q CSECT |  RESB 1 |  END");
    let mark = |bytes: &str| marks(&filled(&project, "memory", &["bytes"], &[bytes]));
    assert_eq!(["4C0000xx xx000007 xxxxxxxx xxxxxxxx", "4C0000 xxxx 000007"].map(mark), ["right"; 2]);
    assert_eq!(["4C0000xx xx000008", "4Cxxxx xxxx 000007", "4C0000 000007"].map(mark), ["wrong"; 3]);
}

#[test]
fn the_sign_of_an_rld_card_is_typed_alone() {
    let project = Project::of("P START 0 |  EXTRN A,B |  BR 14 |  DC A(A-B) |  END")
        .and("q.asm", "A START 0 |  ENTRY B |  DS F | B DC A(B) |  END");
    check_every_table("a difference", &project);
    let signs = |rows: &[&str]| marks(&filled(&project, "rld", &["id", "sign"], rows));
    assert_eq!(signs(&["2 | +", "3 | -", "1 | plus"]), "right right right right right right");
    assert_eq!(signs(&["2 | -", "3 | +", "1 | −"]).matches("wrong").count(), 3);
}

#[test]
fn so_it_does_in_each_book_when_rows_count_from_zero() {
    let books = [BookName::Donovan, BookName::Dhamdhere, BookName::Beck].into_iter().cycle();
    let with_macros = sound_examples().filter(|(name, _)| name.contains("macro") || *name == "literal_pools");
    for ((name, mut project), book) in with_macros.zip(books) {
        (project.settings.book, project.settings.rows_from_zero) = (Some(book), Some(true));
        check_every_table(name, &project);
    }
}

#[test]
fn a_slip_is_charged_once_and_the_marks_are_those_of_the_rows_pasted() {
    let project = Project::of(PROGRAM);
    let typed = filled(&project, "symtab", &["address"], &["203", "204", "205"]);
    assert_eq!(marks(&typed), "right wrong follows");
    assert_eq!(
        typed.fields[1].reason,
        "It should be `213`. `LIST DS 10` takes 10 words where you counted 1, so `N` is at 213."
    );
    assert_eq!(typed.score, Score { marks: 2, of: 3, following: 1 });
    assert_eq!(typed.score, compare(&project, "symtab", "LIST 203\nN 204\nM 205").unwrap().score);
    let unfinished = filled(&project, "symtab", &["address"], &["203"]);
    assert_eq!(unfinished.score, compare(&project, "symtab", "LIST 203").unwrap().score);
}

#[test]
fn rows_may_come_in_any_order_where_that_means_nothing() {
    let project = Project::of(PROGRAM);
    let symtab = |columns: &[&str], rows: &[&str]| marks(&filled(&project, "symtab", columns, rows));
    assert_eq!(
        symtab(&["symbol", "address"], &["M | 214", "LIST | 203", "N | 9"]),
        "right right right right right wrong"
    );
    assert_eq!(symtab(&["symbol"], &["N", "N"]), "wrong right");
    assert_eq!(symtab(&["address"], &["213", "203"]), "wrong wrong");
    assert_eq!(symtab(&["index"], &["3", "2", "2"]), "right right wrong");
    assert_eq!(symtab(&["index"], &["0"]), "wrong");
    assert_eq!(marks(&filled(&project, "code", &["word"], &["04 2 213", "09 0 203"])), "wrong wrong");
}

#[test]
fn the_ic_is_in_the_variant_and_the_codes_that_are_in_force() {
    let mut project = Project::of(PROGRAM);
    let ic = |project: &Project, table, rows: &[&str]| filled(project, table, &["code"], rows);
    assert_eq!(marks(&ic(&project, "ic1", &["", "(IS,09) LIST", "(IS,4)(R,2)(S,2)"])), "wrong right");
    assert_eq!(marks(&ic(&project, "ic1", &["", "", "(IS,04) BREG, N"])), "wrong");
    assert_eq!(marks(&ic(&project, "ic2", &["", "(IS,09) (S,01)", "(IS,4) BREG, N"])), "wrong right");
    project.settings.swap_dl = Some(true);
    for table in ["ic1", "ic2"] {
        let swapped = ic(&project, table, &["", "", "", "", "(DL,01) (C,10)", "(DL,02) (C,1)", "(DL,02) (C,5)"]);
        assert_eq!(marks(&swapped), "right wrong right");
        assert_eq!(swapped.fields[5].reason, "It should be `(DL,01) (C,1)`. `DS` is (DL,01).");
    }
    let given = Attempt { roles: vec![("code".into(), Role::Given)], entries: Vec::new() };
    assert_eq!(exercise(&project, "ic1", &given, ROWS).unwrap().sheet.rows[4][1], "(DL,01) (C,10)");
}

#[test]
fn a_comment_or_a_remark_is_no_part_of_a_stored_statement() {
    assert_eq!(marks(&filled(&Project::of(MACROS), "mdt", &["statement"], &["ADD (P,1), (P,2)"])), "right");
    let sic = Project::of("P START 0 | LOAD MACRO &A |  LDA &A fetch the word |  MEND |  LOAD N | N WORD 1 |  END");
    assert_eq!(marks(&filled(&sic, "deftab", &["statement"], &["LOAD &A", "LDA ?1"])), "right right");
    assert!(
        filled(&sic, "deftab", &["statement"], &["", "LDA ?2"]).fields[1].reason.starts_with("It should be `LDA ?1`.")
    );
}

#[test]
fn a_reason_uses_the_book_and_the_counting() {
    let mut project = Project::of(MACROS);
    for (book, from_zero, column, row) in [(BookName::Donovan, false, "mdt", 4), (BookName::Dhamdhere, true, "mdtp", 2)]
    {
        (project.settings.book, project.settings.rows_from_zero) = (Some(book), Some(from_zero));
        let reason = &filled(&project, "mnt", &[column], &["", "9"]).fields[1].reason;
        assert!(
            reason.starts_with(&format!("It should be `{row}`")) && reason.ends_with(&format!("row {row}.")),
            "{reason}"
        );
    }
}

#[test]
fn a_row_keeps_its_key_in_another_book_and_counting() {
    let keys = |project: &Project, table| exercise(project, table, &Attempt::default(), ROWS).unwrap().row_keys;
    let mut project = Project::of(&MACROS.replace("STOP", "ADD AREG, ='1' | LTORG | ADD AREG, ='2'"));
    let (mdt, pools) = (keys(&project, "mdt"), keys(&project, "pooltab"));
    (project.settings.book, project.settings.rows_from_zero) = (Some(BookName::Donovan), Some(true));
    assert_eq!([1, 2, 4, 5].map(|row| keys(&project, "mdt")[row].clone()), mdt[..]);
    assert_eq!(keys(&project, "pooltab"), pools);
}

#[test]
fn the_360_compares_cells_by_their_meaning() {
    let project = Project::of("P START 0 |  USING *,15 |  AR 1,12 |  AR 1,12 | X DC F'1' |  END");
    assert_eq!(marks(&filled(&project, "code", &["explicit"], &["AR 11,2", "ar 1, 12"])), "wrong right");
    assert_eq!(marks(&filled(&project, "symtab", &["relocation"], &["relative", "Rubbish"])), "right wrong");
}

#[test]
fn each_cell_of_addressing_has_its_own_reason_and_the_working_comes_after() {
    let project = Project::of("P START 0 |  LDA N |  +JSUB P | N WORD 1 |  END");
    let columns = ["address", "format", "nixbpe", "target", "displacement", "code"];
    let typed = filled(&project, "addressing", &columns, &["9 | 2 | 000000 | 1 | 77 | FFFFFF", "3"]);
    let reasons: std::collections::HashSet<_> =
        typed.fields[..6].iter().map(|it| it.reason.split_once("`. ").unwrap().1).collect();
    assert_eq!(reasons.len(), 6, "{reasons:#?}");
    let has_working: Vec<bool> = typed.sheet.rows.iter().map(|row| row.len() > typed.columns.len()).collect();
    assert_eq!(has_working, [true, false]);
}

#[test]
fn records_are_read_as_they_are_when_pasted() {
    let project = Project::of("P START 0 |  +LDA N |  +STA N | N WORD 1 |  END");
    let object = |rows: &[&str]| filled(&project, "object", &["record"], rows);
    let right = ["H^P^000000^00000B", "T^000000^0B^03100008^0F100008^000001", "M^000005^05", "M00000105+P", "E^000000"];
    assert_eq!(marks(&object(&right)), "right right right right right");
    assert_eq!(marks(&object(&right[..3])), "right right right");
    let wrong = ["H^P^000000^00000C", &right[1].replace("0F1", "0F2"), "M00000205", right[2], right[4]];
    assert_eq!(marks(&object(&wrong)), "wrong wrong wrong right right");
    assert_eq!(object(&wrong).score, compare(&project, "object", &wrong.join("\n")).unwrap().score);
    assert_eq!(marks(&object(&["", "nonsense"])), "wrong");
}

#[test]
fn a_column_that_is_asked_or_left_out_does_not_reach_the_page() {
    let typed = filled(&Project::of(PROGRAM), "symtab", &["length", "used"], &[]);
    assert_eq!(typed.sheet.rows[0], ["1", "LIST", "", "", ""]);
    assert_eq!(typed.fields.len(), 3);
}
