//! Where `e` opens the editor.

use crossterm::event::{Event, KeyCode};
use toolchain_pipeline::{Settings, Sources};
use toolchain_source::File;
use toolchain_stepper::Stepper;

use super::{SAMPLE, Session};
use crate::app::{App, Request};

#[track_caller]
fn check(session: &mut Session, keys: &str, file: usize, line: usize) {
    let request = session.press(keys).app.handle(Event::Key(KeyCode::Char('e').into()));
    assert_eq!(request, Some(Request::Edit { file, line }), "{}", session.screen());
}

#[test]
fn at_the_line_that_the_cursors_row_stems_from() {
    for (keys, line) in
        [("↓↓", 3), ("nnssss", 10), ("nnppg↓", 4), ("3ss", 4), ("3ssp↓", 16), ("2ssspp", 15), ("3sP", 20)]
    {
        check(&mut Session::new(SAMPLE, &[1]), keys, 0, line);
    }
    check(&mut Session::new("5 100007 | 6 0 | 7 -3 | -1 5", &[]), "s", 0, 2);
}

#[test]
fn a_row_without_a_line_gives_way_to_the_nearest_that_has_one() {
    check(Session::new("STOP | PRINT Y | END", &[]).shows("e edit"), "↓", 0, 2);
    check(&mut Session::new(SAMPLE, &[1]), "3spp", 0, 15);
    check(&mut Session::new("", &[]), "", 0, 1);
}

#[test]
fn in_the_library_that_has_the_line() {
    let [library, program] = ["MACRO M\nSTOP\nMEND", "M\nEND"].map(|text| File::new("p.asm", text).unwrap());
    let stepper = Stepper::new(Sources::new([library], program), &Settings::default(), Vec::new(), None);
    let mut session = Session { app: App::new(stepper), ..Session::new("", &[]) };
    check(&mut session, "3", 0, 2);
    check(&mut session, "1g↓↓↓↓", 1, 1);
}

#[test]
fn the_list_of_keys_has_it_and_still_fits_the_screen() {
    Session::new(SAMPLE, &[]).press("?").shows("e open the file").shows("a breakpoint; the cursor");
}
