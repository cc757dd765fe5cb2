//! Nullable, FIRST and FOLLOW.

use crate::shape;
use ll1gen_base::bitset::BitSet;
use ll1gen_base::diagnostic::Fallible;
use ll1gen_base::graph;
use ll1gen_base::ids::{RuleId, TokenId};
use ll1gen_base::ordered::{Map, Set};
use ll1gen_grammar::cfg::{Cfg, NotBefore, Production, Symbol};

/// Each is indexed by rule.
#[derive(Clone, Debug)]
pub struct Sets {
    pub nullable: Vec<bool>,
    pub first: Vec<BitSet>,
    /// Only rules that an entry point reaches contribute.
    pub follow: Vec<BitSet>,
    token_count: usize,
}

impl Sets {
    pub fn new(cfg: &Cfg) -> Fallible<Self> {
        super::check_set_memory(cfg, cfg.productions.iter().map(|production| production.rhs.len() + 2).sum())?;
        let token_count = cfg.token_count();
        let nullable = shape::nullable(cfg);
        let mut first = vec![BitSet::new(token_count); cfg.rules.len()];
        let mut starts_with = vec![Vec::new(); cfg.rules.len()];
        for production in &cfg.productions {
            for &symbol in &production.rhs {
                match symbol {
                    Symbol::Token(token) => _ = first[production.lhs].add(token),
                    Symbol::Rule(rule) => starts_with[production.lhs].push(rule.0),
                }
                if !shape::all_nullable(&nullable, &[symbol]) {
                    break;
                }
            }
        }
        graph::propagate(&starts_with, &mut first);
        let mut sets = Sets { nullable, first, follow: Vec::new(), token_count };
        sets.follow = sets.follow_sets(cfg);
        Ok(sets)
    }

    fn follow_sets(&self, cfg: &Cfg) -> Vec<BitSet> {
        let mut follow = vec![self.no_tokens(); cfg.rules.len()];
        let mut ends = vec![Vec::new(); cfg.rules.len()];
        cfg.entries.iter().for_each(|&entry| _ = follow[entry].add(TokenId::END));
        let reachable = shape::reachable(cfg);
        for production in cfg.productions.iter().filter(|production| reachable[production.lhs]) {
            for (position, symbol) in production.rhs.iter().enumerate() {
                if let Symbol::Rule(rule) = *symbol
                    && self.add_first(&production.rhs[position + 1..], &mut follow[rule])
                {
                    ends[rule].push(production.lhs.0);
                }
            }
        }
        graph::propagate(&ends, &mut follow);
        follow
    }

    pub fn no_tokens(&self) -> BitSet {
        BitSet::new(self.token_count)
    }

    /// Adds the tokens that can start `symbols`, and returns whether they can match nothing.
    pub fn add_first(&self, symbols: &[Symbol], tokens: &mut BitSet) -> bool {
        symbols.iter().all(|&symbol| match symbol {
            Symbol::Token(token) => {
                tokens.add(token);
                false
            }
            Symbol::Rule(rule) => {
                tokens.union(&self.first[rule]);
                self.nullable[rule]
            }
        })
    }

    /// The tokens that can start `symbols`, and whether they can match nothing.
    pub fn first_of(&self, symbols: &[Symbol]) -> (BitSet, bool) {
        let mut tokens = self.no_tokens();
        let nullable = self.add_first(symbols, &mut tokens);
        (tokens, nullable)
    }

    /// The tokens with which a directly left-recursive rule goes on.
    pub fn continuations(&self, cfg: &Cfg, rule: RuleId) -> BitSet {
        let mut tokens = self.no_tokens();
        for production in cfg.productions_of(rule).filter(|production| production.is_left_recursive()) {
            self.add_first(&production.rhs[1..], &mut tokens);
        }
        tokens
    }

    /// The tokens that can make a whole `rule` the start of a longer one, through other rules too.
    fn extensions(&self, cfg: &Cfg, rule: RuleId) -> BitSet {
        // By the rule that they start with: the productions that a `rule` can start with.
        let mut starting: Map<RuleId, Vec<&Production>> = Map::new();
        let (mut seen, mut work) = (Set::from_iter([rule]), vec![rule]);
        while let Some(outer) = work.pop() {
            for production in cfg.productions_of(outer) {
                if let Some(&Symbol::Rule(first)) = production.rhs.first() {
                    starting.entry(first).or_default().push(production);
                    work.extend(seen.insert(first).then_some(first));
                }
            }
        }
        let (mut tokens, mut whole) = (self.no_tokens(), vec![rule]);
        while let Some(inner) = whole.pop() {
            for production in starting.remove(&inner).unwrap_or_default() {
                whole.extend(self.add_first(&production.rhs[1..], &mut tokens).then_some(production.lhs));
            }
        }
        tokens
    }

    /// The tokens before which `%greedy` does not let this production end.
    pub fn forbidden(&self, cfg: &Cfg, production: &Production) -> Option<BitSet> {
        Some(match production.not_before? {
            NotBefore::Start(rule) => self.first[rule].clone(),
            NotBefore::Continuation(rule) => self.extensions(cfg, rule),
        })
    }

    /// The tokens before which this production can end.
    pub fn ends_before(&self, cfg: &Cfg, production: &Production) -> BitSet {
        let mut tokens = self.follow[production.lhs].clone();
        self.forbidden(cfg, production).iter().for_each(|forbidden| tokens.subtract(forbidden));
        tokens
    }
}
