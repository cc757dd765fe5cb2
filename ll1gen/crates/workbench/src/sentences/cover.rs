//! Random sentences, steered so that between them they use every production.

use super::Language;
use fastrand::Rng;
use ll1gen_base::ids::{ProductionId, RuleId, TokenId};
use ll1gen_grammar::cfg::Symbol;
use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

/// No longer sentence is made. Only a contrived grammar needs one.
pub const LONGEST: u32 = 100_000;

/// Free choices for each token of slack. Cycles and ε-rules would otherwise let a sentence go on for ever.
const CHOICES_PER_TOKEN: u32 = 40;

/// By rule: the production, and the position in it, through which the start rule leads to it.
type Routes = Vec<Option<(ProductionId, usize)>>;

pub struct Draft {
    pub tokens: Vec<TokenId>,
    productions: BTreeSet<ProductionId>,
}

pub struct Cover<'a> {
    language: &'a Language<'a>,
    routes: Routes,
    /// By production: whether a sentence that was kept uses it.
    pub covered: Vec<bool>,
}

impl<'a> Cover<'a> {
    pub fn new(language: &'a Language<'a>) -> Self {
        Cover { language, routes: routes(language, || 0), covered: vec![false; language.cfg.productions.len()] }
    }

    pub fn keep(&mut self, draft: &Draft) {
        draft.productions.iter().for_each(|&id| self.covered[id] = true);
    }

    /// A sentence that uses `target`, with at most `slack` more tokens than that needs. With `detour`, it
    /// does not take the shortest way there, which the parser may refuse.
    pub fn draft(&self, target: Option<ProductionId>, slack: u32, detour: bool, rng: &mut Rng) -> Option<Draft> {
        let (language, cfg) = (self.language, &self.language.cfg);
        let other_routes = detour.then(|| routes(language, || rng.u32(..8)));
        let routes = other_routes.as_ref().unwrap_or(&self.routes);
        // The productions from the target up to the start rule, each with the position of the one before.
        let first = target.map(|id| (id, usize::MAX));
        let mut path: Vec<_> = std::iter::successors(first, |&(id, _)| routes[cfg.productions[id].lhs]).collect();
        let mut draft = Draft { tokens: Vec::new(), productions: BTreeSet::new() };
        let (mut choices, mut spare) = (CHOICES_PER_TOKEN.saturating_mul(slack), 0);
        // A symbol, its share of the slack, and whether it is on the path.
        let mut pending = vec![(Symbol::Rule(language.start()), slack, target.is_some())];
        while let Some((symbol, share, is_on_path)) = pending.pop() {
            spare += share;
            let rule = match symbol {
                Symbol::Token(_) if draft.tokens.len() == LONGEST as usize => return None,
                Symbol::Token(token) => {
                    draft.tokens.push(token);
                    continue;
                }
                Symbol::Rule(rule) => rule,
            };
            let (id, next_on_path) = match language.shortest[rule] {
                _ if is_on_path => path.pop()?,
                _ if choices > 0 => {
                    choices -= 1;
                    (self.choose(rule, &mut spare, &draft, rng), usize::MAX)
                }
                (0, _) => continue,
                (_, id) => (id?, usize::MAX),
            };
            draft.productions.insert(id);
            let symbols = &cfg.productions[id].rhs;
            let mut rules_left = symbols.iter().filter(|symbol| matches!(symbol, Symbol::Rule(_))).count() as u32;
            for (at, &symbol) in symbols.iter().enumerate().rev() {
                // The first rule gets what is left, and what one symbol does not use passes to the next.
                let share = match symbol {
                    Symbol::Rule(_) if rules_left > 1 => rng.u32(..=2 * spare / rules_left),
                    _ => 0,
                };
                rules_left -= u32::from(matches!(symbol, Symbol::Rule(_)));
                spare -= share;
                pending.push((symbol, share, at == next_on_path));
            }
        }
        Some(draft)
    }

    /// Among the productions that `spare` can pay for, one that is still unused, or else any.
    fn choose(&self, rule: RuleId, spare: &mut u32, draft: &Draft, rng: &mut Rng) -> ProductionId {
        let (language, cfg) = (self.language, &self.language.cfg);
        let extra = |id: ProductionId| language.length(&cfg.productions[id].rhs) - language.shortest[rule].0;
        let mut options: Vec<ProductionId> =
            cfg.rules[rule].productions.iter().copied().filter(|&id| extra(id) <= *spare).collect();
        let is_unused = |id: &ProductionId| !self.covered[*id] && !draft.productions.contains(id);
        if options.iter().any(is_unused) {
            options.retain(is_unused);
        }
        let id = options[rng.u32(..options.len() as u32) as usize];
        *spare -= extra(id);
        id
    }
}

/// The routes that add the fewest tokens, when each step also costs what `noise` says.
fn routes(language: &Language<'_>, mut noise: impl FnMut() -> u32) -> Routes {
    let cfg = &language.cfg;
    let (mut routes, mut is_reached) = (vec![None; cfg.rules.len()], vec![false; cfg.rules.len()]);
    let mut queue = BinaryHeap::from([Reverse((0u32, language.start(), None))]);
    while let Some(Reverse((cost, rule, route))) = queue.pop() {
        if std::mem::replace(&mut is_reached[rule], true) {
            continue;
        }
        routes[rule] = route;
        for &id in &cfg.rules[rule].productions {
            let symbols = &cfg.productions[id].rhs;
            let whole = cost.saturating_add(language.length(symbols));
            for (at, &symbol) in symbols.iter().enumerate() {
                if let Symbol::Rule(next) = symbol {
                    let cost = (whole - language.length(&[symbol])).saturating_add(noise());
                    queue.push(Reverse((cost, next, Some((id, at)))));
                }
            }
        }
    }
    routes
}
