//! What each key does.

use crossterm::event::{MouseButton, MouseEventKind};

use super::{SAMPLE, Session};

#[test]
fn each_step_of_an_expansion_is_told() {
    let mut session = Session::new(SAMPLE, &[]);
    session.press("→").shows("BUMP enters the MNT with 2 parameters").press("s").shows("MDT 1 stores LCL (E,1)");
    session.press("←bnnssss").shows("SHOW is a macro: APTAB gets 2, 2, and MEC goes to 6");
    session.press("sss").shows("MDT 2 generates ADD AREG, ='2'").press("s").shows("&I becomes 1");
    session.press("s").shows("AIF (1 NE 2) is true, so MEC goes to 2, .MORE");
}

#[test]
fn each_book_has_its_counters() {
    let mut session = Session::new(SAMPLE, &[]);
    session.press("sst").shows("LEVEL 1 EXPANDING FALSE").press("t").shows("MDTC 3 MNTC 2 MDTP - MDI OFF MDLC 1");
    session.press("⇤nnssss").shows("MDTC 11 MNTC 3 MDTP 8 MDI ON MDLC 0").press("t").shows("MEC 6");
}

#[test]
fn stepping_over_and_out_of_calls() {
    let mut session = Session::new(SAMPLE, &[10]);
    session.press("nnsssn").shows("►17 SHOW 3").press("ssso").shows("reading goes on in SHOW").press("o").shows("►18");
    session.press("o").shows("not inside a macro call");
    session.press("\tsssn").shows("LC 105");
    session.press("\tssn").shows("PC 105").press("o").shows("PC 106").press("o").shows("PC 107");
}

#[test]
fn a_breakpoint_in_a_body_holds_in_every_stage_and_both_ways() {
    let mut session = Session::new(SAMPLE, &[10]);
    session.press("g↓↓↓↓↓↓↓↓↓↓ c").shows("MEC 7").shows("»16").press("c").shows("»17").press("C").shows("»16");
    session.press("2c").shows("pass I LC 104");
    session
        .press("3c")
        .shows("PC 104")
        .press("c")
        .shows("PC 106")
        .press("c")
        .shows("stopped")
        .press("C")
        .shows("PC 106");
    session.press(" ⇤c").shows("stopped");
}

#[test]
fn a_breakpoint_on_a_call_stops_at_its_first_instruction() {
    Session::new(SAMPLE, &[10]).press("3↓↓↓↓↓↓ c").shows("PC 105").shows("Stopped at a breakpoint");
}

#[test]
fn watches_stop_after_an_assignment() {
    let mut session = Session::new(SAMPLE, &[10]);
    session.press("w&i\nc").shows("&I becomes 1").press("c").shows("&i 2");
    session.press("3wX\ncc").shows("X gets 17").press("C").shows("X gets 10");
    session.press("wx\n").shows("X is no longer watched").press("wNOTHING\n").shows("no variable");
}

#[test]
fn read_asks_in_place_and_stepping_back_returns_the_value() {
    let mut session = Session::new(SAMPLE, &[]);
    session.press("3s").shows("X?").press("⎋").shows("step 0").press("sq\n").shows("not an integer");
    session.press("-4\n").shows("X gets -4").press("b").shows("to be read: -4").press("i5\ns").shows("X gets -45");
}

#[test]
fn enter_goes_to_the_moment_of_generation() {
    Session::new(SAMPLE, &[10]).press("3sss\n").shows("MDT 2 generates ADD AREG, ='2'").shows("&I 1");
}

#[test]
fn a_fault_can_be_read_and_stepped_back_from() {
    let source = "MOVER AREG, ='6' | DIV AREG, Z | STOP | Z DC 0 | END";
    Session::new(source, &[])
        .press("3c")
        .shows("division by zero")
        .press("m")
        .shows("error[E301]")
        .press("⎋b")
        .shows("step 0");
}

#[test]
fn an_endless_loop_can_be_paused_and_undone_a_million_steps() {
    let source = "MORE INCR AREG | PRINT AREG | BC ANY, MORE | END";
    let mut session = Session::new(source, &[]);
    session.start('3');
    session.start('c');
    session.app.advance(1_490_000);
    session.shows("Any key pauses").press("x").shows("Paused").shows("step 1500000");
    session
        .press("C")
        .shows("step 451424")
        .shows("AREG 150475")
        .shows("Earlier steps are not kept")
        .press("⇤")
        .shows("step 0");
}

#[test]
fn each_kind_of_file_opens_where_it_can() {
    Session::new("PRINT Y | STOP | END", &[])
        .shows("└ error: `Y` is not defined")
        .press("⇥")
        .shows("+10 0 ___")
        .press("3s")
        .shows("cannot run");
    Session::new("5 100007 | 6 0 | 7 -3 | -1 5", &[])
        .shows("►5 +10 0 007 PRINT 7")
        .press("1")
        .shows("An object file")
        .press("s")
        .shows("prints -3");
    Session::new("M MACRO |  LDA X |  OUT 1,Y |  IN Y,1 | MEND |  M |  STA X", &[])
        .shows("DEFTAB")
        .press("3")
        .shows("another machine")
        .press("⇥")
        .shows("+ OUT 1,Y");
}

#[test]
fn every_table_can_be_reached_on_a_small_screen() {
    let mut session = Session::new(SAMPLE, &[10]);
    session.press("⇥P").shows("index mdt").press("P").shows("index name default").press("z").shows("2 N 1");
    session.press("z3⇥P").shows("109 17 X");
}

#[test]
fn the_mouse_selects_and_scrolls() {
    let click = MouseEventKind::Down(MouseButton::Left);
    let mut session = Session::new(SAMPLE, &[10]);
    session.mouse(MouseEventKind::ScrollDown, 10, 5).mouse(click, 10, 2).press(" ").shows("●› 4 .MORE");
    session.mouse(click, 24, 0).shows("Registers");
}

#[test]
fn a_call_in_a_loop_is_listed_in_each_round_and_enter_finds_it() {
    let source = "MACRO M | INCR AREG | MEND | REPT 2 | M | PRINT AREG | ENDM | STOP | END";
    let mut session = Session::new(source, &[]);
    session.press("3z");
    assert_eq!(session.screen().lines().filter(|line| line.split_whitespace().take(2).eq(["5", "M"])).count(), 2);
    session.press("↑\n").shows("M is a macro");
}

#[test]
fn a_watch_on_the_condition_code_stops_even_if_it_stays_the_same() {
    Session::new("COMP AREG, ='0' | COMP AREG, ='0' | STOP | END", &[]).press("3wCC\ncc").shows("PC 2 step 2");
}

#[test]
fn a_paste_goes_into_a_prompt_as_one_line_and_is_never_taken_for_keys() {
    let mut session = Session::new(SAMPLE, &[]);
    session.press("3").paste("sss").shows("step 0").shows("press i first");
    session.press("s").paste("4\r\n5\t6\n").press("\n").shows("X gets 4").shows("to be read: 5 6");
    session.press("w").paste("\x1b[2J").shows("␛[2J");
}
