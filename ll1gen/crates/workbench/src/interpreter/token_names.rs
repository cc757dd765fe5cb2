//! Input written as the names of its tokens, for grammars whose lexer cannot be run.

use ll1gen_base::diagnostic::printable;
use ll1gen_base::ids::TokenId;
use ll1gen_base::source::Notation;
use ll1gen_base::spelling;
use ll1gen_grammar::Grammar;
use std::cell::Cell;
use std::collections::BTreeMap;
use std::ops::Range;

/// Looking for a near spelling is slow, so only so many unknown words of an input get one.
const SUGGESTIONS: usize = 20;

/// Every way to write each token.
pub struct TokenNames {
    tokens: BTreeMap<String, TokenId>,
    longest: usize,
}

impl TokenNames {
    pub fn new(grammar: &Grammar) -> Self {
        let real = || (1..grammar.tokens.len()).map(TokenId::new).filter(|&id| Some(id) != grammar.error_token);
        let mut tokens = BTreeMap::new();
        // As a rule spells it comes first, so `NUM` is the named token even if `"NUM"` is a literal too.
        for id in real() {
            tokens.entry(grammar.token_text(id)).or_insert(id);
        }
        for id in real() {
            let token = &grammar.tokens[id];
            let alias = token.label.as_ref().filter(|_| grammar.notation == Notation::Yacc);
            for text in token.literal.as_ref().map(|literal| &literal.text).into_iter().chain(alias) {
                for spelling in [text.clone(), format!("{text:?}"), format!("'{}'", text.escape_debug())] {
                    tokens.entry(spelling).or_insert(id);
                }
            }
        }
        TokenNames { longest: tokens.keys().map(String::len).max().unwrap_or(0), tokens }
    }

    fn get(&self, word: &[u8]) -> Option<TokenId> {
        self.tokens.get(std::str::from_utf8(word).ok()?).copied()
    }

    /// Each word, as a token or as why it is none.
    pub fn read<'a>(&'a self, input: &'a [u8]) -> impl Iterator<Item = (Result<TokenId, String>, Range<usize>)> + 'a {
        let mut end = if input.starts_with("\u{feff}".as_bytes()) { 3 } else { 0 };
        let unknown = Cell::new(0);
        std::iter::from_fn(move || {
            let start = end + input[end..].iter().position(|byte| !byte.is_ascii_whitespace())?;
            let word = self.word(&input[start..]);
            end = start + word.len();
            let token = self.get(word).ok_or_else(|| self.complaint(word, unknown.replace(unknown.get() + 1)));
            Some((token, start..end))
        })
    }

    /// Up to white space, unless that lies inside the quotes of a token.
    fn word<'a>(&self, rest: &'a [u8]) -> &'a [u8] {
        let ends = |&at: &usize| rest.get(at).is_none_or(u8::is_ascii_whitespace);
        let quoted = (2..=self.longest.min(rest.len())).take_while(|_| matches!(rest[0], b'"' | b'\''));
        let known = quoted.filter(ends).find(|&at| self.get(&rest[..at]).is_some());
        &rest[..known.or_else(|| (1..).find(ends)).unwrap_or(rest.len())]
    }

    fn complaint(&self, word: &[u8], earlier: usize) -> String {
        let word: String = String::from_utf8_lossy(word).chars().take(40).collect();
        let near = (earlier < SUGGESTIONS).then(|| spelling::nearest(&word, self.tokens.keys().map(String::as_str)));
        let hint = match near.flatten() {
            Some(near) => format!("did you mean `{near}`?"),
            None => "the input is token names, with white space between".to_owned(),
        };
        format!("no token is named `{}`: {hint}", printable(&word))
    }
}
