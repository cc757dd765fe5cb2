//! From a grammar's literals and patterns to a minimal DFA.

pub mod alphabet;
mod automaton;
mod checks;
mod choices;
pub mod dfa;
mod keywords;
mod minimize;
pub mod nfa;
pub mod pattern;
mod scan;
mod subsets;

pub use automaton::{Answer, Choice, Lexer, Question, Tie};
pub use checks::{rule_name, tie_error};
pub use dfa::Dfa;
pub use keywords::Keyword;
pub use scan::{Lexeme, Matches, ModeStack};

use choices::Chooser;
use ll1gen_base::diagnostic::{Code, Diagnostic, Fallible};
use ll1gen_base::source::{Notation, Source};
use ll1gen_grammar::ast::Matcher;
use ll1gen_grammar::{Grammar, LexRule, Outcome};
use nfa::Nfa;
use pattern::{Pattern, Reader};
use regex_syntax::hir::{Class, ClassUnicode, Hir};
use subsets::Subsets;

/// More ties than this would only bury the first.
const MOST_TIES: usize = 20;

pub fn build(source: &Source, grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> Option<Lexer> {
    let before = diagnostics.len();
    build_despite_ties(source, grammar, diagnostics).filter(|_| diagnostics.len() == before)
}

/// Also gives a lexer if its only faults are ties and tokens that never win. No parser may be made with that one.
pub fn build_despite_ties(source: &Source, grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> Option<Lexer> {
    let before = diagnostics.len();
    // A yacc grammar's scanner is a program of its own.
    let rules: &[LexRule] = if grammar.notation == Notation::Yacc { &[] } else { &grammar.lex_rules };
    let bytes = grammar.settings.reads_bytes();
    let word = grammar.settings.contextual.map(|_| pattern::word_characters(bytes));
    let mut reader = Reader::new(source, &grammar.fragments, bytes, diagnostics);
    let mut patterns = Vec::with_capacity(rules.len());
    for rule in rules {
        let pattern = Pattern::of_rule(&mut reader, rule, word.as_ref()).map_err(|fault| diagnostics.push(*fault)).ok();
        // The very start of the input is in `main`.
        patterns.push(pattern.filter(|pattern| !pattern.only_at_start || rule.mode == 0));
    }
    let has_refused_pattern = diagnostics.len() > before;
    let builder = Builder { grammar, rules, patterns, word, has_refused_pattern };
    let lexer = builder.build(diagnostics).map_err(|fault| diagnostics.push(*fault)).ok();
    lexer.filter(|_| diagnostics[before..].iter().all(|it| matches!(it.code, Code::TokenTie | Code::ShadowedToken)))
}

struct Builder<'a> {
    grammar: &'a Grammar,
    rules: &'a [LexRule],
    /// `None` for one that was refused.
    patterns: Vec<Option<Pattern>>,
    /// Under `%contextual`: the characters that a word cannot be cut between.
    word: Option<ClassUnicode>,
    /// Ties then wait, since it takes the whole lexer to tell whether `%soft` or `%priority` is their cure.
    has_refused_pattern: bool,
}

impl Builder<'_> {
    fn build(&self, diagnostics: &mut Vec<Diagnostic>) -> Fallible<Lexer> {
        let is_pattern: Vec<bool> = self.rules.iter().map(|rule| matches!(rule.matcher, Matcher::Pattern(_))).collect();
        let names = self.subsets(&self.nfa(&is_pattern)?)?;
        let (keywords, in_dfa) = keywords::find(self, &names);
        let mut nfa = self.nfa(&in_dfa)?;
        let word = self.word.clone().filter(|_| !keywords.is_empty()).map(|word| Hir::class(Class::Unicode(word)));
        let word = word.map(|word| nfa.lookahead(&word)).transpose().map_err(|_| checks::too_large(self, 0))?;
        let subsets = self.subsets(&nfa)?;

        let mut chooser = Chooser::new(self, word);
        let accepts = chooser.answers(&subsets, &keywords).map_err(|rule| checks::too_large(self, rule))?;
        let is_soft = |tie: &Tie| tie.rules.iter().any(|&rule| self.is_soft(rule));
        let all_ties = checks::ties(self, &subsets);
        all_ties.iter().flat_map(|tie| tie.rules).for_each(|rule| chooser.wins[rule] = true);
        let (soft_ties, ties): (Vec<Tie>, Vec<Tie>) = all_ties.into_iter().partition(is_soft);
        if !self.has_refused_pattern {
            diagnostics.extend(ties.iter().take(MOST_TIES).map(|tie| tie_error(self.grammar, tie)));
        }
        for (index, rule) in self.rules.iter().enumerate() {
            if in_dfa[index] && !chooser.wins[index] && rule.inherited == 0 && self.patterns[index].is_some() {
                diagnostics.push(checks::never_matched(self, &subsets, index));
            }
        }

        let mut lexer = Lexer {
            rivals: checks::rivals(self, &subsets),
            matches: Matches::new(self, &subsets),
            dfa: minimize::minimize(Dfa { accepts, ..subsets.dfa }),
            choices: chooser.choices,
            keywords,
            needs: Vec::new(),
            soft_ties,
            rule_count: self.rules.len(),
            mode_count: self.grammar.modes.len(),
        };
        lexer.find_needs(self.grammar);
        Ok(lexer)
    }

    fn nfa(&self, included: &[bool]) -> Fallible<Nfa> {
        let modes = self.grammar.modes.len();
        let mut nfa = Nfa::new(self.grammar.settings.reads_bytes(), modes + 1);
        for (index, rule) in self.rules.iter().enumerate().filter(|(index, _)| included[*index]) {
            let Some(pattern) = &self.patterns[index] else { continue };
            let start = if pattern.only_at_start { modes } else { rule.mode };
            nfa.add(&pattern.hir, index, start).map_err(|_| checks::too_large(self, index))?;
            if rule.finish.is_some() && self.is_soft(index) {
                nfa.soft_openers.push(index);
            }
        }
        Ok(nfa)
    }

    fn subsets(&self, nfa: &Nfa) -> Fallible<Subsets> {
        let subsets = Subsets::new(nfa, |opener, other| self.silences(opener, other));
        let subsets = subsets.map_err(|rule| checks::too_large(self, rule))?;
        subsets.doubtful_opener.map_or(Ok(subsets), |rule| Err(checks::doubtful_opener(self, rule)))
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

    /// Of rules that match the same text, the highest wins.
    fn rank(&self, index: usize) -> (i32, u8, isize) {
        let rule = &self.rules[index];
        let exactness = match (&rule.matcher, &rule.outcome) {
            (Matcher::Literal(literal), _) => 4 - u8::from(literal.any_case && literal.key().1),
            _ if rule.finish.is_some() => 2,
            (_, outcome) => u8::from(!matches!(outcome, Outcome::Invalid(_))),
        };
        (rule.priority, exactness, -(rule.inherited as isize))
    }

    fn is_soft(&self, rule: usize) -> bool {
        self.rules[rule].token().is_some_and(|token| self.grammar.tokens[token].soft)
    }
}
