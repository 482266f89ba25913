//! Whatever has been done to an example, no fix adds an error, and none makes it fail a case that it passed.

use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use toolchain_examples::EXAMPLES;
use toolchain_grading::{Grader, Runner};
use toolchain_pipeline::Settings;
use toolchain_source::File;

use crate::check::Editor;

const ROUNDS: usize = 1_000;

/// What is typed, and what a student might type in its place.
const SLIPS: &[(&str, &str)] = &[
    (",", " "),
    (",", ""),
    ("'", ""),
    ("=", ""),
    ("&", ""),
    ("$", ""),
    ("#", ""),
    ("+", ""),
    (")", ""),
    ("E", ""),
    ("A", "AA"),
    ("L", "LH"),
    ("R ", " "),
    ("F'", "'"),
    ("F'", "H'"),
    ("DC", "DS"),
    ("MOVER", "MOVEM"),
    (" EQ ", " == "),
    ("*,", "0,"),
];

#[derive(Clone, Copy, Debug)]
enum Change {
    Slip((&'static str, &'static str)),
    /// The first line that has this word is left out, or else any line.
    LeaveOut(&'static str),
    SwapWithNext,
    Repeat,
    Insert(&'static str),
    /// So many lines become the body of a macro, which is called in their place.
    IntoMacro(usize),
}

fn any_change() -> impl Strategy<Value = Change> {
    prop_oneof![
        4 => select(SLIPS).prop_map(Change::Slip),
        3 => select(&["BALR", "BALR", "USING", "STOP", " END", "MEND", "?"][..]).prop_map(Change::LeaveOut),
        1 => Just(Change::SwapWithNext),
        1 => Just(Change::Repeat),
        2 => select(&["SPARE DS 1", " END", " ...", " USING *,11", " SR 0,0"][..]).prop_map(Change::Insert),
        3 => (1..5_usize).prop_map(Change::IntoMacro),
    ]
}

fn apply(change: Change, place: Index, lines: &mut Vec<String>) {
    let is_statement = |at: &usize| !lines[*at].trim().is_empty() && !lines[*at].starts_with([';', '*', '.']);
    let statements: Vec<usize> = (0..lines.len()).filter(is_statement).collect();
    let having = |text: &str| statements.iter().copied().filter(|at| lines[*at].contains(text)).collect::<Vec<_>>();
    let at = *place.get(&statements);
    match change {
        Change::Slip((right, wrong)) if let found @ [_, ..] = &having(right)[..] => {
            let at = *place.get(found);
            lines[at] = lines[at].replacen(right, wrong, 1);
        }
        Change::Slip(_) => {}
        Change::LeaveOut(word) => drop(lines.remove(having(word).first().copied().unwrap_or(at))),
        Change::SwapWithNext => {
            let next = (at + 1).min(lines.len() - 1);
            lines.swap(at, next);
        }
        Change::Repeat => lines.insert(at, lines[at].clone()),
        Change::Insert(line) => lines.insert(at, line.to_string()),
        Change::IntoMacro(count) => {
            let call = format!(" PART{}", lines.len());
            let body: Vec<String> = lines.splice(at..(at + count).min(lines.len()), [call.clone()]).collect();
            lines.splice(0..0, [" MACRO".to_string(), call].into_iter().chain(body).chain([" MEND".to_string()]));
        }
    }
}

fn passes_its_cases(program: &str) -> bool {
    let grader = Grader::new(Runner::new(Settings::default(), 200_000), Vec::new());
    grader.grade(File::new("p.asm", program.replace(" | ", "\n")).unwrap()).has_passed()
}

#[test]
fn no_fix_adds_an_error_or_changes_the_result_of_a_working_program() {
    let errors = |editor: &Editor| editor.analysis.build().diagnostics().error_count();
    let (changes, mut runner) =
        (prop::collection::vec((any_change(), any::<Index>()), 1..4), TestRunner::deterministic());
    let mut tried = BTreeMap::new();
    for example in EXAMPLES.iter().cycle().take(ROUNDS) {
        let mut lines: Vec<String> = example.source.lines().map(String::from).collect();
        changes.new_tree(&mut runner).unwrap().current().into_iter().for_each(|(it, at)| apply(it, at, &mut lines));
        let program = lines.join("\n");
        let editor = Editor::with(&program);
        let fixes: Vec<_> = editor.analysis.messages().into_iter().flat_map(|message| message.fixes).collect();
        let works = !fixes.is_empty() && errors(&editor) == 0 && passes_its_cases(&program);
        for fix in fixes {
            let fixed = editor.after(&fix.edits);
            assert!(errors(&Editor::with(&fixed)) <= errors(&editor), "{} adds an error to\n{program}", fix.title);
            assert!(!works || passes_its_cases(&fixed), "{} breaks\n{program}", fix.title);
            *tried.entry((editor.analysis.build().machine().names()[0], works)).or_insert(0) += 1;
        }
    }
    // Each of the three machines must have had its share, of broken programs and of working ones.
    assert!(tried.len() == 6 && tried.values().all(|count| *count >= 5), "{tried:?}");
}
