//! The generator on each machine. It knows none itself, so these tests are in a crate that does.

use toolchain_exercises::{Generator, Part, Program, is_instruction, macro_features, shrink};
use toolchain_machine::Machine;
use toolchain_machine::syllabus::{Feature, Piece};
use toolchain_pipeline::{Build, Goal, MACHINES, Settings, Sources};
use toolchain_source::{File, Style};

fn messages(machine: &dyn Machine, program: &Program) -> String {
    let mut settings = Settings::default();
    settings.machine = machine.names().last().copied();
    let sources = Sources::new([], File::verbatim("p.asm", program.to_string()));
    Build::new(sources, &settings, Goal::Program, &mut ()).render_diagnostics(Style::Plain)
}

fn features(generator: &Generator) -> [Vec<Feature>; 2] {
    [generator.syllabus().features.to_vec(), macro_features(generator.style.has_name_before_macro)]
}

#[test]
fn every_piece_assembles_with_no_warning_alone_and_with_another() {
    let mut faults = std::collections::BTreeMap::new();
    for machine in MACHINES {
        let generator = Generator::new(*machine).unwrap();
        for features in features(&generator) {
            let pieces: Vec<&Piece> =
                features.iter().flat_map(|it| it.pieces).filter(|it| it.for_want_of.is_none()).collect();
            for (piece, seed) in pieces.iter().flat_map(|piece| (0..20).map(move |seed| (*piece, seed))) {
                let other = features[seed as usize % 2].pieces.first().unwrap();
                for pieces in [&[piece][..], &[other, piece]] {
                    let program = generator.program(pieces, seed).unwrap();
                    let messages = messages(*machine, &program);
                    faults.extend((!messages.is_empty()).then(|| (piece.text, format!("{program}{messages}"))));
                }
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.into_values().collect::<String>());
}

#[test]
fn a_piece_rests_only_on_earlier_features() {
    for machine in MACHINES {
        for features in features(&Generator::new(*machine).unwrap()) {
            for (at, feature) in features.iter().enumerate() {
                let mut needed = feature.pieces.iter().flat_map(|piece| piece.rests_on);
                assert!(needed.all(|name| features[..at].iter().any(|it| it.name == *name)), "{}", feature.name);
            }
        }
    }
}

#[test]
fn only_the_words_of_the_vocabulary_are_used() {
    let mut generator = Generator::new(MACHINES[0]).unwrap();
    generator.style.vocabulary = Some(["SUB", "CREG"].map(String::from).into());
    generator.style.longest_name = 1;
    let piece = |name| &generator.syllabus().features.iter().find(|it| it.name == name).unwrap().pieces[0];
    let program = generator.program(&[piece("labels")], 1).unwrap();
    let code: Vec<_> =
        program.statements.iter().filter(|it| is_instruction(generator.machine(), &it.operation)).collect();
    assert_eq!(code.len(), 3);
    assert!(code.iter().all(|it| it.operation == "SUB" && it.operands[0] == "CREG" && it.operands[1].len() == 1));
    assert_eq!(generator.program(&[piece("branches")], 1), None);
}

#[test]
fn shrinking_leaves_no_line_that_can_go() {
    let (machine, generator) = (MACHINES[0], Generator::new(MACHINES[0]).unwrap());
    let several = &macro_features(false)[1].pieces[0];
    let has_store = |program: &Program| program.statements.iter().any(|it| it.operation == "MOVEM");
    let program = shrink(generator.program(&[several], 1).unwrap(), |it| {
        has_store(it) && !messages(machine, it).contains("error")
    });
    let parts: Vec<Part> = program.statements.iter().map(|it| it.part).collect();
    assert_eq!(parts[..4], [Part::Prototype, Part::Model, Part::Mend, Part::Frame]);
    assert!(parts.len() <= 6, "{program}");
}

/// A teacher may have handed out a seed, so these must stay as they are in every release.
#[test]
fn a_seed_stands_for_one_program() {
    let program = |machine: &&'static dyn Machine| {
        let generator = Generator::new(*machine).unwrap();
        let features = features(&generator).concat();
        let pieces = features
            .iter()
            .flat_map(|feature| feature.pieces)
            .chain(generator.syllabus().of_loader.iter().flat_map(|it| it.pieces));
        let all: String = pieces.filter_map(|piece| generator.program(&[piece], 7)).map(|it| it.to_string()).collect();
        let checksum = all.bytes().fold(0_u32, |sum, byte| sum.wrapping_mul(31).wrapping_add(byte.into()));
        format!(
            "{}; all pieces: {checksum:08X}\n\n",
            generator.program(&[&features[4].pieces[0], &features[1].pieces[0]], 7).unwrap()
        )
    };
    assert_eq!(toolchain_exercises::VERSION, 1);
    insta::assert_snapshot!(MACHINES.iter().map(program).collect::<String>());
}
