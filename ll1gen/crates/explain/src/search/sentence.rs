//! Makes whole sentences from the part of the stack that a search has settled.

use super::searcher::{Searcher, TokenSet};
use super::shortest::LONGEST_PARSE;
use super::{Move, Parse, tokens};
use ll1gen_base::ids::{ProductionId, RuleId, StateId, TokenId};
use ll1gen_grammar::cfg::Symbol;

/// How many tokens are tried for the start of a rule's match.
const FIRST_TOKENS: usize = 8;

impl Searcher<'_> {
    /// The states on the cheapest stack that has `top` on top.
    fn stack_to(&self, top: StateId) -> Option<Vec<StateId>> {
        let mut stack: Vec<StateId> = std::iter::successors(Some(top), |&state| self.approach[state].1).collect();
        stack.reverse();
        (stack[0].index() < self.cfg.entries.len()).then_some(stack)
    }

    /// A whole parse that reaches `bottom`, makes the moves of `middle`, which leave `symbols` on the
    /// stack, and ends as soon as it can. Also says whether precedence and `%greedy` allow all of it.
    pub(super) fn sentence(&mut self, bottom: StateId, middle: &[Move], symbols: &[Symbol]) -> Option<(Parse, bool)> {
        let automaton = &self.table.automaton;
        let mut stack = self.stack_to(bottom)?;
        let mut parse = Vec::new();
        stack[1..].iter().try_for_each(|&state| self.shortest.write(automaton.symbol(state), None, &mut parse))?;
        parse.extend_from_slice(middle);
        for &symbol in symbols {
            stack.push(automaton.target(stack[stack.len() - 1], symbol)?);
        }
        for (production, dot) in self.shortest.ending(automaton, &stack, &mut self.steps)? {
            self.shortest.write_all(&self.cfg.productions[production].rhs[dot..], &mut parse)?;
            parse.push(Move::Reduce(production));
        }
        self.steps += parse.len() / 4;
        let allowed = self.allows(stack[0], &parse).is_some();
        (parse.len() <= LONGEST_PARSE).then_some((parse, allowed))
    }

    /// Runs `parse` against the table.
    fn allows(&mut self, start: StateId, parse: &[Move]) -> Option<()> {
        let automaton = &self.table.automaton;
        let mut input = tokens(parse).peekable();
        let mut stack = vec![start];
        for &step in parse {
            let options = self.options(*stack.last()?);
            let next = input.peek().copied().unwrap_or(TokenId::END);
            let (symbol, permitted) = match step {
                Move::Doubt => continue,
                Move::Shift(_) => (Symbol::Token(input.next()?), options.shifts),
                Move::Reduce(id) => {
                    let production = &self.cfg.productions[id];
                    stack.truncate(stack.len().checked_sub(production.rhs.len())?);
                    (Symbol::Rule(production.lhs), options.reductions.iter().find(|(other, _)| *other == id)?.1)
                }
            };
            self.tokens.get(permitted).has(next).then_some(())?;
            stack.push(automaton.target(*stack.last()?, symbol)?);
        }
        Some(())
    }

    /// Appends a short match of `symbol` that starts with one of `first`.
    pub(super) fn write_starting(&mut self, symbol: Symbol, first: TokenSet, parse: &mut Parse) -> Option<()> {
        let start = parse.len();
        let first = self.tokens.get(first);
        self.shortest.write(symbol, None, parse)?;
        let Symbol::Rule(rule) = symbol else { return Some(()) };
        if tokens(&parse[start..]).next().is_some_and(|token| first.has(token)) {
            return Some(());
        }
        parse.truncate(start);
        let candidates = first.intersection(&self.sets.first[rule]);
        let priced = |token| Some((self.shortest.cost_starting(rule, token)?, token));
        let (_, token) = candidates.tokens().take(FIRST_TOKENS).filter_map(priced).min()?;
        self.shortest.write(symbol, Some(token), parse)
    }

    /// Any sentence that passes through `state`.
    pub fn passing_through(&mut self, state: StateId) -> Option<Parse> {
        let Some(before) = self.approach[state].1 else {
            return self.around(state, *self.cfg.entries.get(state.index())?, |inner| [&[Move::Doubt], inner].concat());
        };
        let symbol = self.table.automaton.symbol(state);
        let mut middle = self.shortest_match(symbol)?;
        middle.push(Move::Doubt);
        Some(self.sentence(before, &middle, &[symbol])?.0)
    }

    /// A short sentence that holds `rule`, with a point of doubt on each side of its match.
    pub fn around_rule(&mut self, rule: RuleId) -> Option<Parse> {
        self.around(self.nearest_start(rule)?, rule, |inner| [&[Move::Doubt], inner, &[Move::Doubt]].concat())
    }

    pub fn shortest_match(&self, symbol: Symbol) -> Option<Parse> {
        let mut moves = Vec::new();
        self.shortest.write(symbol, None, &mut moves)?;
        Some(moves)
    }

    /// Of the states in which `rule` can start, the one that is reached soonest.
    fn nearest_start(&self, rule: RuleId) -> Option<StateId> {
        let automaton = &self.table.automaton;
        let starts = automaton.state_ids().filter(|&state| automaton.target(state, Symbol::Rule(rule)).is_some());
        starts.min_by_key(|&state| self.approach[state].0)
    }

    /// A sentence in which `rule` starts in `state`, and is matched by what `change` makes of its shortest match.
    fn around(&mut self, state: StateId, rule: RuleId, change: impl FnOnce(&[Move]) -> Parse) -> Option<Parse> {
        let inner = self.shortest_match(Symbol::Rule(rule))?;
        Some(self.sentence(state, &change(&inner), &[Symbol::Rule(rule)])?.0)
    }

    /// Two parses of one sentence, of which the second also goes round `cycle`. That lists productions
    /// from the inside out, each with the position of the one before, and the rest can match nothing.
    pub fn round_cycle(&mut self, cycle: &[(ProductionId, usize)]) -> Option<[Parse; 2]> {
        let rule = self.cfg.productions[cycle.last()?.0].lhs;
        let state = self.nearest_start(rule)?;
        let mut before = Vec::new();
        let mut after = vec![Move::Doubt];
        for &(id, at) in cycle.iter().rev() {
            self.shortest.write_all(&self.cfg.productions[id].rhs[..at], &mut before)?;
        }
        for &(id, at) in cycle {
            self.shortest.write_all(&self.cfg.productions[id].rhs[at + 1..], &mut after)?;
            after.push(Move::Reduce(id));
        }
        let plain = self.around(state, rule, |inner| [inner, &[Move::Doubt]].concat())?;
        let round = self.around(state, rule, |inner| [&before, inner, &after].concat())?;
        tokens(&plain).eq(tokens(&round)).then_some([plain, round])
    }
}
