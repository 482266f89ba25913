//! The questions that an editor asks about a whole file after each edit.

use lsp_types::{
    DocumentSymbol, DocumentSymbolParams, FoldingRange, FoldingRangeKind, FoldingRangeParams, InlayHint,
    InlayHintParams, Position, Range, SemanticToken, SemanticTokens, SemanticTokensParams, SymbolKind,
};
use serde_json::{Value, json};
use toolchain_ide::{Kind, OutlineItem};

use super::{Answer, MOST_ITEMS, Question};
use crate::capabilities::TOKEN_TYPES;
use crate::client::Client;

pub(super) fn outline(question: Question, _: DocumentSymbolParams) -> Answer {
    let Question { file, client, .. } = question;
    let items = file.analysis.outline(file.own_file()).into_iter().take(MOST_ITEMS);
    if client.takes_nested_symbols() {
        return Ok(json!(items.map(|item| nested(question, item)).collect::<Vec<_>>()));
    }
    let flat = |item: &OutlineItem| json!({ "name": item.name, "kind": kind(item, client), "location": file.location(item.extent) });
    let mut symbols = Vec::new();
    for item in items {
        symbols.push(flat(&item));
        for mut child in item.children.iter().map(flat) {
            child["containerName"] = json!(item.name);
            symbols.push(child);
        }
    }
    Ok(Value::Array(symbols))
}

fn kind(item: &OutlineItem, client: &Client) -> SymbolKind {
    let kind = match item.kind {
        Kind::Macro => SymbolKind::FUNCTION,
        Kind::Section => SymbolKind::MODULE,
        Kind::Equate => SymbolKind::CONSTANT,
        Kind::Data => SymbolKind::VARIABLE,
        _ => SymbolKind::KEY,
    };
    if client.knows_symbol_kind(kind) { kind } else { SymbolKind::CONSTANT }
}

#[expect(deprecated, reason = "the struct cannot be made without its old field")]
fn nested(question: Question, item: OutlineItem) -> DocumentSymbol {
    DocumentSymbol {
        kind: kind(&item, question.client),
        name: item.name,
        detail: Some(item.detail),
        range: question.file.range(item.extent),
        selection_range: question.file.range(item.name_location),
        children: (!item.children.is_empty())
            .then(|| item.children.into_iter().map(|it| nested(question, it)).collect()),
        tags: None,
        deprecated: None,
    }
}

pub(super) fn folds(Question { file, client, .. }: Question, _: FoldingRangeParams) -> Answer {
    let folds = file.analysis.folds(file.own_file()).into_iter().map(|fold| {
        let Range { start, end } = file.range(fold.extent);
        let kind = (fold.is_comment && client.knows_comment_folds()).then_some(FoldingRangeKind::Comment);
        FoldingRange { start_line: start.line, end_line: end.line, kind, ..Default::default() }
    });
    Ok(json!(folds.take(MOST_ITEMS.min(client.most_folds())).collect::<Vec<_>>()))
}

/// The protocol gives each token's place as its distance from the one before.
pub(super) fn colours(Question { file, client, .. }: Question, _: SemanticTokensParams) -> Answer {
    let types = TOKEN_TYPES.map(|(name, classes)| if client.knows_token_type(&name) { classes } else { &[] });
    let mut previous = Position::default();
    let tokens = file.analysis.tokens(file.own_file()).filter_map(|(location, class)| {
        let token_type = types.iter().position(|classes| classes.contains(&class))? as u32;
        let start = file.range(location).start;
        let delta_line = start.line - previous.line;
        let delta_start = start.character - if delta_line == 0 { previous.character } else { 0 };
        previous = start;
        Some(SemanticToken {
            delta_line,
            delta_start,
            length: location.to - location.from,
            token_type,
            token_modifiers_bitset: 0,
        })
    });
    Ok(json!(SemanticTokens { result_id: None, data: tokens.collect() }))
}

pub(super) fn addresses(Question { file, .. }: Question, params: InlayHintParams) -> Answer {
    let hints = file.analysis.addresses(file.own_file()).into_iter().map(|(location, address)| InlayHint {
        position: file.range(location).start,
        label: format!("LC {address}").into(),
        padding_left: Some(true),
        padding_right: None,
        kind: None,
        text_edits: None,
        tooltip: None,
        data: None,
    });
    let in_view = hints.filter(|hint| (params.range.start..=params.range.end).contains(&hint.position));
    Ok(json!(in_view.take(MOST_ITEMS).collect::<Vec<_>>()))
}
