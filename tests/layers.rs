//! Which crate may use which, directly or through others. Crates are named without their `toolchain-`.

use std::collections::{BTreeMap, VecDeque};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use serde_json::Value;

use crate::workspace::project_root;

/// These reach no machine at all.
const WITHOUT_A_MACHINE: &[&str] =
    &["lexer", "source", "macros", "machine", "examples", "sheets", "marking", "course", "linking", "exercises"];
/// These reach a machine only through `pipeline`. The first is the command line.
const FOR_ANY_MACHINE: &[&str] =
    &["toolchain", "tui", "lsp", "web", "ide", "stepper", "grading", "tables", "lab", "handouts"];
/// Each list has the crates of one machine.
const MACHINES: &[&[&str]] = &[&["dhamdhere", "readers", "assembler", "simulator", "isa"], &["sic"], &["s360"]];
const FOR_SIC_AND_THE_360: &[&str] = &["bytewise", "expressions"];

/// The only dependencies that go around `pipeline`, each with its reason.
const EXCEPTIONS: &[(&str, &str, &str)] = &[
    ("tables", "assembler", "deprecated items that a release exported have its types"),
    ("tables", "dhamdhere", "deprecated items that a release exported call it"),
    ("grading", "readers", "a deprecated function that a release exported has its types"),
];

struct Dependency {
    name: String,
    is_for_tests: bool,
}

fn cargo(arguments: &[&str]) -> String {
    let output = Command::new(env!("CARGO")).args(arguments).current_dir(project_root()).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn short_name(package: &str) -> String {
    package.trim_start_matches("toolchain-").to_string()
}

/// What each crate of the workspace declares, for any system and with any feature, under its real name.
static DECLARED: LazyLock<BTreeMap<String, Vec<Dependency>>> = LazyLock::new(|| {
    let metadata: Value = serde_json::from_str(&cargo(&["metadata", "--no-deps", "--format-version=1"])).unwrap();
    let name = |entry: &Value| short_name(entry["name"].as_str().unwrap());
    let dependency = |entry: &Value| Dependency { name: name(entry), is_for_tests: entry["kind"] == "dev" };
    let dependencies = |package: &Value| package["dependencies"].as_array().unwrap().iter().map(dependency).collect();
    metadata["packages"].as_array().unwrap().iter().map(|package| (name(package), dependencies(package))).collect()
});

/// All that `start` or its tests reach by the steps that `follows` allows, each with a shortest way there.
fn reached(start: &str, follows: impl Fn(&str, &str) -> bool) -> BTreeMap<String, String> {
    assert!(DECLARED.contains_key(start), "there is no crate {start}");
    let mut ways = BTreeMap::new();
    let mut waiting = VecDeque::from([(start, start.to_string())]);
    while let Some((user, way)) = waiting.pop_front() {
        for Dependency { name, is_for_tests } in DECLARED.get(user).into_iter().flatten() {
            if (!is_for_tests || user == start) && follows(user, name) && !ways.contains_key(name) {
                let way = format!("{way} → {name}");
                ways.insert(name.clone(), way.clone());
                waiting.push_back((name, way));
            }
        }
    }
    ways
}

#[track_caller]
fn assert_none(reached: BTreeMap<String, String>, is_forbidden: impl Fn(&str) -> bool) {
    let ways: Vec<String> = reached.into_iter().filter(|(name, _)| is_forbidden(name)).map(|(_, way)| way).collect();
    assert!(ways.is_empty(), "these dependencies break the layers:\n{}", ways.join("\n"));
}

/// Also looks behind other people's libraries, but only for this system, since no others have been downloaded.
#[track_caller]
fn assert_no_library(start: &str, is_forbidden: impl Fn(&str) -> bool) {
    assert_none(reached(start, |_, _| true), &is_forbidden);
    let package = format!("--package=toolchain-{start}");
    let tree = cargo(&["tree", "--frozen", "--edges=normal,build", "--prefix=none", &package]);
    for name in tree.lines().filter_map(|line| line.split(' ').next()) {
        assert!(!is_forbidden(&short_name(name)), "{start} reaches {name}; `cargo tree {package} -i {name}` tells how");
    }
}

fn is_of_a_machine(name: &str) -> bool {
    MACHINES.concat().contains(&name) || FOR_SIC_AND_THE_360.contains(&name)
}

#[test]
fn every_crate_has_a_layer() {
    let others = [WITHOUT_A_MACHINE, FOR_ANY_MACHINE, &["pipeline"]].concat();
    for name in DECLARED.keys().filter(|name| !name.starts_with("xtask")) {
        assert!(is_of_a_machine(name) || others.contains(&name.as_str()), "add {name} to a list in this file");
    }
}

#[test]
fn the_text_crates_and_the_seam_reach_no_machine() {
    for name in WITHOUT_A_MACHINE {
        assert_none(reached(name, |_, _| true), is_of_a_machine);
    }
}

#[test]
fn no_machine_reaches_another() {
    for own in MACHINES {
        for name in *own {
            assert_none(reached(name, |_, _| true), |used| MACHINES.concat().contains(&used) && !own.contains(&used));
        }
    }
    for name in FOR_SIC_AND_THE_360 {
        assert_none(reached(name, |_, _| true), |used| MACHINES.concat().contains(&used));
    }
}

#[test]
fn front_ends_reach_a_machine_only_through_the_pipeline() {
    let is_exception = |user: &str, used: &str| EXCEPTIONS.iter().any(|(from, to, _)| (*from, *to) == (user, used));
    for name in FOR_ANY_MACHINE {
        assert_none(reached(name, |user, used| used != "pipeline" && !is_exception(user, used)), is_of_a_machine);
    }
}

#[test]
fn every_exception_is_still_needed() {
    for (user, used, reason) in EXCEPTIONS {
        let is_declared = DECLARED[*user].iter().any(|dependency| dependency.name == *used);
        assert!(is_declared, "{user} no longer uses {used}, so remove the exception \"{reason}\"");
    }
}

#[test]
fn the_stepper_knows_no_terminal() {
    const FOR_TERMINALS: [&str; 6] = ["tui", "ratatui", "crossterm", "anstream", "indicatif", "ctrlc"];
    assert_no_library("stepper", |name| FOR_TERMINALS.iter().any(|family| name.starts_with(family)));
}

#[test]
fn the_answers_for_editors_know_no_protocol() {
    assert_no_library("ide", |name| name.starts_with("lsp"));
    // `tables` writes JSON, so serde is forbidden only as a dependency of `ide` itself.
    assert_none(reached("ide", |user, _| user == "ide"), |name| name.starts_with("serde"));
}

/// Each line of Rust under a folder, apart from comments, with its place.
fn lines_of_code(folder: &Path) -> Vec<(String, String)> {
    let of_path = |path: PathBuf| match path.is_dir() {
        true => lines_of_code(&path),
        false => {
            let text = std::fs::read_to_string(&path).unwrap();
            let code = text.lines().enumerate().filter(|(_, line)| !line.trim_start().starts_with("//"));
            code.map(|(index, line)| (format!("{}:{}", path.display(), index + 1), line.to_string())).collect()
        }
    };
    std::fs::read_dir(folder).unwrap().flat_map(|entry| of_path(entry.unwrap().path())).collect()
}

#[test]
fn no_library_names_a_flag_a_command_or_a_key() {
    let follows = |line: &str, start: &str, is_next: fn(char) -> bool| {
        line.split(start).skip(1).any(|rest| rest.starts_with(is_next))
    };
    let names_one = |line: &str| {
        ["`--", " --", "\"--", "`toolchain "].iter().any(|start| follows(line, start, char::is_lowercase))
            || ["Press ", " press "].iter().any(|start| follows(line, start, |next| next != '{'))
    };
    let crates = std::fs::read_dir(project_root().join("crates")).unwrap().map(|entry| entry.unwrap().path());
    let libraries = crates.filter(|folder| !["cli", "tui", "lsp"].iter().any(|name| folder.ends_with(name)));
    let lines = libraries.flat_map(|folder| lines_of_code(&folder.join("src")));
    let named: Vec<_> = lines.filter(|(place, line)| names_one(line) && !place.contains("control.rs")).collect();
    assert!(named.is_empty(), "name a `Control` instead, with `Advice::naming` or `Wording::sentence`: {named:#?}");
}
