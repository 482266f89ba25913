//! How soon the language server answers while a statement is typed into the middle of a long program.

use std::io::BufReader;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

use crate::measure::{Bench, milliseconds};

const LINES: usize = 5_000;
const ROUNDS: usize = 5;
const URI: &str = "untitled:long";

/// A name, a program and the statement to type. The program's middle part is repeated, with its number for `@`.
const WORKLOADS: [(&str, &str, &str); 4] = [
    ("editing, Dhamdhere's machine", include_str!("../workloads/edit_dhamdhere.asm"), "MOVER AREG, SUM7"),
    ("editing, SIC/XE", include_str!("../workloads/edit_sic.asm"), "+LDA SUM7"),
    ("editing, System/360", include_str!("../workloads/edit_s360.asm"), "L 5,=A(SUM7)"),
    ("editing, with a macro that never ends", include_str!("../workloads/edit_dhamdhere.asm"), "PRINT SUM7"),
];

const ENDLESS: &str = "WHILE (&I GE 0)\n&I SET &I+1\n PRINT ='&I'\nENDW\n";

pub(crate) fn run(bench: &Bench) -> Result<()> {
    println!(
        "\n| 5,000 lines | Messages | At worst | With completions and the rest | At worst |\n|---|--:|--:|--:|--:|"
    );
    for (name, template, statement) in WORKLOADS.into_iter().filter(|(name, ..)| bench.wants(name)) {
        let [head, part, tail] = template.split("---\n").collect::<Vec<_>>()[..] else { bail!("{name} has no parts") };
        let parts: Vec<String> =
            (0..LINES / part.lines().count()).map(|it| part.replace('@', &it.to_string())).collect();
        let (above, below) = parts.split_at(parts.len() / 2);
        let endless = if name.contains("never ends") { ENDLESS } else { "" };
        let (above, below) = (format!("{head}{}", above.concat()), format!("\n{}{endless}{tail}", below.concat()));

        let (mut editor, mut first, mut all) = (Editor::new(bench)?, Vec::new(), Vec::new());
        for length in (0..ROUNDS).flat_map(|_| 1..=statement.len()) {
            let typed = format!("        {}", &statement[..length]);
            let (text, start) = (format!("{above}{typed}{below}"), Instant::now());
            let messages = editor.change(text)?;
            first.push(start.elapsed());
            editor.ask_the_rest(above.lines().count(), typed.len())?;
            all.push(start.elapsed());
            let expected = usize::from(!endless.is_empty());
            ensure!(length < statement.len() || messages.len() == expected, "{name} gives {messages:?}");
        }
        println!("| {name} | {} | {} |", median_and_worst(first), median_and_worst(all));
    }
    Ok(())
}

fn median_and_worst(mut times: Vec<Duration>) -> String {
    times.sort();
    format!("{} | {}", milliseconds(times[times.len() / 2]), milliseconds(times[times.len() - 1]))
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

    /// Sends a message, and waits for the next one from the server.
    fn exchange(&mut self, message: impl Into<Message>) -> Result<Value> {
        message.into().write(&mut self.input)?;
        match Message::read(&mut self.output)? {
            Some(Message::Notification(notification)) => Ok(notification.params),
            Some(Message::Response(response)) => response.response_result.ok().context("the server refused"),
            _ => bail!("the server did not answer"),
        }
    }

    fn tell(&mut self, what: &str, params: Value) -> Result<Value> {
        self.exchange(Notification::new(format!("textDocument/{what}"), params))
    }

    fn ask(&mut self, method: &str, params: Value) -> Result<Value> {
        self.exchange(Request::new(0.into(), method.to_string(), params))
    }

    /// Gives the messages about the new text.
    fn change(&mut self, text: String) -> Result<Vec<Value>> {
        let params = json!({ "textDocument": { "uri": URI, "version": 1 }, "contentChanges": [{ "text": text }] });
        Ok(serde_json::from_value(self.tell("didChange", params)?["diagnostics"].take())?)
    }

    /// An editor asks for addresses only in the lines on its screen.
    fn ask_the_rest(&mut self, line: usize, character: usize) -> Result<()> {
        let at = |line: usize, character: usize| json!({ "line": line, "character": character });
        let screen = json!({ "start": at(line - 30, 0), "end": at(line + 30, 0) });
        let params = json!({ "textDocument": { "uri": URI }, "position": at(line, character), "range": screen });
        for what in ["completion", "semanticTokens/full", "inlayHint", "documentSymbol", "foldingRange"] {
            let answer = self.ask(&format!("textDocument/{what}"), params.clone())?;
            ensure!(what == "completion" || !answer.is_null(), "{what} has no answer");
        }
        Ok(())
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.server.kill().and_then(|()| self.server.wait());
    }
}
