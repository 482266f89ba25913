//! Running equals stepping, and undoing is exact, on generated programs that modify themselves too.

use std::cmp::Ordering;
use std::collections::HashSet;
use std::ops::ControlFlow;

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{RngSeed, TestRunner};
use toolchain_isa::{Cell, Digits, Image, Object, Register};

use crate::{Console, InputError, Location, Machine, Options, Outcome, Step};

const CODE: u32 = 16;
const CONSTANTS: u32 = 6;
const END: u32 = 40;

#[derive(Debug, Default, PartialEq)]
struct Log {
    reads: i64,
    printed: Vec<i64>,
    warned: Vec<u32>,
}

impl Console for Log {
    fn read(&mut self, _: Location) -> Result<i64, InputError> {
        self.reads += 1;
        if self.reads > 9_000 { Err(InputError::Ended) } else { Ok(self.reads % 7 - 2) }
    }

    fn print(&mut self, value: i64) -> ControlFlow<()> {
        self.printed.push(value);
        ControlFlow::Continue(())
    }

    fn warn(&mut self, step: &Step) {
        self.warned.push(step.address);
    }
}

fn word(index: i64, opcode: i64, digit: i64, address: u32) -> i64 {
    ((index * 100 + opcode) * 10 + digit) * 1000 + i64::from(address)
}

/// A few instructions, most of which neither stop nor fault, so that loops reach the fast loop.
fn phrase() -> impl Strategy<Value = Vec<i64>> {
    let (register, data) = (1..=4_i64, CODE..CODE + 12);
    let common = prop::sample::select(vec![1, 2, 4, 5, 6, 9, 10, 11, 12, 13, 14, 15, 16, 17, 22, 23, 24]);
    let any = (common, register.clone(), data.clone());
    let counted =
        (prop::sample::select(vec![1, 2, 12, 24]), register.clone(), data.clone(), data.clone(), 1..=7_i64, 0..CODE);
    prop_oneof![
        12 => any.clone().prop_map(|(opcode, digit, at)| vec![word(0, opcode, digit, at)]),
        2 => (register.clone(), any).prop_map(|(index, (opcode, digit, at))| vec![word(index, opcode, digit, at)]),
        1 => (prop::sample::select(vec![3, 8, 18, 19]), register.clone(), data).prop_map(|(opcode, digit, at)| vec![word(0, opcode, digit, at)]),
        2 => (1..=7_i64, 0..CODE).prop_map(|(condition, to)| vec![word(0, 7, condition, to)]),
        4 => counted.prop_map(|(opcode, digit, by, limit, condition, to)| {
            vec![word(0, opcode, digit, by), word(0, 6, digit, limit), word(0, 7, condition, to)]
        }),
        2 => (register, 0..CODE, 0..CODE).prop_map(|(digit, from, to)| vec![word(0, 4, digit, from), word(0, 5, digit, to)]),
        1 => (14..=15_i64, 0..CODE).prop_map(|(opcode, at)| vec![word(0, opcode, 0, at)]),
    ]
}

fn image() -> impl Strategy<Value = Image> {
    let constant = prop_oneof![4 => -3..6_i64, 2 => 600..3000_i64, 1 => Just(word(0, 7, 6, 0))];
    let parts = (prop::collection::vec(phrase(), CODE as usize), prop::collection::vec(constant, CONSTANTS as usize));
    (parts, any::<bool>()).prop_map(|((phrases, constants), is_object_file)| {
        let code = phrases.concat().into_iter().take(CODE as usize - 1).chain([word(0, 7, 6, 0)]);
        let object = Object::new(Digits::default(), (0..).zip(code.chain(constants)).collect(), 0);
        let cells = (0..CODE + CONSTANTS).map(|at| (at, if at < CODE { Cell::Instruction } else { Cell::Constant }));
        let reserved = std::iter::once(CODE + CONSTANTS..900).collect();
        if is_object_file { object.into() } else { Image::new(object, cells, reserved) }
    })
}

fn state(machine: &Machine) -> (u32, u64, Ordering, Vec<i64>, Vec<bool>) {
    let places = Register::ALL.map(Location::Register).into_iter().chain((0..1000).map(Location::Memory));
    let (values, unwritten) = (places.map(|at| machine.value(at)), (0..END).map(|at| machine.is_unwritten(at)));
    (machine.pc(), machine.steps(), machine.condition_code(), values.collect(), unwritten.collect())
}

/// Returns how many of the steps the fast loop took.
fn assert_running_equals_stepping(image: &Image, only_comp: bool, limit: u64) -> u64 {
    let options = Options { only_comp_sets_cc: only_comp, ..Options::default() };
    let (mut fast, mut fast_log) = (Machine::new(image, options), Log::default());
    let outcome = fast.run(limit, &mut fast_log);

    let (mut slow, mut log) = (Machine::new(image, options), Log::default());
    let (mut fault, mut addresses, mut warned) = (None, Vec::new(), HashSet::new());
    while fault.is_none() && !slow.has_stopped() && slow.steps() < limit {
        match slow.step(|target| log.read(target)) {
            Ok(step) => {
                log.printed.extend(step.printed());
                log.warned.extend((step.read_unwritten && warned.insert(step.address)).then_some(step.address));
                addresses.push(step.address);
            }
            Err(found) => fault = Some(found),
        }
    }
    assert_eq!(state(&fast), state(&slow));
    assert_eq!(fast_log, log);
    match outcome {
        Outcome::Faulted(found, last) => {
            assert_eq!(Some(found), fault);
            assert!(addresses.ends_with(&last.iter().map(|(address, _)| *address).collect::<Vec<_>>()));
        }
        other => assert_eq!((fault, other == Outcome::Stopped), (None, slow.has_stopped())),
    }
    fast.fast_steps
}

fn loaded(words: impl IntoIterator<Item = i64>) -> Image {
    Object::new(Digits::default(), (0..).zip(words).collect(), 0).into()
}

#[test]
fn a_fault_in_a_long_loop_shows_the_same_last_steps() {
    for padding in 0..5 {
        // AREG climbs from near the largest number until `ADD` overflows.
        let body = std::iter::repeat_n(word(0, 4, 2, 3), padding).chain([word(0, 1, 1, 3), word(0, 6, 1, 3)]);
        let head = [word(0, 4, 1, 2), word(0, 7, 6, 4), i64::MAX - 1000, 1];
        let image = loaded(head.into_iter().chain(body).chain([word(0, 7, 4, 4)]));
        assert!(assert_running_equals_stepping(&image, false, 50_000) > 2_000);
    }
}

#[test]
fn every_condition_holds_alike_for_numbers_whose_difference_overflows() {
    let numbers = [i64::MIN, -1, 0, 1, i64::MAX];
    for (left, right) in numbers.into_iter().flat_map(|left| numbers.map(|right| (left, right))) {
        for condition in 1..=7 {
            // BREG counts the rounds in which `BC` does not jump.
            let code =
                [word(0, 4, 1, 5), word(0, 6, 1, 6), word(0, 7, condition, 0), word(0, 12, 2, 0), word(0, 7, 6, 0)];
            let image = loaded(code.into_iter().chain([left, right]));
            assert!(assert_running_equals_stepping(&image, false, 22_000) > 900);
        }
    }
}

#[test]
fn running_equals_stepping() {
    const PROGRAMS: usize = 400;
    let (mut runner, cases) = (TestRunner::deterministic(), (image(), any::<bool>(), 24_000..24_010_u64));
    let mut mostly_fast = 0;
    for _ in 0..PROGRAMS {
        let (image, only_comp, limit) = cases.new_tree(&mut runner).unwrap().current();
        // The first 500 steps and the last 20,000 are always stepped, which leaves 3,500.
        mostly_fast += usize::from(assert_running_equals_stepping(&image, only_comp, limit) > 3_000);
    }
    assert!(mostly_fast > PROGRAMS / 4, "only {mostly_fast} programs spent their time in the fast loop");
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn undoing_restores_each_state(image in image()) {
        let (mut machine, mut log) = (Machine::new(&image, Options::default()), Log::default());
        let mut history = Vec::new();
        while history.len() < 40 && !machine.has_stopped() {
            let before = state(&machine);
            let Ok(step) = machine.step(|target| log.read(target)) else {
                prop_assert_eq!(state(&machine), before);
                break;
            };
            history.push((before, step));
        }
        for (before, step) in history.into_iter().rev() {
            machine.undo(&step);
            prop_assert_eq!(state(&machine), before);
        }
    }
}
