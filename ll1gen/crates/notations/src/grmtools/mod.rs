//! The dialect of yacc that grmtools reads, whose actions are Rust.

mod actions;
mod code;
pub mod lrlex;
mod parser;
mod regexes;
mod rules;
mod scope;
mod surroundings;
mod texts;
mod tokens;

use crate::characters::{is_letter, run_length};
use crate::draft::{Draft, Entry, EntryKind};
use crate::names::{Distinct, RESERVED, snake_case};
use ll1gen_base::diagnostic::{Code, Diagnostic, Fallible};
use ll1gen_base::spelling;
use lrlex::Lexer;
use parser::{Grammar, Rule};
use rules::Translator;
use std::collections::HashSet;
use surroundings::Surroundings;
use tokens::Tokens;

/// Declarations that Bison does not have.
const OWN_DECLARATIONS: [&str; 7] =
    ["%grmtools", "%actiontype", "%epp", "%avoid_insert", "%expect-unused", "%parse-generics", "%implicit_tokens"];

#[derive(Clone, Copy)]
pub enum Purpose<'a> {
    Analysis,
    /// With no lrlex file, the lexer is the user's own.
    Conversion(Option<&'a Lexer>),
}

/// Whether a yacc file is in this dialect.
pub fn is_recognised(text: &str) -> bool {
    let Some((declarations, rules)) = text.split_once("%%") else { return false };
    let is_own = |line: &str| {
        let has_rust_parameter =
            line.strip_prefix("%parse-param").is_some_and(|rest| rest.contains(':') && !rest.contains('{'));
        has_rust_parameter || OWN_DECLARATIONS.iter().any(|own| line.starts_with(own))
    };
    let has_type = || {
        let rest = crate::cursor::Cursor::new(rules).ok()?.rest();
        Some(rest[run_length(rest, is_letter)..].trim_start().starts_with("->"))
    };
    declarations.lines().map(str::trim_start).any(is_own) || has_type() == Some(true)
}

pub fn read(text: &str, purpose: Purpose<'_>, diagnostics: &mut Vec<Diagnostic>) -> Option<Draft> {
    parser::parse(text)
        .and_then(|grammar| draft(text, &grammar, purpose))
        .map_err(|fault| diagnostics.push(*fault))
        .ok()
}

fn start(grammar: &Grammar) -> Fallible<&str> {
    let names = || grammar.rules.iter().map(|rule| &*rule.name.text);
    let Some(start) = &grammar.start else { return Ok(names().next().unwrap_or_default()) };
    names().find(|&name| name == start.text).ok_or_else(|| {
        let mut error =
            Diagnostic::error(Code::UndefinedName, format!("no rule is named `{}`", start.text)).at(start.span, "");
        error.helps.extend(spelling::nearest(&start.text, names()).map(|near| format!("did you mean `{near}`?")));
        Box::new(error)
    })
}

/// The rules that `%expect-unused` names, and that no rule uses. `.g` would warn of them.
fn spare_rules<'a>(grammar: &'a Grammar, start: &'a str) -> HashSet<&'a str> {
    let symbols = grammar.rules.iter().flat_map(|rule| &rule.alternatives).flat_map(|alternative| &alternative.symbols);
    let used: HashSet<&str> =
        symbols.filter(|symbol| !symbol.is_quoted).map(|symbol| &*symbol.name.text).chain([start]).collect();
    grammar.expected_unused.iter().map(|name| &*name.text).filter(|name| !used.contains(name)).collect()
}

fn draft(text: &str, grammar: &Grammar, purpose: Purpose<'_>) -> Fallible<Draft> {
    let start = start(grammar)?;
    let spare = spare_rules(grammar, start);
    let kept: Vec<&Rule> = grammar.rules.iter().filter(|rule| !spare.contains(&*rule.name.text)).collect();
    let mut draft = Draft { expect: grammar.expect, expect_rr: grammar.expect_rr, ..Draft::default() };
    let mut names = Distinct::besides(RESERVED);
    for name in [start].into_iter().chain(kept.iter().map(|rule| &*rule.name.text)) {
        draft.names.entry(name.to_owned()).or_insert_with(|| names.claim(&snake_case(name)));
    }
    let mut tokens = Tokens::new(grammar, &kept);
    let (mut body, token_map) = match purpose {
        Purpose::Analysis => (tokens.for_analysis(), None),
        Purpose::Conversion(Some(lexer)) => (tokens.for_lrlex(lexer, &mut names, &mut draft.obstacles), None),
        Purpose::Conversion(None) => {
            let (entries, module) = tokens.for_own_lexer(&mut names);
            (entries, Some(module))
        }
    };
    let mut translator = Translator::new(text, grammar, tokens, purpose);
    body.extend(translator.precedence(&mut names));
    for rule in &grammar.rules {
        body.push(match spare.contains(&*rule.name.text) {
            true => translator.spare_rule(rule),
            false => translator.rule(rule, rule.name.text == start),
        });
    }
    body.push(Entry { comments: grammar.closing_comments.clone(), kind: EntryKind::Comments });
    draft.names.extend(std::mem::take(&mut translator.tokens.new_names));
    draft.obstacles.append(&mut translator.obstacles);
    draft.obstacles.extend(grammar.implicit_tokens.map(|span| {
        let error = Diagnostic::error(Code::NotConverted, "`.g` has no tokens that may stand anywhere").at(span, "");
        error.help("remove this line, and have the lexer skip them; `%tree` keeps what is skipped")
    }));
    let surroundings = Surroundings { text, grammar, actions: &translator.actions, token_map };
    surroundings.complete(&mut draft, body, start);
    Ok(draft)
}
