//! What the server offers, and what the editor can take.

use lsp_types::{
    CodeActionKind, CodeActionOptions, CompletionOptions, InitializeResult, OneOf, RenameOptions, SemanticTokenType,
    SemanticTokensFullOptions, SemanticTokensLegend, SemanticTokensOptions, ServerCapabilities, ServerInfo,
    SignatureHelpOptions, TextDocumentSyncKind,
};
use serde_json::Value;
use toolchain_ide::TokenClass;

/// The types of token are the protocol's own, so that every colour theme has them.
pub(crate) const TOKEN_TYPES: [(SemanticTokenType, &[TokenClass]); 8] = [
    (SemanticTokenType::COMMENT, &[TokenClass::Comment, TokenClass::Margin]),
    (SemanticTokenType::FUNCTION, &[TokenClass::Label]),
    (SemanticTokenType::KEYWORD, &[TokenClass::Operation, TokenClass::MacroDirective]),
    (SemanticTokenType::MACRO, &[TokenClass::MacroName]),
    (SemanticTokenType::PARAMETER, &[TokenClass::Parameter]),
    (SemanticTokenType::ENUM_MEMBER, &[TokenClass::Register]),
    (SemanticTokenType::VARIABLE, &[TokenClass::Symbol]),
    (SemanticTokenType::NUMBER, &[TokenClass::Constant]),
];

#[derive(Clone, Copy)]
pub(crate) struct Client {
    pub(crate) reads_markdown: bool,
    /// Whether a parameter may be given by its place in a signature, and not only by its text.
    pub(crate) takes_offsets: bool,
}

/// Only these two are read, so that nothing else an editor says of itself can keep the server from starting.
impl From<&Value> for Client {
    fn from(params: &Value) -> Client {
        let of_documents = &params["capabilities"]["textDocument"];
        let formats = of_documents["hover"]["contentFormat"].as_array();
        let of_parameters = &of_documents["signatureHelp"]["signatureInformation"]["parameterInformation"];
        Client {
            reads_markdown: formats.is_some_and(|formats| formats.contains(&"markdown".into())),
            takes_offsets: of_parameters["labelOffsetSupport"] == true,
        }
    }
}

pub(crate) fn of_server() -> InitializeResult {
    let characters = |list: &str| Some(list.chars().map(String::from).collect());
    let legend =
        SemanticTokensLegend { token_types: TOKEN_TYPES.map(|(name, _)| name).into(), token_modifiers: vec![] };
    let colours =
        SemanticTokensOptions { legend, full: Some(SemanticTokensFullOptions::Bool(true)), ..Default::default() };
    let fixes = CodeActionOptions { code_action_kinds: Some(vec![CodeActionKind::QUICKFIX]), ..Default::default() };
    let renaming = RenameOptions { prepare_provider: Some(true), work_done_progress_options: Default::default() };
    let capabilities = ServerCapabilities {
        // A file is analysed as a whole anyway, and with whole texts a lost message does no lasting harm.
        text_document_sync: Some(TextDocumentSyncKind::FULL.into()),
        hover_provider: Some(true.into()),
        completion_provider: Some(CompletionOptions { trigger_characters: characters("&."), ..Default::default() }),
        signature_help_provider: Some(SignatureHelpOptions {
            trigger_characters: characters(" ,\t"),
            ..Default::default()
        }),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        rename_provider: Some(OneOf::Right(renaming)),
        code_action_provider: Some(fixes.into()),
        document_symbol_provider: Some(OneOf::Left(true)),
        folding_range_provider: Some(true.into()),
        semantic_tokens_provider: Some(colours.into()),
        inlay_hint_provider: Some(OneOf::Left(true)),
        ..Default::default()
    };
    let version = Some(env!("CARGO_PKG_VERSION").to_string());
    InitializeResult { capabilities, server_info: Some(ServerInfo { name: "toolchain".to_string(), version }) }
}
