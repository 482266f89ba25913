//! What the server offers.

use lsp_types::{
    CodeActionKind, CodeActionOptions, CompletionOptions, ExecuteCommandOptions, InitializeResult, OneOf,
    RenameOptions, SemanticTokenType, SemanticTokensFullOptions, SemanticTokensLegend, SemanticTokensOptions,
    ServerCapabilities, ServerInfo, SignatureHelpOptions, TextDocumentSyncKind,
};
use toolchain_ide::TokenClass;

use crate::client::{Client, FixesAs};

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

/// The command that carries a fix, for an editor that takes no edit in a code action.
pub(crate) const APPLY_FIX: &str = "toolchain.applyFix";

pub(crate) fn of_server(client: &Client) -> InitializeResult {
    let characters = |list: &str| Some(list.chars().map(String::from).collect());
    let legend =
        SemanticTokensLegend { token_types: TOKEN_TYPES.map(|(name, _)| name).into(), token_modifiers: vec![] };
    let colours =
        SemanticTokensOptions { legend, full: Some(SemanticTokensFullOptions::Bool(true)), ..Default::default() };
    let fixes = CodeActionOptions { code_action_kinds: Some(vec![CodeActionKind::QUICKFIX]), ..Default::default() };
    let commands = ExecuteCommandOptions { commands: vec![APPLY_FIX.to_string()], ..Default::default() };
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
        rename_provider: Some(if client.prepares_renames() { OneOf::Right(renaming) } else { OneOf::Left(true) }),
        code_action_provider: client.fixes_as().map(|it| if it == FixesAs::Edits { fixes.into() } else { true.into() }),
        execute_command_provider: (client.fixes_as() == Some(FixesAs::Commands)).then_some(commands),
        document_symbol_provider: Some(OneOf::Left(true)),
        folding_range_provider: Some(true.into()),
        semantic_tokens_provider: Some(colours.into()),
        inlay_hint_provider: Some(OneOf::Left(true)),
        ..Default::default()
    };
    let version = Some(env!("CARGO_PKG_VERSION").to_string());
    InitializeResult { capabilities, server_info: Some(ServerInfo { name: "toolchain".to_string(), version }) }
}
