//! A function for each question that an editor may ask about a file.

mod at_cursor;
mod edits;
mod whole_file;

use lsp_server::ErrorCode;
use serde::de::DeserializeOwned;
use serde_json::{Value, from_value};

use crate::client::Client;
use crate::convert::Analysed;
use crate::documents::Documents;
use crate::uri;

pub(crate) struct Refusal {
    pub(crate) code: ErrorCode,
    pub(crate) reason: String,
}

impl Refusal {
    pub(crate) fn new(code: ErrorCode, reason: impl Into<String>) -> Refusal {
        Refusal { code, reason: reason.into() }
    }
}

impl From<serde_json::Error> for Refusal {
    fn from(error: serde_json::Error) -> Refusal {
        Refusal::new(ErrorCode::InvalidParams, error.to_string())
    }
}

/// The editor shows such a sentence to the user.
impl From<String> for Refusal {
    fn from(sentence: String) -> Refusal {
        Refusal::new(ErrorCode::RequestFailed, sentence)
    }
}

/// No one reads a longer list, and each item takes kilobytes of memory while it is sent.
const MOST_ITEMS: usize = 20_000;

pub(crate) type Answer = Result<Value, Refusal>;

/// What every answer is made from.
#[derive(Clone, Copy)]
struct Question<'a> {
    file: &'a Analysed,
    documents: &'a Documents,
    client: &'a Client,
}

struct Asked<'a> {
    documents: &'a Documents,
    client: &'a Client,
    params: Value,
}

impl Asked<'_> {
    /// A file that is not open, or that has no analysis, has no answers either.
    fn answer<Params: DeserializeOwned>(mut self, answer: fn(Question, Params) -> Answer) -> Answer {
        let uri = uri::take_from(&mut self.params)?;
        let params = from_value(self.params)?;
        let Some(Ok(file)) = self.documents.analysed(&uri) else { return Ok(Value::Null) };
        answer(Question { file, documents: self.documents, client: self.client }, params)
    }
}

pub(crate) fn answer(documents: &Documents, client: &Client, method: &str, params: Value) -> Answer {
    use lsp_types::request::*;
    let asked = Asked { documents, client, params };
    match method {
        HoverRequest::METHOD => asked.answer(at_cursor::hover),
        Completion::METHOD => asked.answer(at_cursor::completions),
        SignatureHelpRequest::METHOD => asked.answer(at_cursor::signature),
        GotoDefinition::METHOD => asked.answer(at_cursor::definition),
        References::METHOD => asked.answer(at_cursor::references),
        DocumentHighlightRequest::METHOD => asked.answer(at_cursor::highlights),
        PrepareRenameRequest::METHOD => asked.answer(edits::name_to_rename),
        Rename::METHOD => asked.answer(edits::rename),
        CodeActionRequest::METHOD => asked.answer(edits::fixes),
        DocumentSymbolRequest::METHOD => asked.answer(whole_file::outline),
        FoldingRangeRequest::METHOD => asked.answer(whole_file::folds),
        SemanticTokensFullRequest::METHOD => asked.answer(whole_file::colours),
        InlayHintRequest::METHOD => asked.answer(whole_file::addresses),
        _ => Err(Refusal::new(ErrorCode::MethodNotFound, format!("there is no method `{method}`"))),
    }
}
