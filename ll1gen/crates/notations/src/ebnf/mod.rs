//! EBNF, as the W3C, ISO 14977 and Wirth write it.
//!
//! The text becomes [`words`], and those become [`tree`]s. EBNF has no lexer, so [`lexical`] decides which rules are
//! tokens, and [`lower`] makes patterns of those and rules of the rest.

mod classes;
mod described;
mod facts;
mod lexical;
mod lower;
mod parser;
mod pattern;
mod quotes;
mod soft;
mod style;
mod tree;
mod undefined;
mod words;

pub use style::Style;

use ll1gen_base::diagnostic::{Diagnostic, has_errors};
use ll1gen_base::source::Span;
use ll1gen_grammar::ast::File;
use std::collections::HashMap;

/// What an EBNF file holds besides its grammar, for those who write it out again.
#[derive(Default)]
pub struct Extras {
    pub style: Style,
    pub comments: Vec<Span>,
    /// The name of every rule, whatever became of it.
    pub heads: Vec<Span>,
    /// By a rule's index in the file: each place where alternatives of it are written.
    pub pieces: HashMap<usize, Vec<Span>>,
    /// By a declaration's index in the file: its pattern, with `(?&name)` for each rule that it uses.
    pub patterns: HashMap<usize, String>,
    /// The rules that patterns use, each after those that it uses itself.
    pub fragments: Vec<Fragment>,
}

pub struct Fragment {
    pub name: String,
    pub span: Span,
    /// With `(?&name)` for each rule that it uses.
    pub pattern: String,
}

pub fn read(text: &str, diagnostics: &mut Vec<Diagnostic>) -> (File, Extras) {
    let mut found = Vec::new();
    let read = read_rules(text, &mut found);
    diagnostics.append(&mut found);
    read.unwrap_or_default()
}

fn read_rules(text: &str, diagnostics: &mut Vec<Diagnostic>) -> Option<(File, Extras)> {
    let scanned = words::scan(text).map_err(|fault| diagnostics.push(*fault)).ok()?;
    let mut rules = parser::rules(text, &scanned.words, diagnostics);
    if has_errors(diagnostics) {
        return None;
    }
    undefined::settle(&mut rules, diagnostics);
    let sorted = lexical::sort(text, &mut rules, diagnostics);
    if has_errors(diagnostics) {
        return None;
    }
    let (mut file, extras) = lower::lower(text, &rules, &sorted, diagnostics);
    soft::mark(&mut file);
    let heads = rules.all.iter().map(|rule| rule.name.span).collect();
    Some((file, Extras { heads, style: Style::of(text, &scanned.words), comments: scanned.comments, ..extras }))
}

/// Whether the text is well-formed EBNF, with at least one rule.
pub fn is_well_formed(text: &str) -> bool {
    let Ok(scanned) = words::scan(text) else { return false };
    let mut diagnostics = Vec::new();
    let rules = parser::rules(text, &scanned.words, &mut diagnostics);
    !rules.all.is_empty() && !has_errors(&diagnostics)
}
