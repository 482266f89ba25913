//! Which editor to start, and how to tell it a line.

use std::ffi::OsString;
use std::path::Path;

/// How an editor is told the line.
#[derive(Clone, Copy)]
enum LineArgument {
    /// An option with the number joined to it: `+12 FILE`.
    Joined(&'static str),
    /// `--line 12 FILE`.
    Separate,
    /// `FILE:12`, after these options.
    AfterColon(&'static [&'static str]),
    /// It gets the file alone, because it might take anything more for another file.
    None,
}

/// Gives how the editor with this name is told the line, and whether it opens a window of its own.
fn habits(name: &str) -> (LineArgument, bool) {
    use LineArgument::*;
    match name {
        "vi" | "vim" | "nvim" | "nano" | "pico" | "emacs" | "emacsclient" | "micro" | "joe" | "jed" | "mg" | "ne"
        | "kak" | "mcedit" | "editor" | "sensible-editor" => (Joined("+"), false),
        "hx" | "helix" => (AfterColon(&[]), false),
        "gvim" | "mvim" | "gedit" | "pluma" | "xed" => (Joined("+"), true),
        "code" | "code-insiders" | "codium" | "cursor" => (AfterColon(&["--goto"]), true),
        "subl" | "sublime_text" | "zed" => (AfterColon(&[]), true),
        "kate" | "kwrite" | "geany" | "mate" | "idea" | "idea64" | "clion" | "clion64" => (Separate, true),
        "notepad++" => (Joined("-n"), true),
        "notepad" => (None, true),
        _ => (None, false),
    }
}

/// The commands to try, in order. `variable` reads the environment.
pub(crate) fn choices(variable: impl Fn(&str) -> Option<String>, is_windows: bool) -> Vec<String> {
    let mut chosen: Vec<String> = ["VISUAL", "EDITOR"].into_iter().filter_map(&variable).collect();
    chosen.retain(|command| !command.trim().is_empty());
    chosen.dedup();
    if !chosen.is_empty() {
        return chosen;
    }
    let is_in_vs_code = variable("TERM_PROGRAM").is_some_and(|name| name == "vscode");
    let usual: &[&str] = if is_windows { &["notepad"] } else { &["nano", "vi"] };
    is_in_vs_code.then_some(&"code").into_iter().chain(usual).map(ToString::to_string).collect()
}

/// Splits a command at blanks outside quotes. None if a quote is not closed.
pub(crate) fn words(command: &str, is_windows: bool) -> Option<Vec<String>> {
    // On Windows a backslash separates folders. It hides from the splitter as a NUL, which no variable can hold.
    let command = if is_windows { command.replace('\\', "\0") } else { command.to_string() };
    Some(shell_words::split(&command).ok()?.into_iter().map(|word| word.replace('\0', "\\")).collect())
}

/// An editor's command line.
pub(crate) struct Invocation {
    pub(crate) program: String,
    pub(crate) arguments: Vec<OsString>,
    pub(crate) has_own_window: bool,
}

impl Invocation {
    /// `words` are the program and the user's own arguments. None if there are none.
    pub(crate) fn new(words: Vec<String>, file: &Path, line: usize) -> Option<Invocation> {
        let mut words = words.into_iter();
        let program = words.next()?;
        let name = program.rsplit(['/', '\\']).next()?.to_lowercase();
        let (line_argument, has_own_window) = habits(name.split('.').next()?);
        let (mut arguments, mut file): (Vec<OsString>, _) = (words.map(Into::into).collect(), OsString::from(file));
        match line_argument {
            LineArgument::Joined(option) => arguments.push(format!("{option}{line}").into()),
            LineArgument::Separate => arguments.extend(["--line".into(), line.to_string().into()]),
            LineArgument::AfterColon(options) => {
                arguments.extend(options.iter().map(Into::into));
                file.push(format!(":{line}"));
            }
            LineArgument::None => {}
        }
        arguments.push(file);
        Some(Invocation { program, arguments, has_own_window })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(command: &str, is_windows: bool, expected: &str) {
        let invocation = Invocation::new(words(command, is_windows).unwrap(), Path::new("my p.asm"), 12).unwrap();
        let arguments = invocation.arguments.into_iter().map(|argument| argument.into_string().unwrap());
        assert_eq!([invocation.program].into_iter().chain(arguments).collect::<Vec<_>>().join("|"), expected);
    }

    #[test]
    fn each_editor_is_told_the_line_in_its_own_way() {
        check("/usr/bin/vim.tiny", false, "/usr/bin/vim.tiny|+12|my p.asm");
        check("emacs -nw", false, "emacs|-nw|+12|my p.asm");
        check("code --wait", false, "code|--wait|--goto|my p.asm:12");
        check("hx", false, "hx|my p.asm:12");
        check("kate", false, "kate|--line|12|my p.asm");
        check("NOTEPAD.EXE", true, "NOTEPAD.EXE|my p.asm");
        check("unheard-of", false, "unheard-of|my p.asm");
    }

    #[test]
    fn quotes_hold_a_path_together_and_windows_keeps_its_backslashes() {
        check(r#""C:\My Tools\notepad++.exe" -multiInst"#, true, r"C:\My Tools\notepad++.exe|-multiInst|-n12|my p.asm");
        check(r"\\lab\bin\nano.exe", true, r"\\lab\bin\nano.exe|+12|my p.asm");
        check(r"/my\ tools/vi -c 'set nu'", false, "/my tools/vi|-c|set nu|+12|my p.asm");
        assert_eq!(words("'vi", false), None);
    }

    #[test]
    fn visual_comes_before_editor_and_both_before_the_usual_editors() {
        let choose = |set: &[(&str, &str)], is_windows| {
            choices(|name| set.iter().find(|(key, _)| *key == name).map(|(_, value)| value.to_string()), is_windows)
        };
        assert_eq!(choose(&[("EDITOR", "ed"), ("VISUAL", "vim")], false), ["vim", "ed"]);
        assert_eq!(choose(&[("VISUAL", " ")], false), ["nano", "vi"]);
        assert_eq!(choose(&[], true), ["notepad"]);
        assert_eq!(choose(&[("TERM_PROGRAM", "vscode")], true), ["code", "notepad"]);
    }
}
