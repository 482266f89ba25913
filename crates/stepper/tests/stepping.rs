//! Stepping without any front end. A program is written on one line, with ` | ` between its lines.

#![allow(clippy::unwrap_used)]

use std::ops::ControlFlow;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use toolchain_lexer::NotAnInteger;
use toolchain_machine::Console;
use toolchain_pipeline::{RunOptions, Settings, Sources};
use toolchain_source::File;
use toolchain_stepper::pane::Row;
use toolchain_stepper::{Motion, Pause, StageName, Stepper};

const NESTED: &str = "MACRO BUMP &BY, &N=1 | LCL &I | .MORE ADD AREG, ='&BY' | &I SET &I+1 | AIF (&I NE &N) .MORE | MEND | \
    MACRO SHOW &BY, &N=1 | BUMP &BY, &N | PRINT AREG | MEND | \
    START 100 | READ X | MOVER AREG, X | SHOW 2, 2 | SHOW 3 | MOVEM AREG, X | STOP | X DS 1 | END";
const LOOPS: &str = "MACRO M &N | GBL &G | MACRO IN&N | INCM X | MEND | IRP &Z, 1, 2 | &G SET &G+&Z | IN&N | ENDM | MEND | \
    MORE READ X | REPT 2 | M 1 | ENDM | PRINT X | INCM *-1 | DECM *-2 | MOVER AREG, X | COMP AREG, ='9' | BC LT, MORE | STOP | X DS 1 | END";

fn sources(source: &str) -> Sources {
    Sources::new([], File::new("p.asm", source.replace(" | ", "\n")).unwrap())
}

fn stepper(source: &str, stage: StageName, single_pass: bool, input: &[i64]) -> Stepper {
    let mut settings = Settings::default();
    settings.single_pass = single_pass;
    let mut stepper = Stepper::new(sources(source), &settings, input.to_vec(), None);
    stepper.choose_stage(stage).unwrap();
    stepper
}

fn go(stepper: &mut Stepper, motion: Motion) -> Pause {
    stepper.start(motion).unwrap();
    stepper.advance(usize::MAX)
}

/// Says how many of the steps were taken.
fn repeat(stepper: &mut Stepper, motion: Motion, times: usize) -> usize {
    (0..times).take_while(|_| go(stepper, motion) == Pause::Arrived).count()
}

fn rows(stepper: &Stepper, name: &str) -> Vec<Row> {
    let pane = stepper.panes().into_iter().find(|pane| pane.name == name).unwrap();
    (0..pane.length.min(150)).map(pane.row).collect()
}

/// All that the stage has to show.
fn state(stepper: &Stepper) -> String {
    let panes = stepper.panes().into_iter().map(|pane| format!("{:?}", rows(stepper, pane.name)));
    [stepper.status(), stepper.narration()].into_iter().chain(panes).collect()
}

#[test]
fn a_motion_waits_for_input_and_goes_on_a_slice_at_a_time() {
    let mut stepper = stepper(NESTED, StageName::Run, false, &[]);
    assert_eq!(go(&mut stepper, Motion::Continue), Pause::Input("X".to_string()));
    stepper.set_waiting_input(vec![10]);
    assert_eq!((stepper.advance(3), stepper.status()), (Pause::Unfinished, "PC 103  step 3".to_string()));
    assert!(matches!(stepper.advance(100), Pause::Stopped(reason) if reason.contains("has stopped")));
    assert!(!stepper.is_underway());
}

#[test]
fn a_reload_keeps_the_stage_the_input_the_watches_and_each_breakpoint_on_its_line() {
    let mut stepper = stepper("READ X | INCR AREG | PRINT X | STOP | X DS 1 | END", StageName::Run, false, &[7]);
    stepper.toggle_breakpoint(rows(&stepper, "Listing")[2].breakpoint.unwrap());
    stepper.toggle_watch("X");
    go(&mut stepper, Motion::ToEnd);
    let mut stepper = stepper.reloaded(sources("READ X | INCR AREG | INCR BREG | PRINT X | STOP | X DS 1 | END"));
    assert_eq!(go(&mut stepper, Motion::Continue), Pause::Stopped("Stopped at an assignment to X.".to_string()));
    assert_eq!(rows(&stepper, "Watches")[0].cells[1].text, "7");
    assert_eq!(go(&mut stepper, Motion::Continue), Pause::Stopped("Stopped at a breakpoint.".to_string()));
    assert_eq!(stepper.status(), "PC 3  step 3");
}

fn narrations(source: &str, stage: StageName) -> Vec<String> {
    let mut stepper = stepper(source, stage, false, &[]);
    std::iter::from_fn(|| (go(&mut stepper, Motion::Step) == Pause::Arrived).then(|| stepper.narration())).collect()
}

#[test]
fn the_assemblers_errors_stay_out_of_the_narration_of_stage_one() {
    let told = narrations("MACRO M &X | PRINT &X | MEND | M Y | MOVR AREG, Y | END", StageName::Expand);
    assert_eq!(told[4], "MDT 1 generates PRINT Y");
    assert_eq!(told[6], "MOVR AREG, Y is not a call, so it is copied to the output");
}

#[test]
fn an_error_is_told_together_with_what_the_step_did() {
    let told = narrations("MACRO M | PRINT &B | MNOTE 'no' | MEND | M | END", StageName::Expand);
    assert!(told.iter().any(|sentence| sentence.starts_with("error: no")), "{told:?}");
    let told = narrations("MACRO M | AGO .FAR | MEND | END", StageName::Expand);
    assert!(told[1].starts_with("error: ") && told[1].contains("MDT 1 stores AGO"), "{told:?}");
    let told = narrations("PRINT Y | END", StageName::Assemble);
    assert!(told[0].starts_with("error: `Y` is not defined. PRINT at 0: "), "{told:?}");
}

struct Script {
    input: Vec<i64>,
    printed: Vec<String>,
}

impl Console for Script {
    fn read(&mut self, _: &dyn Fn() -> String) -> Option<Result<i64, NotAnInteger>> {
        Some(Ok(self.input.remove(0)))
    }

    fn print(&mut self, value: i64) -> ControlFlow<()> {
        self.printed.push(value.to_string());
        ControlFlow::Continue(())
    }
}

/// It ends with a value that ends the loop.
fn input() -> impl Strategy<Value = Vec<i64>> {
    prop::collection::vec(-9..5_i64, 0..6).prop_map(|values| [values, vec![50]].concat())
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn forward_and_back_equals_fewer_forward(
        source in select(vec![NESTED, LOOPS]), stage in select(StageName::ALL.to_vec()), single_pass: bool,
        input in input(), forward in 0..80_usize, back in 0..80_usize,
    ) {
        let [mut there_and_back, mut straight] = [(); 2].map(|()| stepper(source, stage, single_pass, &input));
        let taken = repeat(&mut there_and_back, Motion::Step, forward);
        repeat(&mut there_and_back, Motion::StepBack, back);
        repeat(&mut straight, Motion::Step, taken.saturating_sub(back));
        prop_assert_eq!(state(&there_and_back), state(&straight));
        prop_assert_eq!(go(&mut there_and_back, Motion::ToEnd), go(&mut straight, Motion::ToEnd));
        prop_assert_eq!(state(&there_and_back), state(&straight));
    }

    #[test]
    fn stepping_to_the_end_equals_running(source in select(vec![NESTED, LOOPS]), input in input()) {
        let mut stepper = stepper(source, StageName::Run, false, &input);
        (0..120).for_each(|address| drop(stepper.toggle_watch(&address.to_string())));
        go(&mut stepper, Motion::ToEnd);
        let mut script = Script { input, printed: Vec::new() };
        let run = stepper.build().run(RunOptions::up_to(0), &mut script);
        prop_assert_eq!(stepper.status(), format!("stopped  step {}", run.processor().steps()));
        let watched = rows(&stepper, "Watches").into_iter().map(|row| row.cells[1].text.replace('?', "0").parse().unwrap());
        prop_assert_eq!(Ok(watched.collect()), run.processor().values("", 0, 120));
        let exchanges = rows(&stepper, "Input and output").into_iter().map(|row| row.cells[0].text.trim().to_string());
        prop_assert_eq!(exchanges.filter(|text| text.parse::<i64>().is_ok()).collect::<Vec<_>>(), script.printed);
    }
}

#[test]
fn going_to_a_step_shows_what_stepping_there_shows_and_passes_breakpoints() {
    for stage in StageName::ALL {
        let (mut walker, mut jumper) = (stepper(NESTED, stage, false, &[4]), stepper(NESTED, stage, false, &[4]));
        let mut sentences = vec![walker.narration()];
        while go(&mut walker, Motion::Step) == Pause::Arrived {
            sentences.push(walker.narration());
        }
        let last = sentences.len() as u64 - 1;
        assert_eq!(jumper.step_count(), last);
        jumper.toggle_watch("X");
        for target in [last, last - 1, 2, 2, last / 2, 0] {
            assert_eq!(go(&mut jumper, Motion::ToStep(target)), Pause::Arrived);
            assert_eq!((jumper.position(), &jumper.narration()), (target, &sentences[target as usize]));
        }
    }
}

#[test]
fn a_run_is_counted_as_far_as_its_input_reaches() {
    for source in [
        "READ X | READ X | PRINT X | STOP | X DS 1 | END",
        "P START 0 | RD D | RD D | WD D | H J H | D BYTE X'F1' | END P",
    ] {
        let mut stepper = stepper(source, StageName::Run, false, &[1]);
        assert_eq!(stepper.step_count(), 1, "{source}");
        stepper.set_waiting_input(vec![1, 2]);
        assert_eq!(stepper.step_count(), 4, "{source}");
    }
    assert_eq!(stepper("L BC ANY, M | M BC ANY, L | END", StageName::Run, false, &[]).step_count(), 1_000_000);
}

#[test]
fn rows_of_tables_and_of_memory_lead_to_their_lines() {
    let line = |stage, pane: &str, index: usize| {
        let mut stepper = stepper(NESTED, stage, false, &[4]);
        go(&mut stepper, Motion::ToEnd);
        let row = (stepper.panes().iter().find(|it| it.name == pane).unwrap().row)(index);
        stepper.build().sources().files.line_number(stepper.origin_of(&row).unwrap().line)
    };
    assert_eq!(line(StageName::Expand, "Output", 3), 3);
    assert_eq!(line(StageName::Expand, "MNT", 1), 7);
    assert_eq!(line(StageName::Assemble, "SYMTAB", 0), 18);
    assert_eq!(line(StageName::Assemble, "LITTAB", 0), 3);
    assert_eq!(line(StageName::Run, "Variables", 0), 18);
    assert_eq!(line(StageName::Run, "Memory", 101), 13);
}
