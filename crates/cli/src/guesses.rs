//! Command lines that a newcomer tries first. Each is answered with the command to type.

use std::ffi::OsString;
use std::path::Path;

use clap::{CommandFactory, Parser};
use toolchain_grading::compared_tables;
use toolchain_lexer::integers;
use toolchain_tables::explain;

use crate::commands::{Cli, tables_named};
use crate::folders::{self, Kind};

/// The name in the advice when the folder has no program.
const NO_FILE: &str = "prog.asm";

/// What is wrong with a command line that cannot be obeyed, and the one to type, if that is clear.
pub(crate) fn advice(arguments: &[OsString]) -> Option<String> {
    let words: Vec<&str> = arguments.iter().skip(1).map(|argument| argument.to_str()).collect::<Option<_>>()?;
    let is_flag =
        |word: &&str| word.strip_prefix('-').is_some_and(|rest| rest.starts_with(|it: char| !it.is_ascii_digit()));
    let (plain, flags) = words.split_at(words.iter().position(is_flag).unwrap_or(words.len()));
    if let (["show" | "test" | "run" | "compare", ..], Some(at)) = (plain, flags.iter().position(|flag| *flag == "-o"))
    {
        let (command, output) = ([plain, &flags[..at], flags.get(at + 2..)?].concat(), flags[at + 1]);
        Cli::try_parse_from(["toolchain"].iter().chain(&command)).ok()?;
        let line = command_line(&command);
        return Some(format!("this command has no `-o`; type\n\n    {line} > {}\n", quoted(output)));
    }
    let (mistake, meant, flags) = match (meant(plain), flags) {
        (Some((mistake, meant)), _) => (mistake, meant, flags),
        (None, ["--input", rest @ ..]) => {
            let (values, flags) = rest.split_at(rest.iter().position(is_flag).unwrap_or(rest.len()));
            ("the values go in one pair of quotes".into(), meant(&[plain, values].concat())?.1, flags)
        }
        (None, _) => return None,
    };
    let meant: Vec<&str> = meant.iter().map(String::as_str).chain(flags.iter().copied()).collect();
    // Advice that would be refused in its turn is worse than clap's own message.
    Cli::try_parse_from(["toolchain"].iter().chain(&meant)).ok()?;
    let mut advice = format!("{mistake}; type\n\n    {}\n", command_line(&meant));
    if meant.contains(&NO_FILE) && !words.contains(&NO_FILE) && !Path::new(NO_FILE).exists() {
        advice += &format!(
            "\nwith your file's name. `toolchain example factorial -o {NO_FILE}` gives you one to start with.\n"
        );
    }
    Some(advice)
}

pub(crate) fn quoted(word: &str) -> String {
    if word.contains([' ', '&', '(', ';', '\'']) { format!("\"{word}\"") } else { word.to_string() }
}

fn command_line(words: &[&str]) -> String {
    words.iter().fold("toolchain".to_string(), |line, word| format!("{line} {}", quoted(word)))
}

/// The command that does what other tools call `word`.
fn synonym(word: &str) -> Option<&'static [&'static str]> {
    Some(match word {
        "compile" | "assemble" | "build" => &["asm"],
        "execute" | "exec" | "simulate" | "sim" => &["run"],
        "debug" | "step" => &["tui"],
        "grade" => &["test"],
        // As the name of a table, `pass1` is the macro processor's. Beside `pass2` it is the assembler's.
        "pass1" => &["show", "assembler"],
        _ => return None,
    })
}

/// The mistake in the words before the first flag, and the words that were meant.
fn meant(words: &[&str]) -> Option<(String, Vec<String>)> {
    let line = |parts: &[&str]| parts.iter().map(ToString::to_string).collect::<Vec<_>>();
    let is_table =
        |word: &&str| word.split(',').filter(|name| !name.is_empty()).all(|name| tables_named(name).is_some());
    let is_compared = |word: &&str| {
        word.split(',').all(|name| name == "all" || compared_tables().iter().any(|table| table.is_called(name)))
    };
    let (&command, rest) = words.split_first()?;
    if Cli::command().find_subcommand(command).is_none() {
        let after = |meant_command| [&[meant_command], words].concat();
        let (words, mistake) = match synonym(command) {
            Some(synonym) => ([synonym, rest].concat(), format!("there is no command `{command}`")),
            None if is_table(&command) => (after("show"), format!("`{command}` is a table, not a command")),
            None if Path::new(command).is_dir() => {
                (after("check"), format!("`{command}` is a folder, and needs a command"))
            }
            None if command.contains('.') || Path::new(command).is_file() => {
                (after("run"), format!("`{command}` needs a command"))
            }
            None => return None,
        };
        return Some((mistake, meant(&words).map_or_else(|| line(&words), |(_, meant)| meant)));
    }
    let (mistake, meant) = match (command, rest) {
        ("run" | "check" | "expand" | "asm" | "tui" | "test", []) => {
            ("this command needs a file", line(&[command, &some_program()]))
        }
        ("run" | "tui", [file, values @ ..])
            if !values.is_empty() && integers(&values.join(" ")).all(|it| it.is_ok()) =>
        {
            ("the values for `READ` go after `--input`", line(&[command, file, "--input", &values.join(" ")]))
        }
        ("asm" | "disasm" | "expand", [file, output]) if !Path::new(output).exists() => {
            ("the file to write goes after `-o`", line(&[command, file, "-o", output]))
        }
        ("pass2", [ic, tables @ ..]) if (1..=3).contains(&tables.len()) => {
            let named =
                ["--symtab", "--littab", "--pooltab"].into_iter().zip(tables).flat_map(|(flag, file)| [flag, file]);
            ("each table goes after its flag", line(&[command, ic].into_iter().chain(named).collect::<Vec<_>>()))
        }
        ("explain", [_, _, ..]) => {
            ("`explain` takes one word", line(&[command, rest.iter().find(|word| explain(word).is_some())?]))
        }
        ("show", _) => {
            let (tables, files): (Vec<&str>, Vec<&str>) = rest.iter().partition(|word| is_table(word));
            let tables: Vec<&str> =
                tables.iter().flat_map(|word| word.split(',')).filter(|name| !name.is_empty()).collect();
            let tables = if tables.is_empty() { "all".to_string() } else { tables.join(",") };
            let file = match files[..] {
                [] => some_program(),
                [file] if file.contains('.') || file == "-" || Path::new(file).is_file() => file.to_string(),
                _ => return None,
            };
            ("`show` takes the tables, joined by commas, and then the file", line(&["show", &tables, &file]))
        }
        ("compare", _) => {
            let (tables, files): (Vec<&str>, Vec<&str>) = rest.iter().partition(|word| is_compared(word));
            let [program, mine, ref more @ ..] = files[..] else { return None };
            let in_name =
                || compared_tables().into_iter().map(|table| table.key).find(|key| mine.to_lowercase().contains(key));
            let tables = if tables.is_empty() { in_name().unwrap_or("symtab").to_string() } else { tables.join(",") };
            (
                "`compare` takes the table's name, the program, and then your table",
                line(&[&["compare", &tables, program, mine], more].concat()),
            )
        }
        _ => return None,
    };
    Some((mistake.to_string(), meant))
}

/// The name of a program in the current folder, to make the advice ready to type.
fn some_program() -> String {
    let paths = std::fs::read_dir(".").into_iter().flatten().flatten().map(|entry| entry.file_name());
    let programs = paths.filter(|name| folders::kind_of(Path::new(name)) == Kind::Program(0));
    programs.min().map_or(NO_FILE.to_string(), |name| name.to_string_lossy().into_owned())
}
