//! What the panes mark, and how they share the screen.

use super::{SAMPLE, Session};

#[test]
fn the_source_points_at_the_line_of_the_body_and_marks_each_call_on_the_way() {
    let mut session = Session::new(SAMPLE, &[]);
    session.press("nnssssz").shows("►10 BUMP").shows("»16 SHOW");
    session.press("ss").shows("► 4 .MORE ADD").shows("»10 BUMP").shows("»16 SHOW");
    session.press("oo").shows("►17 SHOW");
    assert!(!session.screen().contains('»'));
}

#[test]
fn a_call_stays_in_view_with_its_body_if_both_fit() {
    let source = |gap| format!("MACRO M | STOP | MEND{} | M | END{}", " | ".repeat(gap), " | ".repeat(30));
    Session::new(&source(11), &[]).press("ns").shows("► 2 STOP").shows("»15 M");
    Session::new(&source(40), &[]).press("ns").shows("► 2 STOP").shows("M: line 44");
}

#[test]
fn an_empty_table_has_only_its_title_until_it_gets_a_row() {
    let lines_under_title = |session: &mut Session| {
        let screen = session.screen();
        screen
            .lines()
            .skip_while(|line| !line.contains("Machine code"))
            .take_while(|line| !line.starts_with('─'))
            .count()
            - 1
    };
    let mut session = Session::new(SAMPLE, &[]);
    assert_eq!(lines_under_title(session.press("2ssss")), 0);
    assert!(lines_under_title(session.press("⇥")) >= 5);
}

#[test]
fn a_table_that_the_program_never_fills_is_left_out() {
    let mut session = Session::new("MACRO M | STOP | MEND | M | END", &[]);
    session.size = (140, 38);
    let screens = session.shows("MNT").screen() + &session.press("2").shows("IC").screen();
    for table in ["PNTAB", "EVNTAB", "SSNTAB", "KPDTAB", "SSTAB", "SYMTAB", "LITTAB"] {
        assert!(!screens.contains(table), "{table} is in:\n{screens}");
    }
}

#[test]
fn a_column_with_nothing_to_show_leaves_its_width_to_the_others() {
    let mut session = Session::new(SAMPLE, &[]);
    assert!(!session.shows("MDT Calls MNT").screen().contains('│'));
    assert!(session.press("s").screen().contains('│'));
    assert!(!Session::new("STOP | END", &[]).press("1").screen().contains('│'));
}

#[test]
fn memory_opens_on_the_first_word_of_the_program() {
    Session::new(SAMPLE, &[]).press("3Pz").shows("─ 100 +09 0 109").press("↑").shows("› 99 0");
    Session::new("START 200 | X DS 50 | GO STOP | END GO", &[]).press("3Pz").shows("─ 200 ? X");
    Session::new("500 100502 | 501 0 | 502 7 | -1 500", &[]).press("Pz").shows("─ 500 +10 0 502");
}

#[test]
fn the_fields_of_an_indexed_word_line_up_with_those_of_the_others() {
    for keys in ["2⇥pz", "3z", "3Pz"] {
        let screen = Session::new("PRINT X | PRINT X(BREG) | STOP | X DC 1 | END", &[]).press(keys).screen();
        let end =
            |word: &str| screen.lines().find_map(|line| Some(line[..line.find(word)?].chars().count() + word.len()));
        assert_eq!(end("+10 0 003").unwrap(), end("+210 0 003").unwrap(), "{screen}");
    }
}

#[test]
fn line_numbers_and_addresses_stay_while_the_text_scrolls_sideways() {
    let source = format!("START 100 | AGAIN STOP ; {}end | END", "long ".repeat(20));
    Session::new(&source, &[]).press("1>").shows("2…OP ; long");
    Session::new(&source, &[]).press("2ss>").shows("2 100…OP ; long");
    Session::new(&source, &[]).press("3>").shows("►2 100…OP ; long");
}

#[test]
fn scrolling_sideways_stops_at_the_end_of_the_longest_row() {
    let mut session = Session::new(&format!("STOP ; {}end | END", "long ".repeat(15)), &[]);
    session.press("z").press(&">".repeat(50)).shows("long end").press("<<").shows("1 STOP ; long");
}
