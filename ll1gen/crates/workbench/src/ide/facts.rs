//! What the analyses know of each rule: its sets, and a shortest text.

use crate::classification::in_order;
use crate::pipeline;
use ll1gen_analysis::sets::Sets;
use ll1gen_analysis::shape;
use ll1gen_base::bitset::BitSet;
use ll1gen_base::diagnostic::printable;
use ll1gen_base::ids::{ProductionId, RuleId};
use ll1gen_base::source::Source;
use ll1gen_grammar::Grammar;
use ll1gen_grammar::cfg::{self, Cfg, Choices, Style, Symbol};

/// How many tokens of a set or of an example are shown.
const MOST_TOKENS: usize = 40;

/// Symbols to expand for one example. Rules that only pass each other on give no tokens.
const MOST_STEPS: usize = 100_000;

/// Nobody can type `error`, so an example has it only if nothing else will do.
const ERROR_COST: u64 = 1_000;

pub(super) struct Facts {
    grammar: Grammar,
    cfg: Cfg,
    sets: Sets,
    /// By rule: the cost of its shortest match, and the production that gives it.
    shortest: Vec<Option<(u64, ProductionId)>>,
}

impl Facts {
    pub fn new(source: &Source) -> Option<Self> {
        let (_, grammar) = pipeline::read(source, &mut Vec::new())?;
        let cfg = cfg::lower(&grammar, Style::Textbook, &Choices::default()).ok()?;
        let sets = Sets::new(&cfg).ok()?;
        let shortest =
            shape::cheapest(&cfg, |token| if Some(token) == grammar.error_token { ERROR_COST } else { 1 }, 0);
        Some(Facts { grammar, cfg, sets, shortest })
    }

    /// The rule of this name, or each use of it if it has parameters.
    pub fn rules_named<'a>(&'a self, name: &'a str) -> impl Iterator<Item = (RuleId, &'a str)> {
        let named = self.grammar.rules.iter().enumerate().filter(move |(_, rule)| rule.base_name() == name);
        named.map(|(index, rule)| (RuleId::new(index), &*rule.name))
    }

    /// With `ε`, if the rule can match nothing.
    pub fn first(&self, rule: RuleId) -> String {
        let mut tokens = self.token_texts(&self.sets.first[rule]);
        tokens.extend(self.sets.nullable[rule].then(|| "ε".to_owned()));
        tokens.join(" ")
    }

    pub fn follow(&self, rule: RuleId) -> String {
        self.token_texts(&self.sets.follow[rule]).join(" ")
    }

    fn token_texts(&self, tokens: &BitSet) -> Vec<String> {
        let mut texts: Vec<String> = in_order(tokens).map(|token| printable(&self.grammar.token_text(token))).collect();
        if texts.len() > MOST_TOKENS {
            let more = texts.split_off(MOST_TOKENS).len();
            texts.push(format!("… and {more} more"));
        }
        texts
    }

    /// A literal is its text, and any other token is its name. `None` if the rule matches no input.
    pub fn example(&self, rule: RuleId) -> Option<String> {
        let mut words = Vec::new();
        let mut pending = vec![Symbol::Rule(rule)];
        for _ in 0..MOST_STEPS {
            match pending.pop() {
                None if words.is_empty() => return Some("ε".to_owned()),
                None => return Some(words.join(" ")),
                Some(_) if words.len() == MOST_TOKENS => break,
                Some(Symbol::Token(id)) => {
                    let token = &self.grammar.tokens[id];
                    words.push(printable(token.literal.as_ref().map_or(&token.name, |literal| &literal.text)));
                }
                Some(Symbol::Rule(rule)) => {
                    let (cost, production) = self.shortest[rule]?;
                    pending.extend(self.cfg.productions[production].rhs.iter().rev().filter(|_| cost > 0));
                }
            }
        }
        Some(words.join(" ") + " …")
    }

    /// The type of the binding whose name starts at `offset`, if an action takes it.
    pub fn binding_type(&self, offset: u32) -> Option<String> {
        let mut parameters = self.grammar.actions.iter().flat_map(|action| &action.parameters);
        parameters.find(|(binding, _)| binding.name.span.start == offset).map(|(_, ty)| ty.spelling().to_string())
    }
}
