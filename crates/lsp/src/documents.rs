//! The files that the editor has open, each with its analysis.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use lsp_types::{DidChangeTextDocumentParams, DidOpenTextDocumentParams, Range};
use serde_json::{Value, json};
use toolchain_ide::Analysis;
use toolchain_pipeline::{Build, Settings, Sources};
use toolchain_source::File;

use crate::client::Client;
use crate::convert::{Analysed, error_at_the_top};
use crate::disk::{self, MAX_FILE_BYTES};
use crate::lines::Lines;
use crate::uri;

struct Document {
    uri: String,
    text: String,
    version: i32,
    /// It is made when it is first needed after an edit. A failure is a sentence for the user.
    analysed: OnceCell<Result<Analysed, String>>,
}

struct Library {
    path: PathBuf,
    /// What the analyses were made from, unless the editor has the file open.
    on_disk: Result<String, String>,
}

pub(crate) struct Documents {
    settings: Settings,
    libraries: Vec<Library>,
    open: BTreeMap<Vec<u8>, Document>,
    /// The URIs of the files whose messages the editor does not have yet.
    unpublished: Vec<String>,
}

fn is_at(uri: &str, path: &Path) -> bool {
    uri::to_path(uri).is_some_and(|own| disk::is_same_file(&own, path))
}

impl Document {
    fn replace(&mut self, range: Range, text: &str) {
        let (lines, mut units) = (Lines::new(&self.text), self.text.encode_utf16().collect::<Vec<_>>());
        let (start, end) = (lines.offset(range.start) as usize, lines.offset(range.end) as usize);
        units.splice(start..end.max(start), text.encode_utf16());
        self.text = String::from_utf16_lossy(&units);
    }
}

impl Documents {
    pub(crate) fn new(mut settings: Settings, libraries: Vec<PathBuf>) -> Documents {
        // Nothing says which files will be linked with one that is open.
        settings.linking.leaves_externals_open = true;
        settings.wording = crate::wording::WORDING;
        let libraries = libraries.into_iter().map(|path| Library { on_disk: disk::read(&path), path }).collect();
        Documents { settings, libraries, open: BTreeMap::new(), unpublished: Vec::new() }
    }

    pub(crate) fn open(
        &mut self,
        uri: &str,
        DidOpenTextDocumentParams { text_document: it }: DidOpenTextDocumentParams,
    ) {
        let document = Document { uri: uri.to_string(), text: it.text, version: it.version, analysed: OnceCell::new() };
        self.open.insert(uri::key(uri), document);
        self.outdate(Some(uri));
    }

    pub(crate) fn change(&mut self, uri: &str, params: DidChangeTextDocumentParams) {
        let Some(document) = self.open.get_mut(&uri::key(uri)) else { return };
        document.version = params.text_document.version;
        for change in params.content_changes {
            match change.range {
                Some(range) => document.replace(range, &change.text),
                None => document.text = change.text,
            }
        }
        self.outdate(Some(uri));
    }

    pub(crate) fn close(&mut self, uri: &str) {
        self.outdate(Some(uri));
        self.open.remove(&uri::key(uri));
    }

    /// Notices a library that has been changed, made or deleted. Its text is compared, because some disks keep a
    /// file's time only to two seconds.
    pub(crate) fn reread_libraries(&mut self) {
        for index in 0..self.libraries.len() {
            let on_disk = disk::read(&self.libraries[index].path);
            if on_disk != self.libraries[index].on_disk {
                self.libraries[index].on_disk = on_disk;
                self.outdate(None);
            }
        }
    }

    pub(crate) fn is_library(&self, uri: &str) -> bool {
        self.libraries.iter().any(|library| is_at(uri, &library.path))
    }

    /// A change to a library, or to no file in particular, is one to every program.
    fn outdate(&mut self, changed: Option<&str>) {
        let only = changed.filter(|uri| !self.is_library(uri)).map(uri::key);
        for (_, document) in self.open.iter_mut().filter(|(key, _)| only.as_ref().is_none_or(|only| only == *key)) {
            document.analysed.take();
            self.unpublished.retain(|other| *other != document.uri);
            self.unpublished.push(document.uri.clone());
        }
    }

    /// The parameters of a `publishDiagnostics` for each file. One that has been closed has no messages any more.
    pub(crate) fn take_unpublished(&mut self, client: &Client) -> Vec<Value> {
        let unpublished = std::mem::take(&mut self.unpublished);
        let publication = |uri: String| {
            let diagnostics: Vec<Value> = match self.analysed(&uri) {
                Some(Ok(file)) => {
                    file.analysis.messages_with(|_, _| false).iter().map(|it| file.diagnostic(it, client)).collect()
                }
                Some(Err(reason)) => vec![error_at_the_top(reason)],
                None => Vec::new(),
            };
            let mut params = json!({ "uri": uri, "diagnostics": diagnostics });
            if let Some(document) = self.open.get(&uri::key(&uri)).filter(|_| client.takes_versions()) {
                params["version"] = document.version.into();
            }
            params
        };
        unpublished.into_iter().map(publication).collect()
    }

    /// There is none for a file that is not open.
    pub(crate) fn analysed(&self, uri: &str) -> Option<&Result<Analysed, String>> {
        let document = self.open.get(&uri::key(uri))?;
        Some(document.analysed.get_or_init(|| self.analyse(&document.uri, &document.text)))
    }

    pub(crate) fn all_analysed(&self) -> impl Iterator<Item = &Analysed> {
        self.open.values().filter_map(|document| self.analysed(&document.uri)?.as_ref().ok())
    }

    /// The libraries that are not open, and those of `others` that are not open and are programs for our machines.
    pub(crate) fn analyse_closed(&self, others: impl Iterator<Item = PathBuf>) -> Vec<Analysed> {
        let if_closed = |path: &Path| {
            let text = self.open_at(path).is_none().then(|| disk::read(path).ok())??;
            self.analyse(&uri::from_path(path), &text).ok()
        };
        let programs = others.filter(|path| !self.is_library(&uri::from_path(path))).filter_map(|it| if_closed(&it));
        let libraries = self.libraries.iter().filter_map(|library| if_closed(&library.path));
        libraries.chain(programs.filter(|program| !is_foreign(program.analysis.build()))).collect()
    }

    fn open_at(&self, path: &Path) -> Option<&Document> {
        self.open.values().find(|document| is_at(&document.uri, path))
    }

    fn analyse(&self, uri: &str, text: &str) -> Result<Analysed, String> {
        // A library that is being edited has only those before it.
        let libraries = self.libraries.iter().take_while(|library| !is_at(uri, &library.path));
        let mut texts = libraries.map(|library| self.text_of(library)).collect::<Result<Vec<_>, _>>()?;
        let libraries = texts.iter().map(|(uri, text)| cleaned(uri, text)).collect::<Result<Vec<_>, _>>()?;
        let sources = Sources::new(libraries, cleaned(uri, text)?);
        texts.push((uri.to_string(), text));
        let analysis = Analysis::new(sources, texts.iter().map(|(_, text)| *text), &self.settings);
        Ok(Analysed::new(analysis, texts.into_iter().map(|(uri, text)| (uri, Lines::new(text))).collect()))
    }

    /// Its URI and its text in the editor, if it is open there, and else on the disk.
    fn text_of<'a>(&'a self, Library { path, on_disk }: &'a Library) -> Result<(String, &'a str), String> {
        match (self.open_at(path), on_disk) {
            (Some(document), _) => Ok((document.uri.clone(), &document.text)),
            (None, Ok(text)) => Ok((uri::from_path(path), text)),
            (None, Err(reason)) => Err(format!("the library `{}`, which `--lib` names, {reason}", path.display())),
        }
    }
}

/// A file for a real processor may have an instruction with the name of a macro. Most of its statements are errors here.
fn is_foreign(build: &Build) -> bool {
    let errors = build.diagnostics().iter().filter(|message| !message.code.is_warning()).count();
    build.program().is_for_another_machine() || 2 * errors > build.map().statement_count()
}

fn cleaned(uri: &str, text: &str) -> Result<File, String> {
    let name = uri::file_name(uri);
    if text.len() > MAX_FILE_BYTES {
        return Err(format!("`{name}` is past the editor's limit of 4 MiB; `toolchain check` takes 64 MiB"));
    }
    File::new(&name, text).map_err(|error| format!("`{name}` {error}"))
}
