//! Finds where an action wants a lexeme only for its text, which is a token's own value in `.g`.

use super::scope::{Scope, text_argument};
use crate::rust::Rust;
use ll1gen_base::rust_tokens::Kind;
use std::ops::Range;

/// In an action of more tokens, variables are not followed, since each costs a pass over it.
const LONGEST_FOLLOWED: usize = 2_000;

/// `passes_lexemes` says whether a rule can give a lexeme, so that a pattern could bind one that is not a token's.
pub(super) fn with_texts(code: &str, scope: &mut Scope<'_>, passes_lexemes: bool) -> String {
    if Rust::new(code).len() > LONGEST_FOLLOWED {
        return directly(code, scope);
    }
    // Once for lexemes, and once more for the spans that were taken from those.
    let code = without_variables(code, scope);
    let code = without_variables(&code, scope);
    let code = directly(&code, scope);
    through_patterns(&code, scope, passes_lexemes)
}

/// Writes a token in place of each variable that only stands for its lexeme, or for the span of that.
fn without_variables(code: &str, scope: &mut Scope<'_>) -> String {
    let mut rust = Rust::new(code);
    for at in (0..rust.len()).filter(|&at| rust.word(at) == "let" && rust.word(at + 2) == "=").collect::<Vec<_>>() {
        let name = rust.word(at + 1);
        let span = scope.token_span_at(&rust, at + 3);
        let Some((index, end)) = span.or_else(|| scope.lexeme_at(&rust, at + 3)) else { continue };
        let uses = uses(&rust, name, end + 1);
        let is_simple = |&used: &usize| match span {
            Some(_) => used >= 5 && text_argument(&rust, used - 5) == Some(used..used + 1),
            None => rust.after(used + 1, ". span ( )").is_some(),
        };
        if rust.word(end) != ";" || !uses.iter().all(is_simple) {
            continue;
        }
        let tail = if span.is_some() { ".span()" } else { "" };
        uses.into_iter().for_each(|used| rust.replace(used..used + 1, format!("${}.unwrap(){tail}", index + 1)));
        rust.remove(at..end + 1);
    }
    rust.finish()
}

/// The places of a variable, from `start` to the end of its block or of a `let` that hides it.
fn uses(rust: &Rust<'_>, name: &str, start: usize) -> Vec<usize> {
    let mut statements = rust.trees(start..rust.len()).take_while(|&at| !matches!(rust.kind(at), Kind::Close(_)));
    let hider = statements.find(|&at| rust.word(at) == name && matches!(rust.word_before(at), "let" | "mut"));
    let is_end = |&at: &usize| matches!(rust.kind(at), Kind::Close(_)) || hider.is_some() && rust.word(at) == ";";
    let end = rust.trees(hider.unwrap_or(start)..rust.len()).find(is_end).unwrap_or(rust.len());
    let is_field = |at: usize| rust.word_before(at) == "." || rust.word(at + 1) == ":";
    // A string may name it too, for `format!`.
    let is_use = |&at: &usize| rust.word(at) == name && !is_field(at) || rust.word(at).contains(&format!("{{{name}"));
    (start..end).filter(is_use).filter(|&at| Some(at) != hider).collect()
}

/// `$lexer.span_str($1.unwrap().span())`, and `$lexer.span_str($span)` where a token is all that there is.
fn directly(code: &str, scope: &mut Scope<'_>) -> String {
    let mut rust = Rust::new(code);
    let is_one_token = matches!(scope.symbols, [only] if only.token_id.is_some());
    for at in 0..rust.len() {
        let Some(argument) = text_argument(&rust, at) else { continue };
        let token = scope.token_span_at(&rust, argument.start).filter(|&(_, end)| end == argument.end);
        let whole = (is_one_token && rust.slice(argument.clone()) == "$span").then_some(0);
        if let Some(index) = token.map(|(index, _)| index).or(whole) {
            rust.replace(at..argument.end + 1, scope.value(index));
        }
    }
    rust.finish()
}

/// `match $1 { Ok(l) => $lexer.span_str(l.span()), … }`, and the same with `if let` or `map`. The text takes the place
/// of the lexeme in an `Ok`.
fn through_patterns(code: &str, scope: &mut Scope<'_>, passes_lexemes: bool) -> String {
    let mut rust = Rust::new(code);
    let mut variables: Vec<&str> = Vec::new();
    let mut tokens = Vec::new();
    for at in 0..rust.len() {
        let Some(index) = scope.token_at(&rust, at) else { continue };
        let is_matched = matches!(rust.word_before(at), "match" | "=") && rust.word(at + 2) == "{";
        let is_tested = ["is_ok", "is_err"].iter().any(|test| rust.after(at + 2, &format!(". {test}")).is_some());
        let is_statement = matches!(rust.word_before(at), "{" | ";");
        let is_dropped = is_statement && scope.lexeme_at(&rust, at).is_some_and(|(_, end)| rust.word(end) == ";");
        if let Some(parameter) = rust.after(at + 2, ". map ( |") {
            variables.push(rust.word(parameter));
        } else if is_matched && !passes_lexemes {
            variables.extend(pattern_variables(&rust, at));
        } else if !is_tested && !is_dropped {
            continue;
        }
        tokens.push((at, index));
    }
    variables.retain(|name| !name.starts_with('_'));
    let call = |at: usize| -> Option<(Range<usize>, &str)> {
        let argument = text_argument(&rust, at)?;
        let name = rust.word(argument.start);
        let is_of_variable =
            variables.contains(&name) && rust.after(argument.start + 1, ". span ( )") == Some(argument.end);
        is_of_variable.then_some((at..argument.end + 1, name))
    };
    let calls: Vec<_> = (0..rust.len()).filter_map(call).collect();
    // Each is bound, and then used for its text and nothing else.
    let mentions = (0..rust.len()).filter(|&at| variables.contains(&rust.word(at))).count();
    if mentions != variables.len() + calls.len() {
        return code.to_owned();
    }
    tokens
        .into_iter()
        .for_each(|(at, index)| rust.replace(at..at + 2, format!("Ok::<_, &str>({})", scope.value(index))));
    calls.into_iter().for_each(|(call, name)| rust.replace(call, name));
    rust.finish()
}

/// What the patterns bind that the token at `at` is matched against.
fn pattern_variables<'a>(rust: &Rust<'a>, at: usize) -> Vec<&'a str> {
    let is_match = rust.word_before(at) == "match";
    let patterns = if is_match { at + 3..rust.after_tree(at + 2) } else { at.saturating_sub(5)..at };
    let is_pattern = |&at: &usize| {
        matches!(rust.word(at), "Ok" | "Err") && matches!(rust.word(rust.after_tree(at + 1)), "=" | "|" | "if")
    };
    rust.trees(patterns).filter(is_pattern).map(|at| rust.word(at + 2)).collect()
}
