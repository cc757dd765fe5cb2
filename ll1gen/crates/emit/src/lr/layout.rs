//! What an LR parser written as code must keep on its stacks, and how its blocks are ordered.

use crate::job::Job;
use crate::tables;
use ll1gen_analysis::automaton::Item;
use ll1gen_analysis::plan::Lr;
use ll1gen_analysis::table::Action;
use ll1gen_base::ids::{RuleId, StateId, TokenId};
use ll1gen_base::ordered::Map;
use ll1gen_grammar::cfg::{Production, Symbol};

pub(crate) struct Row {
    pub default: Action,
    /// The tokens for each other action.
    pub others: Map<Action, Vec<TokenId>>,
}

impl Row {
    fn actions(&self) -> impl Iterator<Item = &Action> {
        self.others.keys().chain([&self.default])
    }
}

pub(crate) struct Layout {
    /// By state.
    pub rows: Vec<Row>,
    /// By state: whether a parse that takes no `error` token can get there.
    pub reachable: Vec<bool>,
    /// By item: whether the states with it in their kernels push a frame. A state needs one only for
    /// its gotos or its mark, but a production must pop as many whichever way it came.
    pub framed: Vec<bool>,
    /// By item: whether the token before its dot is on a stack.
    pub valued: Vec<bool>,
    /// Each rule's gotos follow a block that its reductions break out of. These are the rules from the
    /// innermost block outwards, so that most reductions that follow a goto are a jump forward.
    pub order: Vec<RuleId>,
    /// By token: the state that shifting it most often leads to. The lookahead itself is its label.
    pub usual_shifts: Vec<Option<StateId>>,
}

impl Layout {
    pub fn new(job: &Job<'_>, lr: &Lr) -> Self {
        let automaton = &lr.table.automaton;
        let rows: Vec<Row> = automaton.state_ids().map(|state| row(lr, state, job.rust.grammar.error_token)).collect();
        let reachable = reachable(lr, &rows);
        let wants = |test: &dyn Fn(&Production, usize) -> bool, item: Item| {
            automaton.items.production(item).is_some_and(|id| test(&lr.cfg.productions[id], automaton.items.dot(item)))
        };
        let needs_frame = |production: &Production, dot: usize| {
            production
                .rhs
                .get(dot)
                .is_some_and(|next| matches!(next, Symbol::Rule(_)) || job.marks(production).contains(&dot))
        };
        let needs_value = |production: &Production, dot: usize| {
            matches!(production.rhs[dot - 1], Symbol::Token(_)) && job.uses(production, dot - 1)
        };
        let mut counts: Map<(TokenId, StateId), usize> = Map::new();
        for (action, tokens) in
            rows.iter().zip(&reachable).filter(|(_, reachable)| **reachable).flat_map(|(row, _)| row.others.iter())
        {
            if let Action::Shift(state) = action {
                *counts.entry((tokens[0], *state)).or_default() += 1;
            }
        }
        let usual = |token: TokenId| {
            counts.range((token, StateId(0))..=(token, StateId(u32::MAX))).max_by_key(|(_, count)| **count)
        };
        Layout {
            // To say what is allowed takes the whole stack of states.
            framed: uniform(lr, |item| job.tokens.is_steered() || wants(&needs_frame, item)),
            valued: uniform(lr, |item| wants(&needs_value, item)),
            order: order(lr, &rows, &reachable),
            reachable,
            usual_shifts: (0..lr.cfg.token_count())
                .map(|token| usual(TokenId::new(token)).map(|((_, state), _)| *state))
                .collect(),
            rows,
        }
    }

    /// How many frames lie between that of the state where the production of `item` began and its own.
    pub fn frames_before(&self, lr: &Lr, item: Item) -> usize {
        let dot = lr.table.automaton.items.dot(item);
        (1..dot).filter(|back| self.framed[item as usize - back]).count()
    }
}

fn row(lr: &Lr, state: StateId, error_token: Option<TokenId>) -> Row {
    let mut cells: Map<TokenId, Action> = Map::new();
    let default = tables::lr::row(lr, state, |token, action| _ = cells.insert(token, action));
    let mut others: Map<Action, Vec<TokenId>> = Map::new();
    cells
        .into_iter()
        .filter(|(token, action)| *action != default && Some(*token) != error_token)
        .for_each(|(token, action)| others.entry(action).or_default().push(token));
    Row { default, others }
}

/// A goto counts only once its rule can be reduced.
fn reachable(lr: &Lr, rows: &[Row]) -> Vec<bool> {
    let automaton = &lr.table.automaton;
    let mut reachable = vec![false; rows.len()];
    let mut is_reduced = vec![false; lr.cfg.rules.len()];
    // By rule: the states that wait for it to be reduced.
    let mut waiting: Vec<Vec<StateId>> = vec![Vec::new(); lr.cfg.rules.len()];
    let mut work: Vec<StateId> = (0..lr.cfg.entries.len()).map(StateId::new).collect();
    while let Some(state) = work.pop() {
        if std::mem::replace(&mut reachable[state], true) {
            continue;
        }
        for (rule, &target) in automaton.goto_rules(state).zip(automaton.states[state].gotos()) {
            if is_reduced[rule] { work.push(target) } else { waiting[rule].push(target) }
        }
        for &action in rows[state.index()].actions() {
            match action {
                Action::Shift(target) => work.push(target),
                Action::Reduce(production) => {
                    let rule = lr.cfg.productions[production].lhs;
                    is_reduced[rule] = true;
                    work.append(&mut waiting[rule]);
                }
                Action::Accept | Action::Error => {}
            }
        }
    }
    reachable
}

/// The kernel items that `needs` picks, and all that share a state with one of those, and so on.
fn uniform(lr: &Lr, needs: impl Fn(Item) -> bool) -> Vec<bool> {
    let automaton = &lr.table.automaton;
    let mut together: Vec<Vec<u32>> = vec![Vec::new(); automaton.items.count()];
    for pair in automaton.states.iter().flat_map(|state| state.kernel.windows(2)) {
        together[pair[0] as usize].push(pair[1]);
        together[pair[1] as usize].push(pair[0]);
    }
    ll1gen_base::graph::reachable(
        &together,
        automaton.states.iter().flat_map(|state| &state.kernel).copied().filter(|&item| needs(item)),
    )
}

fn order(lr: &Lr, rows: &[Row], reachable: &[bool]) -> Vec<RuleId> {
    let mut is_reduced = vec![false; lr.cfg.rules.len()];
    for action in rows.iter().zip(reachable).filter(|(_, reachable)| **reachable).flat_map(|(row, _)| row.actions()) {
        if let Action::Reduce(production) = action {
            is_reduced[lr.cfg.productions[*production].lhs] = true;
        }
    }
    // From each rule to those that it can end in, by way of its shortest productions first.
    let mut edges: Vec<Vec<(usize, RuleId)>> = vec![Vec::new(); lr.cfg.rules.len()];
    for production in &lr.cfg.productions {
        if let Some(Symbol::Rule(last)) = production.rhs.last() {
            edges[production.lhs].push((production.rhs.len(), *last));
        }
    }
    edges.iter_mut().for_each(|edges| edges.sort_unstable_by(|a, b| b.cmp(a)));
    let (mut order, mut seen) = (Vec::new(), vec![false; edges.len()]);
    for root in lr.cfg.rule_ids().filter(|&rule| !lr.cfg.rules[rule].productions.is_empty()) {
        let mut path: Vec<RuleId> = Vec::from_iter((!std::mem::replace(&mut seen[root], true)).then_some(root));
        while let Some(&rule) = path.last() {
            match edges[rule].pop() {
                Some((_, inner)) => path.extend((!std::mem::replace(&mut seen[inner], true)).then_some(inner)),
                None => order.extend(path.pop()),
            }
        }
    }
    order.retain(|&rule| is_reduced[rule]);
    order
}
