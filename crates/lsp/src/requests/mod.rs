//! A function for each question that an editor may ask about a file.

mod at_cursor;
mod whole_file;

use lsp_server::ErrorCode;
use lsp_types::Uri;
use lsp_types::request::{self as asked, Request};
use serde_json::{Value, from_value, to_value};

use crate::capabilities::Client;
use crate::convert::Analysed;
use crate::documents::Documents;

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

type Answer<Kind> = Result<<Kind as Request>::Result, Refusal>;

struct Question<'a> {
    documents: &'a Documents,
    params: Value,
}

impl Question<'_> {
    /// A file that is not open, or that has no analysis, has no answers either.
    fn answer<Kind: Request>(self, answer: impl Fn(&Analysed, Kind::Params) -> Answer<Kind>) -> Result<Value, Refusal> {
        let uri: Uri = from_value(self.params["textDocument"]["uri"].clone())?;
        let params = from_value(self.params)?;
        let Some(Ok(analysed)) = self.documents.analysed(&uri) else { return Ok(Value::Null) };
        Ok(to_value(answer(analysed, params)?)?)
    }
}

pub(crate) fn answer(documents: &Documents, client: Client, method: &str, params: Value) -> Result<Value, Refusal> {
    use asked::*;
    let question = Question { documents, params };
    match method {
        HoverRequest::METHOD => question.answer::<HoverRequest>(|file, it| Ok(at_cursor::hover(file, client, it))),
        Completion::METHOD => question.answer::<Completion>(|file, it| Ok(at_cursor::completions(file, client, it))),
        SignatureHelpRequest::METHOD => {
            question.answer::<SignatureHelpRequest>(|file, it| Ok(at_cursor::signature(file, client, it)))
        }
        GotoDefinition::METHOD => question.answer::<GotoDefinition>(at_cursor::definition),
        References::METHOD => question.answer::<References>(at_cursor::references),
        DocumentHighlightRequest::METHOD => question.answer::<DocumentHighlightRequest>(at_cursor::highlights),
        PrepareRenameRequest::METHOD => question.answer::<PrepareRenameRequest>(at_cursor::name_to_rename),
        Rename::METHOD => question.answer::<Rename>(at_cursor::rename),
        CodeActionRequest::METHOD => question.answer::<CodeActionRequest>(at_cursor::fixes),
        DocumentSymbolRequest::METHOD => question.answer::<DocumentSymbolRequest>(whole_file::outline),
        FoldingRangeRequest::METHOD => question.answer::<FoldingRangeRequest>(whole_file::folds),
        SemanticTokensFullRequest::METHOD => question.answer::<SemanticTokensFullRequest>(whole_file::colours),
        InlayHintRequest::METHOD => question.answer::<InlayHintRequest>(whole_file::addresses),
        _ => Err(Refusal::new(ErrorCode::MethodNotFound, format!("there is no method `{method}`"))),
    }
}
