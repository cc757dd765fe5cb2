//! Diagnostics and their fixes, in the protocol's terms.

use super::document::Document;
use ll1gen_base::diagnostic::{Code, Diagnostic, Edit, Fix, Label, Severity};
use lsp_types as lsp;

pub(super) fn published(document: &Document) -> lsp::PublishDiagnosticsParams {
    let diagnostics = document.diagnostics.iter().flatten().map(|diagnostic| converted(document, diagnostic));
    lsp::PublishDiagnosticsParams::new(document.uri.clone(), diagnostics.collect(), Some(document.version))
}

/// The fixes of each diagnostic that has a place on one of the lines of `range`.
pub(super) fn quick_fixes(document: &Document, range: lsp::Range) -> Vec<lsp::CodeActionOrCommand> {
    let is_near = |label: &Label| {
        let place = document.text.range(label.span);
        place.start.line <= range.end.line && range.start.line <= place.end.line
    };
    let near = document.diagnostics.iter().flatten().filter(|diagnostic| diagnostic.labels.iter().any(is_near));
    let mut fixes: Vec<(&Fix, Vec<&Diagnostic>)> = Vec::new();
    for diagnostic in near {
        for fix in &diagnostic.fixes {
            // One change often cures several conflicts.
            match fixes.iter_mut().find(|(known, _)| known.edits == fix.edits) {
                Some((_, cured)) => cured.push(diagnostic),
                None => fixes.push((fix, vec![diagnostic])),
            }
        }
    }
    let action = |(fix, cured): (&Fix, Vec<&Diagnostic>)| lsp::CodeAction {
        title: fix.title.replace('\n', "; "),
        kind: Some(lsp::CodeActionKind::QUICKFIX),
        diagnostics: Some(cured.into_iter().map(|diagnostic| converted(document, diagnostic)).collect()),
        edit: Some(workspace_edit(document, &fix.edits)),
        // An editor may make a preferred fix unasked, but only the author may choose between readings.
        is_preferred: Some(!fix.chooses),
        ..Default::default()
    };
    fixes.into_iter().map(action).map(Into::into).collect()
}

pub(super) fn workspace_edit(document: &Document, edits: &[Edit]) -> lsp::WorkspaceEdit {
    lsp::WorkspaceEdit::new([(document.uri.clone(), document.text.edits(edits))].into())
}

fn converted(document: &Document, diagnostic: &Diagnostic) -> lsp::Diagnostic {
    let related = diagnostic.labels.iter().skip(1).map(|label| lsp::DiagnosticRelatedInformation {
        location: lsp::Location::new(document.uri.clone(), document.text.range(label.span)),
        message: if label.text.is_empty() { "also here".to_owned() } else { label.text.clone() },
    });
    let is_unused = matches!(diagnostic.code, Code::UnusedRule | Code::UnusedToken | Code::UselessPrecedence);
    lsp::Diagnostic {
        range: document.text.range(diagnostic.span()),
        severity: Some(match diagnostic.severity {
            Severity::Error => lsp::DiagnosticSeverity::ERROR,
            Severity::Warning => lsp::DiagnosticSeverity::WARNING,
            Severity::Note => lsp::DiagnosticSeverity::INFORMATION,
        }),
        code: Some(lsp::NumberOrString::String(diagnostic.code.id().to_owned())),
        source: Some("ll1gen".to_owned()),
        message: message(diagnostic),
        related_information: Some(related.collect()),
        tags: is_unused.then(|| vec![lsp::DiagnosticTag::UNNECESSARY]),
        ..Default::default()
    }
}

/// All that `check` prints, apart from the quoted lines and the fixes.
fn message(diagnostic: &Diagnostic) -> String {
    let mut lines = vec![diagnostic.message.clone()];
    lines.extend(diagnostic.labels.first().map(|label| label.text.clone()).filter(|text| !text.is_empty()));
    let hanging = |level: &str, text: &String| format!("{level}: {}", text.replace('\n', "\n      "));
    lines.extend(diagnostic.notes.iter().map(|note| hanging("note", note)));
    lines.extend(diagnostic.helps.iter().map(|help| hanging("help", help)));
    lines.join("\n")
}
