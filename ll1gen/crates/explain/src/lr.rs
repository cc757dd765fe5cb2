//! Explains shift/reduce and reduce/reduce conflicts.

use crate::cases::{self, Case, Cause, Continuation};
use crate::fix::{ConflictKey, Fixer};
use crate::illustrate::{self, Reading};
use crate::search::{Goal, Parse, Searcher, Way, tokens};
use crate::tree::{DOUBT, Surroundings};
use crate::{Written, each_side, expect, left_out};
use ll1gen_analysis::plan::{Lr, Plan};
use ll1gen_analysis::table::{Contest, Table};
use ll1gen_analysis::{lookahead, lr1};
use ll1gen_base::diagnostic::{Code, Diagnostic, counted};
use ll1gen_base::ids::{ProductionId, StateId, TokenId};
use ll1gen_base::limits;
use ll1gen_base::ordered::{OrderBy, Set};
use ll1gen_base::source::Span;
use ll1gen_grammar::ast::Class;
use ll1gen_grammar::cfg::Symbol;
use ll1gen_grammar::{Grammar, TermKind};

/// The pairs of actions that are searched for one conflict.
pub(crate) const PAIRS: usize = 8;

pub(crate) fn explain(written: &Written<'_>, plan: &Plan, fixer: &mut Fixer<'_>) -> Vec<Diagnostic> {
    let lr = &plan.lr;
    let mut cases = all_cases(lr);
    cases.order_by(|case| case.ways()[0].map(|id| lr.cfg.productions[id].span));
    let lalr = (lr.class == Class::Slr1).then(|| lalr_table(lr)).flatten();
    if let Some(lalr) = &lalr {
        for case in cases.iter_mut().filter(|case| !arises(lalr, case.goal.states[0], case)) {
            case.cured_by = Some(Class::Lalr1);
        }
    }
    let mut searcher = Searcher::new(written.grammar, &lr.cfg, &lr.sets, &lr.table);
    cases::investigate(&mut searcher, &mut cases);
    if lr.class != Class::Lr1 {
        blame_merging(lr, lalr, &mut cases);
    }
    let holds_class_advice = has_unwelcome_ambiguity(written.grammar, &cases);
    if holds_class_advice {
        blame_ambiguities(&mut cases);
    }
    let groups = cases::groups(&lr.cfg, &cases);
    let (shown, rest) = groups.split_at(groups.len().min(limits::CONFLICT_MESSAGES));
    let mut diagnostics = Vec::new();
    for group in shown {
        let is_held_back = holds_class_advice && group[0].cured_by.is_some();
        diagnostics.push(Message { written, lr, group, case: group[0], is_held_back }.write(&mut searcher, fixer));
    }
    if let Some(&[first, ..]) = rest.first().map(Vec::as_slice) {
        let count = rest.iter().map(Vec::len).sum();
        diagnostics.push(left_out(kind(first).0, count, lr.cfg.productions[reduction(first)].span));
    }
    diagnostics
}

/// Whether more conflicts are proved ambiguous than `%expect` and `%expect_rr` allow. No class cures those.
fn has_unwelcome_ambiguity(grammar: &Grammar, cases: &[Case]) -> bool {
    let exceeds = |code: Code, allowed| {
        let proved = cases.iter().filter(|case| case.is_ambiguous() && kind(case).0 == code);
        proved.count() > expect::expected(allowed)
    };
    exceeds(Code::ShiftReduce, grammar.settings.expect) || exceeds(Code::ReduceReduce, grammar.settings.expect_rr)
}

/// A conflict between alternatives that are ambiguous elsewhere belongs to that ambiguity, and not to the class.
fn blame_ambiguities(cases: &mut [Case]) {
    let proved = cases::ambiguous_causes(cases);
    for case in cases {
        if proved.contains(&case.cause) {
            case.cured_by = None;
        }
    }
}

/// Two parses for each conflict that is proved ambiguous, the shortest first.
pub(crate) fn ambiguities(written: &Written<'_>, lr: &Lr) -> Vec<[Parse; 2]> {
    let mut cases = all_cases(lr);
    cases::investigate(&mut Searcher::new(written.grammar, &lr.cfg, &lr.sets, &lr.table), &mut cases);
    let mut found: Vec<_> =
        cases.into_iter().filter(Case::is_ambiguous).filter_map(|case| Some(case.pair?.parses)).collect();
    found.order_by(|[parse, _]| tokens(parse).count());
    found
}

fn all_cases(lr: &Lr) -> Vec<Case> {
    let automaton = &lr.table.automaton;
    let contests = lr.table.conflicts().collect::<Vec<_>>();
    let mut cases = Vec::new();
    for contests in contests.chunk_by(|a, b| a.state == b.state) {
        // The tokens that go on with anything but a first operand.
        let mut non_operators = lr.sets.no_tokens();
        for &item in &automaton.states[contests[0].state].kernel {
            let dot = automaton.items.dot(item);
            if let Some(id) = automaton.items.production(item).filter(|_| dot != 1) {
                lr.sets.add_first(&lr.cfg.productions[id].rhs[dot..], &mut non_operators);
            }
        }
        for contest in contests {
            cases.append(&mut cases_in(lr, contest, !non_operators.has(contest.token)));
        }
    }
    cases
}

/// As many as `%expect` counts: one for the shift, and one for each reduction after the first.
fn cases_in(lr: &Lr, contest: &Contest, is_operator: bool) -> Vec<Case> {
    let goal = |ways| Goal { states: vec![contest.state], token: contest.token, ways };
    let span = |id: ProductionId| lr.cfg.productions[id].span;
    let reductions = &contest.reductions;
    let mut cases = Vec::new();
    if contest.shift {
        let production = &lr.cfg.productions[reductions[0]];
        let cause = match production.rhs[..] {
            // Precedence is no cure for the end of a list's item.
            [_, .., Symbol::Rule(operand)] if is_operator && !lr.cfg.is_list(production.lhs) => {
                Cause::Operators(operand)
            }
            _ => Cause::Alternatives(vec![span(reductions[0])]),
        };
        let ways = reductions.iter().take(PAIRS).map(|&id| [Some(id), None]).collect();
        let continuation = if is_operator { Continuation::Operator } else { Continuation::Other };
        cases.push(Case::new(goal(ways), cause, Some(continuation)));
    }
    for (index, &later) in reductions.iter().enumerate().skip(1) {
        let ways = reductions[..index].iter().take(PAIRS).map(|&earlier| [Some(earlier), Some(later)]).collect();
        cases.push(Case::new(goal(ways), Cause::Alternatives(vec![span(reductions[0]), span(later)]), None));
    }
    cases
}

/// The items under way in `state` that can go on with `token`.
pub(crate) fn items_taking(lr: &Lr, state: StateId, token: TokenId) -> impl Iterator<Item = u32> + '_ {
    let items = &lr.table.automaton.items;
    lr.table.automaton.states[state].kernel.iter().copied().filter(move |&item| {
        let Some(id) = items.production(item) else { return false };
        for &symbol in &lr.cfg.productions[id].rhs[items.dot(item)..] {
            match symbol {
                Symbol::Rule(rule) if lr.sets.first[rule].has(token) => return true,
                Symbol::Rule(rule) if lr.sets.nullable[rule] => {}
                _ => return symbol == Symbol::Token(token),
            }
        }
        false
    })
}

fn lalr_table(lr: &Lr) -> Option<Table> {
    let lookaheads = lookahead::lalr1(&lr.cfg, &lr.sets, &lr.table.automaton).ok()?;
    Some(Table::new(&lr.cfg, &lr.sets, lr.table.automaton.clone(), lookaheads))
}

fn arises(table: &Table, state: StateId, case: &Case) -> bool {
    table.contest(state, case.goal.token).filter(|_| table.reachable[state]).is_some_and(|contest| {
        let claims = |way: &Way| way.map_or(contest.shift, |id| contest.reductions.contains(&id));
        case.goal.ways.iter().any(|ways| ways.iter().all(claims))
    })
}

/// Asks the LR(1) table about conflicts whose two sides no one input reaches.
fn blame_merging(lr: &Lr, lalr: Option<Table>, cases: &mut [Case]) {
    let is_open = |case: &Case| case.cured_by.is_none() && case.pair.is_none();
    if !cases.iter().any(|case| is_open(case) && case.searched_fully) {
        return;
    }
    let Ok(exact) = lr1::refine(&lr.cfg, &lr.sets, lalr.unwrap_or_else(|| lr.table.clone())) else { return };
    let states: Set<_> = exact.conflicts().map(|it| (&exact.automaton.states[it.state].kernel, it.state)).collect();
    for case in cases.iter_mut().filter(|case| is_open(case)) {
        let kernel = &lr.table.automaton.states[case.goal.states[0]].kernel;
        let mut copies = states.range((kernel, StateId(0))..=(kernel, StateId(u32::MAX)));
        if !copies.any(|&(_, copy)| arises(&exact, copy, case)) {
            case.cured_by = Some(Class::Lr1);
        }
    }
}

fn kind(case: &Case) -> (Code, &'static str) {
    if case.ways()[1].is_none() { (Code::ShiftReduce, "shift/reduce") } else { (Code::ReduceReduce, "reduce/reduce") }
}

pub(crate) fn reduction(case: &Case) -> ProductionId {
    case.ways()[0].expect("only the second way can be the shift")
}

struct Message<'a> {
    written: &'a Written<'a>,
    lr: &'a Lr,
    group: &'a [&'a Case],
    /// The one that is shown.
    case: &'a Case,
    /// Whether a stronger class would cure it, but an ambiguity has to be settled first.
    is_held_back: bool,
}

impl Message<'_> {
    fn write(&self, searcher: &mut Searcher<'_>, fixer: &mut Fixer<'_>) -> Diagnostic {
        let Message { written, lr, group, case, .. } = *self;
        let parses = case.parses(searcher);
        let around = each_side(|side| Surroundings::of(&lr.cfg, parses[side].as_deref().unwrap_or_default()));
        let ways = each_side(|side| case.ways()[side].map(|id| self.to_blame(id, &around[side])));
        let (code, kind) = kind(case);
        let verdict = match case.cured_by {
            _ if case.is_ambiguous() => "the grammar is ambiguous".to_owned(),
            Some(_) if self.is_held_back => format!("{} cannot choose", lr.class.title()),
            Some(class) => format!("this needs {}, and the grammar is held to {}", class.title(), lr.class.title()),
            None => "one token is not enough to choose".to_owned(),
        };
        let tokens = written.tokens(case.goal.token, group.iter().map(|case| case.goal.token).collect());
        let mut diagnostic = Diagnostic::error(code, format!("{kind} conflict on {tokens}: {verdict}"));
        for (span, text) in self.labels(ways, &around) {
            diagnostic = diagnostic.at(span, text);
        }
        let lhs = |id: ProductionId| lr.cfg.productions[id].lhs;
        let is_nested =
            case.is_ambiguous() && ways[1].is_none() && around.iter().all(|it| it.across.map(lhs) == ways[0].map(lhs));
        let inner = if is_nested && !ways[0].is_some_and(|id| self.is_list_item(id)) { "the inner " } else { "" };
        let captions = each_side(|side| format!("{inner}{}", self.caption(ways[side], &around[side])));
        self.illustrate(searcher, captions, parses, &mut diagnostic);
        cases::count(group.len(), group, &mut diagnostic);
        let places: Set<Span> = group.iter().map(|case| lr.cfg.productions[reduction(case)].span).collect();
        if places.len() > 1 {
            let places = counted(places.len(), "alternative");
            diagnostic.notes.push(format!("{} conflicts, in {places}, have this one cause", group.len()));
        }
        if self.is_held_back {
            return diagnostic.help("settle the ambiguity first, since this conflict may go with it");
        }
        let conflicts = ConflictKey::of_cases(written.grammar, &lr.cfg, group);
        fixer.cure_lr(searcher, group, &around[0], &conflicts, &mut diagnostic);
        diagnostic
    }

    /// Where a reduction only passes an operand up a level, the doubt is about the alternative that ends with it.
    fn to_blame(&self, id: ProductionId, around: &Surroundings) -> ProductionId {
        let passes_up = matches!(self.lr.cfg.productions[id].rhs[..], [Symbol::Rule(_)]);
        let is_apt = self.case.is_ambiguous() && self.case.ways()[1].is_none() && (passes_up || self.group.len() > 1);
        around
            .widest
            .filter(|_| is_apt && self.written.form(&self.lr.cfg, self.lr.cfg.productions[id].lhs).is_none())
            .unwrap_or(id)
    }

    /// The production that takes the token if it is shifted.
    fn shifter(&self, around: &Surroundings) -> Option<ProductionId> {
        let Goal { states, token, .. } = &self.case.goal;
        let items = &self.lr.table.automaton.items;
        let under_way = || items_taking(self.lr, states[0], *token).find_map(|item| items.production(item));
        let is_empty = self.lr.cfg.productions[reduction(self.case)].rhs.is_empty();
        around.holder.filter(|_| is_empty).or(around.across).or(around.holder).or_else(under_way)
    }

    fn labels(&self, ways: [Way; 2], around: &[Surroundings; 2]) -> Vec<(Span, String)> {
        let cfg = &self.lr.cfg;
        let token = self.written.token(self.case.goal.token);
        let before = self.written.before(self.case.goal.token);
        let reduces = |id: ProductionId| {
            let production = &cfg.productions[id];
            let name = self.written.name(cfg, production.lhs);
            let text = match () {
                _ if self.written.is_mid_rule_action(cfg, production.lhs) => "this action can run".to_owned(),
                _ if production.rhs.is_empty() => format!("`{name}` can match nothing"),
                _ if self.is_list_item(id) => format!("an item of `{name}` can end"),
                _ => format!("this `{name}` can end"),
            };
            (production.span, format!("{before}, {text} (reduce)"))
        };
        let mut labels = Vec::new();
        for way in &ways {
            labels.extend(way.map(reduces));
        }
        if ways[1].is_some() {
            if labels[0].0 == labels[1].0 {
                labels = vec![(labels[0].0, format!("{before}, this can end in two ways (reduce)"))];
            }
            return labels;
        }
        if let Some(production) = self.shifter(&around[1]).map(|id| &cfg.productions[id]) {
            let name = self.written.name(cfg, production.lhs);
            let verb = if self.shifter(&around[1]) == around[1].across { "go on" } else { "start" };
            match production.span == labels[0].0 {
                true => labels[0].1.push_str(&format!(", or {verb} with it (shift)")),
                false => labels.push((production.span, format!("this `{name}` can {verb} with {token} (shift)"))),
            }
        }
        if let Some(production) = around[0].across.map(|id| &cfg.productions[id])
            && self.case.pair.is_some()
            && !matches!(self.case.cause, Cause::Operators(_) if self.group.iter().all(|it| it.cause == self.case.cause))
            && labels.iter().all(|(span, _)| span.end <= production.span.start || production.span.end <= span.start)
        {
            let name = self.written.name(cfg, production.lhs);
            labels.push((production.span, format!("after the reduce, this `{name}` would take {token}")));
        }
        labels
    }

    fn is_list_item(&self, id: ProductionId) -> bool {
        let cfg = &self.lr.cfg;
        let rule = self.lr.cfg.productions[id].lhs;
        self.written.form(cfg, rule).is_some_and(|form| matches!(form.kind, TermKind::List(_) | TermKind::Greedy(_)))
            && cfg.productions_of(rule).any(|production| production.is_left_recursive())
    }

    fn caption(&self, way: Way, around: &Surroundings) -> String {
        let cfg = &self.lr.cfg;
        let token = self.written.token(self.case.goal.token);
        let before = self.written.before(self.case.goal.token);
        let name = |id: ProductionId| self.written.name(cfg, cfg.productions[id].lhs);
        match (way, self.shifter(around)) {
            (Some(id), _) if self.written.is_mid_rule_action(cfg, cfg.productions[id].lhs) => {
                format!("the action runs {before} (reduce)")
            }
            (Some(id), _) if cfg.productions[id].rhs.is_empty() => {
                format!("`{}` matches nothing {before} (reduce)", name(id))
            }
            (Some(id), _) if self.is_list_item(id) => format!("an item of `{}` ends {before} (reduce)", name(id)),
            (Some(id), _) => format!("`{}` ends {before} (reduce)", name(id)),
            (None, _) if self.case.goal.token == TokenId::END => "the parse is over".to_owned(),
            (None, Some(id)) if Some(id) == around.across => format!("`{}` goes on with {token} (shift)", name(id)),
            (None, Some(id)) => format!("`{}` starts with {token} (shift)", name(id)),
            (None, None) => format!("{token} is read first (shift)"),
        }
    }

    fn illustrate(
        &self,
        searcher: &mut Searcher<'_>,
        captions: [String; 2],
        parses: [Option<Parse>; 2],
        to: &mut Diagnostic,
    ) {
        let Message { written, lr, case, .. } = *self;
        let mut readings: Vec<Reading> = Vec::new();
        let mut misplaced = Vec::new();
        for ((caption, parse), way) in captions.into_iter().zip(parses).zip(case.ways()) {
            match parse {
                Some(parse) => readings.push((caption, parse)),
                None => misplaced.extend(way.map(|id| (caption, id))),
            }
        }
        if let Some(both) = readings.first_chunk().filter(|_| case.is_ambiguous()) {
            return illustrate::ambiguity(written, &lr.cfg, both, to);
        }
        let token = written.token(case.goal.token);
        let lead = match case.cured_by {
            None if case.pair.is_some() => {
                format!("at {DOUBT} the parser sees only {token}, and these inputs are the same that far")
            }
            None => format!("at {DOUBT} the parser sees only {token}"),
            Some(_) if self.is_held_back => format!("at {DOUBT} the parser sees only {token}"),
            Some(Class::Lalr1) => format!(
                "the grammar is not at fault here: what comes before {DOUBT} settles the choice,\n\
                 but SLR(1) asks only whether {token} can follow a rule anywhere"
            ),
            Some(_) => format!(
                "the grammar is not at fault here: what comes before {DOUBT} settles the choice,\n\
                 but {} keeps one state for both of these places",
                lr.class.title()
            ),
        };
        if readings.is_empty()
            && let Some(parse) = searcher.passing_through(case.goal.states[0])
        {
            let point = Surroundings::of(&lr.cfg, &parse).point;
            let next = written.token(tokens(&parse).nth(point).unwrap_or(TokenId::END));
            readings.push((format!("the parser passes that place, with {next} next"), parse));
        }
        // SLR(1) makes a reduction here because it is right in some other state.
        for (caption, id) in misplaced.into_iter().filter(|_| case.cured_by.is_some()).take(2 - readings.len()) {
            let automaton = &lr.table.automaton;
            let states = automaton.state_ids().filter(|&state| automaton.states[state].reductions.contains(&id));
            let anywhere = Goal { states: states.collect(), token: case.goal.token, ways: Vec::new() };
            readings.extend(searcher.single(&anywhere, Some(id), 2 * cases::QUICK_STEPS).map(|parse| (caption, parse)));
        }
        illustrate::readings(written, &lr.cfg, lead, &readings, to);
    }
}
