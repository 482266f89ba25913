//! Which crate may use which.

use std::fs;

use crate::workspace::project_root;

fn dependencies(folder: &str) -> Vec<String> {
    let manifest = fs::read_to_string(project_root().join(format!("{folder}/Cargo.toml"))).unwrap();
    let names = manifest.lines().filter_map(|line| line.strip_suffix(".workspace = true"));
    names.map(|name| name.trim_start_matches("toolchain-").to_string()).collect()
}

#[test]
fn no_front_end_depends_on_a_machine() {
    const FOR_ANY_MACHINE: [&str; 11] =
        ["source", "lexer", "macros", "machine", "pipeline", "tables", "grading", "stepper", "ide", "tui", "lsp"];
    let is_ours = |name: &&String| project_root().join("crates").join(name).exists();
    for front_end in ["crates/cli", "crates/tui", "crates/stepper", "crates/ide", "crates/lsp", "web/engine"] {
        let dependencies = dependencies(front_end);
        assert!(dependencies.contains(&"pipeline".to_string()));
        for name in dependencies.iter().filter(is_ours) {
            assert!(FOR_ANY_MACHINE.contains(&name.as_str()), "{front_end} depends on {name}");
        }
    }
}

#[test]
fn the_stepper_knows_no_terminal() {
    assert!(
        !dependencies("crates/stepper").iter().any(|name| ["ratatui", "crossterm", "tui"].contains(&name.as_str()))
    );
}

#[test]
fn the_answers_for_editors_know_no_protocol() {
    assert!(!dependencies("crates/ide").iter().any(|name| name.starts_with("lsp") || name.starts_with("serde")));
}
