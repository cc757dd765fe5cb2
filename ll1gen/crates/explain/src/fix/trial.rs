//! Tries changes on a copy of the grammar.

use super::ConflictKey;
use crate::{Failure, Recheck};
use ll1gen_analysis::lints;
use ll1gen_analysis::plan::{Lr, Plan};
use ll1gen_base::diagnostic::{Edit, Fix, edited};
use ll1gen_base::ids::TokenId;
use ll1gen_base::limits;
use ll1gen_base::ordered::{Map, OrderBy, Set};
use ll1gen_base::source::Source;
use ll1gen_grammar::Grammar;
use ll1gen_grammar::ast::Class;
use std::rc::Rc;

pub(super) type Conflicts = Set<ConflictKey>;

pub(super) struct Trials<'a> {
    failure: &'a Failure<'a>,
    recheck: Recheck<'a>,
    /// Those of the grammar as it is.
    pub conflicts: Conflicts,
    done: Vec<Trial>,
    /// How many a grammar of this size can afford.
    most: usize,
}

struct Trial {
    edits: Vec<Edit>,
    class: Option<Class>,
    outcome: Option<Rc<Outcome>>,
}

/// What a changed grammar is like.
pub(super) struct Outcome {
    pub conflicts: Conflicts,
    pub passes: bool,
    pub lr: Lr,
    /// By token of the grammar as it was: its number now.
    pub tokens: Vec<TokenId>,
    conflict_count: usize,
    unused_alternatives: usize,
}

impl<'a> Trials<'a> {
    pub fn new(failure: &'a Failure<'a>, recheck: Recheck<'a>) -> Self {
        let mut size = failure.source.text.len();
        for state in &failure.plan.lr.table.automaton.states {
            size += 4 + state.targets.len();
        }
        let conflicts = ConflictKey::all(failure.grammar, failure.plan, &[]);
        let most = (limits::FIX_STEPS / size).clamp(1, 4 * limits::CONFLICT_MESSAGES);
        Trials { failure, recheck, conflicts, done: Vec::new(), most }
    }

    pub fn attempt(&mut self, edits: &[Edit], class: Option<Class>) -> Option<Rc<Outcome>> {
        if let Some(trial) = self.done.iter().find(|trial| trial.edits == edits && trial.class == class) {
            return trial.outcome.clone();
        }
        if self.done.len() >= self.most {
            return None;
        }
        let source = self.failure.source;
        let changed = Source::new(&source.name, source.notation, &edited(&source.text, edits));
        let outcome = (self.recheck)(&changed, class).map(|(grammar, plan)| {
            Rc::new(Outcome {
                conflicts: ConflictKey::all(&grammar, &plan, edits),
                passes: plan.passes,
                tokens: renumbered(self.failure.grammar, &grammar),
                conflict_count: conflict_count(&plan),
                unused_alternatives: unused_alternatives(&grammar, &plan.lr),
                lr: plan.lr,
            })
        });
        self.done.push(Trial { edits: edits.to_vec(), class, outcome: outcome.clone() });
        outcome
    }

    /// The outcome of a change, if it removes `conflicts` and brings no new one.
    pub fn curing(&mut self, edits: &[Edit], class: Option<Class>, conflicts: &Conflicts) -> Option<Rc<Outcome>> {
        let outcome = self.attempt(edits, class)?;
        (outcome.conflicts.is_disjoint(conflicts) && outcome.conflicts.is_subset(&self.conflicts)).then_some(outcome)
    }

    /// The outcome of `fix`, if it works. Its edits are put in order.
    pub fn prove(&mut self, fix: &mut Fix, conflicts: &Conflicts) -> Option<Rc<Outcome>> {
        let Failure { grammar, plan, chosen, .. } = *self.failure;
        fix.edits.order_by(|edit| edit.span);
        fix.edits.dedup();
        if fix.edits.is_empty() || !fix.edits.is_sorted_by(|a, b| a.span.end <= b.span.start) {
            return None;
        }
        let outcome = self.curing(&fix.edits, chosen, conflicts)?;
        // A conflict that only moved may have landed on the key of another.
        if outcome.conflict_count >= conflict_count(plan) {
            return None;
        }
        // A conflict also goes when one side of it can no longer match anything.
        if outcome.unused_alternatives > unused_alternatives(grammar, &plan.lr) {
            return None;
        }
        // What is written in place may meet precedence that it did not before.
        let inlines = fix.edits.iter().any(|edit| edit.text.starts_with("%inline"));
        if !fix.chooses && inlines && rulings(&outcome.lr) > rulings(&plan.lr) {
            fix.title.push_str("; this chooses a reading, as the precedence lines say");
            fix.chooses = true;
        }
        Some(outcome)
    }

    /// The first of `candidates` that works.
    pub fn first(&mut self, candidates: Vec<Fix>, conflicts: &Conflicts) -> Option<Fix> {
        for mut fix in candidates {
            if self.prove(&mut fix, conflicts).is_some() {
                return Some(fix);
            }
        }
        None
    }
}

fn conflict_count(plan: &Plan) -> usize {
    match plan.ll.as_ref().filter(|ll| !ll.passes()) {
        Some(ll) => ll.table.conflicts.iter().map(|it| it.tokens.len() * (it.productions.len() - 1)).sum(),
        None => plan.lr.table.shift_reduce() + plan.lr.table.reduce_reduce(),
    }
}

fn rulings(lr: &Lr) -> usize {
    lr.table.contests.iter().map(|contest| contest.rulings.len()).sum()
}

/// How many alternatives take part in no parse, though no conflict about them is open.
fn unused_alternatives(grammar: &Grammar, lr: &Lr) -> usize {
    let mut is_used = lints::reduced_productions(lr);
    for contest in lr.table.conflicts() {
        for &id in &contest.reductions {
            is_used[id] = true;
        }
    }
    let mut used = Set::new();
    for id in lr.cfg.production_ids() {
        if is_used[id] {
            used.insert(lr.cfg.productions[id].span);
        }
    }
    let mut count = 0;
    for rule in &grammar.rules {
        for alternative in &rule.alternatives {
            count += usize::from(!rule.inline && !used.contains(&alternative.span));
        }
    }
    count
}

/// A precedence line can be a token's first mention, which changes its number.
fn renumbered(before: &Grammar, after: &Grammar) -> Vec<TokenId> {
    let mut numbers = Map::new();
    for index in 0..after.tokens.len() {
        numbers.insert(after.token_text(TokenId::new(index)), TokenId::new(index));
    }
    let mut tokens = Vec::new();
    for index in 0..before.tokens.len() {
        tokens.push(numbers.get(&before.token_text(TokenId::new(index))).copied().unwrap_or(TokenId::END));
    }
    tokens
}
