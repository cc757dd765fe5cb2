//! A finished lexer, and what can be worked out from it.

use crate::{Dfa, Keyword, Matches};
use ll1gen_base::bitset::BitSet;
use ll1gen_base::graph;
use ll1gen_base::ids::TokenId;
use ll1gen_base::ordered::Set;
use ll1gen_grammar::Grammar;

/// Rules are numbered as in [`Grammar::lex_rules`].
pub struct Lexer {
    /// It has a start for each mode, then one for what is skipped only at the very start, then one for each
    /// look-ahead.
    pub dfa: Dfa,
    /// Each comes after those that it leads to.
    pub choices: Vec<Choice>,
    /// Sorted by their text in lower case. They are not in the DFA.
    pub keywords: Vec<Keyword>,
    /// By state: soft tokens, one of which must be allowed for it to be worth going round its loop.
    pub needs: Vec<Vec<TokenId>>,
    /// Each token that is not soft, with each other token whose text it can take.
    pub rivals: Vec<(TokenId, TokenId)>,
    /// Ties with a soft token in them, which count only at a place where both tokens are allowed.
    pub soft_ties: Vec<Tie>,
    pub matches: Matches,
    pub(crate) rule_count: usize,
    pub(crate) mode_count: usize,
}

/// Two rules of one rank that match the same text.
pub struct Tie {
    pub rules: [usize; 2],
    /// Quoted.
    pub example: String,
    /// Tokens of a higher rank that match the example too.
    pub unless_allowed: Vec<TokenId>,
}

/// What a state of the DFA accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Rule(usize),
    /// In a look-ahead: what it looks for is there.
    Seen,
    /// The same, if the input ends here.
    SeenAtEnd,
    /// An index into [`Lexer::choices`].
    Choice(usize),
}

impl Answer {
    pub(crate) fn number(self, rule_count: usize) -> usize {
        match self {
            Answer::Rule(rule) => rule,
            Answer::Seen => rule_count,
            Answer::SeenAtEnd => rule_count + 1,
            Answer::Choice(index) => rule_count + 2 + index,
        }
    }
}

/// A question, and the number of the [`Answer`] for each reply. With none, the text read so far is no match.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Choice {
    pub question: Question,
    pub yes: Option<usize>,
    pub no: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Question {
    /// Does the grammar allow this token here?
    Allowed(TokenId),
    /// Does this look-ahead match what follows?
    Follows(usize),
    /// Is the text a soft keyword that this rule owns, and is that allowed here? If so, it is that keyword.
    Keyword(usize),
}

impl Lexer {
    /// The state for what is skipped only at the very start, or 0.
    pub fn preamble(&self) -> u32 {
        self.dfa.starts[self.mode_count]
    }

    pub fn mode_starts(&self) -> &[u32] {
        &self.dfa.starts[..self.mode_count]
    }

    pub fn lookahead_starts(&self) -> &[u32] {
        &self.dfa.starts[self.mode_count + 1..]
    }

    pub fn answer(&self, number: usize) -> Answer {
        match number.checked_sub(self.rule_count) {
            None => Answer::Rule(number),
            Some(0) => Answer::Seen,
            Some(1) => Answer::SeenAtEnd,
            Some(later) => Answer::Choice(later - 2),
        }
    }

    /// The choice that an answer is, if it is one.
    pub fn choice(&self, number: Option<usize>) -> Option<Choice> {
        match self.answer(number?) {
            Answer::Choice(index) => Some(self.choices[index]),
            _ => None,
        }
    }

    /// The answers that `number` can come to, each once. `None` stands for no match.
    pub fn outcomes(&self, number: Option<usize>) -> Vec<Option<usize>> {
        let mut met = vec![number];
        let mut next = 0;
        while let Some(&number) = met.get(next) {
            for reply in self.choice(number).iter().flat_map(|choice| [choice.yes, choice.no]) {
                if !met.contains(&reply) {
                    met.push(reply);
                }
            }
            next += 1;
        }
        met.retain(|&number| self.choice(number).is_none());
        met
    }

    /// The rules that can win in `state`.
    pub fn rules_in(&self, state: u32) -> Vec<usize> {
        let outcomes = self.outcomes(self.dfa.accepts[state as usize]);
        outcomes.into_iter().flatten().filter(|&number| number < self.rule_count).collect()
    }

    /// Whether `state` has a match, whatever is allowed and whatever follows.
    pub fn always_matches(&self, state: u32) -> bool {
        !self.outcomes(self.dfa.accepts[state as usize]).contains(&None)
    }

    /// What a look-ahead says when the next character is of `class`, if that settles it.
    pub fn sees(&self, lookahead: usize, class: u32) -> Option<bool> {
        let start = self.lookahead_starts()[lookahead];
        let next = self.dfa.row(start)[class as usize];
        let has_seen = |state: u32| self.dfa.accepts[state as usize].is_some_and(|it| self.answer(it) == Answer::Seen);
        if has_seen(start) || has_seen(next) { Some(true) } else { (next == 0).then_some(false) }
    }

    /// Whether a scan may pass a run of `classes` in `state`, and ask its questions only at the end of it.
    pub fn may_run(&self, state: u32, classes: &[u32]) -> bool {
        let answer = self.past_keywords(self.dfa.accepts[state as usize]);
        self.always_matches(state)
            || !self.looks_ahead(answer)
            || classes.iter().all(|&class| !self.may_match_before(answer, class))
    }

    /// A keyword can be only at the end of a run.
    fn past_keywords(&self, mut number: Option<usize>) -> Option<usize> {
        while let Some(choice) = self.choice(number) {
            let is_keyword = |choice: Choice| matches!(choice.question, Question::Keyword(_));
            number = match self.choice(choice.no) {
                _ if is_keyword(choice) => choice.no,
                Some(inner) if is_keyword(inner) => choice.yes,
                _ => break,
            };
        }
        number
    }

    fn looks_ahead(&self, number: Option<usize>) -> bool {
        self.choice(number).is_some_and(|choice| {
            matches!(choice.question, Question::Follows(_))
                || self.looks_ahead(choice.yes)
                || self.looks_ahead(choice.no)
        })
    }

    fn may_match_before(&self, number: Option<usize>, class: u32) -> bool {
        let Some(choice) = self.choice(number) else { return number.is_some() };
        let reply = match choice.question {
            Question::Follows(lookahead) => self.sees(lookahead, class),
            _ => None,
        };
        reply != Some(false) && self.may_match_before(choice.yes, class)
            || reply != Some(true) && self.may_match_before(choice.no, class)
    }

    /// By state: whether a scan there may have read any amount past a match that it will fall back to.
    pub fn overshoots(&self) -> Vec<bool> {
        let certain: Vec<bool> = (0..self.dfa.accepts.len() as u32).map(|state| self.always_matches(state)).collect();
        let open_ended = self.dfa.open_ended(&|state| certain[state as usize]);
        open_ended.into_iter().zip(self.dfa.after_a_match()).map(|(open, after)| open && after).collect()
    }

    /// Whether some token's text starts with that of another.
    pub fn has_token_inside_another(&self) -> bool {
        let successors = self.dfa.successors();
        // By state: the answer of the last match on some way there.
        let mut passed = self.dfa.accepts.clone();
        let mut work: Vec<usize> = (0..passed.len()).filter(|&state| passed[state].is_some()).collect();
        while let Some(state) = work.pop() {
            for &next in &successors[state] {
                match passed[next as usize] {
                    None => work.push(next as usize),
                    other if other != passed[state] => return true,
                    _ => {}
                }
                passed[next as usize] = passed[state];
            }
        }
        false
    }

    /// The tokens that the lexer asks the parser about, in order.
    pub fn steered_tokens(&self) -> Vec<TokenId> {
        let mut tokens: Set<TokenId> = self.needs.iter().flatten().copied().collect();
        tokens.extend(self.keywords.iter().filter(|keyword| keyword.soft).map(|keyword| keyword.token));
        for choice in &self.choices {
            if let Question::Allowed(token) = choice.question {
                tokens.insert(token);
            }
        }
        tokens.to_vec()
    }

    /// Works out [`Lexer::needs`]. With nothing to fall back to, a scan in vain is an error, and is made only once.
    pub(crate) fn find_needs(&mut self, grammar: &Grammar) {
        /// Among the tokens that a state leads to, it stands for anything that is not soft.
        const CERTAIN: TokenId = TokenId::END;
        self.needs = vec![Vec::new(); self.dfa.accepts.len()];
        if !grammar.tokens.iter().any(|token| token.soft) {
            return;
        }
        let owners: Set<usize> = self.keywords.iter().map(|keyword| keyword.owner).collect();
        let mut ahead = vec![BitSet::new(grammar.tokens.len()); self.needs.len()];
        for (state, tokens) in (0..).zip(&mut ahead) {
            for number in self.outcomes(self.dfa.accepts[state as usize]).into_iter().flatten() {
                let token = grammar.lex_rules.get(number).and_then(|rule| rule.token());
                let soft = token.filter(|&token| grammar.tokens[token].soft && !owners.contains(&number));
                tokens.add(soft.unwrap_or(CERTAIN));
            }
        }
        let successors = self.dfa.successors();
        graph::propagate(&successors, &mut ahead);
        let after_a_match = self.dfa.after_a_match();
        for cycle in graph::cycles(&successors) {
            let tokens = &ahead[cycle[0] as usize];
            let may_be_in_vain = |&state: &u32| after_a_match[state as usize] && !self.always_matches(state);
            if !tokens.has(CERTAIN) && cycle.iter().any(may_be_in_vain) {
                cycle.iter().for_each(|&state| self.needs[state as usize] = tokens.tokens().collect());
            }
        }
    }
}
