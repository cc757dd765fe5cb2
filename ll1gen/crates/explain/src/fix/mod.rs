//! Proposes changes to the grammar's text, and keeps those that are seen to work.

mod ambiguity;
mod customs;
mod factor;
mod forms;
mod grouping;
mod key;
mod narrowing;
mod operators;
mod ranking;
mod shifting;
mod spelling;
pub(crate) mod text;
mod trial;

pub(super) use key::ConflictKey;

use super::cases::{Case, Cause};
use super::ll::Cell;
use super::search::{Parse, Searcher};
use super::tree::Surroundings;
use super::{Failure, Recheck, Written, lr};
use ambiguity::Ambiguity;
use ll1gen_base::diagnostic::{Diagnostic, Edit, Fix, counted};
use ll1gen_base::ordered::Set;
use ll1gen_base::source::{Notation, Source, Span};
use ll1gen_grammar::ast::Class;
use ll1gen_grammar::cfg::{Cfg, Symbol};
use trial::{Conflicts, Trials};

pub(super) struct Fixer<'a> {
    written: &'a Written<'a>,
    failure: &'a Failure<'a>,
    trials: Trials<'a>,
}

impl<'a> Fixer<'a> {
    pub fn new(written: &'a Written<'a>, failure: &'a Failure<'a>, recheck: Recheck<'a>) -> Self {
        Fixer { written, failure, trials: Trials::new(failure, recheck) }
    }

    /// `around` is that of the shown case's first reading.
    pub fn cure_lr(
        &mut self,
        searcher: &mut Searcher<'_>,
        group: &[&Case],
        around: &Surroundings,
        conflicts: &Conflicts,
        to: &mut Diagnostic,
    ) {
        let case = group[0];
        let source = self.failure.source;
        let advice = if let Some(class) = case.cured_by {
            let from = usize::from(class == Class::Lr1);
            self.change_class(&[Some(Class::Lalr1), Some(Class::Lr1)][from..], conflicts, to);
            format!("{} has no such conflict: try the class `{}`", class.title(), class.keyword())
        } else if let Some(pair) = case.pair.as_ref().filter(|pair| pair.ambiguous) {
            let ambiguity = Ambiguity::new(self.written, self.failure, group, &pair.parses, conflicts);
            ambiguity.cure(&mut self.trials, searcher, around, to);
            if to.fixes.is_empty() && to.helps.is_empty() {
                self.rank_operators_alone(searcher, group, &pair.parses, to);
            }
            let has_precedence = matches!(source.notation, Notation::Native | Notation::Yacc);
            let advice = match ambiguity.has_tight_operator() {
                true if has_precedence => OPERATORS_IN_PLACE,
                true => RULE_FOR_EACH_LEVEL,
                false if case.ways()[1].is_some() => DIFFERENT_INPUTS,
                false => ONE_READING,
            };
            match self.rule_of_operators(case) {
                Some(name) => format!("mark `{name}` as `%inline`, so that precedence can tell its operators apart"),
                None => advice.to_owned(),
            }
        } else {
            let mut rules = Set::new();
            for way in &case.ways() {
                rules.extend(way.map(|id| self.failure.plan.lr.cfg.productions[id].lhs));
            }
            to.fixes.extend(self.trials.first(forms::inline(self.failure, &rules), conflicts));
            format!("{CHOOSE_LATER};\n{}", how_to_rewrite(source, "do that"))
        };
        if to.fixes.is_empty() && to.helps.is_empty() {
            to.helps.push(advice);
        }
    }

    /// Where operators share a message with another doubt, such as the end of a statement, settles just those.
    fn rank_operators_alone(
        &mut self,
        searcher: &mut Searcher<'_>,
        group: &[&Case],
        parses: &[Parse; 2],
        to: &mut Diagnostic,
    ) {
        let cfg = &self.failure.plan.lr.cfg;
        let Cause::Operators(operand) = group[0].cause else { return };
        let operand_rules = operators::narrower(cfg, operand);
        let is_operator = |case: &&Case| {
            let rule = cfg.productions[lr::reduction(case)].lhs;
            case.cause == group[0].cause && (rule == operand || operand_rules.contains(&rule))
        };
        let among_operators: Vec<&Case> = group.iter().copied().filter(is_operator).collect();
        if !is_operator(&group[0]) || among_operators.len() == group.len() {
            return;
        }
        let conflicts = ConflictKey::of_cases(self.written.grammar, cfg, &among_operators);
        let ambiguity = Ambiguity::new(self.written, self.failure, &among_operators, parses, &conflicts);
        to.fixes = ambiguity.rankings(&mut self.trials, searcher);
        if !to.fixes.is_empty() {
            let left = group.len() - among_operators.len();
            to.notes.push(format!("the fix is for the operators, and may leave {}", counted(left, "other conflict")));
        }
    }

    /// The name of `op`, if the conflict is at the end of `e op e`, and `op` holds only tokens and could be `%inline`.
    fn rule_of_operators(&self, case: &Case) -> Option<&'a str> {
        let cfg = &self.failure.plan.lr.cfg;
        let [_, Symbol::Rule(rule), _] = cfg.productions[lr::reduction(case)].rhs[..] else { return None };
        let is_token = |symbol: &Symbol| matches!(symbol, Symbol::Token(_));
        let holds_tokens = cfg.productions_of(rule).all(|production| production.rhs.iter().all(is_token));
        let is_apt = matches!(case.cause, Cause::Operators(_)) && holds_tokens;
        (is_apt && forms::inlining(self.failure, rule).is_some()).then(|| cfg.rules[rule].name.as_str())
    }

    pub fn cure_ll(
        &mut self,
        cfg: &Cfg,
        cells: &[&Cell<'_>],
        ambiguous: bool,
        conflicts: &Conflicts,
        to: &mut Diagnostic,
    ) {
        let Fixer { written, failure, .. } = *self;
        let is_recursion = conflicts.iter().any(ConflictKey::is_recursion);
        if !is_recursion {
            let mut productions = Set::new();
            let mut spans = Set::new();
            for cell in cells {
                for &id in cell.productions {
                    productions.insert(id);
                    spans.insert(cfg.productions[id].span);
                }
            }
            let mut candidates = Vec::new();
            candidates.extend(factor::factor(written, failure.file, &spans, ambiguous));
            if ambiguous {
                candidates.extend(forms::greedy(written, cfg, &productions));
            }
            to.fixes.extend(self.trials.first(candidates, conflicts));
        }
        self.change_class(&[None, Some(Class::Slr1), Some(Class::Lalr1), Some(Class::Lr1)], conflicts, to);
        if to.fixes.is_empty() && !ambiguous && !is_recursion {
            let rule = cfg.productions[cells[0].productions[0]].lhs;
            if let Some(removal) = text::declare_class(failure, None)
                && let Some(mut fix) = forms::inline(failure, &[rule]).pop()
            {
                fix.title.insert_str(0, "remove `%class ll1;`, and ");
                fix.edits.push(removal);
                to.fixes.extend(self.trials.first(vec![fix], conflicts));
            }
        }
        if to.fixes.is_empty() && !ambiguous {
            to.helps.push(how_to_rewrite(failure.source, "turn such rules into LL(1) ones"));
        } else if to.fixes.is_empty() && to.helps.is_empty() {
            let can_rank = is_recursion && failure.source.notation == Notation::Native;
            to.helps.push(if can_rank { WITHOUT_LL1 } else { ONE_READING }.to_owned());
        }
    }

    /// Offers the first of `classes` in which the whole grammar passes, or else the first that cures `conflicts`.
    fn change_class(&mut self, classes: &[Option<Class>], conflicts: &Conflicts, to: &mut Diagnostic) {
        let failure = self.failure;
        let mut partial = None;
        for &class in classes {
            let edit = if failure.chosen.is_none() { text::declare_class(failure, class) } else { None };
            let by_flag = if edit.is_none() { class } else { None };
            let Some(outcome) = self.trials.curing(edit.as_slice(), by_flag, conflicts) else { continue };
            if outcome.passes {
                return offer_class(class, edit, "accepts the grammar as it is", to);
            }
            partial.get_or_insert((class, edit));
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
        let outcome = self.trials.attempt(&edits, self.failure.chosen)?;
        outcome.conflicts.is_subset(&self.trials.conflicts).then_some(Fix { title, edits, chooses: false })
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

// What to try where no fix was found.
const ONE_READING: &str =
    "change the rules so that only one reading is left; a separator or a closing token often does it";
const DIFFERENT_INPUTS: &str = "make the two match different inputs, or keep one and tell them apart after parsing";
const RULE_FOR_EACH_LEVEL: &str =
    "give each level of operators a rule of its own, as in `E -> E + T | T` and `T -> T * F | F`";
const OPERATORS_IN_PLACE: &str = "write each operator's token in an alternative of its own, and give it precedence;\n\
                                  or give each level of operators a rule of its own";
const WITHOUT_LL1: &str = "remove `%class ll1;`, and settle the ambiguity: operators can then be given precedence";
const CHOOSE_LATER: &str = "no input with two parse trees was found, so a later token may settle it:\n\
                            put off the choice, by writing both readings with the same symbols up to that token";

fn how_to_rewrite(source: &Source, aim: &str) -> String {
    let is_plain_path = !source.name.is_empty() && !source.name.contains(['<', '!', ' ']);
    let file = if is_plain_path { &source.name } else { "FILE" };
    format!(
        "`ll1gen rewrite {file}` can often {aim}:\n\
         it prints rules for the same language, but those that it changes lose their actions"
    )
}
