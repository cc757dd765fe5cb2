//! Chooses where a recursion has its real calls.
//!
//! Left to itself, the optimiser makes the call at the rule with the choices, such as JSON's `value`.
//! Each number in a list then costs a call, and its value goes through memory. With the call at the
//! list, the choices are inside its loop, and only nesting costs a call.

use ll1gen_analysis::plan::descent::{Descent, Node};
use ll1gen_analysis::plan::nesting::Nesting;
use ll1gen_analysis::shape;
use ll1gen_base::graph::Components;
use ll1gen_base::ids::RuleId;
use ll1gen_grammar::cfg::Symbol;

/// How many symbols the copies of one rule may add up to.
const BUDGET: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Inlining {
    Allowed,
    Forced,
    Forbidden,
}

impl Inlining {
    pub fn attribute(self) -> &'static str {
        match self {
            Inlining::Allowed => "#[inline]",
            Inlining::Forbidden => "#[inline(never)]",
            // Unoptimised, it would only make frames larger.
            Inlining::Forced => "#[cfg_attr(not(debug_assertions), inline(always))]",
        }
    }
}

/// By rule.
pub(super) fn choose(descent: &Descent, nesting: &Nesting) -> Vec<Inlining> {
    let cfg = &descent.cfg;
    let is_plain = |rule: RuleId| {
        nesting.tail_group(rule).is_none() && descent.rules[rule].as_ref().is_some_and(|plan| plan.again.is_none())
    };
    let mut uses = vec![0; cfg.rules.len()];
    // A list's element is written once, though two of its productions name it.
    for production in cfg
        .productions
        .iter()
        .filter(|production| cfg.rules[production.lhs].helper.is_none() || !production.is_left_recursive())
    {
        production.rhs.iter().for_each(|symbol| {
            if let Symbol::Rule(used) = symbol {
                uses[*used] += 1;
            }
        });
    }
    let calls = shape::edges(cfg, |production, _| is_plain(production.lhs));
    let (mut inlining, mut sizes) = (vec![Inlining::Allowed; cfg.rules.len()], vec![1; cfg.rules.len()]);
    for group in Components::new(&calls).groups() {
        let rule = RuleId(group[0]);
        if nesting.recursive[rule] && !is_plain(rule) {
            inlining[rule] = Inlining::Forbidden;
        }
        let is_in_cycle = group.len() > 1 || calls[rule].contains(&rule.0);
        let Some(plan) =
            descent.rules[rule].as_ref().filter(|_| is_plain(rule) && nesting.recursive[rule] && !is_in_cycle)
        else {
            continue;
        };
        let size = size(&plan.start, &sizes);
        if size * uses[rule] <= BUDGET {
            (inlining[rule], sizes[rule]) = (Inlining::Forced, size);
        }
    }
    inlining
}

fn size(node: &Node, sizes: &[usize]) -> usize {
    let of_symbol = |symbol: Symbol| match symbol {
        Symbol::Rule(rule) => sizes[rule.index()],
        Symbol::Token(_) => 1,
    };
    node.branches.iter().map(|branch| of_symbol(branch.symbol) + size(&branch.next, sizes)).sum()
}
