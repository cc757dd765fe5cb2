//! Factors common prefixes, and substitutes rules to bring more of them to light.
//!
//! This is the subset construction, with sets of sequences for its states. A set that comes up again
//! gets the rule that it had before, which is what lets the work end. It need not end, since not every
//! language is LL(1), so each attempt has a limit, and is undone unless it removes conflicts.

use super::names::Role;
use super::rules::{Rules, Sequence, joined, rule_of};
use super::{Budgeted, OverBudget};
use ll1gen_analysis::sets::Sets;
use ll1gen_analysis::shape;
use ll1gen_base::bitset::BitSet;
use ll1gen_base::graph::{self, Components};
use ll1gen_base::ids::RuleId;
use ll1gen_grammar::cfg::{Cfg, Symbol};
use std::collections::BTreeMap;
use std::rc::Rc;

/// Rounds of substitution, and symbols gained, in an attempt on the whole grammar and in one on a single rule.
const WHOLE: (usize, usize) = (200, 4_000);
const SINGLE: (usize, usize) = (12, 300);

/// Why a rule is not LL(1).
enum Conflict {
    /// The alternatives at these indices can start alike, or can all be empty.
    Starts(Vec<usize>),
    /// It can be empty, and these tokens can both start it and follow it.
    Follows(BitSet),
}

struct Conflicts {
    cfg: Cfg,
    sets: Sets,
    by_rule: BTreeMap<RuleId, Conflict>,
}

impl Rules<'_> {
    pub(super) fn factor_all(&mut self) -> Budgeted {
        self.live_rules().into_iter().try_for_each(|rule| self.factor(rule))
    }

    /// `A -> a b | a c` becomes `A -> a A'` and `A' -> b | c`, and so on in `A'`.
    fn factor(&mut self, rule: RuleId) -> Budgeted {
        let (mut current, mut next_new) = (rule, self.rules.len());
        loop {
            let mut groups: Vec<Vec<Sequence>> = Vec::new();
            let mut places: BTreeMap<Option<Symbol>, usize> = BTreeMap::new();
            for way in self.alternatives(current).iter() {
                let place = *places.entry(way.first().copied()).or_insert(groups.len());
                groups.resize(groups.len().max(place + 1), Vec::new());
                if !groups[place].contains(way) {
                    groups[place].push(way.clone());
                }
            }
            let all = groups.into_iter().map(|group| self.as_one(current, group)).collect::<Budgeted<_>>()?;
            self.set(current, all)?;
            if next_new == self.rules.len() {
                self.record(|this| format!("Factor {}", this.listed(&[rule])));
                return Ok(());
            }
            (current, next_new) = (RuleId::new(next_new), next_new + 1);
        }
    }

    fn as_one(&mut self, parent: RuleId, mut group: Vec<Sequence>) -> Budgeted<Sequence> {
        if group.len() == 1 {
            return Ok(group.remove(0));
        }
        let first = &group[0];
        let shared = (0..first.len()).take_while(|&at| group.iter().all(|way| way.get(at) == first.get(at))).count();
        let mut rests: Vec<Sequence> = group.iter().map(|way| way[shared..].to_vec()).collect();
        rests.sort_by_key(Vec::is_empty);
        self.followed_by(parent, &first[..shared], rests)
    }

    /// `prefix`, and then a rule that matches any of `rests`.
    fn followed_by(&mut self, parent: RuleId, prefix: &[Symbol], rests: Vec<Sequence>) -> Budgeted<Sequence> {
        let key = sorted(&rests);
        // With no token before it, an old rule might come to be defined as itself.
        let rule = match self.known.get(&key).filter(|_| !self.is_nullable(prefix)) {
            Some(&rule) => rule,
            None => {
                let rule = self.add(parent, Role::Rest);
                self.set(rule, rests)?;
                self.known.entry(key).or_insert(rule);
                rule
            }
        };
        Ok(joined(prefix, &[Symbol::Rule(rule)]))
    }

    /// The grammar has no left recursion.
    pub(super) fn substitute_where_it_helps(&mut self) -> Budgeted {
        let growth = WHOLE.1 + 2 * self.size;
        if self.attempt(|this| this.settle(|_| true, WHOLE.0, growth).map(drop)).is_ok() {
            return Ok(());
        }
        // Some conflicts will stay. Others can still go, for as long as the budget lasts.
        let Ok(Conflicts { by_rule, .. }) = self.conflicts() else { return Ok(()) };
        let mut count = by_rule.len();
        for rule in by_rule.into_keys() {
            if self.rewriter.spend(self.rules.len()).is_err() {
                break;
            }
            let first_new = RuleId::new(self.rules.len());
            _ = self.attempt(|this| {
                let left = this.settle(|other| other == rule || other >= first_new, SINGLE.0, SINGLE.1)?;
                (left < count).then(|| count = left).ok_or(OverBudget)
            });
        }
        Ok(())
    }

    /// Removes the conflicts of the rules that `minds` picks, and returns how many other rules have some.
    fn settle(&mut self, minds: impl Fn(RuleId) -> bool, rounds: usize, growth: usize) -> Budgeted<usize> {
        let most = self.most;
        self.most = most.min(self.size + growth);
        for _ in 0..rounds {
            let conflicts = self.conflicts()?;
            let (mut starts, mut follows) = (Vec::new(), Vec::new());
            for (&rule, conflict) in conflicts.by_rule.iter().filter(|(rule, _)| minds(**rule)) {
                match conflict {
                    Conflict::Starts(ways) => starts.push((rule, ways)),
                    Conflict::Follows(tokens) => follows.push((rule, tokens)),
                }
            }
            if !starts.is_empty() {
                let heights = heights(&conflicts);
                starts.into_iter().try_for_each(|(rule, ways)| self.substitute_highest(rule, ways, &heights))?;
            } else if !follows.is_empty() {
                self.absorb_followers(&conflicts, &follows)?;
            } else {
                self.most = most;
                return Ok(conflicts.by_rule.len());
            }
        }
        Err(OverBudget)
    }

    fn conflicts(&mut self) -> Budgeted<Conflicts> {
        let (cfg, _) = self.survey()?;
        let sets = Sets::new(&cfg).map_err(|_| OverBudget)?;
        let by_rule = cfg.rule_ids().filter_map(|rule| Some((rule, conflict(&cfg, &sets, rule)?))).collect();
        Ok(Conflicts { cfg, sets, by_rule })
    }

    /// Of the rules that the clashing alternatives start with, the highest may start with the others.
    fn substitute_highest(&mut self, rule: RuleId, ways: &[usize], heights: &[u32]) -> Budgeted {
        let all = self.alternatives(rule);
        let mut heads: Vec<RuleId> = ways.iter().filter_map(|&way| rule_of(all[way].first()?)).collect();
        let highest = heads.iter().map(|head| heights[head.index()]).max();
        heads.retain(|head| Some(heights[head.index()]) == highest);
        heads.sort_unstable();
        heads.dedup();
        self.substitute(rule, &heads, |way| ways.contains(&way))
    }

    /// Substitutes `heads` where they start the alternatives that `picks` accepts, and factors the result.
    fn substitute(&mut self, rule: RuleId, heads: &[RuleId], picks: impl Fn(usize) -> bool) -> Budgeted {
        if heads.iter().any(|&head| self.is_greedy(head)) {
            return Err(OverBudget);
        }
        let mut all = self.expanded(rule, |way, head| heads.contains(&head) && picks(way))?;
        all.iter_mut().for_each(|way| way.dedup_by(|next, symbol| next == symbol && self.is_loop(symbol)));
        self.set(rule, all)?;
        self.known.entry(sorted(&self.alternatives(rule))).or_insert(rule);
        self.record(|this| format!("Substitute {} into {}", this.listed(heads), this.listed(&[rule])));
        self.factor(rule)
    }

    /// `%greedy` says more than the alternatives do, so these cannot stand in for it.
    fn is_greedy(&self, rule: RuleId) -> bool {
        let cfg = &self.rewriter.cfg;
        self.is_original(rule) && cfg.productions_of(rule).any(|production| production.not_before.is_some())
    }

    /// Whether it is `A -> x A | y A | ε`, so that `A A` is just `A`.
    fn is_loop(&self, symbol: &Symbol) -> bool {
        rule_of(symbol).is_some_and(|rule| {
            self.rules[rule].alternatives.iter().all(|way| way.last().is_none_or(|last| last == symbol))
        })
    }

    /// Where a rule can stop or go on with what follows it, both go into one rule, which need not choose yet.
    fn absorb_followers(&mut self, Conflicts { cfg, sets, .. }: &Conflicts, follows: &[(RuleId, &BitSet)]) -> Budgeted {
        let mut doubts = vec![sets.no_tokens(); cfg.rules.len()];
        follows.iter().for_each(|&(rule, tokens)| doubts[rule].clone_from(tokens));
        let ends_with = shape::edges(cfg, |production, at| self.is_nullable(&production.rhs[at + 1..]));
        graph::propagate(&ends_with, &mut doubts);
        let site = |way: &Sequence| {
            (0..way.len()).find_map(|at| {
                let rule = rule_of(&way[at]).filter(|&rule| !doubts[rule].is_empty())?;
                (!sets.first_of(&way[at + 1..]).0.intersection(&doubts[rule]).is_empty()).then_some((at, rule))
            })
        };
        for rule in cfg.rule_ids().filter(|&rule| !cfg.rules[rule].productions.is_empty()) {
            let mut all = self.alternatives(rule).to_vec();
            let sites: Vec<_> =
                all.iter().enumerate().filter_map(|(way, symbols)| Some((way, site(symbols)?))).collect();
            let Some(&(way, (at, head))) = sites.first() else { continue };
            if at == 0 {
                self.substitute(rule, &[head], |other| other == way)?;
                continue;
            }
            let joint = RuleId::new(self.rules.len());
            all[way] = self.followed_by(rule, &all[way][..at], vec![all[way][at..].to_vec()])?;
            self.set(rule, all)?;
            self.record(|this| {
                format!("In {}, join {} with what follows it", this.listed(&[rule]), this.listed(&[head]))
            });
            if joint.index() < self.rules.len() {
                self.substitute(joint, &[head], |_| true)?;
            }
        }
        Ok(())
    }
}

fn sorted(ways: &[Sequence]) -> Rc<[Sequence]> {
    let mut ways = ways.to_vec();
    ways.sort_unstable();
    ways.into()
}

fn conflict(cfg: &Cfg, sets: &Sets, rule: RuleId) -> Option<Conflict> {
    let starts: Vec<(BitSet, bool)> =
        cfg.productions_of(rule).map(|production| sets.first_of(&production.rhs)).collect();
    let (mut seen, mut contested) = (sets.no_tokens(), sets.no_tokens());
    for (tokens, _) in &starts {
        contested.union(&seen.intersection(tokens));
        seen.union(tokens);
    }
    let empty: Vec<usize> = (0..starts.len()).filter(|&way| starts[way].1).collect();
    if !contested.is_empty() {
        let clashes = |&way: &usize| !starts[way].0.intersection(&contested).is_empty();
        return Some(Conflict::Starts((0..starts.len()).filter(clashes).collect()));
    }
    let [only] = *empty else { return (!empty.is_empty()).then_some(Conflict::Starts(empty)) };
    // A doubt within the nullable alternative itself belongs to a rule further down.
    seen.subtract(&starts[only].0);
    let doubts = seen.intersection(&sets.ends_before(cfg, cfg.productions_of(rule).nth(only)?));
    (!doubts.is_empty()).then_some(Conflict::Follows(doubts))
}

/// By rule: the longest chain of rules that it can start with.
fn heights(Conflicts { cfg, sets, .. }: &Conflicts) -> Vec<u32> {
    let starts_with = shape::edges(cfg, |production, at| shape::all_nullable(&sets.nullable, &production.rhs[..at]));
    let mut heights = vec![0; cfg.rules.len()];
    for rule in Components::new(&starts_with).order {
        let below = starts_with[rule as usize].iter().map(|&next| heights[next as usize] + 1);
        heights[rule as usize] = below.max().unwrap_or(0);
    }
    heights
}
