//! Shows that a rule which derives itself makes the grammar ambiguous.

use crate::search::Searcher;
use crate::{Written, illustrate};
use ll1gen_analysis::shape;
use ll1gen_base::diagnostic::Diagnostic;
use ll1gen_base::ids::{ProductionId, RuleId};
use ll1gen_base::limits;
use ll1gen_base::ordered::Map;
use ll1gen_base::source::Source;
use ll1gen_grammar::Grammar;
use ll1gen_grammar::cfg::{Cfg, Symbol};
use std::collections::VecDeque;

/// Adds a sentence with two trees to the diagnostic of each cyclic rule that takes part in any sentence.
pub fn cycle_examples(source: &Source, grammar: &Grammar, mut cfg: Cfg, cycles: &mut [(RuleId, Diagnostic)]) {
    shape::prune(&mut cfg);
    // No precedence cures a cycle, so none may cut off the way to it.
    cfg.token_precedence.fill(None);
    let Some((sets, table)) = super::search::table_for(&cfg) else { return };
    let written = Written::new(source, grammar);
    let mut searcher = Searcher::new(grammar, &cfg, &sets, &table);
    for (rule, diagnostic) in cycles.iter_mut().take(limits::CONFLICT_MESSAGES) {
        let way_round = shortest_cycle(&cfg, &sets.nullable, *rule);
        if let Some([plain, round]) = way_round.and_then(|cycle| searcher.round_cycle(&cycle)) {
            let name = written.name(&cfg, *rule);
            let readings =
                [(format!("`{name}` is matched at once"), plain), (format!("`{name}` goes round once more"), round)];
            illustrate::ambiguity(&written, &cfg, &readings, diagnostic);
        }
    }
}

/// The productions by which `rule` becomes just itself, from the inside out, each with the place of the one before.
fn shortest_cycle(cfg: &Cfg, nullable: &[bool], rule: RuleId) -> Option<Vec<(ProductionId, usize)>> {
    let mut reached_by: Map<RuleId, (ProductionId, usize)> = Map::new();
    let mut work = VecDeque::from([rule]);
    while !reached_by.contains_key(&rule) {
        for &id in &cfg.rules[work.pop_front()?].productions {
            for (at, &symbol) in cfg.productions[id].rhs.iter().enumerate() {
                if let Symbol::Rule(inner) = symbol
                    && !reached_by.contains_key(&inner)
                    && shape::stands_alone(nullable, &cfg.productions[id], at)
                {
                    reached_by.insert(inner, (id, at));
                    work.push_back(inner);
                }
            }
        }
    }
    let outer = |&(id, _): &(ProductionId, usize)| {
        Some(cfg.productions[id].lhs).filter(|&outer| outer != rule).map(|outer| reached_by[&outer])
    };
    Some(std::iter::successors(Some(reached_by[&rule]), outer).collect())
}
