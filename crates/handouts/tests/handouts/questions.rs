//! What holds for every seed, on each topic and machine. `EXERCISE_SEEDS` sets how many are tried.

use std::collections::HashSet;

use toolchain_exercises::{Exercise, Topic};
use toolchain_grading::AnswerKey;
use toolchain_handouts::{Question, Roster, print_scale};
use toolchain_pipeline::{Build, Goal, MACHINES, Settings, Sources};
use toolchain_source::{File, Files, Style};
use toolchain_tables::{Format, Results, write};

/// The type of a table then has 7.2 points, or with further features 6.
const SMALLEST_USUAL_SCALE: f64 = 0.8;
const SMALLEST_SCALE: f64 = 2.0 / 3.0;

fn exercises() -> Vec<Exercise> {
    let on = |name| {
        let mut settings = Settings::default();
        settings.machine = Some(name);
        Topic::ALL.iter().map(move |topic| Question::exercise(*topic, &settings).unwrap())
    };
    MACHINES.iter().flat_map(|machine| machine.names()).copied().flat_map(on).collect()
}

fn question(exercise: &Exercise, seed: u64) -> Question {
    let failure =
        |reason| panic!("{} {:?} {:?} {seed}: {reason}", exercise.paper().name, exercise.topic(), exercise.features());
    Question::new(exercise, seed, &Settings::default()).unwrap_or_else(failure)
}

fn text_of(question: &Question) -> String {
    question.files().into_iter().map(|(_, text)| text).collect()
}

fn key_of(question: &Question) -> String {
    let mut key = Vec::new();
    write(&question.asked(), Format::Text, false, &mut key).unwrap();
    String::from_utf8(key).unwrap()
}

/// Builds the files as they are handed out, with nothing but their comments to name the machine.
pub(crate) fn check(question: &Question, topic: Topic, settings: &Settings) {
    let mut files = question.files().into_iter().map(|(name, text)| File::new(&name, text).unwrap());
    let (sources, text) = (Sources::new([], files.next().unwrap()).linking(files), text_of(question));
    let build = Build::new(sources.clone(), settings, Goal::Program, &mut ());
    assert_eq!(build.render_diagnostics(Style::Plain), "", "{text}");
    assert!(topic != Topic::Tracing || Results::of(&build).error().is_none(), "{text}");

    let (keys, mut mine): (Vec<&str>, _) = (question.asked().iter().map(|it| it.kind.key).collect(), Files::default());
    let answer = mine.add(File::verbatim("key", key_of(question)));
    let report = AnswerKey::of_tables(&keys, sources, settings).mark(&mine, &[answer]).unwrap();
    assert_eq!(report.parts().count(), keys.len(), "{text}{}", report.text());
    let has_all_marks = report.parts().all(|(marked, ..)| marked.of > 0 && marked.exact == marked.of);
    assert!(!keys.is_empty() && report.is_right() && has_all_marks, "{text}{}{}", key_of(question), report.text());
}

/// How a feature shows in the statements, each of which has single blanks.
fn has_feature(feature: &str, lines: &[String]) -> bool {
    let count = |part: &str| lines.iter().filter(|line| line.contains(part)).count();
    let any = |parts: &[&str]| parts.iter().any(|part| count(part) > 0);
    let label = |line: &String| line.split(' ').next().unwrap().to_string();
    let reserves_several = |line: &String| {
        let words: Vec<&str> = line.split(' ').collect();
        ["DS", "RESW", "RESB"].contains(&words[1]) && words[2].trim_end_matches('F').parse::<u32>().unwrap() > 1
    };
    let is_used_above = |at: usize| {
        lines[..at].iter().any(|line| {
            line.ends_with(&format!(" {}", label(&lines[at]))) || line.ends_with(&format!(",{}", label(&lines[at])))
        })
    };
    let operand = |line: &String| line.splitn(3, ' ').nth(2).unwrap_or_default().to_string();
    let prototype = || lines.iter().map(operand).find(|operands| operands.starts_with('&')).unwrap();
    match feature {
        "start" | "absolute" | "relocation" => any(&[" START "]),
        "labels" => {
            lines.iter().any(|line| !line.starts_with(' ') && [" ADD ", " A "].iter().any(|it| line.contains(it)))
        }
        "forward" => (0..lines.len()).any(|at| !lines[at].starts_with(' ') && is_used_above(at)),
        "dc" | "word" => any(&[" DC ", " WORD "]),
        "ds" | "reserve" | "gaps" => lines.iter().any(reserves_several),
        "branches" => count(" BC L") > 0 && count(" COMP ") > 0,
        "literals" => any(&["='", "=C'", "=X'", "=F'"]),
        "ltorg" | "origin" | "equ" | "byte" | "base" => any(&[&format!(" {}", feature.to_uppercase())]),
        "indexed" => lines.iter().any(|line| line.ends_with(",X")),
        "formats" => any(&[" ADDR ", " AR "]),
        "immediate" => any(&[" #"]),
        "indirect" => any(&[" @"]),
        "blocks" => count(" USE") == 2,
        "sections" => any(&[" CSECT"]),
        "alignment" => any(&[" DC H'"]),
        "bases" => count(" USING ") == 2,
        "linking" => count(" EXTRN ") + count(" EXTREF ") == 2,
        "positional" => any(&[" MACRO"]),
        "several" => count(" MEND") == 2,
        "keyword" => prototype().split(',').any(|it| it.ends_with('=')),
        "default" => prototype().split(',').any(|it| it.contains('=') && !it.ends_with('=')),
        "label" => lines.iter().any(|line| {
            line.starts_with(char::is_alphabetic)
                && operand(line).contains(',')
                && !line.contains('&')
                && !line.contains(" DC ")
        }),
        "nested" => {
            let second_body = lines.iter().skip_while(|line| *line != " MEND").filter(|line| line.contains(" &"));
            let names: Vec<&str> = lines
                .iter()
                .take_while(|line| *line != " MEND")
                .filter(|line| operand(line).starts_with('&'))
                .take(1)
                .flat_map(|line| line.split(' '))
                .collect();
            second_body
                .filter_map(|line| line.split(' ').nth(1))
                .any(|operation| operation != "MACRO" && names.contains(&operation))
        }
        "conditional" => any(&[" AIF ", " IF ", " WHILE "]),
        "loop" => any(&[" SET &M+1"]),
        _ => panic!("how does `{feature}` show?"),
    }
}

#[test]
fn every_variant_is_sound_has_its_features_and_fits_a_sheet() {
    let seeds: u64 = std::env::var("EXERCISE_SEEDS").map_or(8, |count| count.parse().unwrap());
    for usual in exercises() {
        let offered = usual.offered();
        for seed in 0..seeds {
            let bits = seed.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 40;
            let some: Vec<&str> =
                offered.iter().enumerate().filter(|(at, _)| bits >> at & 1 == 1).map(|it| *it.1).collect();
            let wanted =
                [usual.features().to_vec(), offered.clone(), vec![offered[seed as usize / 4 % offered.len()]], some];
            let wanted = &wanted[seed as usize % 4];
            let exercise = usual.with(wanted).unwrap();
            let question = question(&exercise, seed);
            let text = text_of(&question);
            check(&question, usual.topic(), &Settings::default());

            // By the book, no draw may be thrown away. Otherwise a new warning could change what a seed stands for.
            let first_draw = exercise.variant(seed, 0).unwrap().into_iter().flat_map(|module| module.lines);
            assert!(first_draw.map(|(line, _)| line).eq(text.lines().skip(3)), "{text}");
            let single_blanks = |line: &str| {
                let indent = if line.starts_with(' ') { " " } else { "" };
                indent.to_string() + &line.split_whitespace().collect::<Vec<_>>().join(" ")
            };
            let lines: Vec<String> = text.lines().skip(3).map(single_blanks).collect();
            wanted.iter().for_each(|feature| assert!(has_feature(feature, &lines), "{feature} in {text}"));
            let smallest = if exercise.choice().is_none() { SMALLEST_USUAL_SCALE } else { SMALLEST_SCALE };
            assert!(print_scale(&question) >= smallest, "{} for {text}", print_scale(&question));
        }
    }
}

#[test]
fn a_class_of_120_gets_different_answers_and_programs_of_one_length() {
    let list: String = (1..=120).map(|number| format!("TE{number:03}\n")).collect();
    let students = Roster::read(&list).unwrap().students;
    for exercise in exercises() {
        let questions: Vec<Question> = students.iter().map(|student| question(&exercise, student.seed(1))).collect();
        // Only in a macro's tables are other names another answer.
        let is_telling = |it: &char| it.is_ascii_digit() || exercise.topic() == Topic::Macros;
        let answers: HashSet<String> =
            questions.iter().map(|it| key_of(it).chars().filter(is_telling).collect()).collect();
        assert_eq!(answers.len(), 120, "{}", text_of(&questions[0]));
        let lengths = || questions.iter().map(|question| text_of(question).lines().count());
        assert!(lengths().max().unwrap() - lengths().min().unwrap() <= 1);
    }
}

#[test]
fn the_order_and_the_case_of_the_features_mean_nothing() {
    let usual = &exercises()[0];
    let [one, other] = [["ltorg", "equ"], ["EQU", " Ltorg"]].map(|wanted| usual.with(&wanted).unwrap());
    assert_eq!(one.choice().unwrap(), ["literals", "ltorg", "equ"]);
    assert_eq!(text_of(&question(&one, 5)), text_of(&question(&other, 5)));
}

/// A teacher may have handed out a seed, so these must stay as they are in every release.
#[test]
fn a_seed_stands_for_one_exercise() {
    let pinned = |usual: Exercise| {
        let all = usual.with(&["all"]).unwrap();
        let singles = usual.offered().into_iter().map(|feature| usual.with(&[feature]).unwrap());
        let variants =
            singles.chain([all]).zip(0..).flat_map(|(exercise, seed)| exercise.variant(seed << 36 | seed, 0).unwrap());
        let bytes = variants.flat_map(|module| module.lines).flat_map(|(line, _)| line.into_bytes());
        let checksum = bytes.fold(0_u32, |sum, byte| sum.wrapping_mul(31).wrapping_add(byte.into()));
        let text = text_of(&question(&usual, 7));
        let is_shown = usual.paper().name != "sic" && usual.topic() != Topic::PassOne;
        let lines: String =
            text.lines().take(if is_shown { usize::MAX } else { 1 }).map(|line| format!("{line}\n")).collect();
        format!("{lines}with each feature, and with all: {checksum:08X}\n\n")
    };
    assert_eq!(toolchain_exercises::VERSION, 1);
    insta::assert_snapshot!(exercises().into_iter().map(pinned).collect::<String>());
}
