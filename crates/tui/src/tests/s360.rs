//! A program for the System/360 with two bases, in the stages that show the machine.

use insta::assert_snapshot;

use super::Session;

/// It has 12 statements. The pool is at 16, `V` at 20 and `W` at 24.
const PROGRAM: &str = "P START 0 |  USING *,15 |  L 9,=A(V) |  USING V,9 |  L 1,V |  ST 1,W |  DROP 9 |  BR 14 |  LTORG | \
                       V DC F'-7' | W DS F |  END";

#[test]
fn pass_one_tells_of_alignment() {
    let mut session = Session::new(PROGRAM, &[]);
    session.press("2").press(&"s".repeat(9)).shows("LC is aligned from 14 to 16").shows("=A(V) at 16");
}

#[test]
fn pass_two_shows_the_base_table_and_how_a_displacement_is_found() {
    let mut session = Session::new(PROGRAM, &[]);
    assert_snapshot!(session.press("2").press(&"s".repeat(12 + 6)).screen());
    session.press("s").shows("9 dropped").press("←").shows("9 20");
}

#[test]
fn a_run_shows_the_address_of_each_operand() {
    let mut session = Session::new(PROGRAM, &[]);
    assert_snapshot!(session.press("3sss").screen());
    session.press("←").shows("W 0").press("ss").shows("the run has ended");
}

#[test]
fn an_object_file_can_be_run_a_step_at_a_time() {
    let mut session = Session::new("ESD P SD 1 8 6 | TXT 8 6 41100007 07FE | END 8", &[]);
    session.shows("8 41100007 LA 1,7(0,0)").press("s").shows("R1 = 7");
}
