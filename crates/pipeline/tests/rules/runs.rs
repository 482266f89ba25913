//! What a run tells afterwards.

use toolchain_pipeline::{Build, Goal, RunOptions};
use toolchain_source::Code;

use crate::check::{Script, build, settings, sources};

fn summary(source: &str) -> [String; 2] {
    let (build, mut statistics, mut dump) = (build(source), Vec::new(), Vec::new());
    let run = build.run(RunOptions::up_to(0).counting(true), &mut Script::new("2"));
    run.write_statistics(&mut statistics).unwrap();
    run.write_dump(&mut dump).unwrap();
    [statistics, dump].map(|text| String::from_utf8(text).unwrap().split_whitespace().collect::<Vec<_>>().join(" "))
}

#[test]
fn the_statistics_count_each_line_and_the_dump_names_each_variable() {
    let [statistics, dump] = summary("READ N | MORE DECM N | BC GT, MORE | STOP | STOP | N DS 1 | LIST DS 11 | END");
    assert_eq!(
        statistics,
        "count line statement 1 1 READ N 2 2 MORE DECM N 2 3 BC GT, MORE 1 4 STOP 0 5 STOP 6 steps in all"
    );
    assert_eq!(dump, "AREG = 0 BREG = 0 CREG = 0 DREG = 0 CC = equal N = 0 LIST = 0 (11 times)");
}

#[test]
fn for_an_object_file_they_show_the_words_that_ran_and_that_changed() {
    let [statistics, dump] = summary("0 090002 | 1 000000 | 2 000000 | -1 0");
    assert_eq!(statistics, "count line statement 1 1 000 READ 2 1 2 001 STOP 2 steps in all");
    assert!(dump.ends_with("CC = equal [2] = 2"), "{dump}");
}

#[test]
fn strict_makes_an_error_of_a_warning_at_run_time() {
    let error = |strict| {
        let settings = settings(|it| it.strict = strict);
        let build = Build::new(sources("PRINT X | STOP | X DS 1 | END"), &settings, Goal::Program, &mut ());
        build.run(RunOptions::up_to(0), &mut Script::new("")).strict_error().map(|error| error.code)
    };
    assert_eq!([error(false), error(true)], [None, Some(Code::UnwrittenWord)]);
}
