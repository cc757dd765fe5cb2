//! Removes ε-rules: all of them, or just those that hide recursion.

use super::names::Role;
use super::rules::{Rules, Sequence, joined, rule_of, size_of};
use super::{Budgeted, OverBudget};
use ll1gen_base::ids::RuleId;
use ll1gen_grammar::cfg::Symbol;

impl Rules<'_> {
    /// Afterwards only an entry point can match nothing, and no rule uses one that does.
    pub(super) fn remove_empty_rules(&mut self) -> Budgeted {
        self.survey()?;
        let live = self.live_rules();
        let mut stand_ins: Vec<RuleId> = (0..self.rules.len()).map(RuleId::new).collect();
        let entries = self.rewriter.cfg.entries.iter().copied();
        let nullable_entries: Vec<RuleId> = entries.filter(|&entry| self.rules[entry].nullable).collect();
        for &entry in &nullable_entries {
            let uses =
                |&rule: &RuleId| self.rules[rule].alternatives.iter().flatten().any(|s| *s == Symbol::Rule(entry));
            if self.rules[entry].has_tokens && live.iter().any(uses) {
                stand_ins[entry] = self.add(entry, Role::NonEmpty);
                self.rules[entry].copied = true;
            }
        }
        for &rule in &live {
            let (home, mut all) = (stand_ins[rule], Vec::new());
            for sequence in self.alternatives(rule).iter() {
                all.extend(self.with_and_without_nullables(sequence, &stand_ins)?);
            }
            all.retain(|sequence| !sequence.is_empty() && *sequence != [Symbol::Rule(home)]);
            if home != rule {
                self.set(home, std::mem::replace(&mut all, vec![vec![Symbol::Rule(home)]]))?;
            }
            all.extend(nullable_entries.contains(&rule).then(Vec::new));
            self.set(rule, all)?;
        }
        self.roots.retain(|&root| !self.rules[root].alternatives.is_empty());
        self.record(|_| "Remove ε-rules".to_owned());
        self.survey().map(drop)
    }

    fn with_and_without_nullables(&self, sequence: &[Symbol], stand_ins: &[RuleId]) -> Budgeted<Vec<Sequence>> {
        let mut ways = vec![Vec::new()];
        for symbol in sequence {
            let rule = rule_of(symbol);
            let present = [rule.map_or(*symbol, |rule| Symbol::Rule(stand_ins[rule.index()]))];
            let longer = ways.iter().filter(|_| rule.is_none_or(|rule| self.rules[rule].has_tokens));
            let longer: Vec<Sequence> = longer.map(|way| joined(way, &present)).collect();
            ways.retain(|_| self.is_nullable(&[*symbol]));
            ways.splice(..0, longer);
            let mut seen = std::collections::HashSet::new();
            ways.retain(|way| seen.insert(way.clone()));
            self.rewriter.spend(size_of(&ways))?;
            if size_of(&ways) > self.most {
                return Err(OverBudget);
            }
        }
        Ok(ways)
    }

    /// Makes every way from one of `group` to the start of another pass through first symbols that cannot be empty.
    pub(super) fn expose(&mut self, group: &[RuleId]) -> Budgeted {
        for &member in group {
            let mut all = Vec::new();
            if self.rules[member].nullable {
                all = self.non_empty_ways(&[Symbol::Rule(member)])?;
                all.push(Vec::new());
            } else {
                for sequence in self.alternatives(member).iter() {
                    let recurs = self.leading_members(sequence, group).next().is_some();
                    all.extend(if recurs { self.non_empty_ways(sequence)? } else { vec![sequence.clone()] });
                }
            }
            self.set(member, all)?;
        }
        self.record(|this| format!("Remove the ε-rules that hide recursion in {}", this.listed(group)));
        Ok(())
    }

    /// The positions of the members of `group`, which is sorted, that have only nullable symbols before them.
    pub(super) fn leading_members(&self, sequence: &[Symbol], group: &[RuleId]) -> impl Iterator<Item = usize> {
        let nullable = sequence.iter().take_while(|&&symbol| self.is_nullable(&[symbol])).count();
        let leading = sequence.iter().take(nullable + 1).enumerate();
        leading.filter(|(_, symbol)| is_member(symbol, group)).map(|(at, _)| at)
    }

    /// Sequences that together match all that `sequence` does but nothing. None starts with a nullable symbol.
    pub(super) fn non_empty_ways(&mut self, sequence: &[Symbol]) -> Budgeted<Vec<Sequence>> {
        let mut unfinished = Vec::new();
        let ways = self.split_at_first_token(sequence, &mut unfinished);
        while let Some(rule) = unfinished.pop() {
            let alternatives = self.alternatives(rule);
            let all = alternatives.iter().flat_map(|way| self.split_at_first_token(way, &mut unfinished)).collect();
            self.set(self.non_empty[&rule], all)?;
        }
        Ok(ways)
    }

    /// `unfinished` gets each rule whose non-empty twin is new, and has no alternatives yet.
    fn split_at_first_token(&mut self, sequence: &[Symbol], unfinished: &mut Vec<RuleId>) -> Vec<Sequence> {
        let mut ways = Vec::new();
        for (at, symbol) in sequence.iter().enumerate() {
            let Some(rule) = rule_of(symbol).filter(|&rule| self.rules[rule].nullable) else {
                ways.push(sequence[at..].to_vec());
                break;
            };
            self.rules[rule].copied = true;
            if !self.rules[rule].has_tokens {
                continue;
            }
            if !self.non_empty.contains_key(&rule) {
                let twin = self.add(rule, Role::NonEmpty);
                self.rules[twin].has_tokens = true;
                self.non_empty.insert(rule, twin);
                unfinished.push(rule);
            }
            ways.push(joined(&[Symbol::Rule(self.non_empty[&rule])], &sequence[at + 1..]));
        }
        ways
    }
}

/// `group` is sorted.
pub(super) fn is_member(symbol: &Symbol, group: &[RuleId]) -> bool {
    rule_of(symbol).is_some_and(|rule| group.binary_search(&rule).is_ok())
}
