//! Plans recursive descent, keeping every value and the order of actions.
//!
//! A rule's productions form a trie, so common prefixes are one path and each fork is a row of the
//! LL(1) table. Left-recursive productions form a second trie, run in a loop. Where precedence
//! settles that loop against a production that ends in the rule, the call carries the production's
//! level: precedence climbing. The loop is then the very LR state that precedence was declared for.

use crate::sets::Sets;
use crate::shape;
use crate::table::{Ruling, ruling};
use ll1gen_base::bitset::BitSet;
use ll1gen_base::diagnostic::{Fallible, listing};
use ll1gen_base::graph;
use ll1gen_base::ids::{ProductionId, RuleId, TokenId};
use ll1gen_base::ordered::Map;
use ll1gen_grammar::Grammar;
use ll1gen_grammar::cfg::{self, Cfg, Choices, Style, Symbol};

/// Forks inside forks become nested Rust, which rustc and syn handle by recursion.
const DEEPEST_FORK: usize = 24;

pub struct Descent {
    pub cfg: Cfg,
    pub sets: Sets,
    /// By rule; `None` for one with no productions.
    pub rules: Vec<Option<RulePlan>>,
}

pub struct RulePlan {
    pub start: Node,
    /// What can follow the rule's own value, each time round its loop.
    pub again: Option<Node>,
    /// Whether a call says how tightly an operator must bind to continue the loop.
    pub climbs: bool,
}

/// A place after some symbols that one or more productions share.
pub struct Node {
    /// How many symbols come before it.
    pub position: usize,
    /// The productions that pass through.
    pub productions: Vec<ProductionId>,
    pub branches: Vec<Branch>,
    /// The production that ends here.
    pub end: Option<ProductionId>,
}

pub struct Branch {
    pub symbol: Symbol,
    /// The tokens that can come first on this path.
    pub tokens: BitSet,
    /// Whether the path can match nothing, which makes it the one to take on any other token.
    pub nullable: bool,
    /// For an operand of a rule that climbs, the level of the operator before it; otherwise 0.
    pub floor: u32,
    pub next: Node,
}

/// Why one token of lookahead is not enough, top-down.
pub struct Obstacle {
    pub reason: String,
}

/// The plan, with the choices that its lowering took.
pub fn plan(grammar: &Grammar) -> Fallible<Result<(Descent, Choices), Obstacle>> {
    let mut choices = Choices::default();
    let mut earlier: Option<Obstacle> = None;
    loop {
        let mut cfg = match (cfg::lower(grammar, Style::Descent, &choices), earlier) {
            (Ok(cfg), _) => cfg,
            (Err(_), Some(obstacle)) => return Ok(Err(obstacle)),
            (Err(fault), None) => return Err(fault),
        };
        shape::prune(&mut cfg);
        let sets = Sets::new(&cfg)?;
        if let Some(obstacle) = indirect_left_recursion(&cfg, &sets) {
            return Ok(Err(obstacle));
        }
        let continuations = cfg.rule_ids().map(|rule| sets.continuations(&cfg, rule)).collect();
        let mut planner = Planner {
            grammar,
            cfg: &cfg,
            sets: &sets,
            continuations,
            climbs: false,
            obstacle: None,
            blamed: Vec::new(),
        };
        let rules = cfg.rule_ids().map(|rule| planner.rule(rule)).collect();
        let Some(obstacle) = planner.obstacle else {
            return Ok(Ok((Descent { cfg, sets, rules }, choices)));
        };
        if planner.blamed.iter().filter(|&&rule| choices.remedy(&cfg.rules[rule])).count() == 0 {
            return Ok(Err(obstacle));
        }
        earlier = Some(obstacle);
    }
}

fn indirect_left_recursion(cfg: &Cfg, sets: &Sets) -> Option<Obstacle> {
    let edges = shape::edges(cfg, |production, at| {
        shape::all_nullable(&sets.nullable, &production.rhs[..at]) && !(at == 0 && production.is_left_recursive())
    });
    let rule = cfg.owner(RuleId(graph::cycles(&edges).first()?[0]));
    Some(Obstacle { reason: format!("`{}` is left-recursive through another rule", cfg.rules[rule].name) })
}

struct Planner<'a> {
    grammar: &'a Grammar,
    cfg: &'a Cfg,
    sets: &'a Sets,
    /// By rule: the tokens on which its loop goes round.
    continuations: Vec<BitSet>,
    climbs: bool,
    /// The first one met.
    obstacle: Option<Obstacle>,
    /// The rules that took part in any.
    blamed: Vec<RuleId>,
}

/// The tokens that can come next at a node.
struct Outlook {
    /// Those that the rest of the production starts with.
    first: BitSet,
    /// Those after the production, reached through rules that match nothing.
    beyond_branches: BitSet,
    /// Those after the production that ends here.
    beyond_end: BitSet,
    nullable: bool,
}

impl Planner<'_> {
    fn rule(&mut self, rule: RuleId) -> Option<RulePlan> {
        let productions = self.cfg.rules[rule].productions.iter().copied();
        let (again, start): (Vec<_>, Vec<_>) =
            productions.partition(|&id| self.cfg.productions[id].is_left_recursive());
        if start.is_empty() {
            return None;
        }
        self.climbs = false;
        let (start, _) = self.node(rule, start, 0, 0);
        let again = (!again.is_empty()).then(|| {
            let (node, outlook) = self.node(rule, again, 1, 0);
            if outlook.nullable {
                self.obstruct(rule, &[], |name| format!("`{name}` can repeat on no input"));
            }
            node
        });
        Some(RulePlan { start, again, climbs: self.climbs })
    }

    fn node(&mut self, rule: RuleId, productions: Vec<ProductionId>, position: usize, forks: usize) -> (Node, Outlook) {
        let mut paths: Vec<(Symbol, Vec<ProductionId>)> = Vec::new();
        let mut index_of: Map<Symbol, usize> = Map::new();
        let mut ends = Vec::new();
        for &id in &productions {
            match self.cfg.productions[id].rhs.get(position) {
                Some(&symbol) if *index_of.entry(symbol).or_insert(paths.len()) == paths.len() => {
                    paths.push((symbol, vec![id]))
                }
                Some(symbol) => paths[index_of[symbol]].1.push(id),
                None => ends.push(id),
            }
        }
        let forks = forks + usize::from(paths.len() + ends.len() > 1);
        if forks > DEEPEST_FORK {
            self.obstruct(rule, &[], |name| format!("the alternatives of `{name}` part ways at too many places"));
        }
        let end = ends.first().copied();
        let mut node = Node { position, productions, branches: Vec::new(), end };
        let mut outlook = Outlook {
            first: self.sets.no_tokens(),
            beyond_branches: self.sets.no_tokens(),
            beyond_end: end
                .map_or(self.sets.no_tokens(), |id| self.sets.ends_before(self.cfg, &self.cfg.productions[id])),
            nullable: end.is_some(),
        };
        let (mut claimed, mut contested) = (self.sets.no_tokens(), self.sets.no_tokens());
        let mut nullable_paths = ends.len();
        for (symbol, productions) in paths {
            let (branch, mut predicted) = self.branch(rule, symbol, productions, position, forks);
            outlook.first.union(&branch.tokens);
            outlook.beyond_branches.union(&predicted);
            outlook.nullable |= branch.nullable;
            nullable_paths += usize::from(branch.nullable);
            predicted.union(&branch.tokens);
            contested.union(&claimed.intersection(&predicted));
            claimed.union(&predicted);
            node.branches.push(branch);
        }
        for token in claimed.intersection(&outlook.beyond_end).tokens() {
            if end.and_then(|id| ruling(self.cfg, id, token)) != Some(Ruling::Shift) {
                contested.add(token);
            }
        }
        if nullable_paths > 1 || !contested.is_empty() {
            let involved = |branch: &&Branch| branch.nullable || !branch.tokens.intersection(&contested).is_empty();
            let symbols: Vec<Symbol> = node.branches.iter().filter(involved).map(|branch| branch.symbol).collect();
            self.undecided(rule, &symbols, contested.tokens().next());
        }
        (node, outlook)
    }

    /// Also returns the tokens after the production on which the path is taken for matching nothing.
    fn branch(
        &mut self,
        rule: RuleId,
        symbol: Symbol,
        productions: Vec<ProductionId>,
        position: usize,
        forks: usize,
    ) -> (Branch, BitSet) {
        let (next, outlook) = self.node(rule, productions, position + 1, forks);
        let floor = match symbol {
            Symbol::Rule(called) if !self.continuations[called].is_empty() => self.floor(rule, called, &next, &outlook),
            _ => 0,
        };
        let (mut tokens, transparent) = self.sets.first_of(&[symbol]);
        let mut beyond = self.sets.no_tokens();
        if transparent {
            tokens.union(&outlook.first);
            beyond.union(&outlook.beyond_branches);
            beyond.union(&outlook.beyond_end);
        }
        (Branch { symbol, tokens, nullable: transparent && outlook.nullable, floor, next }, beyond)
    }

    /// Checks that the loop of `called` knows when to stop, given what can come after it in `rule`.
    fn floor(&mut self, rule: RuleId, called: RuleId, after: &Node, outlook: &Outlook) -> u32 {
        let continuations = &self.continuations[called];
        let mut contested = continuations.intersection(&outlook.first);
        contested.union(&continuations.intersection(&outlook.beyond_branches));
        let mut floor = 0;
        for token in continuations.intersection(&outlook.beyond_end).tokens() {
            let Some(end) = after.end else { break };
            match ruling(self.cfg, end, token) {
                Some(_) if called == rule => {
                    floor = self.cfg.productions[end].precedence.map_or(0, |precedence| precedence.level)
                }
                Some(Ruling::Shift) => {}
                _ => _ = contested.add(token),
            }
        }
        if let Some(token) = contested.tokens().next() {
            self.undecided(rule, &[Symbol::Rule(called)], Some(token));
        }
        self.climbs |= floor > 0;
        floor
    }

    fn undecided(&mut self, rule: RuleId, symbols: &[Symbol], token: Option<TokenId>) {
        let grammar = self.grammar;
        self.obstruct(rule, symbols, |name| match token {
            Some(token) => format!("`{name}` cannot choose its way on {} alone", grammar.token_text(token)),
            None => format!("`{name}` can match the same symbols in two ways"),
        });
    }

    fn obstruct(&mut self, rule: RuleId, symbols: &[Symbol], reason: impl FnOnce(&str) -> String) {
        self.blamed.push(rule);
        self.blamed.extend(symbols.iter().filter_map(|symbol| match symbol {
            Symbol::Rule(used) => Some(*used),
            Symbol::Token(_) => None,
        }));
        self.obstacle.get_or_insert_with(|| Obstacle { reason: reason(&self.cfg.rules[self.cfg.owner(rule)].name) });
    }
}

impl Descent {
    /// What had to be done to the user's rules.
    pub fn summary(&self) -> String {
        let own = || {
            self.rules
                .iter()
                .zip(&self.cfg.rules)
                .filter(|(_, rule)| rule.helper.is_none())
                .filter_map(|(plan, _)| plan.as_ref())
        };
        let spans_differ = |branch: &Branch| {
            let span = |id: &ProductionId| self.cfg.productions[*id].span;
            branch.next.productions.iter().any(|id| span(id) != span(&branch.next.productions[0]))
        };
        let factored =
            |plan: &RulePlan| plan.again.iter().chain([&plan.start]).flat_map(|node| &node.branches).any(spans_differ);
        let rewrites = [
            (own().any(|plan| plan.again.is_some()), "left recursion becomes a loop"),
            (own().any(|plan| plan.climbs), "operators are read by precedence climbing"),
            (own().any(factored), "common prefixes become one path"),
        ];
        let done: Vec<String> = rewrites.iter().filter(|(used, _)| *used).map(|(_, text)| (*text).to_owned()).collect();
        if done.is_empty() { "LL(1)".to_owned() } else { format!("LL(1) once {}", listing(&done, "and")) }
    }
}
