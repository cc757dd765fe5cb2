//! Diagnostics, as compile errors at the macro's own tokens.

use crate::layout::Layout;
use ll1gen_base::diagnostic::{Diagnostic, Label};
use ll1gen_base::source::{Source, Span};
use ll1gen_pipeline::render::render_fix;
use proc_macro::{Delimiter, Group, Literal, TokenStream, TokenTree};

/// A stable macro can give an error only one place and no notes. So those go in its text, and each
/// further place is one more error.
pub(crate) fn tokens(diagnostic: &Diagnostic, source: &Source, layout: &Layout) -> TokenStream {
    let code = diagnostic.code.id();
    let mut first = format!("[{code}] {}", diagnostic.message);
    let label = diagnostic.labels.first().map(|label| &label.text).filter(|text| !text.is_empty());
    let notes = diagnostic.notes.iter().map(|note| ("note", note));
    let helps = diagnostic.helps.iter().map(|help| ("help", help));
    for (kind, text) in label.map(|text| (lead_in(text), text)).into_iter().chain(notes).chain(helps) {
        first += &format!("\n{kind}: {}", text.replace('\n', "\n      "));
    }
    for fix in &diagnostic.fixes {
        first += &format!("\n{}", render_fix(fix, source));
    }
    let mut errors = error(layout, diagnostic.span(), &first);
    for Label { span, text } in diagnostic.labels.iter().skip(1).filter(|label| !label.text.is_empty()) {
        let message = format!("[{code}] {} (continued)\n{}: {text}", diagnostic.message, lead_in(text));
        errors.extend(error(layout, *span, &message));
    }
    errors
}

/// rustc underlines from the macro's name to its braces.
fn error(layout: &Layout, span: Span, message: &str) -> TokenStream {
    let start = layout.span_at(span.start);
    let ends_here = layout.tokens.iter().find(|(place, _)| place.end == span.end && place.start >= span.start);
    let end = ends_here.map_or(start, |(_, tree)| tree.span());
    let mut text = Literal::string(message);
    text.set_span(end);
    let mut braces = Group::new(Delimiter::Brace, TokenTree::from(text).into());
    braces.set_span(end);
    let mut call: Vec<TokenTree> = "::core::compile_error!".parse::<TokenStream>().into_iter().flatten().collect();
    call.iter_mut().for_each(|token| token.set_span(start));
    call.into_iter().chain([braces.into()]).collect()
}

/// What to put before a label's text, which rustc will not show beside its place.
fn lead_in(label: &str) -> &'static str {
    if label.split(' ').any(|word| word == "here") { "note" } else { "here" }
}
