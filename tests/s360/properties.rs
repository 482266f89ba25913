//! Rules that hold for any program.

use proptest::prelude::*;
use proptest::sample::select;
use toolchain_machine::{Console, Ending, SteppedProcessor};
use toolchain_pipeline::{Build, Goal, RunOptions, Settings, Sources};
use toolchain_source::{File, Style};

use crate::routes::seeded;

const STEPS: u64 = 60;

#[track_caller]
fn build(text: &str) -> Build {
    let mut settings = Settings::default();
    settings.machine = Some("s360");
    let build = Build::new(Sources::new([], File::new("p", text).unwrap()), &settings, Goal::Program, &mut ());
    assert!(!build.has_errors(), "{text}\n{}", build.render_diagnostics(Style::Plain));
    build
}

/// The registers stay below 12, so that the base is seldom lost. A store may hit an instruction.
fn statement() -> impl Strategy<Value = String> {
    const FORMS: [(&str, &str); 10] = [
        ("LR LTR LCR LPR LNR AR SR MR DR CR CLR NR OR XR", "E,R"),
        ("L LH LA ST STH IC STC A AH S SH M MH D C CH CL N O X", "E,M"),
        ("A S AH M D IC", "E,=A(M,#)"),
        ("BAL BCT", "R,*+4"),
        ("BE BNE BH BO", "*+4"),
        ("BXH BXLE", "R,E,*+4"),
        ("LM STM", "E,R,M"),
        ("SLL SRL SLA SRA SLDA SRDA", "E,#"),
        ("MVI CLI TM NI OI XI", "M,#"),
        ("MVC CLC", "M(R),V+R"),
    ];
    let place = select(&["V", "V+1", "V+8", "V+20", "W", "W+6", "GO+12"][..]);
    (select(&FORMS[..]), any::<usize>(), 0..6_u8, 0..12_u8, place, any::<u8>()).prop_map(
        |((names, form), at, even, register, place, number)| {
            let names: Vec<&str> = names.split(' ').collect();
            let operands = form.replace('E', &(2 * even).to_string()).replace('R', &register.to_string());
            format!(" {} {}\n", names[at % names.len()], operands.replace('M', place).replace('#', &number.to_string()))
        },
    )
}

fn program() -> impl Strategy<Value = String> {
    let rest =
        select(&["", " DC C'AB',H'-1',AL3(GO)\n", " ORG GO+2\n DC X'F1'\n ORG\n", " ORG GO\n DC A(V)\n ORG\n"][..]);
    (0..4_u32, prop::collection::vec(statement(), 4..25), any::<[i32; 8]>(), rest).prop_map(
        |(start, statements, values, rest)| {
            let values = values.map(|value| (value >> (value & 31)).to_string()).join(",");
            format!(
                "P START {}\n USING *,15\nGO LM 0,7,V\n{} BR 14\nV DC F'{values}'\nW DS 20F\n{rest} END\n",
                8 * start,
                statements.concat()
            )
        },
    )
}

struct Silence;

impl Console for Silence {
    fn read(&mut self, _: &dyn Fn() -> String) -> Option<Result<i64, toolchain_lexer::NotAnInteger>> {
        None
    }

    fn print(&mut self, _: i64) -> std::ops::ControlFlow<()> {
        unreachable!()
    }
}

/// The registers and the condition code.
fn names() -> impl Iterator<Item = String> {
    (0..16).map(|number| format!("R{number}")).chain(["CC".to_string()])
}

fn stepped_state(processor: &dyn SteppedProcessor) -> (u64, Vec<String>, String) {
    let panes = processor.memory_panes();
    let storage = panes.iter().find(|pane| pane.name == "Storage").unwrap();
    let words = (0..50).flat_map(|index| (storage.row)(index).cells.into_iter().skip(1).map(|cell| cell.text));
    (processor.steps(), names().map(|name| processor.watch(&name).unwrap().value).collect(), words.collect())
}

fn state_after_run(build: &Build) -> ((u64, Vec<String>, String), bool) {
    let run = build.run(RunOptions::up_to(STEPS), &mut Silence);
    let processor = run.processor();
    let registers = names().map(|name| processor.values(&name, 0, 1).unwrap()[0].to_string()).collect();
    let bytes = processor.bytes("", 0, 400).unwrap().unwrap().iter().map(|byte| format!("{byte:02X}")).collect();
    ((processor.steps(), registers, bytes), matches!(run.ending(), Ending::Faulted(_)))
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_cards_run_as_the_source_does_and_their_disassembly_gives_them_again(source in program()) {
        let built = build(&source);
        let cards = built.program().object_text();
        let loaded = build(&cards);
        prop_assert_eq!(state_after_run(&loaded), state_after_run(&built));
        prop_assert_eq!(build(&loaded.program().disassembly()).program().object_text(), cards);
    }

    #[test]
    fn any_bytes_are_disassembled_exactly(bytes in prop::collection::vec(any::<u8>(), 1..60)) {
        let digits: String = bytes.iter().map(|byte| format!("{byte:02X}")).collect();
        let source = build(&format!("ESD P SD 1 0 {0}\nTXT 0 {0} {digits}\nEND", bytes.len())).program().disassembly();
        prop_assert_eq!(build(&source).program().processor().bytes("", 0, bytes.len()), Some(Ok(bytes)));
    }

    #[test]
    fn stepping_equals_running_and_undoing_is_exact(source in program()) {
        let build = build(&source);
        let (mut processor, mut has_faulted) = (build.program().stepped_processor(), false);
        let mut states = vec![(processor.pc(), stepped_state(&*processor))];
        while processor.steps() < STEPS && !processor.has_stopped() && !has_faulted {
            has_faulted = processor.step(None).is_err();
            states.extend((!has_faulted).then(|| (processor.pc(), stepped_state(&*processor))));
        }
        prop_assert_eq!((stepped_state(&*processor), has_faulted), state_after_run(&build));
        for earlier in states.into_iter().rev() {
            prop_assert_eq!((processor.pc(), stepped_state(&*processor)), earlier);
            processor.undo();
        }
    }
}
