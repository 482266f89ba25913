//! What holds for any steps, keys and size of screen.

use std::ops::ControlFlow;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use toolchain_pipeline::Settings;
use toolchain_simulator::{Console, InputError, Location};

use super::{SAMPLE, Session, subject, subject_with};

const LOOPS: &str = "MACRO M &N | GBL &G | MACRO IN&N | INCM X | MEND | IRP &Z, 1, 2 | &G SET &G+&Z | IN&N | ENDM | MEND | \
    MORE READ X | REPT 2 | M 1 | ENDM | PRINT X | INCM *-1 | DECM *-2 | MOVER AREG, X | COMP AREG, ='9' | BC LT, MORE | STOP | X DS 1 | END";
const BROKEN: &str =
    "MACRO M &A | PRINT &B | AGO .X | MEND | X: | M 1,2 | 漢字 EQU 漢字 | DS -1 | ORIGIN 3 | IF (1) | MOV \x1b";

#[derive(Default)]
struct Script(Vec<i64>, Vec<String>);

impl Console for Script {
    fn read(&mut self, _: Location) -> Result<i64, InputError> {
        Ok(self.0.remove(0))
    }

    fn print(&mut self, value: i64) -> ControlFlow<()> {
        self.1.push(value.to_string());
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
        source in select(vec![SAMPLE, LOOPS]), stage in select(vec!["1", "2", "3"]), single_pass: bool,
        input in input(), forward in 0..80_usize, back in 0..80_usize,
    ) {
        let mut settings = Settings::default();
        settings.single_pass = single_pass;
        let subject = subject_with(source, &settings);
        let [mut there_and_back, mut straight] = [(); 2].map(|()| Session::new(&subject, &input));
        there_and_back.press(stage);
        let taken = (0..forward).take_while(|_| there_and_back.press("s").app.notice.is_empty()).count();
        there_and_back.press(&"b".repeat(back));
        prop_assert_eq!(there_and_back.state(), straight.press(stage).press(&"s".repeat(taken.saturating_sub(back))).state());
        prop_assert_eq!(there_and_back.press("⇥").state(), straight.press("⇥").state());
    }

    #[test]
    fn stepping_to_the_end_equals_running(source in select(vec![SAMPLE, LOOPS]), input in input()) {
        let subject = subject(source);
        let (mut machine, mut script) = (subject.program.machine(), Script(input.clone(), Vec::new()));
        machine.run(0, &mut script);
        let mut session = Session::new(&subject, &input);
        let stage = session.press("3⇥").app.stages.current();
        prop_assert_eq!(stage.status(), format!("stopped  step {}", machine.steps()));
        for address in 0..120 {
            let value = stage.watch(&address.to_string()).unwrap().value.replace('?', "0");
            prop_assert_eq!(value, machine.value(Location::Memory(address)).to_string());
        }
        let pane = stage.panes().into_iter().find(|pane| pane.name == "Input and output").unwrap();
        let rows = (0..pane.length).map(|row| (pane.row)(row).cells[0].text.trim().to_string());
        prop_assert_eq!(rows.filter(|text| text.parse::<i64>().is_ok()).collect::<Vec<_>>(), script.1);
    }

    #[test]
    fn any_keys_at_any_size_leave_a_way_out_on_the_screen(
        source in select(vec![SAMPLE, LOOPS, BROKEN, "", "7 100009 | 8 990000", "1 x | 2 5 | -1 2"]),
        presses in prop::collection::vec(("[123ssssbnocC wtpPzm?gG<>↑↓⇤⇥⎋\n9]", 0..170_u16, 0..50_u16), 0..40),
    ) {
        let subject = subject(source);
        let mut session = Session::new(&subject, &[1]);
        for (key, width, height) in presses {
            session.size = (width, height);
            session.press(&key).buffer();
        }
        session.size = (80, 24);
        let screen = session.screen();
        prop_assert!(screen.ends_with("q quit") || screen.contains("Esc"));
    }
}
