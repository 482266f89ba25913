//! A program written against version 0.1.0 of the libraries. It must keep building, and keep its results.

#![allow(deprecated, clippy::unwrap_used)]

use toolchain_grading::compare;
use toolchain_macros::{Chunk, Line, Notation, Observer};
use toolchain_pipeline::{Program, Settings, Sources, condition_code_name, laid_out, split_statement};
use toolchain_readers::{IcOptions, Kind};
use toolchain_source::{File, Files};
use toolchain_tables::{Book, CallLog, Cell, Format, Name, Stage, Variant, View, write_tables};

fn sources(text: &str) -> Sources {
    Sources::new([], File::new("p.asm", text.replace(" | ", "\n")).unwrap())
}

const SOURCE: &str = "MACRO | GET &X | READ &X | MEND | START 10 | GET N | STOP | N DS 2 | END";

#[test]
fn a_program_is_built_run_and_explained() {
    let program = Program::build(sources(SOURCE), &Settings::default());
    assert_eq!(program.image().object.to_text(), "010 090012\n011 000000\n-1 010\n");
    assert_eq!((program.name_of(13), program.line_of(10)), (Some("N+1".to_string()), Some(6)));
    assert_eq!(program.variables().map(|it| (it.name, it.address, it.length)).collect::<Vec<_>>(), [("N", 12, 2)]);
    let mut machine = program.machine();
    let step = machine.step(|_| Ok(5)).unwrap();
    assert_eq!(program.narrate(&step, None), "READ: N gets 5 from the input");
    assert_eq!(condition_code_name(machine.condition_code()), "equal");
    assert!(Program::build(sources("0 000000 | -1 0"), &Settings::default()).is_object_file);
    assert!(Program::build(sources("MACRO M | MEND"), &Settings::default()).has_errors());
    assert_eq!((laid_out("L STOP", true), split_statement("L STOP").operation), ("+ L     STOP".to_string(), 2..6));
}

#[test]
fn every_table_is_drawn_under_its_name() {
    let mut calls = CallLog::default();
    let program = Program::assemble(sources(SOURCE), &Settings::default(), &mut calls);
    let view = View { program: &program, calls: &calls, book: Book::of(&program), base: 1 };
    for name in Name::ALL {
        assert_eq!(name.key(), format!("{name:?}").to_lowercase());
        assert!(!view.table(*name).columns.is_empty());
    }
    assert!(Name::Ala.stage() == Stage::Calls && view.applicable().contains(&Name::Aptab));
    assert_eq!(view.table(Name::Aptab).rows().next().unwrap()[3], Cell::from("N"));
    assert_eq!(view.ic_text(&program.assembly.tables.ic[1], Variant::One), "(IS,09) (S,01)");
    let mut csv = Vec::new();
    write_tables(&[view.table(Name::Symtab)], Format::Csv, false, &mut csv).unwrap();
    assert_eq!(csv, b"index,symbol,address,length,used\n1,N,12,2,yes\n");
}

#[test]
fn tables_are_compared() {
    let program = Program::build(sources(SOURCE), &Settings::default());
    let is_right = |kind, text: &str| {
        let mut files = Files::default();
        let mine = files.add(File::new("mine", text).unwrap());
        compare(kind, &program, &files, mine, IcOptions::default()).is_right
    };
    assert!(is_right(Kind::Symtab, "N 12") && !is_right(Kind::Symtab, "N 13"));
    assert!(is_right(Kind::Mdt, "READ (P,1)\nMEND") && !is_right(Kind::Mdt, "READ (P,2)\nMEND"));
}

#[test]
fn an_observer_that_asked_for_bare_lines_still_gets_every_line() {
    struct Count(usize);
    impl Observer for Count {
        const TAKES_BARE_LINES: bool = true;

        fn line(&mut self, _: Line) {
            self.0 += 1;
        }

        fn bare_line(&mut self, _: Chunk, _: impl Iterator<Item = Chunk>, _: Notation) -> usize {
            self.0 += 1;
            0
        }
    }
    let mut count = Count(0);
    Program::expand(sources(SOURCE), &Settings::default(), &mut count);
    assert_eq!(count.0, 6, "five lines of open code, and the one that the call generates");
}
