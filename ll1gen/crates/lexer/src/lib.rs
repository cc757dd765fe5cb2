//! From a grammar's literals and patterns to a minimal DFA.

pub mod alphabet;
mod checks;
pub mod dfa;
mod keywords;
mod minimize;
pub mod nfa;
pub mod pattern;

pub use dfa::Dfa;
pub use keywords::Keyword;

use dfa::Subsets;
use ll1gen_base::diagnostic::{Diagnostic, Fallible};
use ll1gen_base::ids::TokenId;
use ll1gen_base::source::{Notation, Source};
use ll1gen_grammar::ast::Matcher;
use ll1gen_grammar::{Grammar, LexRule, Outcome};
use nfa::Nfa;
use pattern::Pattern;

/// Rules are numbered as in [`Grammar::lex_rules`].
pub struct Lexer {
    /// It has a start for each mode, and then one for what is skipped only at the very start.
    pub dfa: Dfa,
    /// Sorted by their text in lower case. They are not in the DFA.
    pub keywords: Vec<Keyword>,
    /// Each soft keyword, and the token that it otherwise is.
    pub soft_keywords: Vec<(TokenId, TokenId)>,
}

impl Lexer {
    /// The state for what is skipped only at the very start, or 0.
    pub fn preamble(&self) -> u32 {
        self.dfa.starts[self.dfa.starts.len() - 1]
    }
}

pub fn build(source: &Source, grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> Option<Lexer> {
    // A yacc grammar's scanner is a program of its own.
    let rules: &[LexRule] = if grammar.notation == Notation::Yacc { &[] } else { &grammar.lex_rules };
    let patterns: Vec<Option<Pattern>> = rules
        .iter()
        .map(|rule| {
            Pattern::of_rule(source, rule, grammar.settings.reads_bytes())
                .map_err(|fault| diagnostics.push(*fault))
                .ok()
        })
        .collect();
    let builder = Builder { grammar, rules, patterns };
    let before = diagnostics.len();
    let lexer = builder.build(diagnostics).map_err(|fault| diagnostics.push(*fault)).ok();
    lexer.filter(|_| diagnostics.len() == before && builder.patterns.iter().all(Option::is_some))
}

struct Builder<'a> {
    grammar: &'a Grammar,
    rules: &'a [LexRule],
    /// `None` for one that was refused.
    patterns: Vec<Option<Pattern>>,
}

impl Builder<'_> {
    fn build(&self, diagnostics: &mut Vec<Diagnostic>) -> Fallible<Lexer> {
        let names = self.subsets(|rule| matches!(self.rules[rule].matcher, Matcher::Pattern(_)))?;
        let (keywords, in_dfa) = keywords::find(self, &names);
        let soft_keywords = keywords::soft(self, &names, diagnostics);
        let subsets = self.subsets(|rule| in_dfa[rule])?;
        checks::ties_and_losers(self, &subsets, &in_dfa, diagnostics);
        let dfa = subsets.into_dfa(|accepted| self.winners(accepted).first().copied());
        Ok(Lexer { dfa, keywords, soft_keywords })
    }

    fn subsets(&self, included: impl Fn(usize) -> bool) -> Fallible<Subsets> {
        let modes = self.grammar.modes.len();
        let mut nfa = Nfa::new(self.grammar.settings.reads_bytes(), modes + 1);
        for (index, pattern) in self.patterns.iter().enumerate().filter(|(index, _)| included(*index)) {
            let Some(pattern) = pattern else { continue };
            let start = if pattern.only_at_start { modes } else { self.rules[index].mode };
            nfa.add(&pattern.hir, index, start).map_err(|_| checks::too_large(self, index))?;
        }
        Subsets::new(&nfa, |opener, other| self.silences(opener, other)).map_err(|rule| checks::too_large(self, rule))
    }

    /// Whether a match of `opener` ends `other`'s chances. In Lua, `--[[` starts a long comment even
    /// though the line comment that starts with `--` would match more.
    fn silences(&self, opener: usize, other: usize) -> bool {
        let (opener, other) = (&self.rules[opener], &self.rules[other]);
        let both_skip = opener.outcome == Outcome::Skip && other.outcome == Outcome::Skip;
        opener.finish.is_some()
            && other.finish.is_none()
            && matches!(other.matcher, Matcher::Pattern(_))
            && (opener.priority > other.priority || both_skip && opener.priority == other.priority)
    }

    /// Of rules that match the same text, those of the highest rank.
    fn winners(&self, accepted: &[usize]) -> Vec<usize> {
        let rank = |&index: &usize| {
            let rule = &self.rules[index];
            let exactness = match (&rule.matcher, &rule.outcome) {
                (Matcher::Literal(literal), _) => 4 - u8::from(literal.key().1),
                _ if rule.finish.is_some() => 2,
                (_, outcome) => u8::from(!matches!(outcome, Outcome::Invalid(_))),
            };
            (rule.priority, exactness)
        };
        if accepted.len() < 2 {
            return accepted.to_vec();
        }
        let best = accepted.iter().map(rank).max();
        accepted.iter().copied().filter(|index| Some(rank(index)) == best).collect()
    }
}
