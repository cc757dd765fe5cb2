//! Shares the search's budget among conflicts, and gathers those that have one cause.

use crate::each_side;
use crate::search::{Goal, Pair, Parse, Searcher, Way, tokens};
use crate::tree::Surroundings;
use ll1gen_base::diagnostic::Diagnostic;
use ll1gen_base::ids::{RuleId, TokenId};
use ll1gen_base::limits;
use ll1gen_base::ordered::{Map, OrderBy, Set};
use ll1gen_base::source::Span;
use ll1gen_grammar::ast::Class;
use ll1gen_grammar::cfg::Cfg;
use std::cmp::Reverse;

/// Enough for nearly every conflict, so each gets this before any gets more.
pub(crate) const QUICK_STEPS: usize = 1_500;

const STEPS_PER_STATE: usize = 150;

/// One conflict: a token and two things to do on it.
pub(crate) struct Case {
    pub goal: Goal,
    /// Its cause, as far as the table shows it.
    pub cause: Cause,
    /// Where the first way ends something and the second goes on, how it does.
    pub continuation: Option<Continuation>,
    /// A stronger class in which it is no conflict.
    pub cured_by: Option<Class>,
    pub pair: Option<Pair>,
    /// Whether it has had all the steps that one conflict may.
    pub searched_fully: bool,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Cause {
    /// Operators that compete for this operand.
    Operators(RuleId),
    /// A left recursion, by its first rule.
    Recursion(RuleId),
    /// These alternatives, against the shift or one another.
    Alternatives(Vec<Span>),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Continuation {
    /// With what follows an operand.
    Operator,
    Other,
}

impl Case {
    pub fn new(goal: Goal, cause: Cause, continuation: Option<Continuation>) -> Self {
        Case { goal, cause, continuation, cured_by: None, pair: None, searched_fully: false }
    }

    fn search(&mut self, searcher: &mut Searcher<'_>, budget: usize, is_last: bool) {
        if !self.is_ambiguous() && !self.searched_fully {
            let before = searcher.steps;
            self.pair = searcher.pair(&self.goal, budget).or(self.pair.take());
            self.searched_fully = is_last || searcher.steps - before < budget;
        }
    }

    pub fn is_ambiguous(&self) -> bool {
        self.pair.as_ref().is_some_and(|pair| pair.ambiguous)
    }

    pub fn ways(&self) -> [Way; 2] {
        self.pair.as_ref().map_or(self.goal.ways[0], |pair| pair.ways)
    }

    /// A parse for each way, where there is one. They need not have a prefix in common.
    pub fn parses(&self, searcher: &mut Searcher<'_>) -> [Option<Parse>; 2] {
        match &self.pair {
            Some(pair) => each_side(|side| Some(pair.parses[side].clone())),
            None => each_side(|side| searcher.single(&self.goal, self.ways()[side], 2 * QUICK_STEPS)),
        }
    }
}

pub(crate) fn investigate(searcher: &mut Searcher<'_>, cases: &mut [Case]) {
    // The first case of each cause, then the second of each, and so on.
    let mut counts: Map<&Cause, usize> = Map::new();
    let mut order = Vec::new();
    for (index, case) in cases.iter().enumerate().filter(|(_, case)| case.cured_by.is_none()) {
        order.push((*counts.entry(&case.cause).and_modify(|count| *count += 1).or_default(), index));
    }
    order.order_by(|&turn| turn);
    // A small automaton leaves less to search.
    let most = (STEPS_PER_STATE * searcher.table.automaton.states.len()).clamp(4 * QUICK_STEPS, limits::CONFLICT_STEPS);
    let total = limits::SEARCH_STEPS / limits::CONFLICT_STEPS * most;
    for &(_, index) in &order {
        if searcher.steps < limits::SEARCH_STEPS / 2 {
            cases[index].search(searcher, QUICK_STEPS, false);
        }
    }
    let proved = ambiguous_causes(cases);
    let end = limits::SEARCH_STEPS.min(searcher.steps + total);
    // Where the cause is known to be an ambiguity, another proof changes only a count.
    order.order_by(|&(_, index)| proved.contains(&cases[index].cause));
    for &(_, index) in &order {
        let case = &mut cases[index];
        if searcher.steps < end {
            case.search(searcher, if proved.contains(&case.cause) { most / 4 } else { most }, true);
        }
    }
}

pub(crate) fn ambiguous_causes(cases: &[Case]) -> Set<Cause> {
    let mut causes = Set::new();
    for case in cases {
        if case.is_ambiguous() {
            causes.insert(case.cause.clone());
        }
    }
    causes
}

/// Each group starts with the case that shows it best. Groups are in the order of `cases`.
pub(crate) fn groups<'c>(cfg: &Cfg, cases: &'c [Case]) -> Vec<Vec<&'c Case>> {
    let mut leaders: Vec<usize> = (0..cases.len()).collect();
    let mut first_with = Map::new();
    for (index, case) in cases.iter().enumerate() {
        for link in links(cfg, case) {
            let other = *first_with.entry(link).or_insert(index);
            let ours = leader(&mut leaders, index);
            let theirs = leader(&mut leaders, other);
            leaders[ours.max(theirs)] = ours.min(theirs);
        }
    }
    let mut groups: Map<usize, Vec<&Case>> = Map::new();
    for (index, case) in cases.iter().enumerate() {
        groups.entry(leader(&mut leaders, index)).or_default().push(case);
    }
    let plainness = |case: &Case| {
        let parse = &case.pair.as_ref()?.parses[0];
        let length = tokens(parse).count();
        // Of operators, two infix ones are the easiest to follow.
        let is_infix = matches!(case.cause, Cause::Operators(_))
            && case.ways()[0].is_some_and(|id| cfg.productions[id].rhs.len() == 3)
            && length >= Surroundings::of(cfg, parse).point + 2;
        Some((case.is_ambiguous(), is_infix, Reverse(length)))
    };
    groups
        .values_mut()
        .for_each(|group| group.order_by(|case| (Reverse(plainness(case)), case.goal.token == TokenId::END)));
    groups.into_values().collect()
}

fn leader(leaders: &mut [usize], mut member: usize) -> usize {
    while leaders[member] != member {
        leaders[member] = leaders[leaders[member]];
        member = leaders[member];
    }
    member
}

/// Cases that share one of these are one message.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Link<'c> {
    Cause(&'c Cause),
    /// The class is too weak, and this one would do.
    Class(Class),
    /// The alternative whose end is in doubt. An open-ended one troubles every level of operators.
    Closes(Span, Continuation),
    /// The alternative that takes the token otherwise. So does a list with no separator.
    Takes(Span, Continuation),
}

fn links<'c>(cfg: &Cfg, case: &'c Case) -> Vec<Link<'c>> {
    let mut links = vec![case.cured_by.map_or(Link::Cause(&case.cause), Link::Class)];
    if let (Some(Pair { parses: [ending, _], ambiguous: true, .. }), Some(continuation)) =
        (&case.pair, case.continuation)
    {
        let around = Surroundings::of(cfg, ending);
        links.extend(around.widest.map(|id| Link::Closes(cfg.productions[id].span, continuation)));
        links.extend(around.across.map(|id| Link::Takes(cfg.productions[id].span, continuation)));
    }
    links
}

/// Records that a diagnostic stands for `covers` conflicts, of which `group` were searched.
pub(crate) fn count(covers: usize, group: &[&Case], diagnostic: &mut Diagnostic) {
    if let Some(example) = &mut diagnostic.example {
        example.covers = covers;
        example.proved = group.iter().filter(|case| case.is_ambiguous()).count();
    }
}
