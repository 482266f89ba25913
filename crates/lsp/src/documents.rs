//! The files that the editor has open, each with its analysis.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use lsp_types::{
    Diagnostic, DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    PublishDiagnosticsParams, Range, Uri,
};
use toolchain_ide::Analysis;
use toolchain_pipeline::{Settings, Sources};
use toolchain_source::{File, decode_guessing};

use crate::convert::{Analysed, error_at_the_top};
use crate::lines::Lines;
use crate::uri;

/// Each edit reads the whole file again, so the limit is lower than that of the command line.
const MAX_FILE_BYTES: usize = 4 << 20;

struct Document {
    text: String,
    version: i32,
    path: Option<PathBuf>,
    /// It is made when it is first needed after an edit. A failure is a sentence for the user.
    analysed: OnceCell<Result<Analysed, String>>,
}

pub(crate) struct Documents {
    settings: Settings,
    libraries: Vec<PathBuf>,
    /// The key is the text of the URI.
    open: HashMap<String, (Uri, Document)>,
    /// The files whose messages the editor does not have yet.
    unpublished: Vec<Uri>,
}

impl Document {
    fn is_at(&self, path: &Path) -> bool {
        self.path.as_ref().is_some_and(|own| same_file::is_same_file(own, path).unwrap_or(false))
    }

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
        Documents { settings, libraries, open: HashMap::new(), unpublished: Vec::new() }
    }

    pub(crate) fn open(&mut self, DidOpenTextDocumentParams { text_document: opened }: DidOpenTextDocumentParams) {
        let (path, uri) = (uri::to_path(&opened.uri), opened.uri);
        let document = Document { text: opened.text, version: opened.version, path, analysed: OnceCell::new() };
        self.open.insert(uri.to_string(), (uri.clone(), document));
        self.outdate(&uri);
    }

    pub(crate) fn change(&mut self, params: DidChangeTextDocumentParams) {
        let Some((_, document)) = self.open.get_mut(params.text_document.uri.as_str()) else { return };
        document.version = params.text_document.version;
        for change in params.content_changes {
            match change.range {
                Some(range) => document.replace(range, &change.text),
                None => document.text = change.text,
            }
        }
        self.outdate(&params.text_document.uri);
    }

    pub(crate) fn close(&mut self, params: DidCloseTextDocumentParams) {
        self.outdate(&params.text_document.uri);
        self.open.remove(params.text_document.uri.as_str());
    }

    /// A change to a library is one to every program.
    fn outdate(&mut self, changed: &Uri) {
        let is_library = |(_, it): &(Uri, Document)| self.libraries.iter().any(|library| it.is_at(library));
        let affects_all = self.open.get(changed.as_str()).is_some_and(is_library);
        for (uri, document) in self.open.values_mut().filter(|(uri, _)| affects_all || uri == changed) {
            document.analysed.take();
            self.unpublished.retain(|other| other != uri);
            self.unpublished.push(uri.clone());
        }
    }

    /// A file that has been closed has no messages any more.
    pub(crate) fn take_unpublished(&mut self) -> Vec<PublishDiagnosticsParams> {
        let unpublished = std::mem::take(&mut self.unpublished);
        let publication = |uri: Uri| {
            let version = self.open.get(uri.as_str()).map(|(_, document)| document.version);
            let diagnostics: Vec<Diagnostic> = match self.analysed(&uri) {
                Some(Ok(analysed)) => analysed.analysis.messages().iter().map(|it| analysed.diagnostic(it)).collect(),
                Some(Err(reason)) => vec![error_at_the_top(reason)],
                None => Vec::new(),
            };
            PublishDiagnosticsParams { uri, diagnostics, version }
        };
        unpublished.into_iter().map(publication).collect()
    }

    /// There is none for a file that is not open.
    pub(crate) fn analysed(&self, uri: &Uri) -> Option<&Result<Analysed, String>> {
        let (_, document) = self.open.get(uri.as_str())?;
        Some(document.analysed.get_or_init(|| self.analyse(uri, document)))
    }

    fn analyse(&self, uri: &Uri, document: &Document) -> Result<Analysed, String> {
        // A library that is being edited has only those before it.
        let libraries = self.libraries.iter().take_while(|library| !document.is_at(library));
        let mut texts = libraries.map(|library| self.library(library)).collect::<Result<Vec<_>, _>>()?;
        let libraries = texts.iter().map(|(uri, text)| cleaned(uri, text)).collect::<Result<Vec<_>, _>>()?;
        let sources = Sources::new(libraries, cleaned(uri, &document.text)?);
        texts.push((uri.clone(), document.text.clone()));
        let analysis = Analysis::new(sources, texts.iter().map(|(_, text)| text.as_str()), &self.settings);
        Ok(Analysed::new(analysis, texts.into_iter().map(|(uri, text)| (uri, Lines::new(&text))).collect()))
    }

    /// Its text in the editor, if it is open there, and else on the disk.
    fn library(&self, path: &Path) -> Result<(Uri, String), String> {
        if let Some((uri, document)) = self.open.values().find(|(_, document)| document.is_at(path)) {
            return Ok((uri.clone(), document.text.clone()));
        }
        let unusable = |reason: String| format!("the library `{}`, which `--lib` names, {reason}", path.display());
        // A device or a pipe might never end.
        let is_small_file = |file: fs::Metadata| file.is_file() && file.len() <= MAX_FILE_BYTES as u64;
        let bytes = match fs::metadata(path).map(is_small_file) {
            Ok(false) => return Err(unusable("is not a file of at most 4 MiB".to_string())),
            _ => fs::read(path).map_err(|error| unusable(format!("cannot be read: {error}")))?,
        };
        let (text, ..) = decode_guessing("", bytes).map_err(|error| unusable(error.to_string()))?;
        let uri = uri::from_path(path).ok_or_else(|| unusable("has a name that no URI can hold".to_string()))?;
        // An editor does not count the mark at the start of a file.
        Ok((uri, text.trim_start_matches('\u{feff}').to_string()))
    }
}

fn cleaned(uri: &Uri, text: &str) -> Result<File, String> {
    let name = uri::to_path(uri).and_then(|path| Some(path.file_name()?.display().to_string()));
    let name = name.unwrap_or_else(|| uri.to_string());
    if text.len() > MAX_FILE_BYTES {
        return Err(format!("`{name}` is past the editor's limit of 4 MiB; `toolchain check` takes 64 MiB"));
    }
    File::new(&name, text).map_err(|error| format!("`{name}` {error}"))
}
