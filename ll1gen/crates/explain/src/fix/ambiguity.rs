//! Chooses the fixes for an ambiguity in an LR table: precedence, a narrower operand, or going on where it can.

use super::customs::{self, Custom, Level};
use super::grouping::{Example, Reading};
use super::narrowing::{Narrower, Narrowing};
use super::operators::{self, Operator, Position};
use super::ranking::{self, Clashes, Ranking};
use super::trial::{Conflicts, Outcome, Trials};
use super::{forms, shifting};
use crate::cases::{Case, Cause};
use crate::search::{Move, Parse, Searcher};
use crate::tree::Surroundings;
use crate::{Failure, Written, lr};
use ll1gen_base::diagnostic::{Diagnostic, Fix, Label, listing};
use ll1gen_base::ids::{ProductionId, RuleId};
use ll1gen_base::ordered::Set;
use ll1gen_base::source::Span;
use ll1gen_grammar::cfg::Symbol;
use std::rc::Rc;

const MOST_NARROWINGS: usize = 6;
const MOST_GREEDY_SITES: usize = 3;
/// The examples under one fix.
const MOST_EXAMPLES: usize = 4;
/// The pairs of operators that are tried for one example.
const MOST_PAIRS: usize = 12;

/// Two operators, by index, that compete for the operand between them.
type Rivals = (usize, usize);

/// A ranking that works.
struct Offer {
    custom: &'static Custom,
    ranking: Ranking,
    fix: Fix,
    outcome: Rc<Outcome>,
}

pub(super) struct Ambiguity<'a> {
    written: &'a Written<'a>,
    failure: &'a Failure<'a>,
    group: &'a [&'a Case],
    conflicts: &'a Conflicts,
    /// The two trees of the example that is shown.
    parses: &'a [Parse; 2],
    /// The productions in which they differ.
    disputed: Vec<ProductionId>,
    clashes: Clashes,
    operators: Vec<Operator<'a>>,
    customs: Vec<&'static Custom>,
}

impl<'a> Ambiguity<'a> {
    pub fn new(
        written: &'a Written<'a>,
        failure: &'a Failure<'a>,
        group: &'a [&'a Case],
        parses: &'a [Parse; 2],
        conflicts: &'a Conflicts,
    ) -> Self {
        let cfg = &failure.plan.lr.cfg;
        let disputed = disputed_productions(parses);
        let mut operands: Set<RuleId> = Set::new();
        let mut clashes = Clashes::new();
        let mut endings = Set::new();
        for case in group {
            if let Cause::Operators(operand) = case.cause {
                operands.insert(operand);
                for ways in &case.goal.ways {
                    let Some(id) = ways[0] else { continue };
                    clashes.insert((cfg.productions[id].span, case.goal.token));
                    endings.insert(cfg.productions[id].span);
                }
            }
        }
        for &id in &disputed {
            let production = &cfg.productions[id];
            for &symbol in if production.rhs.len() > 1 { &production.rhs[..] } else { &[] } {
                if let Symbol::Rule(rule) = symbol
                    && cfg.rules[rule].helper.is_none()
                    && operators::narrower(cfg, rule).contains(&production.lhs)
                {
                    operands.insert(rule);
                }
            }
        }
        let operators = operators::find(failure.grammar, &failure.plan.lr, &operands, &endings);
        let customs = customs::fitting(&operators);
        Ambiguity { written, failure, group, conflicts, parses, disputed, clashes, operators, customs }
    }

    /// `around` is that of the example's first tree.
    pub fn cure(
        &self,
        trials: &mut Trials<'_>,
        searcher: &mut Searcher<'_>,
        around: &Surroundings,
        to: &mut Diagnostic,
    ) {
        if self.group.iter().all(|case| matches!(case.cause, Cause::Operators(_))) {
            to.fixes = self.rankings(trials, searcher);
        }
        if to.fixes.is_empty() {
            self.narrow(trials, searcher, to);
        }
        let may_go_on =
            self.group[0].ways()[1].is_none() && !self.has_tight_operator() && !self.takes_separator(around);
        if to.fixes.is_empty() && may_go_on {
            to.fixes.extend(trials.first(self.goings_on(around), self.conflicts));
        }
    }

    /// Whether an operator is in the conflict that should not reach as far as it can. Always to go on would make
    /// `a - b - c` mean `a - (b - c)`.
    pub fn has_tight_operator(&self) -> bool {
        self.operators.iter().any(|operator| {
            let is_tight = operator.is_open_left || self.customs[0].level(operator) > Level::Conditional;
            is_tight && self.clashes.iter().any(|&(span, _)| operator.ends_at(span))
        })
    }

    /// Whether an operator would take a list's separator. Always to go on would make `f(a, b)` a call with one
    /// argument.
    fn takes_separator(&self, around: &Surroundings) -> bool {
        let token = self.group[0].goal.token;
        let Some(list) = around.holder.map(|id| &self.failure.plan.lr.cfg.productions[id]) else { return false };
        let competes = |operator: &Operator<'_>| {
            operator.is_open_right && operator.leads.contains(&token) && operator.alternative.span != list.span
        };
        list.is_left_recursive() && self.operators.iter().any(competes)
    }

    /// `%greedy` for all the conflicts, then for the example's, and then precedence for the shift.
    fn goings_on(&self, around: &Surroundings) -> Vec<Fix> {
        let cfg = &self.failure.plan.lr.cfg;
        let mut all = Set::new();
        for case in self.group {
            all.insert(lr::reduction(case));
        }
        let mut fixes = Vec::new();
        fixes.extend(forms::greedy(self.written, cfg, &all));
        for &id in around.closed.iter().rev() {
            fixes.extend(forms::greedy(self.written, cfg, &[id]));
        }
        fixes.truncate(MOST_GREEDY_SITES);
        fixes.extend(shifting::prefer_shift(self.written, self.failure, self.group));
        fixes
    }

    fn narrow(&self, trials: &mut Trials<'_>, searcher: &mut Searcher<'_>, to: &mut Diagnostic) {
        let Ambiguity { written, failure, .. } = *self;
        let cfg = &failure.plan.lr.cfg;
        let mut narrower = Narrower {
            failure,
            operators: &self.operators,
            customs: &self.customs,
            found: Vec::new(),
            awaits_precedence: false,
        };
        let mut seen = Set::new();
        for &id in &self.disputed {
            // For a list's production, that is the alternative in which the list is written.
            let span = cfg.productions[id].span;
            let owner = cfg.owner(cfg.productions[id].lhs);
            let alternatives = &failure.grammar.rules[owner].alternatives;
            if let Some(alternative) =
                alternatives.iter().find(|it| it.span.start <= span.start && span.end <= it.span.end)
                && seen.insert(alternative.span)
            {
                narrower.add(owner, alternative);
            }
        }
        narrower.found.truncate(MOST_NARROWINGS);
        for Narrowing { mut fix, operand, alternative } in narrower.found {
            let Some(outcome) = trials.prove(&mut fix, self.conflicts) else { continue };
            let mut shown = describe(Example::of_parse(written, cfg, &self.parses[0]).as_slice(), &outcome);
            if shown.is_empty() {
                shown = describe(self.example_of(searcher, alternative).as_slice(), &outcome);
            }
            fix.title += &shown;
            let text = format!("this operand is too wide: it can be any `{}`", failure.source.slice(operand));
            to.labels.push(Label { span: operand, text });
            return to.fixes.push(fix);
        }
        if narrower.awaits_precedence {
            to.helps.push("give the operators precedence first; a narrower operand can then be tried here".to_owned());
        }
    }

    /// The operator at `alternative`, followed by the first other that is infix.
    fn example_of(&self, searcher: &mut Searcher<'_>, alternative: Span) -> Option<Example> {
        let own = self.operators.iter().position(|operator| operator.ends_at(alternative));
        let is_other =
            |it: &Operator<'_>| it.is_open_left && it.position == Position::Infix && !it.ends_at(alternative);
        self.example(searcher, own.zip(self.operators.iter().position(is_other))?)
    }

    /// The ranking of the custom that fits best, and that of another which fits as well and groups differently.
    pub fn rankings(&self, trials: &mut Trials<'_>, searcher: &mut Searcher<'_>) -> Vec<Fix> {
        // The grammar may not allow the best, as when it has `("-" | "not") e` and those differ there.
        let mut customs = self.customs.iter().copied();
        let Some(first) = customs.find_map(|custom| self.offer(trials, custom)) else { return Vec::new() };
        let rivals = self.rivals();
        let mut shown = self.typical(searcher, &first, &rivals);
        for custom in customs {
            let disputes = self.disputes(first.custom, custom, &rivals);
            let second = if disputes.is_empty() { None } else { self.offer(trials, custom) };
            let Some(second) = second else { continue };
            for &pair in &disputes {
                let Some(example) = self.example(searcher, pair) else { continue };
                if let (Reading::Grouped(ours), Reading::Grouped(theirs)) =
                    (example.reading(&first.outcome), example.reading(&second.outcome))
                    && ours != theirs
                {
                    shown.insert(0, pair);
                    return vec![
                        self.titled(searcher, first, &shown, true),
                        self.titled(searcher, second, &shown, true),
                    ];
                }
            }
        }
        let passed_over = self.disputes(self.customs[0], first.custom, &rivals);
        if let Some(&pair) = passed_over.first() {
            shown.insert(0, pair);
        }
        vec![self.titled(searcher, first, &shown, !passed_over.is_empty())]
    }

    fn offer(&self, trials: &mut Trials<'_>, custom: &'static Custom) -> Option<Offer> {
        let ranking = ranking::rank(self.failure, &self.operators, &self.clashes, custom)?;
        let mut fix = Fix { title: String::new(), edits: ranking.edits.clone(), chooses: true };
        let outcome = trials.prove(&mut fix, self.conflicts)?;
        Some(Offer { custom, ranking, fix, outcome })
    }

    /// The pairs whose conflicts are to be settled.
    fn rivals(&self) -> Vec<Rivals> {
        let mut rivals = Vec::new();
        for (first, ending) in self.operators.iter().enumerate() {
            for (second, taking) in self.operators.iter().enumerate() {
                let clash = |&token: &_| {
                    self.clashes.contains(&(ending.alternative.span, token))
                        || self.clashes.contains(&(ending.choice.span, token))
                };
                if ending.is_open_right && taking.leads.iter().any(clash) {
                    rivals.push((first, second));
                }
            }
        }
        rivals
    }

    /// The pairs that two customs group differently.
    fn disputes(&self, ours: &Custom, theirs: &Custom, rivals: &[Rivals]) -> Vec<Rivals> {
        let mut disputes = Vec::new();
        // Most are alike, and a level takes long to look up.
        let mut differs = Vec::new();
        for operator in &self.operators {
            let level = ours.level(operator);
            differs.push(level != theirs.level(operator) || ours.associativity(level) != theirs.associativity(level));
        }
        for &pair in rivals {
            let first = &self.operators[pair.0];
            let second = &self.operators[pair.1];
            if disputes.len() < MOST_PAIRS
                && (differs[pair.0] || differs[pair.1])
                && ours.ends_first(first, second).zip(theirs.ends_first(first, second)).is_some_and(|it| it.0 != it.1)
                && !(ours.is_indifferent(first, second) && theirs.is_indifferent(first, second))
            {
                disputes.push(pair);
            }
        }
        disputes
    }

    /// A pair for each thing that a reader should check: a guess, associativity, two levels, and other kinds of
    /// operator.
    fn typical(&self, searcher: &mut Searcher<'_>, offer: &Offer, rivals: &[Rivals]) -> Vec<Rivals> {
        let mut levels = Vec::new();
        for operator in &self.operators {
            levels.push(offer.custom.level(operator));
        }
        let position = |index: usize| self.operators[index].position;
        let is_guessed = |index: usize| offer.ranking.guessed.contains(&index);
        let kinds: [&dyn Fn(usize, usize) -> bool; 6] = [
            &|first, second| is_guessed(first) != is_guessed(second),
            &|first, second| first == second && position(first) == Position::Juxtaposed,
            &|first, second| first == second,
            &|first, second| position(first) == Position::Infix && levels[first] < levels[second],
            &|first, _| position(first) == Position::Prefix,
            &|first, second| first != second,
        ];
        let mut shown = Vec::new();
        for (index, is_of_kind) in kinds.iter().enumerate() {
            let is_last_resort = index + 1 == kinds.len();
            if is_last_resort && shown.len() >= 2 {
                break;
            }
            for &pair in rivals.iter().filter(|pair| is_of_kind(pair.0, pair.1)).take(MOST_PAIRS) {
                let example = self.example(searcher, pair);
                if example.is_some_and(|example| example.reading(&offer.outcome) != Reading::Unsettled) {
                    shown.push(pair);
                    break;
                }
            }
        }
        shown
    }

    fn example(&self, searcher: &mut Searcher<'_>, (first, second): Rivals) -> Option<Example> {
        Example::of_pair(self.written, searcher, &self.operators[first], &self.operators[second])
    }

    fn titled(&self, searcher: &mut Searcher<'_>, offer: Offer, shown: &[Rivals], is_divided: bool) -> Fix {
        let reading = match () {
            _ if is_divided => format!("custom is divided; this chooses as {} does", offer.custom.name),
            _ if !offer.ranking.follows_custom => "this chooses the reading that is declared".to_owned(),
            _ if !offer.ranking.guessed.is_empty() => "this chooses a reading".to_owned(),
            _ => "this chooses the customary reading".to_owned(),
        };
        let mut examples = Vec::new();
        for (index, &pair) in shown.iter().enumerate() {
            if examples.len() < MOST_EXAMPLES && !shown[..index].contains(&pair) {
                examples.extend(self.example(searcher, pair));
            }
        }
        let mut title = format!("say how the operators group (later lines bind tighter); {reading}");
        title += &describe(&examples, &offer.outcome);
        let mut guessed = Vec::new();
        for &index in &offer.ranking.guessed {
            let operator = &self.operators[index];
            let name = self.failure.plan.lr.cfg.symbol_text(self.failure.grammar, operator.symbols[1]);
            if !guessed.contains(&name) {
                guessed.push(name);
            }
        }
        if !guessed.is_empty() {
            title += &format!("\nno custom is known for {}: that level is a guess", listing(&guessed, "and"));
        }
        Fix { title, ..offer.fix }
    }
}

/// Lines that say how a changed grammar reads `examples`.
fn describe(examples: &[Example], changed: &Outcome) -> String {
    let mut grouped = Vec::new();
    let mut rejected = Vec::new();
    for example in examples {
        match example.reading(changed) {
            Reading::Grouped(text) if text == example.text() => {}
            Reading::Grouped(text) => grouped.push(format!("`{text}`")),
            Reading::Rejected => rejected.push(format!("`{}`", example.text())),
            Reading::Unsettled => {}
        }
    }
    let mut lines = String::new();
    for (verb, examples) in [("groups", &grouped), ("rejects", &rejected)] {
        if !examples.is_empty() {
            lines += &format!("\nit {verb} {}", listing(examples, "and"));
        }
    }
    lines
}

/// Those that either parse reduces after the two part, and before they are alike again.
fn disputed_productions([first, second]: &[Parse; 2]) -> Vec<ProductionId> {
    let alike_before = first.iter().zip(second).take_while(|(ours, theirs)| ours == theirs).count();
    let alike_after = first.iter().rev().zip(second.iter().rev()).take_while(|(ours, theirs)| ours == theirs).count();
    let mut disputed = Vec::new();
    for parse in [first, second] {
        for &step in &parse[alike_before..alike_before.max(parse.len() - alike_after)] {
            if let Move::Reduce(id) = step
                && !disputed.contains(&id)
            {
                disputed.push(id);
            }
        }
    }
    disputed
}
