//! Code that looks into the tokens of the user's own lexer.
//!
//! It stands beside the actions, since the user's patterns may name anything in the user's scope.

use crate::names;
use crate::text::{GAP, comment};
use crate::user::Rust;
use ll1gen_base::ids::TokenId;
use ll1gen_base::rust_tokens::{Kind, Token, tokens_of};
use ll1gen_base::source::Span;

/// `kind_of`, and a function for each token whose payload is `wanted`.
pub(crate) fn functions(rust: &Rust<'_>, wanted: &[bool]) -> String {
    let Some(token_type) = rust.token_type(None) else { return String::new() };
    let generics = &rust.generics.parameters;
    let clause = &rust.generics.clause;
    let mut kinds = String::new();
    let mut payloads = String::new();
    for (index, token) in rust.grammar.tokens.iter().enumerate() {
        let Some(pattern) = token.rust_pattern else { continue };
        let id = TokenId::new(index);
        let place = rust.place(pattern);
        kinds += &format!("{}{place} => {index}, {}", borrowing(rust, pattern), comment(&rust.grammar.token_text(id)));
        if !token.has_payload || !wanted[index] {
            continue;
        }
        let names = bound_names(rust, pattern);
        let value = if names.len() == 1 { names.concat() } else { format!("({})", names.join(", ")) };
        let ty = rust.placed_ty(&token.ty);
        payloads += &format!(
            "{GAP}#[inline]\nfn {}<{generics}>(__token: {token_type}) -> __rt::Parsed<{ty}>{clause} {{\n\
             let __payload: {ty} = match __token {{\n{}{place} => {value},\n_ => return __rt::Err(__rt::Stop),\n}};\n\
             __rt::Ok(__payload)\n}}\n",
            payload_function(rust, id),
            rust.code(pattern),
        );
    }
    format!(
        "{GAP}// The tokens of your lexer.\nstruct __Tokens;\n{GAP}{}impl __Tokens {{\n\
         fn kind_of<{generics}>(__token: &{token_type}) -> u32{clause} {{\n\
         match *__token {{\n{kinds}_ => __rt::format::INVALID,\n}}\n}}\n{payloads}}}\n{GAP}",
        crate::LINTS_OFF
    )
}

fn payload_function(rust: &Rust<'_>, token: TokenId) -> String {
    format!("{}_payload_{}", names::of_token(rust.grammar, token), token.0)
}

/// An expression for the value of `whole`, which is a token of kind `token`. It may use `?`.
pub(crate) fn value(rust: &Rust<'_>, token: TokenId, whole: &str) -> String {
    match rust.grammar.tokens[token].has_payload {
        true => format!("__Tokens::{}{}({whole})?", payload_function(rust, token), rust.generics.turbofish()),
        false => whole.to_owned(),
    }
}

/// The names that a pattern binds, each once.
fn bound_names(rust: &Rust<'_>, pattern: Span) -> Vec<String> {
    let text = rust.source.slice(pattern);
    let tokens = tokens_of(text);
    let mut seen: Vec<&str> = Vec::new();
    let mut names = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        let word = &text[token.span.range()];
        if binds(word, &tokens, index) && !seen.contains(&word) {
            seen.push(word);
            names
                .push(rust.code(Span { start: pattern.start + token.span.start, end: pattern.start + token.span.end }));
        }
    }
    names
}

/// The pattern with `ref` before each name that it binds, so that it moves nothing.
fn borrowing(rust: &Rust<'_>, pattern: Span) -> String {
    let text = rust.source.slice(pattern);
    let tokens = tokens_of(text);
    let mut code = String::new();
    // The start of the tokens that have not been written yet.
    let mut pending: Option<Span> = None;
    for (index, token) in tokens.iter().enumerate() {
        let word = &text[token.span.range()];
        let span = Span { start: pattern.start + token.span.start, end: pattern.start + token.span.end };
        let own = match token.kind {
            Kind::Open(..) | Kind::Close(_) => word.to_owned(),
            _ if word == "mut" || word == "ref" => String::new(),
            _ if binds(word, &tokens, index) => format!(" ref {}", rust.code(span)),
            _ => {
                pending = Some(pending.map_or(span, |first| first.to(span)));
                continue;
            }
        };
        code.extend(pending.take().map(|kept| rust.code(kept)));
        code += if code.ends_with('(') { own.trim_start() } else { &own };
    }
    code.extend(pending.map(|kept| rust.code(kept)));
    code
}

fn binds(word: &str, tokens: &[Token], index: usize) -> bool {
    let is_in_path = index >= 2 && tokens[index - 2..index].iter().all(|token| token.kind == Kind::Punct(':'));
    let next = tokens.get(index + 1).map(|token| token.kind);
    tokens[index].kind == Kind::Identifier
        && !word.starts_with(char::is_uppercase)
        && !["_", "true", "false", "mut", "ref"].contains(&word)
        && !is_in_path
        && !matches!(next, Some(Kind::Punct(':' | '!') | Kind::Open(..) | Kind::Quoted))
}
