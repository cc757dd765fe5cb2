//! Shows how a changed grammar groups an example, by running its table on it.

use super::operators::Operator;
use super::trial::Outcome;
use crate::search::{Move, Searcher, tokens};
use crate::{Written, tree};
use ll1gen_analysis::table::Action;
use ll1gen_base::ids::{StateId, TokenId};
use ll1gen_grammar::cfg::{Cfg, Symbol};

/// More words than these do not fit on a line.
const MOST_WORDS: usize = 20;
/// A cyclic grammar can reduce without end.
const MOST_STEPS: usize = 10_000;

/// A sentence, of which a part is shown.
pub(super) struct Example {
    start: StateId,
    tokens: Vec<TokenId>,
    words: Vec<String>,
    /// The index in `tokens` at which each word starts, and that at which the last ends.
    bounds: Vec<usize>,
}

#[derive(PartialEq)]
pub(super) enum Reading {
    /// The words, with brackets.
    Grouped(String),
    Rejected,
    /// It meets a conflict that is still open.
    Unsettled,
}

impl Example {
    /// The whole input of `parse`.
    pub fn of_parse(written: &Written<'_>, cfg: &Cfg, parse: &[Move]) -> Option<Self> {
        let mut example = Example::starting_as(cfg, parse)?;
        example.add_as_typed(written, parse);
        example.bounds.push(example.tokens.len());
        Some(example)
    }

    /// Two operators with one operand between them, as in `a + b * c`.
    pub fn of_pair(
        written: &Written<'_>,
        searcher: &mut Searcher<'_>,
        first: &Operator<'_>,
        second: &Operator<'_>,
    ) -> Option<Self> {
        let Symbol::Rule(operand) = *first.symbols.last()? else { return None };
        let context = searcher.around_rule(if first.is_fragment { first.rule } else { operand })?;
        let mut parts = context.split(|&step| step == Move::Doubt);
        let mut example = Example::starting_as(searcher.cfg, &context)?;
        example.add_tokens(parts.next()?);
        let mut names = 'a'..='z';
        let symbols = [&first.symbols[..], &second.symbols[1..]].concat();
        for &symbol in &symbols {
            let moves = searcher.shortest_match(symbol)?;
            let is_operand = symbol == Symbol::Rule(operand) || symbol == second.symbols[0];
            if is_operand || matches!(symbol, Symbol::Rule(_)) && tokens(&moves).count() == 1 {
                example.add_word(names.next()?.to_string(), &moves);
            } else {
                example.add_as_typed(written, &moves);
            }
        }
        example.bounds.push(example.tokens.len());
        example.add_tokens(parts.nth(1)?);
        Some(example)
    }

    fn starting_as(cfg: &Cfg, parse: &[Move]) -> Option<Self> {
        let last = parse.iter().rev().find_map(|step| if let Move::Reduce(id) = step { Some(*id) } else { None })?;
        let entry = cfg.entries.iter().position(|&entry| entry == cfg.productions[last].lhs)?;
        Some(Example { start: StateId::new(entry), tokens: Vec::new(), words: Vec::new(), bounds: Vec::new() })
    }

    fn add_tokens(&mut self, moves: &[Move]) {
        for token in tokens(moves) {
            self.tokens.push(token);
        }
    }

    fn add_as_typed(&mut self, written: &Written<'_>, moves: &[Move]) {
        for token in tokens(moves) {
            self.add_word(tree::typed(written, token), &[Move::Shift(token)]);
        }
    }

    fn add_word(&mut self, word: String, moves: &[Move]) {
        let start = self.tokens.len();
        self.add_tokens(moves);
        if self.tokens.len() > start {
            self.words.push(word);
            self.bounds.push(start);
        }
    }

    pub fn text(&self) -> String {
        self.words.join(" ")
    }

    pub fn reading(&self, changed: &Outcome) -> Reading {
        let cfg = &changed.lr.cfg;
        let table = &changed.lr.table;
        let mut groups = Vec::new();
        // Each state, and the token at which its symbol starts.
        let mut stack = vec![(self.start, 0)];
        let mut position = 0;
        for _ in 0..MOST_STEPS {
            let state = stack[stack.len() - 1].0;
            let token = self.tokens.get(position).map_or(TokenId::END, |&token| changed.tokens[token]);
            if self.words.len() > MOST_WORDS || table.contest(state, token).is_some_and(|it| it.is_conflict()) {
                break;
            }
            match table.action(state, token) {
                Action::Error => return Reading::Rejected,
                Action::Accept => return Reading::Grouped(self.bracketed(&groups)),
                Action::Shift(target) => {
                    stack.push((target, position));
                    position += 1;
                }
                Action::Reduce(id) => {
                    let production = &cfg.productions[id];
                    let height = stack.len() - production.rhs.len();
                    let start = stack.get(height).map_or(position, |&(_, start)| start);
                    stack.truncate(height);
                    let target = table.automaton.target(stack[height - 1].0, Symbol::Rule(production.lhs));
                    stack.push((target.expect("a reduction has its goto"), start));
                    let is_operator = matches!(production.rhs[..], [Symbol::Rule(_), _, ..] | [_, .., Symbol::Rule(_)]);
                    if is_operator && cfg.rules[production.lhs].helper.is_none() {
                        groups.push((start, position));
                    }
                }
            }
        }
        Reading::Unsettled
    }

    /// `groups` are ranges of tokens. Those of one word, or of all, go without saying.
    fn bracketed(&self, groups: &[(usize, usize)]) -> String {
        let has_parentheses = self.words.iter().any(|word| word == "(" || word == ")");
        let [open, close] = if has_parentheses { ['⟨', '⟩'] } else { ['(', ')'] };
        let word_at = |token: usize| self.bounds.iter().position(|&bound| bound == token);
        let mut words = self.words.clone();
        for (index, &(start, end)) in groups.iter().enumerate() {
            if let (Some(first), Some(past)) = (word_at(start), word_at(end))
                && (2..words.len()).contains(&(past - first))
                && !groups[..index].contains(&(start, end))
            {
                words[first].insert(0, open);
                words[past - 1].push(close);
            }
        }
        words.join(" ")
    }
}
