//! Views of a grammar in HTML: all on one page for the report, or one at a time for the playground.

mod automaton;
mod html;
mod rails;
mod rewriting;
mod sections;
mod sets;
mod study;
mod tables;
mod trees;
mod walkthrough;

pub use html::{Fragment, Part};
pub use study::{Direction, Study, View};
pub use walkthrough::{StackEntry, Step, Walkthrough};

use crate::classification::{Classification, Method};
use crate::interpreter::driver::{Driver, Form};
use crate::pipeline;
use html::Page;
use ll1gen_base::diagnostic::{Diagnostic, Fallible};
use ll1gen_base::source::Source;
use ll1gen_grammar::Grammar;
use ll1gen_grammar::ast::Class;

/// The whole page. `class` overrides the grammar's own, and `input` adds a tree and a trace.
pub fn page(source: &Source, grammar: &Grammar, class: Option<Class>, input: Option<(&str, Form)>) -> Fallible<String> {
    let classification = Classification::new(grammar, &Method::ALL)?;
    let mut diagnostics = Vec::new();
    let summary = pipeline::check(source, class, &mut diagnostics).map(|checked| checked.plan.summary());
    let driver = input.and_then(|_| Driver::new(source, grammar, class, 0).ok());
    // The states in a trace must be those on the page.
    let traced =
        driver.as_ref().filter(|driver| driver.ll.is_none()).map(|driver| (driver.class().title(), &driver.lr));
    let asked = classification.lr.iter().find(|(method, _)| Some(method.keyword()) == class.map(Class::keyword));
    let chosen =
        asked.or(classification.chosen_lr(grammar)).and_then(|(method, lr)| Some((method.title(), lr.as_ref().ok()?)));

    let mut page = Page::default();
    sections::verdicts(&mut page, &classification, summary);
    sections::diagnostics(&mut page, source, &diagnostics);
    if let Some((text, form)) = input {
        sections::input(&mut page, driver.as_ref(), text, form);
    }
    rails::write(&mut page, grammar);
    sets::write(&mut page, grammar, &classification.ll);
    tables::ll1(&mut page, grammar, &classification.ll);
    if let Some((class, lr)) = traced.or(chosen) {
        tables::action_goto(&mut page, grammar, class, lr);
        automaton::write(&mut page, grammar, class, lr);
    }
    Ok(page.finish(&source.name))
}

/// Each with its trees, and with buttons whose `data-diagnostic` and `data-fix` are indices.
pub fn diagnostics(source: &Source, diagnostics: &[Diagnostic]) -> String {
    let mut page = Page::for_fragment(0);
    sections::diagnostics(&mut page, source, diagnostics);
    page.into_fragment().html
}
