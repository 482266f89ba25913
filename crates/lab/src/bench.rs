//! Running a program on an input, in the way that it takes one.

use std::collections::{BTreeMap, BTreeSet};

use toolchain_source::{abridge, printable};

use crate::code::{Code, file_name};
use crate::subject::Input;
use crate::ways::Way;
use crate::{Feed, Folder, Limit, Run, Runner};

pub(crate) struct Bench<'a> {
    runner: &'a mut dyn Runner,
    pub(crate) folder: &'a Folder,
    pub(crate) code: &'a Code,
    /// Each name in the source that stands for a file of the folder, with that file.
    pub(crate) named: Vec<(&'a str, &'a str)>,
    /// The files that the program is known to write.
    outputs: BTreeSet<String>,
    pub(crate) way: Way,
    /// A second name under which the program finds its input.
    pub(crate) other_name: Option<String>,
}

impl<'a> Bench<'a> {
    pub(crate) fn new(runner: &'a mut dyn Runner, folder: &'a Folder, code: &'a Code) -> Bench<'a> {
        // Windows ignores case and hides a second `.txt`, and a program may have been written to run from a folder above its own.
        let file_for = |path: &str| {
            let is_meant = |name: &&String| {
                path.contains('.')
                    && [file_name(name), file_name(name).strip_suffix(".txt").unwrap_or_default()]
                        .iter()
                        .any(|it| it.eq_ignore_ascii_case(file_name(path)))
            };
            let exact = folder.files.get_key_value(path).map(|(name, _)| name);
            exact.or_else(|| folder.files.keys().filter(is_meant).min_by_key(|name| name.len()))
        };
        let named = code.paths().filter_map(|path| Some((path, file_for(path)?.as_str())));
        let named = named.filter(|(path, file)| !path.starts_with('/') && folder.sources.iter().all(|it| it != file));
        Bench {
            runner,
            folder,
            code,
            named: named.collect(),
            outputs: BTreeSet::new(),
            way: Way::default(),
            other_name: None,
        }
    }

    /// The files that the source names and that the program is not known to write, each once.
    pub(crate) fn files_read(&self) -> Vec<&'a str> {
        let mut seen = BTreeSet::new();
        self.named.iter().map(|(_, file)| *file).filter(|file| !self.writes(file) && seen.insert(*file)).collect()
    }

    pub(crate) fn writes(&self, file: &str) -> bool {
        self.outputs.contains(file)
    }

    pub(crate) fn run(&mut self, input: &Input, is_hurried: bool) -> Result<Run, String> {
        let mut run = self.runner.run(&self.feed(input, is_hurried))?;
        // A program may append to an old output, so it runs again once such a file is known and can be emptied.
        let written: Vec<String> = run.written.iter().map(|(name, _)| self.file_called(name).to_string()).collect();
        let has_old_text = |name: &String| self.folder.files.get(name).is_some_and(|bytes| !bytes.is_empty());
        let is_spoilt = written.iter().any(|name| !self.writes(name) && has_old_text(name));
        self.outputs.extend(written);
        if is_spoilt && run.limit.is_none() {
            run = self.runner.run(&self.feed(input, is_hurried))?;
        }
        Ok(run)
    }

    fn file_called<'b>(&'b self, path: &'b str) -> &'b str {
        self.named.iter().find(|(own, _)| *own == path).map_or(path, |(_, file)| file)
    }

    fn feed(&self, input: &Input, is_hurried: bool) -> Feed {
        // On Windows a program does not see the carriage returns in a text file, so it must not see them elsewhere.
        let line_end = if self.code.expects_carriage_returns() { "\r\n" } else { "\n" };
        let has_returns = |file: &&str| self.folder.files[*file].contains(&b'\r');
        let tables = self.files_read().into_iter().filter(has_returns);
        let mut texts: BTreeMap<&str, String> = tables.filter_map(|it| Some((it, self.folder.text_of(it)?))).collect();
        texts.extend(
            self.outputs.iter().filter(|it| self.folder.files.contains_key(*it)).map(|it| (&**it, String::new())),
        );
        texts.extend(input.files.iter().map(|(name, text)| (&**name, text.clone())));
        texts.extend(self.other_name.as_deref().zip(input.files.first().map(|(_, text)| text.clone())));
        let bytes_of = |file: &str| match texts.get(file) {
            Some(text) => text.replace('\n', line_end).into_bytes(),
            None => self.folder.files[file].clone(),
        };
        let other_names = self.named.iter().copied().filter(|(path, file)| path != file);
        let names: BTreeMap<&str, &str> = texts.keys().map(|file| (*file, *file)).chain(other_names).collect();

        Feed {
            files: names.into_iter().map(|(path, file)| (path.to_string(), bytes_of(file))).collect(),
            arguments: self.way.arguments.clone(),
            keyboard: self.way.keyboard(input),
            input: input.files.first().map(|(name, _)| name.clone()).unwrap_or_default(),
            is_hurried,
        }
    }
}

impl Run {
    /// Each thing that the program has put out, with what a sentence calls it.
    pub(crate) fn outputs(&self) -> impl Iterator<Item = (&str, &[u8])> {
        let files = self.written.iter().map(|(name, bytes)| (file_name(name), &bytes[..]));
        files.chain([("", &self.standard_output[..])]).filter(|(_, bytes)| !bytes.trim_ascii().is_empty())
    }

    /// How it ended, if not by itself, in words that follow "it".
    pub(crate) fn mishap(&self) -> Option<String> {
        Some(match self.limit {
            Some(Limit::Seconds(seconds)) => format!("has not ended after {} s", (seconds * 10.0).round() / 10.0),
            Some(Limit::Output) => "prints without end".into(),
            None => format!("stops with {}", self.crash.as_ref()?),
        })
    }

    /// The program's own messages: its standard error, and what it prints about an error. If there are none,
    /// and `wants_more` is true, the end of all that it prints.
    pub(crate) fn said(&self, wants_more: bool) -> String {
        const MOST_LINES: usize = 6;
        let [output, errors] = [&self.standard_output, &self.standard_error].map(|it| String::from_utf8_lossy(it));
        let is_complaint = |line: &&str| {
            ["error", "invalid", "undefined", "exception", "not found"]
                .iter()
                .any(|it| line.to_lowercase().contains(it))
        };
        let mut lines: Vec<&str> = output.lines().filter(is_complaint).chain(errors.lines()).collect();
        if lines.is_empty() && wants_more {
            lines.extend(output.lines());
        }
        lines.retain(|line| !line.trim().is_empty() && !line.trim().starts_with("at java."));
        lines.dedup();
        let last = lines.split_off(lines.len().saturating_sub(MOST_LINES));
        last.into_iter().map(|line| format!("{}\n", printable(&abridge(line.trim_end(), 200)))).collect()
    }
}
