//! Names for what is generated, made from the grammar's own.

use ll1gen_base::ids::TokenId;
use ll1gen_base::rust_tokens::is_identifier;
use ll1gen_grammar::Grammar;
use ll1gen_grammar::cfg::{Cfg, Symbol};
use std::collections::HashMap;

const PUNCTUATION: &str = "!Bang \"Quote #Hash $Dollar %Percent &Amp 'Apostrophe (LParen )RParen *Star +Plus ,Comma \
    -Minus .Dot /Slash :Colon ;Semicolon <Lt =Eq >Gt ?Question @At [LBracket \\Backslash ]RBracket ^Caret _Underscore \
    `Backtick {LBrace |Pipe }RBrace ~Tilde \nNewline \rReturn \tTab";

/// A name made from a long text is cut to about this many bytes.
const LONGEST: usize = 40;

/// The names of one scope. Each is given out once.
#[derive(Clone, Default)]
pub(crate) struct Names(HashMap<String, usize>);

impl Names {
    pub fn reserve(&mut self, name: &str) {
        self.0.insert(name.to_owned(), 1);
    }

    /// `wanted`, with a number after it if that is taken.
    pub fn fresh(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        while self.0.contains_key(&name) {
            let count = self.0.entry(wanted.to_owned()).or_default();
            *count += 1;
            name = format!("{wanted}_{count}");
        }
        self.reserve(&name);
        name
    }
}

/// `if_stat` and `IF_STAT` give `IfStat`, and `<=` gives `LtEq`.
pub(crate) fn camel_case(text: &str) -> String {
    let has_words = text.contains(char::is_alphanumeric);
    let keeps_case = text.contains(char::is_lowercase);
    let mut name = String::new();
    let mut starts_word = true;
    for c in text.chars() {
        // Only what Rust is sure to take in a name.
        let is_letter = c.is_ascii_alphanumeric() || c.is_alphabetic() && is_identifier(&c.to_uppercase().to_string());
        if is_letter && starts_word {
            name.extend(c.to_uppercase());
        } else if is_letter {
            name.push(if keeps_case { c } else { c.to_ascii_lowercase() });
        } else if !has_words || c != '_' && c != ' ' {
            let word = PUNCTUATION.split(' ').find_map(|entry| entry.strip_prefix(c));
            name += &word.map_or_else(|| format!("U{:04X}", u32::from(c)), str::to_owned);
        }
        starts_word = !is_letter;
    }
    name
}

/// `ifStat` gives `if_stat`, and `<=` gives `lt_eq`. It is ASCII, and starts with a letter.
pub(crate) fn snake_case(text: &str) -> String {
    let mut name = String::new();
    for c in camel_case(text).chars().filter(char::is_ascii).take(LONGEST) {
        if c.is_ascii_uppercase() && !name.is_empty() {
            name.push('_');
        }
        name.push(c.to_ascii_lowercase());
    }
    if name.starts_with(|first: char| first.is_ascii_alphabetic()) { name } else { format!("x{name}") }
}

pub(crate) fn of_token(grammar: &Grammar, token: TokenId) -> String {
    if token == TokenId::END { "end_of_input".to_owned() } else { snake_case(&grammar.tokens[token].name) }
}

/// A helper rule is named after the rule that it is written in.
pub(crate) fn of_symbol(grammar: &Grammar, cfg: &Cfg, symbol: Symbol) -> String {
    match symbol {
        Symbol::Token(token) => of_token(grammar, token),
        Symbol::Rule(rule) => {
            let suffix = match cfg.rules[rule].helper {
                None => "",
                Some(_) if cfg.is_list(rule) => "_list",
                Some(_) => "_part",
            };
            snake_case(grammar.rules[cfg.owner(rule)].base_name()) + suffix
        }
    }
}

/// By rule: a name in lower case that no other has.
pub(crate) fn of_rules(grammar: &Grammar, cfg: &Cfg) -> Vec<String> {
    let mut names = Names::default();
    cfg.rule_ids().map(|rule| names.fresh(&of_symbol(grammar, cfg, Symbol::Rule(rule)))).collect()
}
