//! The enum of a tree's kinds of node.

use crate::rust::Rust;
use crate::tables::RuleKinds;
use ll1gen_base::ids::TokenId;
use ll1gen_base::ordered::Set;
use ll1gen_grammar::ast::Name;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

const PUNCTUATION: &str = "!Bang \"Quote #Hash $Dollar %Percent &Amp 'Apostrophe (LParen )RParen *Star +Plus ,Comma -Minus .Dot \
    /Slash :Colon ;Semicolon <Lt =Eq >Gt ?Question @At [LBracket \\Backslash ]RBracket ^Caret _Underscore `Backtick {LBrace \
    |Pipe }RBrace ~Tilde \nNewline \rReturn \tTab";

/// The enum, and its variants in the order that the tables number them.
pub(crate) fn emit(rust: &Rust<'_>, name: &Name, visibility: &TokenStream) -> (TokenStream, Vec<Ident>) {
    let grammar = rust.grammar;
    let mut taken: Set<String> = ["Skipped", "Error", "Self"].map(str::to_owned).into_iter().collect();
    let mut variant = |text: &str, suffix: &str| {
        let plain = camel_case(text);
        let plain = if plain.starts_with(char::is_alphabetic) { plain } else { format!("{suffix}{plain}") };
        let others =
            (1..).map(|count| if count == 1 { format!("{plain}{suffix}") } else { format!("{plain}{suffix}{count}") });
        let free = [plain.clone()].into_iter().chain(others).find(|candidate| taken.insert(candidate.clone()));
        format_ident!("{}", free.unwrap_or_default())
    };
    // Rules get the first pick of names, then named tokens.
    let rules: Vec<(Ident, String)> = RuleKinds::new(grammar)
        .names
        .iter()
        .map(|name| (variant(name, "Rule"), format!(" The rule `{name}`.")))
        .collect();
    let mut tokens: Vec<Option<(Ident, String)>> = vec![None; grammar.tokens.len()];
    for named in [true, false] {
        for id in (1..tokens.len())
            .map(TokenId::new)
            .filter(|&id| grammar.tokens[id].named == named && Some(id) != grammar.error_token)
        {
            let doc = format!(" The token `` {} ``.", grammar.token_text(id));
            tokens[id] = Some((variant(&grammar.tokens[id].name, "Token"), doc));
        }
    }
    let (names, docs): (Vec<Ident>, Vec<String>) = rules.iter().chain(tokens.iter().flatten()).cloned().unzip();
    let name = rust.name(name);
    let item = quote! {
        /// What a node of a syntax tree is.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[allow(dead_code, unreachable_pub, clippy::all, clippy::pedantic, clippy::nursery)]
        #visibility enum #name {
            #(#[doc = #docs] #names,)*
            /// White space, a comment or a byte-order mark.
            Skipped,
            /// Text that could not be parsed.
            Error,
        }
    };
    // The place of `$end` is that of the error node.
    let tokens = tokens.into_iter().map(|token| token.map_or(format_ident!("Error"), |(name, _)| name));
    (
        item,
        [format_ident!("Skipped")].into_iter().chain(tokens).chain(rules.into_iter().map(|(name, _)| name)).collect(),
    )
}

/// `if_stat` and `IF_STAT` give `IfStat`, and `<=` gives `LtEq`.
fn camel_case(text: &str) -> String {
    let has_words = text.contains(char::is_alphanumeric);
    let keeps_case = text.contains(char::is_lowercase);
    let (mut name, mut starts_word) = (String::new(), true);
    for c in text.chars() {
        // Only what Rust is sure to take in a name.
        let is_letter = c.is_ascii_alphanumeric()
            || c.is_alphabetic() && syn::parse_str::<Ident>(&c.to_uppercase().to_string()).is_ok();
        match PUNCTUATION.split(' ').find_map(|entry| entry.strip_prefix(c)) {
            _ if is_letter && starts_word => name.extend(c.to_uppercase()),
            _ if is_letter => name.push(if keeps_case { c } else { c.to_ascii_lowercase() }),
            _ if has_words && (c == '_' || c == ' ') => {}
            Some(word) => name += word,
            None => name += &format!("U{:04X}", u32::from(c)),
        }
        starts_word = !is_letter;
    }
    name
}
