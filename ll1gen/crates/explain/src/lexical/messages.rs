//! The words of lexical diagnostics.

use super::finder::Lack;
use super::misreadings::{Cause, Misreading};
use super::places::Place;
use ll1gen_base::diagnostic::{Code, Diagnostic, listing};
use ll1gen_base::ids::TokenId;
use ll1gen_grammar::Grammar;
use ll1gen_lexer::{Lexeme, Lexer, Tie, tie_error};

pub(super) const SOFT_BEATS_SKIP: &str = "where a soft token is allowed, it beats a skip of the same length. \
    If it should not, keep its pattern from starting with what is skipped";

fn tokens_text(grammar: &Grammar, tokens: &[TokenId]) -> String {
    tokens.iter().map(|&token| grammar.token_text(token)).collect::<Vec<_>>().join(" ")
}

pub(super) fn name(grammar: &Grammar, token: TokenId) -> String {
    let text = grammar.token_text(token);
    if grammar.tokens[token].named { format!("`{text}`") } else { text }
}

fn whereabouts(grammar: &Grammar, place: &Place) -> String {
    match &place.tokens[..] {
        [] => format!("at the start of `{}`", grammar.rules[grammar.entries[place.stack[0].index()]].name),
        tokens => format!("after {}", tokens_text(grammar, tokens)),
    }
}

pub(super) fn soft_tie(grammar: &Grammar, tie: &Tie, place: &Place) -> Diagnostic {
    tie_error(grammar, tie).note(format!("the grammar allows both {}", whereabouts(grammar, place)))
}

pub(super) fn lack(grammar: &Grammar, lack: &Lack) -> Diagnostic {
    let mode = &grammar.modes[lack.mode];
    let names: Vec<String> = lack.tokens.iter().map(|&token| name(grammar, token)).collect();
    let message = format!("mode `{mode}` lacks {}, which the grammar allows there", listing(&names, "and"));
    let first = lack.tokens[0];
    let home = grammar.lex_rules.iter().find(|rule| rule.token() == Some(first));
    let label = home.map_or(String::new(), |rule| format!("this is a token of mode `{}`", grammar.modes[rule.mode]));
    Diagnostic::warning(Code::MissingInMode, message).at(grammar.tokens[first].span, label).note(format!(
        "the lexer is in `{mode}` when {} is allowed {}",
        names[0],
        whereabouts(grammar, &lack.place)
    ))
}

pub(super) fn misreading(grammar: &Grammar, lexer: &Lexer, found: &Misreading) -> Diagnostic {
    let text_of = |lexeme: Lexeme| lexer.quoted(&found.spelt.text[lexeme.start..lexeme.end]);
    let taken = text_of(found.read);
    let meant = found.meant();
    let meant_name = meant.token.map_or(String::new(), |token| name(grammar, token));
    let reading = match found.read.token {
        None => "skipped".to_owned(),
        Some(token) if grammar.tokens[token].named => format!("read as {}", name(grammar, token)),
        Some(_) if found.read.end > meant.end => "read as one token".to_owned(),
        Some(_) => "read as a literal".to_owned(),
    };
    let message = format!("{taken} is {reading} where the grammar wants {meant_name}");
    let remark = match found.cause {
        Cause::Forbidden(_) => "though it is not allowed there",
        Cause::Longer(_) => "since it is allowed there too, and matches more",
        Cause::Skip(_) => "since a skip is tried everywhere",
    };
    let fate = if found.is_rejected { "rejected" } else { "taken for something else" };
    let owner = &grammar.lex_rules[found.read.rule];
    let taker = match found.read.token {
        Some(keyword) if owner.token() != Some(keyword) => grammar.tokens[keyword].span,
        _ => owner.matcher.span(),
    };
    let diagnostic = Diagnostic::new(found.severity, Code::LexicalConflict, message)
        .at(taker, format!("this takes {taken}, {remark}"))
        .at(grammar.lex_rules[meant.rule].matcher.span(), format!("so this does not get {}", text_of(meant)))
        .note(format!("this input is {fate}: {}", lexer.quoted(&found.spelt.text)))
        .note(format!("it is meant as: {}", tokens_text(grammar, &found.tokens)));
    match &found.respaced {
        Some(text) => diagnostic.note(format!("with other spacing it is accepted: {}", lexer.quoted(text))),
        None => diagnostic,
    }
}

/// For a misreading that no fix cures.
pub(super) fn advice(cause: Cause) -> &'static str {
    match cause {
        Cause::Forbidden(_) => {
            "narrow one of the two so that they cannot start alike, or give one a `%mode` of its own"
        }
        Cause::Longer(_) => "narrow the pattern that takes too much",
        Cause::Skip(_) => "narrow the skip, or use a `%mode` without it",
    }
}
