//! A loader gets object programs in the form of its sample.

use toolchain_pipeline::{Build, Goal, Settings, Sources};
use toolchain_source::File;

use crate::student::{Student, lines, tables_under};

/// It asks for a load address if it has to relocate. `misread` is its bug.
fn loader(object: &str, relocates: bool, misread: fn(&str) -> String) -> Student<'static> {
    let student = Student::new(&[("in.obj", object.trim_end())], move |files| {
        let mut chosen = toolchain_course::Conventions::default();
        files[""].lines().take(1).for_each(|address| _ = chosen.set("at", address));
        tables_under(&Settings::new(&chosen, None).unwrap(), "memory", &misread(&files["in.obj"]))
    });
    student.with_source(if relocates { "fopen(\"in.obj\"); scanf(\"%x\", &at);" } else { "fopen(\"in.obj\");" })
}

fn object_of(source: &str) -> String {
    let mut settings = Settings::default();
    settings.linking.is_relocatable = source.contains("MOVER");
    let sources = Sources::new([], File::verbatim("p.asm", lines(source)));
    Build::new(sources, &settings, Goal::Program, &mut ()).program().object_text()
}

#[test]
fn an_absolute_loader_on_each_machine() {
    for source in [
        "START 100 | STOP | X DC 5 | END",
        "P START 1000 | RSUB | X WORD 5 | END",
        "P START 0 | BR 14 | X DC F'5' | END",
    ] {
        assert_eq!(loader(&object_of(source), false, str::to_string).verdicts(), "absolute gaps");
    }
}

#[test]
fn a_relocating_loader_on_each_machine() {
    let without = |text: &str| {
        let is_kept = |line: &&str| !line.starts_with("M0") && !line.starts_with("RLD") && line.parse::<u32>().is_err();
        text.lines().filter(is_kept).map(|line| format!("{line}\n")).collect()
    };
    for source in [
        "START 100 | MOVER AREG, X | STOP | X DC 5 | END",
        "P START 0 | +LDA X | RSUB | X WORD 5 | END",
        "P START 0 | BR 14 | X DC A(X) | END",
    ] {
        assert_eq!(loader(&object_of(source), true, str::to_string).verdicts(), "absolute gaps relocation");
        assert_eq!(loader(&object_of(source), true, without).verdicts(), "absolute gaps relocation!");
    }
}

#[test]
fn a_linking_loader_that_reads_one_file() {
    for source in [
        "P START 0 | EXTREF X | +LDA X | Q CSECT | EXTDEF X | X WORD 5 | END",
        "P START 0 | EXTRN X | BR 14 | Y DC A(X) | Q CSECT | ENTRY X | X DC F'5' | END",
    ] {
        assert_eq!(loader(&object_of(source), true, str::to_string).verdicts(), "absolute gaps relocation linking");
    }
}

#[test]
fn records_are_cut_into_fields_as_the_samples_are() {
    for (object, relocates, shape) in [
        (
            "H^COPY  ^001000^000006 | T^001000^06^141033^482039 | E^001000",
            false,
            "T^999999^99^999999^999999^999999^999999",
        ),
        ("H COPY 1000 0006 | T 1000 06 141033482039 | E 1000", false, "T 9999 99 999999999999999999999999"),
        (
            "H COPY 000000 000006 | T 000000 06 C00 14 0033 48 1039 | E 000000",
            true,
            "T 999999 99 999 99 9999 99 9999 99 9999 99 9999",
        ),
    ] {
        let mut student = loader(object, relocates, str::to_string);
        student.test();
        let text_record = student.seen[1]["in.obj"].lines().nth(1).unwrap();
        assert_eq!(text_record.replace(|it: char| it.is_ascii_hexdigit(), "9"), shape);
    }
}
