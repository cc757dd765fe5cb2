//! Nullable, FIRST and FOLLOW as they are worked out by hand: in rounds, each using only the one before.

use super::text::INDENT;
use crate::classification::set_text;
use crate::columns::write_aligned;
use ll1gen_analysis::plan::Ll;
use ll1gen_analysis::shape;
use ll1gen_base::bitset::BitSet;
use ll1gen_base::ids::{RuleId, TokenId};
use ll1gen_grammar::Grammar;
use ll1gen_grammar::cfg::{Cfg, Symbol};
use std::collections::{BTreeMap, BTreeSet};
use std::io::{Result, Write};

pub(super) fn write(out: &mut impl Write, grammar: &Grammar, ll: &Ll) -> Result<()> {
    nullable(out, &ll.cfg)?;
    first(ll).write(out, grammar, ll, "FIRST")?;
    follow(ll).write(out, grammar, ll, "FOLLOW")
}

fn nullable(out: &mut impl Write, cfg: &Cfg) -> Result<()> {
    writeln!(out, "\nNullable, round by round")?;
    let mut users = vec![Vec::new(); cfg.rules.len()];
    for production in &cfg.productions {
        for symbol in &production.rhs {
            if let Symbol::Rule(rule) = symbol {
                users[*rule].push(production);
            }
        }
    }
    let mut nullable = vec![false; cfg.rules.len()];
    let mut candidates: Vec<_> = cfg.productions.iter().collect();
    for round in 1.. {
        candidates.retain(|production| !nullable[production.lhs] && shape::all_nullable(&nullable, &production.rhs));
        let found: BTreeSet<RuleId> = candidates.iter().map(|production| production.lhs).collect();
        if found.is_empty() {
            return writeln!(out, "{INDENT}round {round}: no change");
        }
        let names: Vec<&str> = found.iter().map(|&rule| &*cfg.rules[rule].name).collect();
        writeln!(out, "{INDENT}round {round}: {}", names.join(", "))?;
        found.iter().for_each(|&rule| nullable[rule] = true);
        candidates = found.iter().flat_map(|&rule| users[rule].iter().copied()).collect();
    }
    Ok(())
}

/// What a family of sets must satisfy.
struct Constraints {
    /// What each rule's set holds whatever the others do.
    given: BTreeMap<RuleId, BitSet>,
    /// By rule: those whose sets hold all of its own.
    heirs: Vec<Vec<RuleId>>,
}

impl Constraints {
    fn new(ll: &Ll) -> Self {
        Constraints { given: BTreeMap::new(), heirs: vec![Vec::new(); ll.cfg.rules.len()] }
    }

    fn given(&mut self, ll: &Ll, rule: RuleId) -> &mut BitSet {
        self.given.entry(rule).or_insert_with(|| ll.sets.no_tokens())
    }

    fn write(mut self, out: &mut impl Write, grammar: &Grammar, ll: &Ll, title: &str) -> Result<()> {
        writeln!(out, "\n{title}, round by round")?;
        let mut sets = vec![ll.sets.no_tokens(); ll.cfg.rules.len()];
        for round in 1.. {
            let mut rows = Vec::new();
            for (rule, mut gained) in std::mem::take(&mut self.given) {
                gained.subtract(&sets[rule]);
                if !sets[rule].union(&gained) {
                    continue;
                }
                let name = ll.cfg.rules[rule].name.clone();
                rows.push([
                    name,
                    format!("gains {}", set_text(grammar, &gained)),
                    format!("now {}", set_text(grammar, &sets[rule])),
                ]);
                for &heir in &self.heirs[rule] {
                    self.given.entry(heir).or_insert_with(|| ll.sets.no_tokens()).union(&gained);
                }
            }
            if rows.is_empty() {
                return writeln!(out, "{INDENT}round {round}: no change");
            }
            writeln!(out, "{INDENT}round {round}:")?;
            write_aligned(out, &INDENT.repeat(2), &rows)?;
        }
        Ok(())
    }
}

fn first(ll: &Ll) -> Constraints {
    let mut constraints = Constraints::new(ll);
    for production in &ll.cfg.productions {
        for &symbol in &production.rhs {
            match symbol {
                Symbol::Token(token) => _ = constraints.given(ll, production.lhs).add(token),
                Symbol::Rule(rule) => constraints.heirs[rule].push(production.lhs),
            }
            if !shape::all_nullable(&ll.sets.nullable, &[symbol]) {
                break;
            }
        }
    }
    constraints
}

fn follow(ll: &Ll) -> Constraints {
    let mut constraints = Constraints::new(ll);
    ll.cfg.entries.iter().for_each(|&entry| _ = constraints.given(ll, entry).add(TokenId::END));
    let reachable = shape::reachable(&ll.cfg);
    for production in ll.cfg.productions.iter().filter(|production| reachable[production.lhs]) {
        for (position, symbol) in production.rhs.iter().enumerate() {
            if let Symbol::Rule(rule) = *symbol
                && ll.sets.add_first(&production.rhs[position + 1..], constraints.given(ll, rule))
            {
                constraints.heirs[production.lhs].push(rule);
            }
        }
    }
    constraints
}
