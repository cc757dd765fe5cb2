//! Answers the requests about one document.

use super::document::{Document, Grammar};
use super::{diagnostics, semantic_tokens};
use ll1gen_base::diagnostic::{Diagnostic, Edit};
use ll1gen_base::source::{Notation, Span};
use ll1gen_workbench::format;
use ll1gen_workbench::ide::{Completion, Definition, SymbolKind};
use lsp_server::{ErrorCode, ResponseError};
use lsp_types::request::{self, Request};
use lsp_types::{self as lsp, OneOf};
use serde_json::Value;

pub(super) type Answer<T = Value> = Result<T, ResponseError>;

pub(super) fn refusal(code: ErrorCode, message: impl ToString) -> ResponseError {
    ResponseError { code: code as i32, message: message.to_string(), data: None }
}

pub(super) fn capabilities() -> lsp::ServerCapabilities {
    let rename = lsp::RenameOptions { prepare_provider: Some(true), work_done_progress_options: Default::default() };
    let tokens = lsp::SemanticTokensOptions {
        legend: semantic_tokens::legend(),
        full: Some(lsp::SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    };
    let completion = lsp::CompletionOptions { trigger_characters: Some(vec!["%".to_owned()]), ..Default::default() };
    lsp::ServerCapabilities {
        // With the whole text each time, one lost message does no lasting harm.
        text_document_sync: Some(lsp::TextDocumentSyncKind::FULL.into()),
        hover_provider: Some(true.into()),
        completion_provider: Some(completion),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        code_action_provider: Some(true.into()),
        document_formatting_provider: Some(OneOf::Left(true)),
        rename_provider: Some(OneOf::Right(rename)),
        semantic_tokens_provider: Some(tokens.into()),
        ..Default::default()
    }
}

/// `document` is the one that the parameters name, if that is open.
pub(super) fn answer(method: &str, params: Value, document: Option<&Document>) -> Answer {
    let call = Call { params, document };
    match method {
        request::GotoDefinition::METHOD => call.to::<request::GotoDefinition>(definition),
        request::References::METHOD => call.to::<request::References>(references),
        request::DocumentHighlightRequest::METHOD => call.to::<request::DocumentHighlightRequest>(highlights),
        request::HoverRequest::METHOD => call.to::<request::HoverRequest>(hover),
        request::Completion::METHOD => call.to::<request::Completion>(completion),
        request::DocumentSymbolRequest::METHOD => call.to::<request::DocumentSymbolRequest>(symbols),
        request::PrepareRenameRequest::METHOD => call.to::<request::PrepareRenameRequest>(prepare_rename),
        request::Rename::METHOD => call.to::<request::Rename>(rename),
        request::CodeActionRequest::METHOD => call.to::<request::CodeActionRequest>(code_actions),
        request::Formatting::METHOD => call.to::<request::Formatting>(formatting),
        request::SemanticTokensFullRequest::METHOD => call.to::<request::SemanticTokensFullRequest>(tokens),
        _ => Err(refusal(ErrorCode::MethodNotFound, format!("there is no method `{method}`"))),
    }
}

struct Call<'a> {
    params: Value,
    document: Option<&'a Document>,
}

impl Call<'_> {
    fn to<R: Request>(self, handler: fn(&Document, R::Params) -> Answer<R::Result>) -> Answer {
        let params = serde_json::from_value(self.params).map_err(|error| refusal(ErrorCode::InvalidParams, error))?;
        let Some(document) = self.document else { return Ok(Value::Null) };
        serde_json::to_value(handler(document, params)?).map_err(|error| refusal(ErrorCode::InternalError, error))
    }
}

fn locations(document: &Document, spans: Vec<Span>) -> Vec<lsp::Location> {
    spans.into_iter().map(|span| lsp::Location::new(document.uri.clone(), document.text.range(span))).collect()
}

fn definition(document: &Document, params: lsp::GotoDefinitionParams) -> Answer<Option<lsp::GotoDefinitionResponse>> {
    let place = document.at(params.text_document_position_params.position);
    Ok(place.map(|(grammar, offset)| locations(document, grammar.analysis.definitions(offset)).into()))
}

fn references(document: &Document, params: lsp::ReferenceParams) -> Answer<Option<Vec<lsp::Location>>> {
    let place = document.at(params.text_document_position.position);
    let with_definitions = params.context.include_declaration;
    Ok(place.map(|(grammar, offset)| locations(document, grammar.analysis.references(offset, with_definitions))))
}

fn highlights(
    document: &Document,
    params: lsp::DocumentHighlightParams,
) -> Answer<Option<Vec<lsp::DocumentHighlight>>> {
    let place = document.at(params.text_document_position_params.position);
    let highlight = |span: Span| lsp::DocumentHighlight { range: document.text.range(span), kind: None };
    Ok(place.map(|(grammar, offset)| grammar.analysis.references(offset, true).into_iter().map(highlight).collect()))
}

fn hover(document: &Document, params: lsp::HoverParams) -> Answer<Option<lsp::Hover>> {
    let place = document.at(params.text_document_position_params.position);
    let hover = place.and_then(|(grammar, offset)| grammar.analysis.hover(offset, grammar.last_readable.as_deref()));
    Ok(hover.map(|hover| lsp::Hover {
        contents: lsp::HoverContents::Markup(lsp::MarkupContent {
            kind: lsp::MarkupKind::Markdown,
            value: hover.markdown,
        }),
        range: Some(document.text.range(hover.span)),
    }))
}

fn completion(document: &Document, params: lsp::CompletionParams) -> Answer<Option<lsp::CompletionResponse>> {
    let Some((grammar, offset)) = document.at(params.text_document_position.position) else { return Ok(None) };
    let completions = grammar.analysis.completions(offset);
    let range = document.text.range(completions.span);
    let item = |choice: Completion| lsp::CompletionItem {
        kind: Some(choice.kind.map_or(lsp::CompletionItemKind::KEYWORD, |kind| icons(kind).1)),
        text_edit: Some(lsp::TextEdit::new(range, choice.text.clone()).into()),
        label: choice.text,
        detail: choice.detail,
        ..Default::default()
    };
    Ok(Some(lsp::CompletionResponse::Array(completions.choices.into_iter().map(item).collect())))
}

/// What stands for a kind of name in an outline, and among completions.
fn icons(kind: SymbolKind) -> (lsp::SymbolKind, lsp::CompletionItemKind) {
    match kind {
        SymbolKind::Rule => (lsp::SymbolKind::FUNCTION, lsp::CompletionItemKind::FUNCTION),
        SymbolKind::Token | SymbolKind::Literal => (lsp::SymbolKind::ENUM_MEMBER, lsp::CompletionItemKind::ENUM_MEMBER),
        SymbolKind::Fragment | SymbolKind::Precedence => (lsp::SymbolKind::CONSTANT, lsp::CompletionItemKind::CONSTANT),
        SymbolKind::Parameter => (lsp::SymbolKind::TYPE_PARAMETER, lsp::CompletionItemKind::TYPE_PARAMETER),
        SymbolKind::Binding | SymbolKind::Context => (lsp::SymbolKind::VARIABLE, lsp::CompletionItemKind::VARIABLE),
        SymbolKind::Mode => (lsp::SymbolKind::NAMESPACE, lsp::CompletionItemKind::MODULE),
    }
}

fn symbols(document: &Document, _: lsp::DocumentSymbolParams) -> Answer<Option<lsp::DocumentSymbolResponse>> {
    #[expect(deprecated, reason = "the field `deprecated` must be given")]
    let symbol = |definition: &Definition| lsp::DocumentSymbol {
        name: definition.name.clone(),
        detail: definition.ty.map(|ty| document.text.plain[ty.range()].to_owned()),
        kind: icons(definition.kind).0,
        range: document.text.range(definition.span),
        selection_range: document.text.range(definition.name_span),
        children: None,
        tags: None,
        deprecated: None,
    };
    let definitions = document.grammars.iter().flat_map(|grammar| grammar.analysis.outline());
    Ok(Some(lsp::DocumentSymbolResponse::Nested(definitions.map(symbol).collect())))
}

fn prepare_rename(
    document: &Document,
    params: lsp::TextDocumentPositionParams,
) -> Answer<Option<lsp::PrepareRenameResponse>> {
    let Some((grammar, offset)) = document.at(params.position) else { return Ok(None) };
    let span = grammar.analysis.renamable(offset).map_err(|reason| refusal(ErrorCode::RequestFailed, reason))?;
    Ok(Some(lsp::PrepareRenameResponse::Range(document.text.range(span))))
}

fn rename(document: &Document, params: lsp::RenameParams) -> Answer<Option<lsp::WorkspaceEdit>> {
    let Some((grammar, offset)) = document.at(params.text_document_position.position) else { return Ok(None) };
    let edits = grammar
        .analysis
        .rename(offset, &params.new_name)
        .map_err(|reason| refusal(ErrorCode::RequestFailed, reason))?;
    Ok(Some(diagnostics::workspace_edit(document, &edits)))
}

fn code_actions(document: &Document, params: lsp::CodeActionParams) -> Answer<Option<lsp::CodeActionResponse>> {
    let is_wanted = params.context.only.is_none_or(|kinds| kinds.contains(&lsp::CodeActionKind::QUICKFIX));
    Ok(Some(if is_wanted { diagnostics::quick_fixes(document, params.range) } else { Vec::new() }))
}

/// A grammar that does not parse gets no edits. Its diagnostics say why, so saving it need not raise an error too.
fn formatting(document: &Document, _: lsp::DocumentFormattingParams) -> Answer<Option<Vec<lsp::TextEdit>>> {
    let formatted = |grammar: &Grammar| -> Result<Edit, Vec<Diagnostic>> {
        let source = &grammar.analysis.source;
        match &grammar.inline {
            Some(inline) => format::inline(source, inline),
            None => Ok(Edit { span: Span::new(0, source.text.len()), text: format::text(&source.text)? }),
        }
    };
    let native = document.grammars.iter().filter(|grammar| grammar.analysis.source.notation == Notation::Native);
    let mut edits: Vec<Edit> = native.filter_map(|grammar| formatted(grammar).ok()).collect();
    edits.retain(|edit| edit.text != document.text.plain[edit.span.range()]);
    Ok(Some(document.text.edits(&edits)))
}

fn tokens(document: &Document, _: lsp::SemanticTokensParams) -> Answer<Option<lsp::SemanticTokensResult>> {
    Ok(Some(lsp::SemanticTokens { result_id: None, data: semantic_tokens::all(document) }.into()))
}
