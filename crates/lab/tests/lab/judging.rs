//! What is held against a program, and what is not.

use toolchain_lab::Verdict;
use toolchain_pipeline::Settings;

use crate::student::{SAMPLES, Student, course, lines, tables, tables_under};

const DHAMDHERE: (&str, &str) = SAMPLES[0];
const SIC: (&str, &str) = SAMPLES[1];

/// An assembler whose bug is that it reads each line as `misread` gives it.
fn misreading(sample: &str, misread: impl Fn(&str) -> String + 'static) -> Student<'static> {
    Student::reading(sample, move |text| {
        tables("symtab", &text.lines().map(|line| misread(line) + "\n").collect::<String>())
    })
}

#[test]
fn a_right_assembler_passes_every_feature_of_each_machine() {
    let all = ["symtab,littab,pooltab,ic1,code", "symtab,littab,intermediate,object", "symtab,littab,basetab,code"];
    let mnemonics = r#"char *optab = "BC LT GT LDB CLEAR ADDR JLT AR MVC LA";"#;
    for ((sample, _), keys) in SAMPLES.into_iter().zip(all) {
        let mut settings = Settings::default();
        settings.machine = keys.contains("object").then_some("sicxe");
        let student = Student::reading(sample, |text| tables_under(&settings, keys, text));
        let verdicts = student.with_source(&format!("fopen(\"in.txt\"); {mnemonics}")).asked_for("all").verdicts();
        assert!(verdicts.split(' ').count() >= 10 && !verdicts.contains(['!', '?']), "{verdicts}");
    }
}

#[test]
fn a_count_that_is_ignored_fails_its_own_feature_with_the_fewest_lines() {
    for ((sample, basics), (directive, one)) in SAMPLES.into_iter().zip([("DS", "1"), ("RESW", "1"), ("DS", "1F")]) {
        let misread = move |line: &str| {
            line.split_once(directive).map_or(line.into(), |(label, _)| format!("{label}{directive} {one}"))
        };
        let mut student = misreading(sample, misread);
        assert_eq!(student.verdicts(), basics.replace("ds", "ds!").replace("reserve", "reserve!"));
        let failed = student.test().tests.into_iter().find(|test| test.verdict == Verdict::Failed).unwrap();
        // Two declarations are left between the statements that frame a program.
        assert_eq!(failed.input[0].1.lines().count(), 4 + usize::from(sample.contains("USING")), "{failed:?}");
        assert!(failed.message.contains("should be"), "{failed:?}");
    }
}

#[test]
fn an_ignored_origin_fails_start_alone() {
    for (sample, basics) in SAMPLES {
        let origin = sample.split_once("START ").unwrap().1.split(' ').next().unwrap();
        let misread =
            move |line: &str| line.split_once("START").map_or(line.into(), |(name, _)| format!("{name}START {origin}"));
        assert_eq!(misreading(sample, misread).verdicts(), basics.replace("start", "start!"));
    }
}

#[test]
fn a_feature_that_rests_on_a_failed_one_is_not_tested() {
    let sample = "START 100 | ADD AREG, ='1' | LTORG | X DS 1 | END";
    let mut student = Student::reading(sample, |text| tables("symtab,littab", &text.replace("='", "='1")));
    assert_eq!(student.verdicts(), "start labels forward dc ds literals! ltorg?");
}

#[test]
fn a_programs_own_codes_lengths_and_counting_are_no_faults() {
    let own_codes = "[instructions] | MOVER = { code = 1 } | MOVEM = { code = 2 } | ADD = { code = 4 } | SUB = { code = 5 } \
                     | [directives] | DS = { code = 1 } | DC = { code = 2 }";
    let own_lengths = "[instructions] | MOVER = { length = 2 } | MOVEM = { length = 2 } | ADD = { length = 2 }";
    for ((sample, basics), own, keys, summary) in [
        (DHAMDHERE, own_codes, "symtab,ic1", "other codes"),
        (DHAMDHERE, own_lengths, "symtab", "other lengths"),
        (SIC, "machine = 'sic' | addresses = 'decimal'", "symtab", "decimal addresses"),
        (SIC, "machine = 'sic' | [instructions] | STA = { code = 0x23 }", "symtab,object", "other codes"),
    ] {
        let own = course(own);
        let mut student = Student::reading(sample, |text| tables_under(&own, keys, text));
        assert_eq!(student.verdicts(), basics);
        assert!(student.test().choices.iter().any(|(subject, text)| *subject == "course" && text.contains(summary)));

        student.request.settings = course("name = 'By the book'");
        assert!(student.verdicts().contains('!'), "a teacher's course wins");
    }
}

#[test]
fn mnemonics_that_the_book_lacks_get_their_usual_meaning() {
    let own = course(
        "[instructions] | LOAD = { like = 'MOVER', register = 'AREG', code = 11 } \
                      | STORE = { like = 'MOVEM', register = 'AREG', code = 12 } | ADD = { register = 'AREG' }",
    );
    let mut student =
        Student::reading("START 100 | LOAD X | ADD X | STORE X | X DS 1 | END", |text| match text.contains("REG") {
            true => String::new(),
            false => tables_under(&own, "symtab,ic1", text),
        });
    assert_eq!(student.verdicts(), DHAMDHERE.1);
}

#[test]
fn a_row_that_is_always_odd_is_a_habit_and_one_that_is_sometimes_odd_is_a_fault() {
    let with_ic = |change: fn(&str) -> String| {
        Student::reading(DHAMDHERE.0, move |text| {
            tables("symtab,ic1", text).lines().map(|line| change(line) + "\n").collect()
        })
    };
    let mut always = with_ic(|line| line.replace("(IS,00)", "(IS,00) (S,00)"));
    assert_eq!(always.verdicts(), "start? labels forward dc ds", "a habit may be a bug, so it is not passed");
    assert!(always.test().choices.iter().any(|(subject, text)| *subject == "unchecked" && text.contains("`STOP`")));
    always.request.tables = vec!["ic".into()];
    assert_eq!(always.verdicts(), "start? labels? forward? dc? ds?", "a table that is demanded must be checked whole");

    let first_digit = |line: &str| {
        line.split_once("(DL,01) (C,").map_or(line.into(), |(lc, it)| format!("{lc}(DL,01) (C,{})", &it[..1]))
    };
    assert_eq!(with_ic(first_digit).verdicts(), "start labels forward dc! ds");
}

#[test]
fn a_table_that_is_demanded_must_be_there() {
    let mut student = Student::reading(DHAMDHERE.0, |text| tables("symtab", text));
    student.request.tables = vec!["ic".into()];
    assert_eq!(student.verdicts(), "start! labels? forward? dc? ds?");
    student.request.tables = vec!["mnt".into()];
    assert!(
        student
            .test()
            .tests
            .iter()
            .all(|test| test.verdict == Verdict::NotTested && test.message.contains("no table `mnt`"))
    );
}

#[test]
fn a_fixed_answer_fails_even_beside_an_echo_of_the_input() {
    for (sample, basics) in SAMPLES {
        let all_fail = basics.replace(' ', "! ") + "!";
        assert_eq!(Student::reading(sample, |_| tables("symtab", &lines(sample))).verdicts(), all_fail);
        let verdicts =
            Student::reading(sample, |text| format!("{text}\n{}", tables("symtab", &lines(sample)))).verdicts();
        assert!(verdicts.starts_with("start!"), "{verdicts}");
    }
}

#[test]
fn a_program_that_prints_no_table_is_not_tested() {
    for (sample, basics) in SAMPLES {
        let none_tested = basics.replace(' ', "? ") + "?";
        assert_eq!(Student::reading(sample, str::to_string).verdicts(), none_tested);
        // This one may need something that only its sample has.
        let only_on_sample = |text: &str| if text.contains("ONE") { tables("symtab", text) } else { String::new() };
        assert_eq!(Student::reading(sample, only_on_sample).verdicts(), none_tested);
    }
}

#[test]
fn no_input_is_longer_than_the_sample_or_an_array_of_ten() {
    for (sample, basics) in SAMPLES {
        let mut student = Student::reading(sample, |text| tables("symtab", text));
        assert_eq!(student.verdicts(), basics);
        let fits = |text: &String| text.lines().count() <= 10 && text.split_whitespace().all(|word| word.len() < 10);
        assert!(student.seen.iter().all(|files| fits(&files["in.txt"])), "{:#?}", student.seen);
    }
}

#[test]
fn another_seed_gives_other_inputs() {
    let inputs = |seed| {
        let mut student = Student::reading(DHAMDHERE.0, |text| tables("symtab", text));
        student.request.seed = seed;
        student.test();
        student.seen.split_off(1)
    };
    assert_eq!(inputs(1), inputs(1));
    let others = inputs(2);
    assert!(inputs(1).iter().all(|input| !others.contains(input)));
}

#[test]
fn a_wrong_table_in_its_own_file_is_not_saved_by_a_right_one_on_the_screen() {
    for (sample, _) in SAMPLES {
        let with_file = |misread: fn(&str) -> String| {
            let printed =
                |text: &str| format!("{}>>symtab.txt\n{}", tables("symtab", text), tables("symtab", &misread(text)));
            Student::reading(sample, printed).verdicts()
        };
        assert!(!with_file(str::to_string).contains(['!', '?']));
        assert!(with_file(|text| text.replace("START ", "START 1")).starts_with("start!"));
    }
}

#[test]
fn a_symbol_that_is_called_like_a_title_is_a_row() {
    for (sample, basics) in SAMPLES {
        let sample = sample.replace("SUM", "TABLE");
        assert_eq!(Student::reading(&sample, |text| tables("symtab", text)).verdicts(), basics);
    }
}

#[test]
fn a_difference_on_the_sample_alone_is_neither_passed_nor_failed() {
    for (sample, basics) in SAMPLES {
        let sample = sample.replace("SUM", "ZZZ");
        let mut student = Student::reading(&sample, |text| tables("symtab", text).replace("ZZZ", "ZZ9"));
        assert_eq!(student.verdicts(), format!("{basics}?"));
        assert_eq!(student.asked_for("start").verdicts(), "start");
    }
}

#[test]
fn each_register_is_tried_that_the_source_names_like_those_of_the_sample() {
    let verdicts = |source: &str| {
        let sample = DHAMDHERE.0.replace("BREG", "AREG");
        let student = Student::reading(&sample, |text| tables("symtab,ic1", &text.replace("DREG", "AREG")));
        student.with_source(&format!("open('in.txt'); {source}")).verdicts()
    };
    assert!(verdicts("codes = dict(AREG=1, BREG=2, DREG=1)").contains('!'));
    assert_eq!(verdicts("codes = dict(AREG=1, BREG=2); names = ['AREG', 'BREG', 'DREG']"), DHAMDHERE.1);
}

#[test]
fn a_macro_processor_gets_a_second_definition_only_if_it_has_shown_room_for_one() {
    let sample = "MACRO | &L INCR &A | &L ADD AREG, &A | MEND | START 100 | L1 INCR X | X DS 1 | END";
    let mut student = Student::reading(sample, |text| {
        let (definition, program) = text.split_once("MEND\n").unwrap();
        let (prototype, body) = definition.strip_prefix("MACRO\n").unwrap().split_once('\n').unwrap();
        let words =
            |line: &str| line.split([' ', ',']).filter(|it| !it.is_empty()).map(String::from).collect::<Vec<_>>();
        let name = words(prototype).into_iter().find(|word| !word.starts_with('&')).unwrap();
        let expand = |line: &str| match words(line).contains(&name) {
            true => {
                let mut pairs: Vec<_> = words(prototype).into_iter().zip(words(line)).collect();
                pairs.sort_by_key(|(formal, _)| usize::MAX - formal.len());
                pairs.iter().fold(body.to_string(), |body, (formal, actual)| body.replace(formal, actual))
            }
            false => format!("{line}\n"),
        };
        program.lines().map(expand).collect()
    });
    assert_eq!(student.verdicts(), "positional label");
    assert!(student.seen.iter().all(|files| files["in.txt"].matches("MEND").count() == 1));
}

#[test]
fn hexadecimal_lengths_beside_decimal_addresses_are_not_blamed() {
    let decimal = course("machine = 'sic' | addresses = 'decimal'");
    let record = |line: &str| match line.strip_prefix('T').filter(|rest| rest.starts_with('0')) {
        Some(rest) => format!("T^{}^{:02X}^{}\n", &rest[..6], rest[8..].len() / 2, &rest[8..]),
        None => format!("{line}\n"),
    };
    let mut student =
        Student::reading(SIC.0, |text| tables_under(&decimal, "symtab,object", text).lines().map(record).collect());
    assert_eq!(student.verdicts(), "start? labels? forward? word? reserve? byte?");
    student.request.settings = decimal.clone();
    assert!(student.verdicts().contains('!'));
}
