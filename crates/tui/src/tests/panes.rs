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
