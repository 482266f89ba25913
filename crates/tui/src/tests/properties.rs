//! What holds for any keys and size of screen.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::{SAMPLE, Session};

const LOOPS: &str = "MACRO M &N | GBL &G | MACRO IN&N | INCM X | MEND | IRP &Z, 1, 2 | &G SET &G+&Z | IN&N | ENDM | MEND | \
    MORE READ X | REPT 2 | M 1 | ENDM | PRINT X | INCM *-1 | DECM *-2 | MOVER AREG, X | COMP AREG, ='9' | BC LT, MORE | STOP | X DS 1 | END";
const BROKEN: &str =
    "MACRO M &A | PRINT &B | AGO .X | MEND | X: | M 1,2 | 漢字 EQU 漢字 | DS -1 | ORIGIN 3 | IF (1) | MOV \x1b";

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_keys_at_any_size_leave_a_way_out_on_the_screen(
        source in select(vec![SAMPLE, LOOPS, BROKEN, "", "7 100009 | 8 990000", "1 x | 2 5 | -1 2"]),
        presses in prop::collection::vec(("[123ssssbnocC wetpPzm?gG<>↑↓⇤⇥⎋\n9]", 0..170_u16, 0..50_u16), 0..40),
    ) {
        let mut session = Session::new(source, &[1]);
        for (key, width, height) in presses {
            session.size = (width, height);
            session.press(&key).buffer();
        }
        session.size = (80, 24);
        let screen = session.screen();
        prop_assert!(screen.ends_with("q quit") || screen.contains("Esc"));
    }
}
