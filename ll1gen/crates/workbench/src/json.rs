//! Diagnostics as JSON.

use ll1gen_base::diagnostic::{Derivation, DerivationKind, Diagnostic, Severity};
use ll1gen_base::source::{Source, Span};
use serde_json::{Value, json};

pub fn diagnostic_json(source: &Source, diagnostic: &Diagnostic) -> Value {
    let place = |span: Span, text: &str| {
        json!({
            "line": source.line(span.start),
            "column": source.column(span.start),
            "end_line": source.line(span.end),
            "end_column": source.column(span.end),
            "text": text,
        })
    };
    let fixes = diagnostic.fixes.iter().map(|fix| {
        let edits: Vec<Value> = fix.edits.iter().map(|edit| place(edit.span, &edit.text)).collect();
        json!({"title": fix.title, "chooses": fix.chooses, "edits": edits})
    });
    let mut object = json!({
        "severity": match diagnostic.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Note => "note",
        },
        "code": diagnostic.code.id(),
        "message": diagnostic.message,
        "file": source.name,
        "line": source.line(diagnostic.span().start),
        "column": source.column(diagnostic.span().start),
        "labels": diagnostic.labels.iter().map(|label| place(label.span, &label.text)).collect::<Value>(),
        "notes": diagnostic.notes,
        "help": diagnostic.helps,
        "fixes": fixes.collect::<Value>(),
    });
    if let Some(example) = &diagnostic.example {
        let readings =
            example.readings.iter().map(|(caption, tree)| json!({"caption": caption, "tree": tree_json(tree)}));
        object["conflict"] = json!({
            "example": example.tokens,
            "point": example.point,
            "ambiguous": example.ambiguous,
            "covers": example.covers,
            "proved_ambiguous": example.proved,
            "readings": readings.collect::<Value>(),
        });
    }
    object
}

/// A rule is an array of its name and its children, a token is its text, and the point of doubt is null.
fn tree_json(tree: &Derivation) -> Value {
    match tree.kind {
        DerivationKind::Rule => [json!(tree.label)].into_iter().chain(tree.children.iter().map(tree_json)).collect(),
        DerivationKind::Token => json!(tree.label),
        DerivationKind::Doubt => Value::Null,
    }
}
