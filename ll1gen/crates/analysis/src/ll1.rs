//! The LL(1) table.

use crate::sets::Sets;
use ll1gen_base::bitset::BitSet;
use ll1gen_base::ids::{ProductionId, RuleId, TokenId};
use ll1gen_base::ordered::Map;
use ll1gen_grammar::cfg::Cfg;

#[derive(Clone, Debug)]
pub struct Table {
    /// For each production, the tokens on which it is chosen.
    pub predict: Vec<BitSet>,
    pub conflicts: Vec<Conflict>,
}

/// The cells of one row that hold the same several productions.
#[derive(Clone, Debug)]
pub struct Conflict {
    pub rule: RuleId,
    pub productions: Vec<ProductionId>,
    pub tokens: Vec<TokenId>,
}

impl Table {
    pub fn new(cfg: &Cfg, sets: &Sets) -> Self {
        let predict = cfg.productions.iter().map(|production| {
            let (mut tokens, nullable) = sets.first_of(&production.rhs);
            if nullable {
                tokens.union(&sets.ends_before(cfg, production));
            }
            tokens
        });
        let mut table = Table { predict: predict.collect(), conflicts: Vec::new() };
        for rule in cfg.rule_ids() {
            let (mut seen, mut contested) = (sets.no_tokens(), sets.no_tokens());
            for &production in &cfg.rules[rule].productions {
                contested.union(&seen.intersection(&table.predict[production]));
                seen.union(&table.predict[production]);
            }
            let mut cells: Map<Vec<ProductionId>, Vec<TokenId>> = Map::new();
            for token in contested.tokens() {
                cells.entry(table.cell(cfg, rule, token)).or_default().push(token);
            }
            table.conflicts.extend(cells.into_iter().map(|(productions, tokens)| Conflict {
                rule,
                productions,
                tokens,
            }));
        }
        table
    }

    pub fn cell(&self, cfg: &Cfg, rule: RuleId, token: TokenId) -> Vec<ProductionId> {
        cfg.rules[rule].productions.iter().copied().filter(|&production| self.predict[production].has(token)).collect()
    }
}
