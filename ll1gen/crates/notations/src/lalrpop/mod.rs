//! The notation of LALRPOP.
//!
//! The [`parser`] makes a tree. Passes over it remove what `.g` lacks: [`precedence`] attributes and [`conditions`].
//! [`rules`] then writes what is left as a draft, with the [`tokens`] and the [`types`] that LALRPOP leaves unsaid.

mod attributes;
mod conditions;
mod errors;
mod header;
mod lists;
mod parser;
mod places;
mod precedence;
mod results;
mod rules;
mod symbols;
mod tokens;
mod tree;
mod types;

use crate::draft::{Alternative, Draft, Entry, EntryKind, Item, Precedence, Rule, Term, TermKind};
use crate::names::{Distinct, RESERVED, snake_case};
use errors::Errors;
use header::Header;
use ll1gen_base::diagnostic::{Diagnostic, Fallible, has_errors};
use ll1gen_base::source::Span;
use ll1gen_grammar::ast::Name;
use rules::{RECOVERED, Translator};
use tokens::Tokens;
use tree::{Grammar, ItemKind};
use types::Types;

const CORRECTED_PLACES: &str = "LALRPOP moves `@L` and `@R` across white space when a symbol beside them is empty. Some \
    actions now start with `let … = if … { next } else { … };`, or the same with `last`, to keep your locations as they were.";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Just the productions that LALRPOP would have.
    Analysis,
    /// The same, with their values.
    PlainConversion,
    /// With `sep_trailing`, `%left` and their like, where they mean the same.
    IdiomaticConversion,
}

/// `features` are those that are on, for `#[cfg]`.
pub fn read(text: &str, features: &[String], purpose: Purpose, diagnostics: &mut Vec<Diagnostic>) -> Option<Draft> {
    let grammar = simplified(text, features, purpose, diagnostics).map_err(|fault| diagnostics.push(*fault)).ok()?;
    let draft = draft(text, &grammar, purpose, diagnostics);
    (!has_errors(diagnostics)).then_some(draft)
}

/// Whether the text has the line that every LALRPOP grammar has.
pub(crate) fn is_recognised(text: &str) -> bool {
    let is_header =
        |line: &str| line.strip_prefix("grammar").is_some_and(|rest| rest.trim_start().starts_with([';', '(', '<']));
    text.lines().map(str::trim_start).any(is_header)
}

fn simplified(
    text: &str,
    features: &[String],
    purpose: Purpose,
    diagnostics: &mut Vec<Diagnostic>,
) -> Fallible<Grammar> {
    let is_idiomatic = purpose == Purpose::IdiomaticConversion;
    let mut grammar = parser::parse(text, features, diagnostics)?;
    precedence::remove(&mut grammar, is_idiomatic)?;
    conditions::remove(text, &mut grammar)?;
    if is_idiomatic {
        lists::recognise(text, &mut grammar);
    }
    Ok(grammar)
}

fn draft(text: &str, grammar: &Grammar, purpose: Purpose, diagnostics: &mut Vec<Diagnostic>) -> Draft {
    let mut draft = Draft { own_tokens: grammar.token, ..Draft::default() };
    let parameters = grammar.rules().flat_map(|rule| &rule.parameters).map(|parameter| &*parameter.text);
    let mut names = Distinct::besides(parameters.chain(RESERVED));
    // Entry points have the first claim, since callers spell their names.
    let (entries, others): (Vec<_>, Vec<_>) = grammar.rules().partition(|rule| rule.visibility.is_some());
    for rule in entries.into_iter().chain(others) {
        draft.names.entry(rule.name.text.clone()).or_insert_with(|| names.claim(&snake_case(&rule.name.text)));
    }
    let mut tokens = Tokens::new(text, grammar, &mut names, diagnostics);
    draft.names.extend(std::mem::take(&mut tokens.new_names));
    let errors = Errors::new(text, grammar);
    let location = grammar.location.filter(|_| grammar.token.is_some()).map_or("usize", |span| &text[span.range()]);
    let token_type = grammar.token.map_or("Token<'input>", |span| &text[span.range()]);
    let recovery = format!("lalrpop_util::ErrorRecovery<{location}, {token_type}, {}>", errors.error);
    let types = Types::new(text, grammar, &tokens, location, &recovery);
    let header = Header { text, grammar, errors: &errors };
    let mut translator = Translator {
        text,
        tokens: &tokens,
        types: &types,
        errors: &errors,
        places: places::Places::new(text, grammar),
        rule_names: grammar.rules().map(|rule| &*rule.name.text).collect(),
        contexts: grammar.parameters.iter().map(|(name, _)| &text[name.range()]).collect::<Vec<_>>().join(" "),
        has_values: purpose != Purpose::Analysis,
        uses_recovered: false,
        corrects_places: false,
        obstacles: Vec::new(),
    };
    for (index, item) in grammar.items.iter().enumerate() {
        let kind = match &item.kind {
            ItemKind::Use(span) if !errors.is_obsolete(&text[span.range()]) => {
                EntryKind::Use(text[span.range()].to_owned())
            }
            ItemKind::Header => {
                let names_own_token = errors.keeps_crate && grammar.token.is_none();
                draft.entries.extend(
                    names_own_token.then(|| EntryKind::Use("use lalrpop_util::lexer::Token;".to_owned()).into()),
                );
                EntryKind::Settings(header.declarations())
            }
            ItemKind::Rule(rule) => EntryKind::Rule(translator.rule(rule)),
            ItemKind::Precedence(associativity, symbols) => EntryKind::Precedence(Precedence {
                span: symbols[0].span,
                associativity: *associativity,
                symbols: symbols.iter().map(|symbol| translator.token(symbol)).collect(),
            }),
            _ => tokens.declared.get(&index).cloned().map_or(EntryKind::Comments, EntryKind::Token),
        };
        draft.entries.push(Entry { comments: item.comments.clone(), kind });
    }
    add_undeclared(&mut draft, &tokens);
    if translator.uses_recovered {
        draft.names.insert(RECOVERED.to_owned(), names.claim("recovered"));
        draft.entries.push(recovered_rule(recovery.clone()));
    }
    draft.port = header.port(&draft.names);
    draft.port.remarks.extend(translator.corrects_places.then(|| CORRECTED_PLACES.to_owned()));
    draft.obstacles = translator.obstacles;
    draft
}

/// Puts the tokens that no item declares beside those that one does.
fn add_undeclared(draft: &mut Draft, tokens: &Tokens) {
    let is_neighbour = |entry: &Entry| matches!(entry.kind, EntryKind::Token(_) | EntryKind::Settings(_));
    let at = draft.entries.iter().rposition(is_neighbour).map_or(0, |last| last + 1);
    let mut entries: Vec<Entry> = tokens.implied.iter().map(|token| EntryKind::Token(token.clone()).into()).collect();
    if !tokens.unused.is_empty() {
        let comment = crate::cursor::commented(&format!("No rule uses these tokens: {}", tokens.unused.join(" ")));
        entries.push(Entry { comments: vec![comment, String::new()], kind: EntryKind::Comments });
    }
    draft.entries.splice(at..at, entries);
}

fn recovered_rule(ty: String) -> Entry {
    let span = Span::default();
    let item = Item { binding: "e:".to_owned(), term: Term { span, kind: TermKind::BuiltIn("%error", Vec::new()) } };
    let rule = Rule {
        name: Name { text: RECOVERED.to_owned(), span },
        span,
        visibility: None,
        inline: true,
        parameters: Vec::new(),
        ty: Some(ty),
        alternatives: vec![Alternative {
            items: vec![item],
            action: Some(errors::BRIDGE.to_owned()),
            ..Alternative::default()
        }],
    };
    Entry {
        comments: vec!["// A syntax error, in the type that the actions above expect.".to_owned()],
        kind: EntryKind::Rule(rule),
    }
}
