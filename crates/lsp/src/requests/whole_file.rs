//! The questions that an editor asks about a whole file after each edit.

use lsp_types::request::{DocumentSymbolRequest, FoldingRangeRequest, InlayHintRequest, SemanticTokensFullRequest};
use lsp_types::{
    DocumentSymbol, DocumentSymbolParams, FoldingRange, FoldingRangeKind, FoldingRangeParams, InlayHint,
    InlayHintParams, Position, Range, SemanticToken, SemanticTokens, SemanticTokensParams, SymbolKind,
};
use toolchain_ide::{Kind, OutlineItem};

use super::{Answer, MOST_ITEMS};
use crate::capabilities::TOKEN_TYPES;
use crate::convert::Analysed;

pub(super) fn outline(file: &Analysed, _: DocumentSymbolParams) -> Answer<DocumentSymbolRequest> {
    let items = file.analysis.outline(file.own_file()).into_iter().take(MOST_ITEMS);
    Ok(Some(items.map(|item| symbol(file, item)).collect::<Vec<_>>().into()))
}

#[expect(deprecated, reason = "the struct cannot be made without its old field")]
fn symbol(file: &Analysed, item: OutlineItem) -> DocumentSymbol {
    DocumentSymbol {
        name: item.name,
        detail: Some(item.detail),
        kind: match item.kind {
            Kind::Macro => SymbolKind::FUNCTION,
            Kind::Section => SymbolKind::MODULE,
            Kind::Equate => SymbolKind::CONSTANT,
            Kind::Data => SymbolKind::VARIABLE,
            _ => SymbolKind::KEY,
        },
        range: file.range(item.extent),
        selection_range: file.range(item.name_location),
        children: (!item.children.is_empty()).then(|| item.children.into_iter().map(|it| symbol(file, it)).collect()),
        tags: None,
        deprecated: None,
    }
}

pub(super) fn folds(file: &Analysed, _: FoldingRangeParams) -> Answer<FoldingRangeRequest> {
    let folds = file.analysis.folds(file.own_file()).into_iter().map(|fold| {
        let Range { start, end } = file.range(fold.extent);
        let kind = fold.is_comment.then_some(FoldingRangeKind::Comment);
        FoldingRange { start_line: start.line, end_line: end.line, kind, ..Default::default() }
    });
    Ok(Some(folds.take(MOST_ITEMS).collect()))
}

/// The protocol gives each token's place as its distance from the one before.
pub(super) fn colours(file: &Analysed, _: SemanticTokensParams) -> Answer<SemanticTokensFullRequest> {
    let (types, mut previous) = (TOKEN_TYPES, Position::default());
    let tokens = file.analysis.tokens(file.own_file()).filter_map(|(location, class)| {
        let token_type = types.iter().position(|(_, classes)| classes.contains(&class))? as u32;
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
    Ok(Some(SemanticTokens { result_id: None, data: tokens.collect() }.into()))
}

pub(super) fn addresses(file: &Analysed, params: InlayHintParams) -> Answer<InlayHintRequest> {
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
    Ok(Some(
        hints
            .filter(|hint| (params.range.start..=params.range.end).contains(&hint.position))
            .take(MOST_ITEMS)
            .collect(),
    ))
}
