//! Edits that fit in with the layout of a grammar.

use crate::Failure;
use ll1gen_base::diagnostic::Edit;
use ll1gen_base::source::{Notation, Source, Span};
use ll1gen_grammar::ast::{Associativity, Class};

pub(crate) fn insertion(at: u32, text: String) -> Edit {
    Edit { span: Span { start: at, end: at }, text }
}

/// The text between the start of its line and `at`, if that is only white space.
fn indentation(source: &Source, at: u32) -> Option<&str> {
    Some(&source.text[source.line_start(at)..at as usize]).filter(|before| before.trim().is_empty())
}

fn each_between(before: &str, lines: &[String], after: &str) -> String {
    let mut text = String::new();
    for line in lines {
        text += &format!("{before}{line}{after}");
    }
    text
}

/// Puts `lines` before the declaration or rule at `at`, and before the comments just above it.
pub(crate) fn lines_before(source: &Source, at: u32, lines: &[String]) -> Edit {
    let Some(indent) = indentation(source, at) else {
        let separator = if source.notation == Notation::Yacc { "\n" } else { " " };
        return insertion(at, each_between("", lines, separator));
    };
    let mut start = source.line_start(at);
    for line in source.text[..start].split_inclusive('\n').rev() {
        if !line.trim_start().starts_with("//") || line.trim_start().starts_with("//!") {
            break;
        }
        start -= line.len();
    }
    insertion(start as u32, each_between(indent, lines, "\n"))
}

/// Puts `lines` after the declaration at `span`, and after a comment that ends its line.
pub(super) fn lines_after(source: &Source, span: Span, lines: &[String]) -> Edit {
    let indent = indentation(source, span.start).unwrap_or_default();
    let rest = source.text[span.end as usize..].split_inclusive('\n').next().unwrap_or_default();
    let comment = rest.trim();
    let ends_line =
        comment.is_empty() || comment.starts_with("//") || comment.starts_with("/*") && comment.ends_with("*/");
    let at = span.end + if ends_line { rest.len() as u32 } else { 0 };
    match ends_line && rest.ends_with('\n') {
        true => insertion(at, each_between(indent, lines, "\n")),
        false => insertion(at, each_between(&format!("\n{indent}"), lines, "")),
    }
}

/// Adds declarations where the others are: before the first rule, or yacc's `%%`.
pub(crate) fn declarations(failure: &Failure<'_>, lines: &[String]) -> Option<Edit> {
    let source = failure.source;
    let first = failure.file.rules.iter().min_by_key(|rule| rule.span.start)?;
    match source.notation {
        Notation::Yacc => {
            let before = &source.text[..first.span.start as usize];
            let divider = before.rfind("\n%%").map(|at| at + 1).or_else(|| before.rfind("%%"))?;
            Some(lines_before(source, divider as u32, lines))
        }
        Notation::Native => {
            let edit = lines_before(source, first.span.start, lines);
            // Nothing may come between a rule and its doc comment, in whatever form that is.
            let parts_docs =
                !first.docs.is_empty() && !source.text[edit.span.start as usize..].trim_start().starts_with("//");
            Some(if parts_docs { lines_before(source, 0, lines) } else { edit })
        }
        _ => None,
    }
}

pub(super) fn keyword(associativity: Associativity) -> &'static str {
    match associativity {
        Associativity::Left => "left",
        Associativity::Right => "right",
        Associativity::Nonassoc => "nonassoc",
        Associativity::Unspecified => "precedence",
    }
}

pub(super) fn precedence_line(notation: Notation, associativity: Associativity, symbols: &[String]) -> String {
    let end = if notation == Notation::Native { ";" } else { "" };
    format!("%{} {}{end}", keyword(associativity), symbols.join(" "))
}

/// `None` where the notation has no way to say it.
pub(super) fn declare_class(failure: &Failure<'_>, class: Option<Class>) -> Option<Edit> {
    let declared = failure.grammar.settings.class.map(|class| class.span);
    let line = match (failure.source.notation, class) {
        (Notation::Native, None) => return Some(removal(failure.source, declared?)),
        (Notation::Native, Some(class)) => format!("%class {};", class.keyword()),
        (Notation::Yacc, Some(Class::Lr1)) => "%define lr.type ielr".to_owned(),
        _ => return None,
    };
    match declared {
        Some(span) => Some(Edit { span, text: line }),
        None => declarations(failure, &[line]),
    }
}

/// Removes `span`, with its line if nothing else is on it.
pub(super) fn removal(source: &Source, span: Span) -> Edit {
    let rest = &source.text[span.end as usize..];
    let after = rest.trim_start_matches([' ', '\t']);
    let end = span.end as usize + rest.len() - after.len();
    let span = match indentation(source, span.start) {
        Some(_) if after.starts_with('\n') => Span::new(source.line_start(span.start), end + 1),
        _ => Span::new(span.start as usize, end),
    };
    Edit { span, text: String::new() }
}

/// Replaces the number that ends a declaration.
pub(super) fn renumbering(source: &Source, declaration: Span, number: usize) -> Option<Edit> {
    let text = source.slice(declaration).trim_end_matches(';').trim_end();
    let digits = text.len() - text.trim_end_matches(|c: char| c.is_ascii_alphanumeric() || c == '_').len();
    let end = declaration.start as usize + text.len();
    (digits > 0).then(|| Edit { span: Span::new(end - digits, end), text: number.to_string() })
}

/// `wanted`, or a name like it, that is nowhere in the grammar.
pub(super) fn fresh_name(source: &Source, wanted: &str) -> String {
    let is_part = |c: char| c.is_alphanumeric() || c == '_' || c == '\'' && source.notation == Notation::Bnf;
    let mut name = wanted.to_owned();
    while source.text.split(|c| !is_part(c)).any(|word| word == name) {
        name.push(if name.ends_with('\'') { '\'' } else { '_' });
    }
    name
}
