//! How soon the language server answers while a statement is typed into the middle of a long program.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

use crate::measure::{Bench, milliseconds};

const LINES: usize = 5_000;
const ROUNDS: usize = 5;
const URI: &str = "untitled:long";

/// The middle part of each program is repeated, with its number for `@`.
const DHAMDHERE: &str = include_str!("../workloads/edit_dhamdhere.asm");
const SIC: &str = include_str!("../workloads/edit_sic.asm");
const S360: &str = include_str!("../workloads/edit_s360.asm");

#[derive(Clone, Copy)]
enum Flaw {
    None,
    EndlessLoop,
    /// The macro and a variable of each part have new names, and their uses still have the old ones.
    HalfRenamed,
}

/// A name, a program, what is wrong with it, and the statement to type.
const WORKLOADS: [(&str, &str, Flaw, &str); 7] = [
    ("editing, Dhamdhere's machine", DHAMDHERE, Flaw::None, "MOVER AREG, SUM7"),
    ("editing, SIC/XE", SIC, Flaw::None, "+LDA SUM7"),
    ("editing, System/360", S360, Flaw::None, "L 5,=A(SUM7)"),
    ("editing, with a macro that never ends", DHAMDHERE, Flaw::EndlessLoop, "PRINT SUM7"),
    ("editing, Dhamdhere's machine with many errors", DHAMDHERE, Flaw::HalfRenamed, "MOVER AREG, TAB7"),
    ("editing, SIC/XE with many errors", SIC, Flaw::HalfRenamed, "+LDA TAB7"),
    ("editing, System/360 with many errors", S360, Flaw::HalfRenamed, "L 5,=A(TAB7)"),
];

/// What an editor asks after an edit, each as soon as it has the answer to the one before.
const QUESTIONS: [&str; 5] = ["completion", "semanticTokens/full", "inlayHint", "documentSymbol", "foldingRange"];

const ENDLESS: &str = "WHILE (&I GE 0)\n&I SET &I+1\n PRINT ='&I'\nENDW\n";

impl Flaw {
    /// The program with this flaw, and the number of messages that the server then sends.
    fn added_to(self, program: &str) -> (String, usize) {
        match self {
            Flaw::None => (program.to_string(), 0),
            Flaw::EndlessLoop => (program.replace("\n\n---\n", &format!("\n\n---\n{ENDLESS}")), 1),
            Flaw::HalfRenamed => (program.replacen("BUMP", "GROW", 1).replace("\nSUM@", "\nTOTAL@"), 100),
        }
    }
}

pub(crate) fn run(bench: &Bench) -> Result<()> {
    println!("\n| 5,000 lines, median (worst) | Messages | Completions | Colours | Addresses | Outline | Folds |");
    println!("|---|--:|--:|--:|--:|--:|--:|");
    for (name, program, flaw, statement) in WORKLOADS.into_iter().filter(|(name, ..)| bench.wants(name)) {
        let (template, expected) = flaw.added_to(program);
        let [head, part, tail] = template.split("---\n").collect::<Vec<_>>()[..] else { bail!("{name} has no parts") };
        let parts: Vec<String> =
            (0..LINES / part.lines().count()).map(|it| part.replace('@', &it.to_string())).collect();
        let (above, below) = parts.split_at(parts.len() / 2);
        let (above, below) = (format!("{head}{}", above.concat()), format!("\n{}{tail}", below.concat()));

        let (mut editor, mut times) = (Editor::new(bench)?, vec![Vec::new(); 1 + QUESTIONS.len()]);
        for length in (0..ROUNDS).flat_map(|_| 1..=statement.len()) {
            let typed = format!("        {}", &statement[..length]);
            let (messages, time) = editor.change(format!("{above}{typed}{below}"))?;
            ensure!(length < statement.len() || messages.len() == expected, "{name} gives {messages:?}");
            times[0].push(time);
            for (what, times) in QUESTIONS.iter().zip(&mut times[1..]) {
                times.push(editor.ask_at(what, above.lines().count(), typed.len())?);
            }
        }
        println!("| {name} | {} |", times.into_iter().map(median_and_worst).collect::<Vec<_>>().join(" | "));
    }
    Ok(())
}

fn median_and_worst(mut times: Vec<Duration>) -> String {
    times.sort();
    format!("{} ({})", milliseconds(times[times.len() / 2]), milliseconds(times[times.len() - 1]))
}

struct Editor {
    server: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
}

impl Editor {
    fn new(bench: &Bench) -> Result<Editor> {
        let mut server = Command::new(&bench.binary).arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let (input, output) = server.stdin.take().zip(server.stdout.take()).context("the server has no pipes")?;
        let mut editor = Editor { server, input, output: BufReader::new(output) };
        editor.ask("initialize", json!({}))?;
        editor
            .tell("didOpen", json!({ "textDocument": { "uri": URI, "languageId": "", "version": 0, "text": "" } }))?;
        Ok(editor)
    }

    /// Sends a message, and waits for the next one from the server. Making and parsing JSON is the editor's own
    /// work, so only the wait is timed.
    fn exchange(&mut self, message: impl Into<Message>) -> Result<(Value, Duration)> {
        let (mut bytes, mut headers) = (Vec::new(), String::new());
        message.into().write(&mut bytes)?;
        let start = Instant::now();
        self.input.write_all(&bytes)?;
        while self.output.read_line(&mut headers)? > "\r\n".len() {}
        let mut body = vec![0; headers.trim_start_matches("Content-Length:").trim().parse()?];
        self.output.read_exact(&mut body)?;
        let time = start.elapsed();
        Ok((serde_json::from_slice(&body)?, time))
    }

    fn tell(&mut self, what: &str, params: Value) -> Result<(Value, Duration)> {
        self.exchange(Notification::new(format!("textDocument/{what}"), params))
    }

    fn ask(&mut self, method: &str, params: Value) -> Result<(Value, Duration)> {
        self.exchange(Request::new(0.into(), method.to_string(), params))
    }

    /// Gives the messages about the new text.
    fn change(&mut self, text: String) -> Result<(Vec<Value>, Duration)> {
        let params = json!({ "textDocument": { "uri": URI, "version": 1 }, "contentChanges": [{ "text": text }] });
        let (mut sent, time) = self.tell("didChange", params)?;
        Ok((serde_json::from_value(sent["params"]["diagnostics"].take())?, time))
    }

    /// An editor asks for addresses only in the lines on its screen.
    fn ask_at(&mut self, what: &str, line: usize, character: usize) -> Result<Duration> {
        let at = |line: usize, character: usize| json!({ "line": line, "character": character });
        let screen = json!({ "start": at(line - 30, 0), "end": at(line + 30, 0) });
        let params = json!({ "textDocument": { "uri": URI }, "position": at(line, character), "range": screen });
        let (answer, time) = self.ask(&format!("textDocument/{what}"), params)?;
        ensure!(answer.get("result").is_some_and(|it| what == "completion" || !it.is_null()), "{what} gives {answer}");
        Ok(time)
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.server.kill().and_then(|()| self.server.wait());
    }
}
