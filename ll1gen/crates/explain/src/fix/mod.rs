//! Proposes changes to the grammar's text, and keeps those that are seen to work.

mod factor;
mod forms;
mod key;
mod operators;
mod precedence;
mod text;

pub(super) use key::ConflictKey;

use super::cases::{Case, Cause};
use super::ll::Cell;
use super::tree::Surroundings;
use super::{Failure, Recheck, Written, lr};
use ll1gen_analysis::plan::Plan;
use ll1gen_base::diagnostic::{Diagnostic, Edit, Fix, edited};
use ll1gen_base::limits;
use ll1gen_base::ordered::{OrderBy, Set};
use ll1gen_base::source::{Notation, Source, Span};
use ll1gen_grammar::ast::Class;
use ll1gen_grammar::cfg::Cfg;
use std::rc::Rc;

type Conflicts = Set<ConflictKey>;

pub(super) struct Fixer<'a> {
    written: &'a Written<'a>,
    failure: &'a Failure<'a>,
    recheck: Recheck<'a>,
    before: Conflicts,
    trials: Vec<Trial>,
    /// How many a grammar of this size can afford.
    most_trials: usize,
}

struct Trial {
    edits: Vec<Edit>,
    class: Option<Class>,
    outcome: Option<Rc<Outcome>>,
}

/// What a changed grammar is like.
struct Outcome {
    conflicts: Conflicts,
    count: usize,
    passes: bool,
    rulings: usize,
}

fn count(plan: &Plan) -> usize {
    let cells =
        plan.ll.iter().flat_map(|ll| &ll.table.conflicts).map(|it| it.tokens.len() * (it.productions.len() - 1));
    let lr = plan.lr.table.shift_reduce() + plan.lr.table.reduce_reduce();
    if plan.ll.as_ref().is_some_and(|ll| !ll.passes()) { cells.sum() } else { lr }
}

fn rulings(plan: &Plan) -> usize {
    plan.lr.table.contests.iter().map(|contest| contest.rulings.len()).sum()
}

impl<'a> Fixer<'a> {
    pub fn new(written: &'a Written<'a>, failure: &'a Failure<'a>, recheck: Recheck<'a>) -> Self {
        let states = &failure.plan.lr.table.automaton.states;
        let size = written.source.text.len() + states.iter().map(|state| 4 + state.targets.len()).sum::<usize>();
        let before = ConflictKey::all(failure.grammar, failure.plan, &[]);
        let most_trials = (limits::FIX_STEPS / size).clamp(1, 4 * limits::CONFLICT_MESSAGES);
        Fixer { written, failure, recheck, before, trials: Vec::new(), most_trials }
    }

    fn attempt(&mut self, edits: &[Edit], class: Option<Class>) -> Option<Rc<Outcome>> {
        if let Some(trial) = self.trials.iter().find(|trial| trial.edits == edits && trial.class == class) {
            return trial.outcome.clone();
        }
        if self.trials.len() >= self.most_trials {
            return None;
        }
        let source = self.written.source;
        let changed = Source::new(&source.name, source.notation, &edited(&source.text, edits));
        let outcome = (self.recheck)(&changed, class).map(|(grammar, plan)| {
            let conflicts = ConflictKey::all(&grammar, &plan, edits);
            Rc::new(Outcome { conflicts, count: count(&plan), passes: plan.passes, rulings: rulings(&plan) })
        });
        self.trials.push(Trial { edits: edits.to_vec(), class, outcome: outcome.clone() });
        outcome
    }

    /// The outcome of a change, if it removes `conflicts` and brings no new one.
    fn curing(&mut self, edits: &[Edit], class: Option<Class>, conflicts: &Conflicts) -> Option<Rc<Outcome>> {
        let outcome = self.attempt(edits, class)?;
        (outcome.conflicts.is_disjoint(conflicts) && outcome.conflicts.is_subset(&self.before)).then_some(outcome)
    }

    /// The first of `candidates` that works.
    fn first(&mut self, candidates: impl IntoIterator<Item = Fix>, conflicts: &Conflicts) -> Option<Fix> {
        candidates.into_iter().find_map(|mut fix| {
            fix.edits.order_by(|edit| edit.span);
            fix.edits.dedup();
            let is_sound = !fix.edits.is_empty() && fix.edits.is_sorted_by(|a, b| a.span.end <= b.span.start);
            let outcome = is_sound.then(|| self.curing(&fix.edits, self.failure.chosen, conflicts))??;
            // A conflict that only moved may have landed on the key of another.
            if outcome.count >= count(self.failure.plan) {
                return None;
            }
            // What is written in place may meet precedence that it did not before.
            let inlines = fix.edits.iter().any(|edit| edit.text.starts_with("%inline"));
            if !fix.chooses && inlines && outcome.rulings > rulings(self.failure.plan) {
                fix.title.push_str("; this chooses a reading, as the precedence lines say");
                fix.chooses = true;
            }
            Some(fix)
        })
    }

    /// `around` is that of the shown case's first reading.
    pub fn cure_lr(&mut self, group: &[&Case], around: &Surroundings, conflicts: Conflicts, to: &mut Diagnostic) {
        let (written, failure, case) = (self.written, self.failure, group[0]);
        let lr = &failure.plan.lr;
        if let Some(class) = case.cured_by {
            let stronger: Vec<_> = Class::ALL.into_iter().filter(|&other| other >= class).map(Some).collect();
            self.change_class(&stronger, &conflicts, to);
        } else if !case.is_ambiguous() {
            let rules = case.ways().into_iter().flatten().map(|id| lr.cfg.productions[id].lhs).collect();
            to.fixes.extend(self.first(forms::inline(failure, rules), &conflicts));
        } else if case.ways()[1].is_none() {
            let is_operators = group.iter().all(|case| matches!(case.cause, Cause::Operators(_)));
            let ranking = is_operators.then(|| precedence::rank_operators(written, failure, group)).flatten();
            let all: Set<_> = group.iter().map(|case| lr::reduction(case)).collect();
            let singly = around.closed.iter().rev().map(|&id| Set::from_iter([id]));
            let greedy = [all].into_iter().chain(singly).filter_map(|sites| forms::greedy(written, &lr.cfg, sites));
            let shifting = precedence::prefer_shift(written, failure, group);
            to.fixes.extend(self.first(ranking.into_iter().chain(greedy.take(3)).chain(shifting), &conflicts));
        }
        if to.fixes.is_empty() && to.helps.is_empty() {
            to.helps.push(advice(case, written.source.notation).to_owned());
        }
    }

    pub fn cure_ll(
        &mut self,
        cfg: &Cfg,
        cells: &[&Cell<'_>],
        ambiguous: bool,
        conflicts: Conflicts,
        to: &mut Diagnostic,
    ) {
        let (written, failure) = (self.written, self.failure);
        let productions: Set<_> = cells.iter().flat_map(|cell| cell.productions).copied().collect();
        let is_recursion = conflicts.iter().any(ConflictKey::is_recursion);
        if !is_recursion {
            let spans: Set<Span> = productions.iter().map(|&id| cfg.productions[id].span).collect();
            let greedy = ambiguous.then(|| forms::greedy(written, cfg, productions)).flatten();
            let candidates = factor::factor(written, failure.file, &spans, ambiguous).into_iter().chain(greedy);
            to.fixes.extend(self.first(candidates, &conflicts));
        }
        self.change_class(&[None, Some(Class::Slr1), Some(Class::Lalr1), Some(Class::Lr1)], &conflicts, to);
        if to.fixes.is_empty() && !ambiguous && !is_recursion {
            let rule = cfg.productions[cells[0].productions[0]].lhs;
            let both = text::declare_class(failure, None).zip(forms::inline(failure, Set::from_iter([rule])).pop());
            let both = both.map(|(removal, fix)| Fix {
                title: format!("remove `%class ll1;`, and {}", fix.title),
                edits: [fix.edits, vec![removal]].concat(),
                chooses: false,
            });
            to.fixes.extend(self.first(both, &conflicts));
        }
        if to.fixes.is_empty() && !ambiguous {
            to.helps.push("`ll1gen rewrite` can often turn such rules into LL(1) ones".to_owned());
        } else if to.fixes.is_empty() && to.helps.is_empty() {
            to.helps.push(match is_recursion && written.source.notation == Notation::Native {
                true => {
                    "remove `%class ll1;`, and settle the ambiguity: operators can then be given precedence".to_owned()
                }
                false => ONE_READING.to_owned(),
            });
        }
    }

    /// Offers the first of `classes` in which the whole grammar passes, or else the first that cures `conflicts`.
    fn change_class(&mut self, classes: &[Option<Class>], conflicts: &Conflicts, to: &mut Diagnostic) {
        let failure = self.failure;
        let mut partial = None;
        for &class in classes {
            let edit = failure.chosen.is_none().then(|| text::declare_class(failure, class)).flatten();
            let outcome = self.curing(edit.as_slice(), class.filter(|_| edit.is_none()), conflicts);
            match outcome.map(|outcome| outcome.passes) {
                Some(true) => return offer_class(class, edit, "accepts the grammar as it is", to),
                Some(false) => _ = partial.get_or_insert((class, edit)),
                None => {}
            }
        }
        if let Some((class, edit)) = partial {
            offer_class(class, edit, "has no such conflict", to);
        }
    }

    /// Lowers the number in an `%expect` to what is found.
    pub fn recount(&mut self, declaration: Span, found: usize) -> Option<Fix> {
        let source = self.written.source;
        let (title, edit) = match found {
            0 if source.notation == Notation::Native => ("remove it".to_owned(), text::removal(source, declaration)),
            _ => (format!("lower the count to {found}"), text::renumbering(source, declaration, found)?),
        };
        let edits = vec![edit];
        let outcome = self.attempt(&edits, self.failure.chosen)?;
        outcome.conflicts.is_subset(&self.before).then_some(Fix { title, edits, chooses: false })
    }
}

fn offer_class(class: Option<Class>, edit: Option<Edit>, effect: &str, to: &mut Diagnostic) {
    let title = match (class, &edit) {
        (Some(class), Some(edit)) => format!("{} {effect}: write `{}`", class.title(), edit.text.trim()),
        (Some(class), None) => format!("{} {effect}: use `--class {}`", class.title(), class.keyword()),
        (None, Some(_)) => format!("without `%class ll1;`, ll1gen {effect}"),
        (None, None) => format!("without `--class ll1`, ll1gen {effect}"),
    };
    match edit {
        Some(edit) => to.fixes.push(Fix { title, edits: vec![edit], chooses: false }),
        None => to.helps.push(title),
    }
}

const ONE_READING: &str =
    "change the rules so that only one reading is left; a separator or a closing token often does it";

/// What to try where no fix was found.
fn advice(case: &Case, notation: Notation) -> &'static str {
    match (case.is_ambiguous(), &case.cause, case.ways()[1]) {
        (true, Cause::Operators(_), _) if !matches!(notation, Notation::Native | Notation::Yacc) => {
            "give each level of operators a rule of its own, as in `E -> E + T | T` and `T -> T * F | F`"
        }
        (true, _, Some(_)) => "make the two match different inputs, or keep one and tell them apart after parsing",
        (true, _, None) => ONE_READING,
        (false, ..) if case.cured_by == Some(Class::Lalr1) => "LALR(1) has no such conflict: try the class `lalr1`",
        (false, ..) if case.cured_by.is_some() => "LR(1) has no such conflict: try the class `lr1`",
        (false, ..) => {
            "no input with two parse trees was found, so a later token may settle it:\n\
             put off the choice, by writing both readings with the same symbols up to that token"
        }
    }
}
