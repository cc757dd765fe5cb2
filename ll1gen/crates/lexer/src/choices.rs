//! Decides which of the rules that match a text wins.
//!
//! Where that depends on what the grammar allows there, or on what follows, the answer is a small tree of
//! questions, which the lexer asks as it runs.

use crate::nfa::Ending;
use crate::subsets::Subsets;
use crate::{Answer, Builder, Choice, Keyword, Question};
use ll1gen_base::bitset::BitSet;
use ll1gen_base::graph;
use ll1gen_base::ordered::{Map, OrderBy};

/// Paths through the questions of all states. Each look-ahead that is asked about at one place can double them.
const MOST_PATHS: usize = 1_000_000;
/// Questions on the way to one answer.
const MOST_QUESTIONS: usize = 200;

/// A rule that matches, if its questions get those answers.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    rule: usize,
    tests: Vec<(Question, bool)>,
}

pub(crate) struct Chooser<'a> {
    builder: &'a Builder<'a>,
    /// The look-ahead that a keyword must not meet, under `%contextual`.
    word: Option<usize>,
    pub choices: Vec<Choice>,
    numbers: Map<Choice, usize>,
    /// By rule: whether it can win.
    pub wins: Vec<bool>,
    paths: usize,
}

impl<'a> Chooser<'a> {
    pub fn new(builder: &'a Builder<'a>, word: Option<usize>) -> Self {
        let wins = vec![false; builder.rules.len()];
        Chooser { builder, word, choices: Vec::new(), numbers: Map::new(), wins, paths: 0 }
    }

    /// By state: the number of its answer. Past a limit, the error is a rule to blame.
    pub fn answers(&mut self, subsets: &Subsets, keywords: &[Keyword]) -> Result<Vec<Option<usize>>, usize> {
        let rule_count = self.builder.rules.len();
        let mut owns_soft_keywords = vec![false; rule_count];
        keywords.iter().filter(|keyword| keyword.soft).for_each(|keyword| owns_soft_keywords[keyword.owner] = true);
        let earlier = self.earlier_matches(subsets);
        let mut answers = Vec::with_capacity(subsets.accepted.len());
        for state in 0..subsets.accepted.len() as u32 {
            let candidates = self.candidates(subsets, state);
            let Some(first) = candidates.first() else {
                answers.push(seen(subsets, state).map(|answer| answer.number(rule_count)));
                continue;
            };
            let fallback = earlier.get(state as usize).and_then(|earlier| self.harmless_guess(&candidates, earlier));
            let mut answer = self.decide(&candidates, fallback, &mut Vec::new()).ok_or(first.rule)?;
            for owner in candidates.iter().filter(|candidate| owns_soft_keywords[candidate.rule]) {
                let keyword = self.choice(Question::Keyword(owner.rule), Some(owner.rule), answer);
                answer = self.word.map_or(keyword, |word| self.choice(Question::Follows(word), answer, keyword));
            }
            answers.push(answer);
        }
        Ok(answers)
    }

    /// From the highest rank down.
    fn candidates(&self, subsets: &Subsets, state: u32) -> Vec<Candidate> {
        let builder = self.builder;
        let mut candidates = Vec::new();
        for (rule, conditions) in subsets.matches(state) {
            let mut tests: Vec<_> = conditions.iter().map(|&(ahead, is)| (Question::Follows(ahead), is)).collect();
            for &opener in subsets.passed[state as usize].iter().filter(|&&opener| builder.silences(opener, rule)) {
                tests.extend(builder.rules[opener].token().map(|token| (Question::Allowed(token), false)));
            }
            candidates.push(Candidate { rule, tests });
        }
        candidates.order_by(|candidate| (std::cmp::Reverse(builder.rank(candidate.rule)), candidate.rule));
        candidates
    }

    /// By state: the rules that may have matched a shorter text. Empty if no token is soft.
    fn earlier_matches(&self, subsets: &Subsets) -> Vec<BitSet> {
        let rule_count = self.builder.rules.len();
        if !(0..rule_count).any(|rule| self.builder.is_soft(rule)) {
            return Vec::new();
        }
        let mut earlier = vec![BitSet::new(rule_count); subsets.accepted.len()];
        let mut predecessors = vec![Vec::new(); earlier.len()];
        for state in 0..earlier.len() as u32 {
            let matches = subsets.matches(state);
            let mut targets = subsets.dfa.row(state).to_vec();
            targets.sort_unstable();
            targets.dedup();
            for target in targets.into_iter().filter(|&target| target != 0) {
                predecessors[target as usize].push(state);
                matches.iter().for_each(|&(rule, _)| _ = earlier[target as usize].insert(rule));
            }
        }
        graph::propagate(&predecessors, &mut earlier);
        earlier
    }

    /// A soft rule to answer with when none is allowed. If no shorter match could win either, that is as much
    /// an error as no answer is, and it saves a question.
    fn harmless_guess(&self, candidates: &[Candidate], earlier: &BitSet) -> Option<usize> {
        let plain = || candidates.iter().filter(|candidate| candidate.tests.is_empty()).map(|candidate| candidate.rule);
        let is_only_chance = earlier.iter().all(|rule| plain().any(|own| own == rule));
        plain().next_back().filter(|_| is_only_chance)
    }

    /// The number of the answer, given what is `known`. `None` past a limit.
    fn decide(
        &mut self,
        candidates: &[Candidate],
        fallback: Option<usize>,
        known: &mut Vec<(Question, bool)>,
    ) -> Option<Option<usize>> {
        self.paths += 1;
        if self.paths > MOST_PATHS || known.len() > MOST_QUESTIONS {
            return None;
        }
        let question = match self.winner(candidates, known) {
            Ok(winner) => {
                winner.into_iter().for_each(|rule| self.wins[rule] = true);
                return Some(winner.or(fallback));
            }
            Err(question) => question,
        };
        let mut answers = [None, None];
        for (answer, reply) in answers.iter_mut().zip([true, false]) {
            known.push((question, reply));
            *answer = self.decide(candidates, fallback, known)?;
            known.pop();
        }
        Some(self.choice(question, answers[0], answers[1]))
    }

    /// The winner, or the next thing that it depends on.
    fn winner(&self, candidates: &[Candidate], known: &[(Question, bool)]) -> Result<Option<usize>, Question> {
        let ask =
            |question| known.iter().find(|(asked, _)| *asked == question).map(|(_, reply)| *reply).ok_or(question);
        let passes = |candidate: &Candidate| {
            for &(question, wanted) in &candidate.tests {
                if ask(question)? != wanted {
                    return Ok(false);
                }
            }
            Ok(true)
        };
        let is_allowed = |candidate: &Candidate| match self.builder.rules[candidate.rule].token() {
            Some(token) => Ok(ask(Question::Allowed(token))? && passes(candidate)?),
            None => Ok(false),
        };
        // An allowed soft token puts the skips, and the tokens that are not allowed, out of the running.
        for (index, soft) in candidates.iter().enumerate() {
            if self.builder.is_soft(soft.rule) && is_allowed(soft)? {
                for higher in &candidates[..index] {
                    if is_allowed(higher)? {
                        return Ok(Some(higher.rule));
                    }
                }
                return Ok(Some(soft.rule));
            }
        }
        for candidate in candidates {
            if !self.builder.is_soft(candidate.rule) && passes(candidate)? {
                return Ok(Some(candidate.rule));
            }
        }
        Ok(None)
    }

    fn choice(&mut self, question: Question, yes: Option<usize>, no: Option<usize>) -> Option<usize> {
        if yes == no && !matches!(question, Question::Keyword(_)) {
            return yes;
        }
        let choice = Choice { question, yes, no };
        let index = *self.numbers.entry(choice).or_insert(self.choices.len());
        if index == self.choices.len() {
            self.choices.push(choice);
        }
        Some(Answer::Choice(index).number(self.builder.rules.len()))
    }
}

fn seen(subsets: &Subsets, state: u32) -> Option<Answer> {
    match subsets.endings[*subsets.accepted[state as usize].first()?] {
        Ending::Seen => Some(Answer::Seen),
        _ => Some(Answer::SeenAtEnd),
    }
}
