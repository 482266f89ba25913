//! The questions about one place in a file.

use lsp_types::{
    CompletionItem, CompletionItemKind, DocumentHighlight, Documentation, Hover, HoverContents, MarkupKind,
    ParameterInformation, ParameterLabel, ReferenceParams, SignatureHelp, SignatureInformation,
    TextDocumentPositionParams, TextEdit,
};
use serde_json::json;
use toolchain_ide::{Block, Completion, Kind};

use super::{Answer, MOST_ITEMS, Question};
use crate::markdown::markup;

fn documentation(text: String, format: MarkupKind) -> Documentation {
    match format {
        MarkupKind::Markdown => Documentation::MarkupContent(markup(&[Block::Prose(text)], format)),
        MarkupKind::PlainText => Documentation::String(text),
    }
}

pub(super) fn hover(Question { file, client, .. }: Question, params: TextDocumentPositionParams) -> Answer {
    Ok(json!(file.analysis.hover(file.position(params.position)).map(|hover| Hover {
        contents: HoverContents::Markup(markup(&hover.blocks, client.hover_format())),
        range: Some(file.range(hover.location)),
    })))
}

pub(super) fn completions(Question { file, client, .. }: Question, params: TextDocumentPositionParams) -> Answer {
    let Some(completions) = file.analysis.completions(file.position(params.position)) else { return Ok(json!(null)) };
    let (replaced, format) = (file.range(completions.replaced), client.completion_format());
    let item = |completion: Completion| {
        let kind = match completion.kind {
            Kind::Operation => CompletionItemKind::KEYWORD,
            Kind::Macro => CompletionItemKind::FUNCTION,
            Kind::MachineWord => CompletionItemKind::ENUM_MEMBER,
            Kind::Equate => CompletionItemKind::CONSTANT,
            Kind::Label | Kind::Section => CompletionItemKind::REFERENCE,
            _ => CompletionItemKind::VARIABLE,
        };
        CompletionItem {
            kind: [kind, CompletionItemKind::VALUE].into_iter().find(|kind| client.knows_completion_kind(*kind)),
            detail: Some(completion.detail).filter(|detail| !detail.is_empty()),
            documentation: completion.documentation.map(|text| documentation(text, format.clone())),
            text_edit: Some(TextEdit::new(replaced, completion.text.clone()).into()),
            label: completion.text,
            ..Default::default()
        }
    };
    Ok(json!(completions.items.into_iter().take(MOST_ITEMS).map(item).collect::<Vec<_>>()))
}

pub(super) fn signature(Question { file, client, .. }: Question, params: TextDocumentPositionParams) -> Answer {
    let Some(signature) = file.analysis.signature(file.position(params.position)) else { return Ok(json!(null)) };
    let units: Vec<u16> = signature.text.encode_utf16().collect();
    let parameters = signature.parameters.iter().map(|(range, sentence)| ParameterInformation {
        label: match client.takes_offsets() {
            true => ParameterLabel::LabelOffsets([range.start, range.end]),
            false => ParameterLabel::Simple(String::from_utf16_lossy(&units[range.start as usize..range.end as usize])),
        },
        documentation: Some(documentation(sentence.clone(), client.signature_format())),
    });
    let information = SignatureInformation {
        // The protocol cannot say that no parameter is active, and an editor would point at the first.
        parameters: Some(signature.active.map(|_| parameters.collect()).unwrap_or_default()),
        label: signature.text,
        documentation: signature.documentation.map(|text| documentation(text, client.signature_format())),
        active_parameter: None,
    };
    let active_parameter = signature.active.map(|index| index as u32);
    Ok(json!(SignatureHelp { signatures: vec![information], active_signature: Some(0), active_parameter }))
}

pub(super) fn definition(Question { file, .. }: Question, params: TextDocumentPositionParams) -> Answer {
    Ok(file.analysis.definition(file.position(params.position)).map(|location| file.location(location)).into())
}

pub(super) fn references(Question { file, .. }: Question, params: ReferenceParams) -> Answer {
    let references = file.analysis.references(file.position(params.text_document_position.position)).into_iter();
    let wanted = references.filter(|(_, is_definition)| params.context.include_declaration || !is_definition);
    Ok(wanted.map(|(location, _)| file.location(location)).collect())
}

pub(super) fn highlights(Question { file, .. }: Question, params: TextDocumentPositionParams) -> Answer {
    let references = file.analysis.references(file.position(params.position));
    let own = references.into_iter().filter(|(location, _)| location.file == file.own_file());
    Ok(own.map(|(location, _)| json!(DocumentHighlight { range: file.range(location), kind: None })).collect())
}
