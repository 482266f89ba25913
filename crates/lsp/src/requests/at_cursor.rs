//! The questions about one place in a file.

use lsp_types::request::{
    CodeActionRequest, DocumentHighlightRequest, GotoDefinition, PrepareRenameRequest, References, Rename,
};
use lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, CompletionItem, CompletionItemKind, CompletionParams,
    CompletionResponse, DocumentHighlight, DocumentHighlightParams, Documentation, GotoDefinitionParams, Hover,
    HoverContents, HoverParams, ParameterInformation, ParameterLabel, PrepareRenameResponse, ReferenceParams,
    RenameParams, SignatureHelp, SignatureHelpParams, SignatureInformation, TextDocumentPositionParams, TextEdit,
};
use toolchain_ide::{Block, Completion, Edit, Kind};

use super::{Answer, MOST_ITEMS};
use crate::capabilities::Client;
use crate::convert::Analysed;
use crate::markdown::markup;

fn documentation(text: String, client: Client) -> Documentation {
    Documentation::MarkupContent(markup(&[Block::Prose(text)], client))
}

pub(super) fn hover(file: &Analysed, client: Client, params: HoverParams) -> Option<Hover> {
    let hover = file.analysis.hover(file.position(params.text_document_position_params.position))?;
    Some(Hover {
        contents: HoverContents::Markup(markup(&hover.blocks, client)),
        range: Some(file.range(hover.location)),
    })
}

pub(super) fn completions(file: &Analysed, client: Client, params: CompletionParams) -> Option<CompletionResponse> {
    let completions = file.analysis.completions(file.position(params.text_document_position.position))?;
    let replaced = file.range(completions.replaced);
    let item = |completion: Completion| CompletionItem {
        kind: Some(match completion.kind {
            Kind::Operation => CompletionItemKind::KEYWORD,
            Kind::Macro => CompletionItemKind::FUNCTION,
            Kind::MachineWord => CompletionItemKind::ENUM_MEMBER,
            Kind::Equate => CompletionItemKind::CONSTANT,
            Kind::Label | Kind::Section => CompletionItemKind::REFERENCE,
            _ => CompletionItemKind::VARIABLE,
        }),
        detail: Some(completion.detail).filter(|detail| !detail.is_empty()),
        documentation: completion.documentation.map(|text| documentation(text, client)),
        text_edit: Some(TextEdit::new(replaced, completion.text.clone()).into()),
        label: completion.text,
        ..Default::default()
    };
    Some(CompletionResponse::Array(completions.items.into_iter().take(MOST_ITEMS).map(item).collect()))
}

pub(super) fn signature(file: &Analysed, client: Client, params: SignatureHelpParams) -> Option<SignatureHelp> {
    let signature = file.analysis.signature(file.position(params.text_document_position_params.position))?;
    let units: Vec<u16> = signature.text.encode_utf16().collect();
    let parameters = signature.parameters.iter().map(|(range, sentence)| ParameterInformation {
        label: match client.takes_offsets {
            true => ParameterLabel::LabelOffsets([range.start, range.end]),
            false => ParameterLabel::Simple(String::from_utf16_lossy(&units[range.start as usize..range.end as usize])),
        },
        documentation: Some(documentation(sentence.clone(), client)),
    });
    // Without a number, an editor would point at the first parameter.
    let active_parameter = Some(signature.active.unwrap_or(signature.parameters.len()) as u32);
    let information = SignatureInformation {
        parameters: Some(parameters.collect()),
        label: signature.text,
        documentation: signature.documentation.map(|text| documentation(text, client)),
        active_parameter,
    };
    Some(SignatureHelp { signatures: vec![information], active_signature: Some(0), active_parameter })
}

pub(super) fn definition(file: &Analysed, params: GotoDefinitionParams) -> Answer<GotoDefinition> {
    let definition = file.analysis.definition(file.position(params.text_document_position_params.position));
    Ok(definition.map(|location| file.location(location).into()))
}

pub(super) fn references(file: &Analysed, params: ReferenceParams) -> Answer<References> {
    let references = file.analysis.references(file.position(params.text_document_position.position)).into_iter();
    let wanted = references.filter(|(_, is_definition)| params.context.include_declaration || !is_definition);
    Ok(Some(wanted.map(|(location, _)| file.location(location)).collect()))
}

pub(super) fn highlights(file: &Analysed, params: DocumentHighlightParams) -> Answer<DocumentHighlightRequest> {
    let references = file.analysis.references(file.position(params.text_document_position_params.position));
    let own = references.into_iter().filter(|(location, _)| location.file == file.own_file());
    Ok(Some(own.map(|(location, _)| DocumentHighlight { range: file.range(location), kind: None }).collect()))
}

pub(super) fn name_to_rename(file: &Analysed, params: TextDocumentPositionParams) -> Answer<PrepareRenameRequest> {
    Ok(Some(PrepareRenameResponse::Range(file.range(file.analysis.name_to_rename(file.position(params.position))?))))
}

pub(super) fn rename(file: &Analysed, params: RenameParams) -> Answer<Rename> {
    let edits = file.analysis.rename(file.position(params.text_document_position.position), &params.new_name)?;
    Ok(Some(file.workspace_edit(&edits)))
}

/// Anywhere in the line of a message or of its edit will do, because a student's cursor is seldom on the word itself.
pub(super) fn fixes(file: &Analysed, params: CodeActionParams) -> Answer<CodeActionRequest> {
    let (lines, mut actions) = (params.range.start.line..=params.range.end.line, Vec::new());
    for message in file.analysis.messages() {
        let diagnostic = file.diagnostic(&message);
        let is_asked_for = |edit: &Edit| {
            edit.location.file == file.own_file() && lines.contains(&file.range(edit.location).start.line)
        };
        let is_at_message = lines.contains(&diagnostic.range.start.line);
        for fix in message.fixes.iter().filter(|fix| is_at_message || fix.edits.iter().any(is_asked_for)) {
            let action = CodeAction {
                title: fix.title.clone(),
                kind: Some(CodeActionKind::QUICKFIX),
                diagnostics: Some(vec![diagnostic.clone()]),
                edit: Some(file.workspace_edit(&fix.edits)),
                is_preferred: Some(message.fixes.len() == 1),
                ..Default::default()
            };
            actions.push(action.into());
        }
    }
    Ok(Some(actions))
}
