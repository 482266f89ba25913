//! The example programs, the manual and the built-in help tell the truth.

use std::fs;

use toolchain_examples::LINKED_PAIRS;
use toolchain_source::Code;

use crate::workspace::{Workspace, example_paths, project_root};

#[test]
fn every_example_program_is_built_in() {
    let workspace = Workspace::new();
    assert_eq!(
        workspace.run("example").exits(0).stdout.lines().count(),
        example_paths().len() + 2 * LINKED_PAIRS.len()
    );
    for path in example_paths() {
        let source = fs::read_to_string(project_root().join(&path)).unwrap();
        let name = path.trim_start_matches("programs/").trim_end_matches(".asm").replace('/', "_");
        workspace.run(&format!("example {name}")).exits(0).prints(&source);
    }
    workspace.run("example beck").exits(2).says("did you mean `macro_beck`?");
}

#[test]
fn every_example_program_passes_its_cases() {
    let count = example_paths().len();
    Workspace::new()
        .and_the_examples()
        .run("test programs --strict")
        .exits(0)
        .shows(&format!("{count} of {count} files"));
}

/// The indented block after the line `heading`.
fn block(entry: &str, heading: &str) -> Option<String> {
    let lines = entry.split_once(&format!("\n{heading}\n\n"))?.1.lines();
    Some(lines.map_while(|line| line.strip_prefix("    ")).map(|line| format!("{line}\n")).collect())
}

#[test]
fn each_code_is_explained_by_a_wrong_and_a_corrected_example() {
    let mut problems = Vec::new();
    for code in Code::ALL.iter().map(|code| code.id()) {
        let entry = Workspace::new().run(&format!("explain {}", code.to_lowercase())).exits(0).stdout;
        let command = entry.lines().find_map(|line| line.strip_prefix("Command: toolchain ")).unwrap_or("run FILE");
        let run = |heading| {
            let mut workspace = Workspace::new().and("FILE", block(&entry, heading).unwrap());
            for other in ["prog.asm", "ic.txt"] {
                workspace = workspace.and(other, block(&entry, &format!("With {other}:")).unwrap_or_default());
            }
            workspace.run(command)
        };
        let (wrong, corrected) = (run("Wrong:"), run("Corrected:"));
        // Why a case has failed is part of the report.
        let report = if command.starts_with("test") { &wrong.stdout[..] } else { "" };
        if ![&wrong.stderr, report].iter().any(|text| text.contains(&format!("[{code}]"))) {
            problems.push(format!("{code} is not given:\n{}", wrong.stderr));
        }
        if corrected.exit != 0 || !corrected.stderr.is_empty() {
            problems.push(format!("{code} is not corrected:\n{}", corrected.stderr));
        }
    }
    assert!(problems.is_empty(), "{}", problems.join("\n"));
    Workspace::new().run("explain E999").exits(2).says("`E999`");
    assert_eq!(Workspace::new().run("explain").stdout.lines().count(), Code::ALL.len());
}

/// A block fenced as `asm NAME` or `text NAME` is a file. In one fenced as `console`, each
/// `$ toolchain` line is run, and must print the lines under it; `...` stands for any lines.
#[test]
fn the_transcripts_in_the_manual_are_real() {
    let pages = fs::read_dir(project_root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = pages.chain([project_root().join("README.md")]).filter(|path| path.extension().unwrap() == "md");
    let commands: usize = pages.map(|page| check_transcripts(&fs::read_to_string(page).unwrap(), "console")).sum();
    assert!(commands > 30);
}

/// Runs the transcripts of a page that are fenced as `kind`, and gives their number.
pub(crate) fn check_transcripts(page: &str, kind: &str) -> usize {
    let (mut commands, mut problems) = (0, Vec::new());
    let (mut workspace, text) = (Workspace::new().and_the_examples(), page.replace('\r', ""));
    for (fence, content) in text.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n')) {
        if let Some((_, name)) = fence.split_once(' ') {
            workspace = workspace.and(name, content);
        }
        for transcript in content.split("$ toolchain ").skip(1).filter(|_| fence == kind) {
            let (command, expected) = transcript.split_once('\n').unwrap();
            let (arguments, saved_as) = command.split_once(" > ").unzip();
            let mut ran = workspace.run(arguments.unwrap_or(command));
            if let Some(name) = saved_as {
                workspace = workspace.and(name, std::mem::take(&mut ran.stdout));
            }
            commands += 1;
            if ![ran.stdout.clone() + &ran.stderr, ran.stderr.clone() + &ran.stdout]
                .iter()
                .any(|actual| fits(expected, actual))
            {
                problems.push(format!("`{command}` prints:\n{}{}", ran.stdout, ran.stderr));
            }
        }
    }
    assert!(problems.is_empty(), "{}", problems.join("\n"));
    commands
}

fn fits(expected: &str, actual: &str) -> bool {
    let tidy = |text: &str| {
        text.trim_end()
            .trim_start_matches('\n')
            .lines()
            .map(|line| format!("{}\n", line.trim_end()))
            .collect::<String>()
    };
    let (expected, actual) = (tidy(expected), tidy(&actual.replace('\\', "/")));
    let mut parts = expected.split("...\n");
    let rest = actual.strip_prefix(parts.next().unwrap());
    let rest = parts.fold(rest, |rest, part| Some(rest?.split_once(part)?.1));
    rest.is_some_and(|rest| rest.is_empty() || expected.ends_with("...\n"))
}

#[test]
fn every_command_has_examples_a_completion_and_a_section_of_the_manual_page() {
    let workspace = Workspace::new();
    let help = workspace.run("--help").exits(0).stdout;
    let commands = help.split_once("Commands:\n").unwrap().1.lines().map_while(|line| line.split_whitespace().next());
    let (page, script) =
        (workspace.run("man").exits(0).stdout, workspace.run("completions powershell").exits(0).stdout);
    for command in commands.filter(|command| *command != "help") {
        workspace.run(&format!("{command} --help")).exits(0).shows(&format!("Examples:\n  toolchain {command}"));
        assert!(page.contains(&format!("TOOLCHAIN {}", command.to_uppercase())));
        assert!(script.contains(&format!("toolchain;{command}")));
    }
}
