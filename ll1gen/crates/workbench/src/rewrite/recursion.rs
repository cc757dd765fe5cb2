//! Removes cycles and left recursion, and turns rules with operators into lists.

use super::empty::is_member;
use super::names::Role;
use super::rules::{Rules, Sequence, joined, rule_of};
use super::{Budgeted, OverBudget};
use ll1gen_analysis::shape;
use ll1gen_base::ids::RuleId;
use ll1gen_grammar::cfg::Symbol;

/// Substitution can grow exponentially. It gives way once it adds so many alternatives to one rule.
const MOST_SUBSTITUTED: usize = 400;

/// How to remove left recursion that passes through several rules.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Method {
    /// Paull's algorithm, as textbooks give it.
    Substitution,
    /// The left-corner transformation of Rosenkrantz and Lewis, whose result is at most quadratic.
    LeftCorner,
}

impl Rules<'_> {
    /// `A -> A op A | - A | x` is ambiguous, and stays so when just its left recursion goes. But its
    /// sentences are operands with operators between, and a list of those has one tree.
    pub(super) fn make_lists(&mut self) -> Budgeted {
        for rule in self.live_rules() {
            let own = Symbol::Rule(rule);
            let longer: Vec<Sequence> = self.alternatives(rule).iter().filter(|way| **way != [own]).cloned().collect();
            let recurs = |end: fn(&[Symbol]) -> Option<&Symbol>| longer.iter().any(|way| end(way) == Some(&own));
            if !recurs(<[Symbol]>::first) || !recurs(<[Symbol]>::last) {
                continue;
            }
            if self.rules[rule].nullable && longer.contains(&vec![own, own]) {
                // The rule is any number of its own alternatives.
                let items = longer.iter().map(|way| way.strip_prefix(&[own]).unwrap_or(way));
                let items = items.map(|way| way.strip_suffix(&[own]).unwrap_or(way)).filter(|item| !item.is_empty());
                self.set(rule, looped(items, rule))?;
            } else {
                let (operand, tail) = (self.add(rule, Role::Operand), self.add(rule, Role::Tail));
                let ending_in_operand = |way: &[Symbol]| match way.strip_suffix(&[own]) {
                    Some(start) => joined(start, &[Symbol::Rule(operand)]),
                    None => way.to_vec(),
                };
                let (steps, bases): (Vec<&Sequence>, Vec<_>) = longer.iter().partition(|way| way.first() == Some(&own));
                let steps: Vec<Sequence> = steps.iter().map(|way| ending_in_operand(&way[1..])).collect();
                self.set(operand, bases.iter().map(|way| ending_in_operand(way)).collect())?;
                self.set(tail, looped(steps.iter().map(Vec::as_slice), tail))?;
                self.set(rule, vec![vec![Symbol::Rule(operand), Symbol::Rule(tail)]])?;
            }
            self.record(|this| format!("Turn {} into a list", this.listed(&[rule])));
        }
        Ok(())
    }

    pub(super) fn remove_cycles(&mut self) -> Budgeted {
        loop {
            let (cfg, nullable) = self.survey()?;
            let groups = shape::cyclic(&cfg, &nullable);
            if groups.is_empty() {
                return Ok(());
            }
            for group in &groups {
                let hides = |way: &Sequence| {
                    way.len() > 1
                        && self.is_nullable(&way[..1])
                        && self.leading_members(way, group).any(|at| self.is_nullable(&way[at + 1..]))
                };
                match group.iter().any(|&member| self.rules[member].alternatives.iter().any(hides)) {
                    true => self.expose(group)?,
                    false => self.merge(group)?,
                }
            }
        }
    }

    /// Rules on a cycle all match the same. The first gets every alternative that leaves the cycle.
    fn merge(&mut self, group: &[RuleId]) -> Budgeted {
        let mut all = Vec::new();
        for &member in group {
            for way in self.alternatives(member).iter() {
                match way.split_first() {
                    Some((first, rest)) if is_member(first, group) && self.is_nullable(rest) => {
                        all.extend(self.non_empty_ways(rest)?.iter().map(|rest| joined(&[*first], rest)));
                    }
                    _ => all.push(way.clone()),
                }
            }
        }
        self.set(group[0], all)?;
        group[1..].iter().try_for_each(|&member| self.set(member, vec![vec![Symbol::Rule(group[0])]]))?;
        self.record(|this| format!("Remove the cycle through {}", this.listed(group)));
        Ok(())
    }

    pub(super) fn remove_left_recursion(&mut self, method: Method) -> Budgeted {
        loop {
            self.remove_cycles()?;
            let (cfg, nullable) = self.survey()?;
            let groups = shape::left_recursive(&cfg, &nullable);
            if groups.is_empty() {
                return Ok(());
            }
            for group in &groups {
                let hides = |way: &Sequence| self.leading_members(way, group).any(|at| at > 0);
                if group.iter().any(|&member| self.rules[member].alternatives.iter().any(hides)) {
                    self.expose(group)?;
                } else if let [rule] = **group {
                    self.remove_direct_recursion(rule)?;
                } else {
                    self.had_indirect_recursion = true;
                    self.rewriter.spend(self.rules.len())?;
                    if method == Method::LeftCorner || self.attempt(|this| this.substitute_in_order(group)).is_err() {
                        self.turn_left_corners(group)?;
                    }
                }
            }
        }
    }

    /// `A -> A a | b` becomes `A -> b A'` and `A' -> a A' | ε`.
    fn remove_direct_recursion(&mut self, rule: RuleId) -> Budgeted {
        let all = self.alternatives(rule);
        let (steps, bases): (Vec<&Sequence>, Vec<_>) =
            all.iter().partition(|way| way.first() == Some(&Symbol::Rule(rule)));
        if steps.is_empty() {
            return Ok(());
        }
        let tail = if bases.iter().all(|base| base.is_empty()) { rule } else { self.add(rule, Role::Tail) };
        self.set(tail, looped(steps.iter().map(|way| &way[1..]), tail))?;
        if tail != rule {
            self.set(rule, bases.iter().map(|base| joined(base, &[Symbol::Rule(tail)])).collect())?;
        }
        self.record(|this| format!("Remove the left recursion of {}", this.listed(&[rule])));
        Ok(())
    }

    fn substitute_in_order(&mut self, group: &[RuleId]) -> Budgeted {
        for &rule in group {
            let most = self.alternatives(rule).len() + MOST_SUBSTITUTED;
            let is_earlier = |head: &RuleId| *head < rule && group.binary_search(head).is_ok();
            while let Some(earlier) =
                self.alternatives(rule).iter().filter_map(|way| rule_of(way.first()?)).filter(is_earlier).min()
            {
                let all = self.expanded(rule, |_, head| head == earlier)?;
                if all.len() > most {
                    return Err(OverBudget);
                }
                self.set(rule, all)?;
                self.record(|this| format!("Substitute {} into {}", this.listed(&[earlier]), this.listed(&[rule])));
            }
            self.remove_direct_recursion(rule)?;
        }
        Ok(())
    }

    /// For each pair of members, a new rule matches the rest of the one after the other has begun it.
    fn turn_left_corners(&mut self, group: &[RuleId]) -> Budgeted {
        let before: Vec<_> = group.iter().map(|&member| self.alternatives(member)).collect();
        for (goal, &rule) in group.iter().enumerate() {
            self.rules[rule].copied = true;
            let rests: Vec<RuleId> = group.iter().map(|_| self.add(rule, Role::Tail)).collect();
            let (mut starts, mut after) = (Vec::new(), vec![Vec::new(); group.len()]);
            for (ways, &rest) in before.iter().zip(&rests) {
                for way in ways.iter() {
                    match way.first().and_then(rule_of).and_then(|head| group.binary_search(&head).ok()) {
                        Some(corner) => after[corner].push(joined(&way[1..], &[Symbol::Rule(rest)])),
                        None => starts.push(joined(way, &[Symbol::Rule(rest)])),
                    }
                }
            }
            after[goal].push(Vec::new());
            rests.into_iter().zip(after).try_for_each(|(rest, ways)| self.set(rest, ways))?;
            self.set(rule, starts)?;
        }
        self.record(|this| format!("Remove the left recursion of {}, by left corners", this.listed(group)));
        self.survey().map(drop)
    }
}

/// The alternatives with which `rule` matches any number of `items`.
fn looped<'a>(items: impl Iterator<Item = &'a [Symbol]>, rule: RuleId) -> Vec<Sequence> {
    items.map(|item| joined(item, &[Symbol::Rule(rule)])).chain([Vec::new()]).collect()
}
