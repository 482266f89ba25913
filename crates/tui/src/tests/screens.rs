//! Whole screens.

use insta::assert_snapshot;

use super::{SAMPLE, Session};

#[test]
fn expanding_a_nested_call() {
    assert_snapshot!(Session::new(SAMPLE, &[]).press("nnsssssssss").screen());
}

#[test]
fn a_wide_screen_has_every_table() {
    assert_snapshot!(Session { size: (140, 38), ..Session::new(SAMPLE, &[]) }.press("nnsssssssss").screen());
}

#[test]
fn pass_one() {
    assert_snapshot!(Session::new(SAMPLE, &[]).press("2ssss").screen());
}

#[test]
fn back_patching() {
    let mut settings = toolchain_pipeline::Settings::default();
    settings.single_pass = true;
    assert_snapshot!(
        Session::with_settings("READ X | PRINT ='4' | STOP | X DS 1 | END", &settings, &[]).press("ssssss").screen()
    );
}

#[test]
fn running() {
    assert_snapshot!(Session::new(SAMPLE, &[10, 20]).press("3sssss").screen());
}
