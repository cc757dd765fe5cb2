//! Diagnostics as text, in rustc's style.

use annotate_snippets::{AnnotationKind, Group, Level, Patch, Renderer, Snippet};
use ll1gen_base::diagnostic::{Diagnostic, Edit, Fix, Severity};
use ll1gen_base::source::{Source, Span};
use std::ops::Range;

/// With `styled`, the text has ANSI colours.
pub fn render(diagnostic: &Diagnostic, source: &Source, styled: bool) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    let title = level.primary_title(&diagnostic.message).id(diagnostic.code.id());
    let mut main = Group::with_title(title);
    if !diagnostic.labels.is_empty() {
        let window = Window::around(source, diagnostic.labels.iter().map(|label| label.span));
        let annotations = diagnostic.labels.iter().enumerate().map(|(index, label)| {
            let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
            kind.span(window.place(label.span)).label(Some(&*label.text).filter(|text| !text.is_empty()))
        });
        main = main.element(window.snippet().annotations(annotations));
    }
    let notes = diagnostic.notes.iter().map(|note| Level::NOTE.message(note));
    let helps = diagnostic.helps.iter().map(|help| Level::HELP.message(help));
    let mut groups = vec![main.elements(notes).elements(helps)];
    groups.extend(diagnostic.fixes.iter().map(|fix| fix_group(fix, source)));
    let renderer = if styled { Renderer::styled() } else { Renderer::plain() };
    renderer.render(&groups)
}

/// A fix alone, as the lines that it changes.
pub fn render_fix(fix: &Fix, source: &Source) -> String {
    Renderer::plain().render(&[fix_group(fix, source)])
}

fn fix_group<'a>(fix: &'a Fix, source: &'a Source) -> Group<'a> {
    // A snippet of several lines shows where lines go in among the old ones, but hides what is removed.
    let only_adds = fix.edits.iter().all(|edit| edit.span.start == edit.span.end);
    let last_line = |edit: &Edit| source.line(edit.span.end.saturating_sub(1).max(edit.span.start));
    let is_near = |first: &Edit, next: &Edit| {
        let reach = if only_adds && next.text.contains('\n') { 8 } else { 0 };
        source.line(next.span.start) <= last_line(first) + reach
    };
    let hunks = fix.edits.chunk_by(is_near).map(|edits| {
        let window = Window::around(source, edits.iter().map(|edit| edit.span));
        window.snippet().patches(edits.iter().map(|edit| Patch::new(window.place(edit.span), &edit.text)))
    });
    Level::HELP.secondary_title(&fix.title).elements(hunks)
}

/// The lines that some spans touch. The renderer's time grows with all the text that it is given.
struct Window<'a> {
    source: &'a Source,
    range: Range<usize>,
}

impl<'a> Window<'a> {
    fn around(source: &'a Source, spans: impl Iterator<Item = Span> + Clone) -> Self {
        let first = spans.clone().map(|span| span.start).min().unwrap_or(0);
        let last = spans.map(|span| span.end).max().unwrap_or(0) as usize;
        let end = source.text[last..].find('\n').map_or(source.text.len(), |at| last + at + 1);
        Window { source, range: source.line_start(first)..end }
    }

    fn place(&self, span: Span) -> Range<usize> {
        span.start as usize - self.range.start..span.end as usize - self.range.start
    }

    fn snippet<T: Clone>(&self) -> Snippet<'a, T> {
        Snippet::source(&self.source.text[self.range.clone()])
            .line_start(self.source.line(self.range.start as u32))
            .path(&self.source.name)
    }
}
