//! Exercises under a college's own table.

use toolchain_course::{Conventions, Course};
use toolchain_exercises::Topic;
use toolchain_handouts::Question;
use toolchain_pipeline::Settings;
use toolchain_source::File;

use crate::questions::check;

fn under(course: &str) -> Settings {
    let file = File::verbatim("toolchain.toml", format!("version = 1\n{}", course.replace(" | ", "\n")));
    let course = Course::read(Some(file), None, |_| Err("no such file".to_string()));
    Settings::new(&Conventions::default(), Some(course.ok().unwrap())).ok().unwrap()
}

fn under_table(table: &str) -> Settings {
    let course =
        Course::read(None, Some(File::verbatim("mot.txt", table.replace(" | ", "\n"))), |_| Err(String::new()));
    Settings::new(&Conventions::default(), course.ok()).ok().unwrap()
}

/// The statements of some variants on each topic, with single blanks.
fn statements(settings: &Settings) -> String {
    let mut all = String::new();
    for (topic, seed) in Topic::ALL.iter().flat_map(|topic| (0..4).map(move |seed| (*topic, seed))) {
        let question = Question::new(&Question::exercise(topic, settings).unwrap(), seed, settings).unwrap();
        check(&question, topic, settings);
        all.extend(question.files().into_iter().map(|(_, text)| text));
    }
    all.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn an_exercise_has_the_names_that_the_course_lists() {
    let text =
        statements(&under_table("STOP IS 0 | LOAD IS 4 | STORE IS 5 | ADD IS 1 | MUL IS 3 | JMP IS 7 | ORG AD 3"));
    for word in [" LOAD ", " STORE ", " MUL ", " JMP ", " ORG "] {
        assert!(text.contains(word), "{word}");
    }
    for word in [" MOVER ", " MOVEM ", " MULT ", " ANY,", " BREG", " ORIGIN "] {
        assert!(!text.contains(word), "{word}");
    }
}

#[test]
fn a_small_table_gets_programs_of_its_own_instructions_on_each_machine() {
    for (table, features) in [
        (
            "LOAD IS 01 2 | STORE IS 02 2 | ADD IS 03 2 | PRINT IS 08 2 | JZ IS 07 2 | STOP IS 09 1",
            "ds branches literals",
        ),
        ("LDA 03 | STA 0F | LDCH 53 | STCH 57 | ADD 1B", "reserve byte"),
        ("L 58 4 RX | A 5A 4 RX | ST 50 4 RX | SR 1B 2 RR | AR 1A 2 RR", "ds literals equ"),
    ] {
        let settings = under_table(table);
        for (topic, seed) in [(Topic::PassOne, 1), (Topic::PassTwo, 2)] {
            let exercise = Question::exercise(topic, &settings).unwrap().with(&features.split(' ').collect::<Vec<_>>());
            let question = Question::new(&exercise.unwrap(), seed, &settings).unwrap();
            check(&question, topic, &settings);
            assert_eq!(question.unlisted(), [""; 0], "{table}");
        }
    }
    let settings = under_table("LDA 03 | STA 0F | LDCH 53 | STCH 57 | ADD 1B");
    let question = Question::new(&Question::exercise(Topic::Tracing, &settings).unwrap(), 1, &settings).unwrap();
    assert_eq!(question.unlisted(), ["RSUB"]);
}

#[test]
fn a_question_gives_the_codes_that_its_answer_needs() {
    for (course, given) in [
        ("[settings] | condition-base = 0 | [registers] | AREG = 5", "AREG 5; BREG 2; CREG 3; DREG 4; LT 0; LE 1"),
        ("machine = \"sic\" | addresses = \"decimal\"", "Addresses are decimal."),
        ("machine = \"sicxe\"", "S 4; T 5"),
    ] {
        let settings = under(course);
        let codes =
            Question::new(&Question::exercise(Topic::PassTwo, &settings).unwrap(), 1, &settings).unwrap().codes();
        assert!(codes.replace('\u{a0}', " ").contains(given), "{codes}");
    }
}

#[test]
fn other_codes_lengths_and_settings_still_give_sound_exercises_on_each_machine() {
    for (course, machine) in [
        (
            "[settings] | cc = \"comp-only\" | swap-dl = true | index-base = 0 | [instructions] | MOVER = { length = 2 }",
            "dhamdhere",
        ),
        ("[settings] | book = \"donovan\" | at = 900", "dhamdhere"),
        ("machine = \"sic\" | addresses = \"decimal\" | [instructions] | LDA = 0x33 | STA = 0x44", "sic"),
        ("machine = \"sicxe\" | [settings] | separator = \"^\" | [instructions] | LDA = 0x0C | STA = 0x00", "sicxe"),
        ("machine = \"s360\" | [instructions] | L = 0x01 | ST = 0x02", "s360"),
    ] {
        assert!(statements(&under(course)).contains(&format!("machine: {machine} ")));
    }
}

#[test]
fn a_course_that_leaves_no_way_to_write_a_statement_is_told_so() {
    let settings = under("[instructions] | ADD = 4 | SUB = 5");
    let refusal = Question::new(&Question::exercise(Topic::Tracing, &settings).unwrap(), 1, &settings).err().unwrap();
    assert!(refusal.contains("`MOVER`"), "{refusal}");
}
