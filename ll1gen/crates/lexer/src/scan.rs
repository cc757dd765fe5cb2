//! Runs a lexer inside the generator, so that a message can show what becomes of a text.
//!
//! A text is a slice of characters, or of bytes if the grammar reads those.

use crate::subsets::Subsets;
use crate::{Answer, Builder, Dfa, Lexer, Question};
use ll1gen_base::ids::TokenId;
use ll1gen_grammar::Grammar;
use ll1gen_grammar::ast::Transition;

/// One match. For a rule with a closer, it is the opener alone.
#[derive(Clone, Copy)]
pub struct Lexeme {
    /// For a keyword, the rule that owns it.
    pub rule: usize,
    pub token: Option<TokenId>,
    pub start: usize,
    pub end: usize,
}

/// The lexer's mode, with those that it will return to below it.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct ModeStack(Vec<usize>);

impl ModeStack {
    pub fn current(&self) -> usize {
        self.0.last().copied().unwrap_or(0)
    }

    pub fn after(&self, transition: Option<Transition<usize>>) -> ModeStack {
        let below = &self.0[..self.0.len().saturating_sub(1)];
        ModeStack(match transition {
            None => self.0.clone(),
            Some(Transition::Pop) => below.to_vec(),
            Some(Transition::Push(mode)) => [&self.0[..], &[mode]].concat(),
            Some(Transition::Switch(mode)) => [below, &[mode]].concat(),
        })
    }
}

/// A rule that matches, if each of these look-aheads gives its answer.
pub struct Match {
    pub rule: usize,
    pub conditions: Vec<(usize, bool)>,
}

/// The automaton before any winner is chosen. Keywords are not in it.
pub struct Matches {
    pub dfa: Dfa,
    pub by_state: Vec<Vec<Match>>,
    /// By rule: whether it has a longest match.
    pub is_finite: Vec<bool>,
}

impl Matches {
    pub(crate) fn new(builder: &Builder<'_>, subsets: &Subsets) -> Self {
        let mut by_state = Vec::new();
        for state in 0..subsets.accepted.len() as u32 {
            let matches = subsets.matches(state).into_iter();
            by_state.push(matches.map(|(rule, conditions)| Match { rule, conditions: conditions.to_vec() }).collect());
        }
        let mut is_finite = Vec::new();
        for pattern in &builder.patterns {
            is_finite.push(pattern.as_ref().is_some_and(|pattern| pattern.hir.properties().maximum_len().is_some()));
        }
        Matches { dfa: subsets.dfa.clone(), by_state, is_finite }
    }
}

impl Dfa {
    pub fn step(&self, state: u32, character: u32) -> u32 {
        self.row(state)[self.alphabet.class_of(character) as usize]
    }

    pub fn walk(&self, state: u32, text: &[u32]) -> u32 {
        text.iter().fold(state, |state, &character| self.step(state, character))
    }
}

impl Lexer {
    /// A text as this lexer reads it.
    pub fn characters(&self, text: &str) -> Vec<u32> {
        match self.dfa.alphabet.is_bytes() {
            true => text.bytes().map(u32::from).collect(),
            false => text.chars().map(u32::from).collect(),
        }
    }

    /// A text as a Rust string, with its quotes.
    pub fn quoted(&self, text: &[u32]) -> String {
        crate::checks::quoted(&self.dfa, text)
    }

    /// What wins at `start`, with the DFA in `state`.
    pub fn scan(
        &self,
        grammar: &Grammar,
        mut state: u32,
        text: &[u32],
        start: usize,
        allowed: &dyn Fn(TokenId) -> bool,
    ) -> Option<Lexeme> {
        let mut answers = Vec::new();
        for &character in &text[start..] {
            state = self.dfa.step(state, character);
            if state == 0 {
                break;
            }
            answers.push(self.dfa.accepts[state as usize]);
        }
        while let Some(mut answer) = answers.pop() {
            let end = start + answers.len() + 1;
            while let Some(choice) = self.choice(answer) {
                let reply = match choice.question {
                    Question::Allowed(token) => allowed(token),
                    Question::Follows(lookahead) => self.follows(lookahead, &text[end..]),
                    Question::Keyword(rule) => {
                        let token = self.keyword(rule, &text[start..end], true);
                        if token.is_some_and(allowed) {
                            return Some(Lexeme { rule, token, start, end });
                        }
                        false
                    }
                };
                answer = if reply { choice.yes } else { choice.no };
            }
            let Some(rule) = answer else { continue };
            let token = self.keyword(rule, &text[start..end], false).or(grammar.lex_rules[rule].token());
            // Where nothing else could match, the automaton spares itself a question.
            let is_guess = token.is_some_and(|token| grammar.tokens[token].soft && !allowed(token));
            return (!is_guess).then_some(Lexeme { rule, token, start, end });
        }
        None
    }

    /// Whether `rest` starts with what a look-ahead looks for.
    pub fn follows(&self, lookahead: usize, rest: &[u32]) -> bool {
        let answer = |state: u32| self.dfa.accepts[state as usize].map(|number| self.answer(number));
        let mut state = self.lookahead_starts()[lookahead];
        for &character in rest {
            if answer(state) == Some(Answer::Seen) {
                return true;
            }
            state = self.dfa.step(state, character);
        }
        answer(state).is_some()
    }

    fn keyword(&self, owner: usize, text: &[u32], soft: bool) -> Option<TokenId> {
        let text: Vec<u8> = match self.dfa.alphabet.is_bytes() {
            true => text.iter().map(|&byte| byte as u8).collect(),
            false => text.iter().copied().filter_map(char::from_u32).collect::<String>().into_bytes(),
        };
        let lower = text.to_ascii_lowercase();
        let first = self.keywords.partition_point(|it| it.text.as_bytes().to_ascii_lowercase() < lower);
        let alike = self.keywords[first..].iter().take_while(|it| it.text.as_bytes().eq_ignore_ascii_case(&text));
        for keyword in alike.filter(|keyword| keyword.owner == owner && keyword.soft == soft) {
            if keyword.any_case || keyword.text.as_bytes() == text {
                return Some(keyword.token);
            }
        }
        None
    }
}
