//! How far each kind of file is built for each goal.

use toolchain_macros::Observer;
use toolchain_pipeline::Reach::{AnotherMachine, Assembled, EndlessExpansion, Expanded, Loaded};
use toolchain_pipeline::{Build, Goal, Reach, Settings};

use crate::check::{codes, settings, sources};

const GOALS: [Goal; 5] = [Goal::Expansion, Goal::Program, Goal::Check, Goal::AllTables, Goal::Stepping];

#[track_caller]
fn reaches(source: &str, expected: [(Reach, &str); 5]) {
    for (goal, (reach, messages)) in GOALS.into_iter().zip(expected) {
        let build = Build::new(sources(source), &Settings::default(), goal, &mut ());
        assert_eq!((build.reach(), codes(&build).as_str()), (reach, messages), "{goal:?}");
    }
}

#[test]
fn an_object_file_is_loaded() {
    reaches("0 000000 | -1 0", [(Expanded, ""), (Loaded, ""), (Loaded, ""), (Loaded, ""), (Loaded, "")]);
}

#[test]
fn an_empty_file_is_an_error_once_it_is_assembled() {
    let empty = (Assembled, "E003:0");
    reaches("; nothing here", [(Expanded, ""), empty, empty, empty, empty]);
}

#[test]
fn a_library_is_an_error_only_if_it_is_to_be_run() {
    let fine = (Assembled, "");
    reaches("MACRO M | STOP | MEND", [(Expanded, ""), (Assembled, "E003:0"), fine, fine, fine]);
}

#[test]
fn macros_for_another_machine_can_still_be_shown_and_stepped() {
    let (refused, expanded) = ((Assembled, "E204:6"), (AnotherMachine, ""));
    reaches(
        "M MACRO |  LDA X |  OUT 1,X |  IN X,1 | MEND |  M |  STA X",
        [(Expanded, ""), refused, refused, expanded, expanded],
    );
    let refused = (Assembled, "E204:1");
    reaches(" LDA X |  OUT 1,X |  IN X,1 |  STA X", [(Expanded, ""), refused, refused, refused, expanded]);
}

#[test]
fn a_fragment_for_sic_has_its_tables_with_warnings_in_place_of_errors() {
    let (refused, shown) = ((Assembled, "E210:5"), (Assembled, "W224:5"));
    reaches("M MACRO |  LDA N |  STA N | MEND |  M |  RSUB |  END", [(Expanded, ""), refused, refused, shown, refused]);
}

#[test]
fn an_endless_expansion_is_not_assembled_for_stepping() {
    struct Full;
    impl Observer for Full {
        fn has_reached_its_limit(&self) -> bool {
            true
        }
    }
    let settings = settings(|it| it.expansion.max_steps = 100);
    let reach = |source| Build::new(sources(source), &settings, Goal::Stepping, &mut Full).reach();
    assert_eq!([reach("WHILE (1) | STOP | ENDW"), reach("STOP | END")], [EndlessExpansion, Assembled]);
}
