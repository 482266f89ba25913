//! `lab`: students' own translators, tried on new inputs.

mod bugs;
mod command;
#[cfg(target_os = "linux")]
mod containment;
mod languages;
mod reports;

use std::fs;

use rayon::prelude::*;
use serde_json::Value;

use crate::workspace::{Ran, Workspace, project_root};

/// The programs, each by its folder in `programs` and its main file.
const DHAMDHERE_IN_C: &str = "dhamdhere_c/pass1.c";
const DHAMDHERE_IN_PYTHON: &str = "dhamdhere_python/pass1.py";
const SIC_IN_C: &str = "sic_c/pass1.c";
const SIC_IN_CPP: &str = "sic_cpp/assembler.cpp";
const S360_IN_JAVA: &str = "s360_java/Pass1.java";
const MACROS_IN_PYTHON: &str = "macros_python/macro.py";

/// A workspace with the folder of one of those programs.
fn handed_in(program: &str) -> Workspace {
    let (folder, _) = program.split_once('/').unwrap();
    let files = fs::read_dir(project_root().join("tests/lab/programs").join(folder)).unwrap().map(Result::unwrap);
    files.fold(Workspace::new(), |workspace, file| {
        workspace.and(&format!("{folder}/{}", file.file_name().display()), fs::read(file.path()).unwrap())
    })
}

/// The same, with one snippet of the source replaced.
fn changed(program: &str, right: &str, wrong: &str) -> Workspace {
    let workspace = handed_in(program);
    let source = fs::read_to_string(workspace.path(program)).unwrap();
    assert_eq!(source.matches(right).count(), 1, "{right:?} must be in {program} once");
    workspace.and(program, source.replace(right, wrong))
}

/// The rows of a report in JSON.
#[track_caller]
fn results(ran: &Ran) -> Vec<Value> {
    let report: Value = serde_json::from_str(&ran.stdout).unwrap_or_else(|_| panic!("{ran:?}"));
    report["results"].as_array().unwrap().clone()
}

/// Twenty take five minutes without optimisation, so they are left to `.ci/release`.
fn seed_count() -> u32 {
    std::env::var("LAB_SEEDS").map_or(3, |count| count.parse().unwrap())
}

/// Requires the same of the results for each seed. The sandbox has tests of its own, and would only add time.
#[track_caller]
fn for_each_seed(workspace: &Workspace, program: &str, is_as_expected: impl Fn(&[Value]) -> bool + Sync) {
    let surprise = |seed: u32| {
        let results = results(&workspace.run(&format!("lab {program} --no-sandbox --format json --seed {seed}")));
        let first = first_not_passed(&results).map_or(format!("all {} passed", results.len()), Value::to_string);
        (!is_as_expected(&results)).then(|| format!("seed {seed}: {first}"))
    };
    let surprises: Vec<String> = (1..=seed_count()).into_par_iter().filter_map(surprise).collect();
    assert!(surprises.is_empty(), "{}", surprises.join("\n"));
}

fn first_not_passed(results: &[Value]) -> Option<&Value> {
    results.iter().find(|result| result["verdict"] != "passed")
}
