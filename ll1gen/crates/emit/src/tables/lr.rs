//! The LR table with default reductions, and its sections.
//!
//! Rows are cut into chunks, and equal chunks and rows are stored once. That is about as small as
//! yacc's comb packing, and takes linear time.

use super::Writer;
use super::format::{self, CHUNK, Section};
use ll1gen_analysis::automaton::Item;
use ll1gen_analysis::plan::Lr;
use ll1gen_analysis::plan::nesting::Nesting;
use ll1gen_analysis::table::Action;
use ll1gen_base::ids::{RuleId, StateId, TokenId};
use ll1gen_base::ordered::Set;
use ll1gen_grammar::cfg::Symbol;
use std::collections::HashMap;

/// Returns a state's default action, and calls `set` for each token that may need another. A later
/// call for a token overrides an earlier one.
///
/// A default reduction only delays an error: the token that is wrong is never shifted.
pub fn row(lr: &Lr, state: StateId, mut set: impl FnMut(TokenId, Action)) -> Action {
    let automaton = &lr.table.automaton;
    let lookaheads = &lr.table.lookaheads[state];
    let own = &automaton.states[state];
    let usual = usual_reduction(lr, state).map(|index| own.reductions[index]);
    if let Some(forbidden) = usual.and_then(|id| lr.sets.forbidden(&lr.cfg, &lr.cfg.productions[id])) {
        forbidden.tokens().for_each(|token| set(token, Action::Error));
    }
    for (&id, tokens) in own.reductions.iter().zip(lookaheads).filter(|(id, _)| Some(**id) != usual) {
        tokens.tokens().for_each(|token| set(token, Action::Reduce(id)));
    }
    let (shifts, mut index) = (own.shifts(), 0);
    while index < shifts.len() {
        if let Symbol::Token(token) = automaton.symbol(shifts[index]) {
            set(token, Action::Shift(shifts[index]));
        }
        index += 1;
    }
    if own.accepts {
        set(TokenId::END, Action::Accept);
    }
    lr.table.contests_in(state).iter().for_each(|contest| set(contest.token, contest.action));
    usual.map_or(Action::Error, Action::Reduce)
}

/// The index, among the reductions of `state`, of the one with the most lookaheads.
pub(super) fn usual_reduction(lr: &Lr, state: StateId) -> Option<usize> {
    match &lr.table.lookaheads[state][..] {
        [] => None,
        [_] => Some(0),
        several => (0..several.len()).rev().max_by_key(|&index| several[index].len()),
    }
}

/// By rule: the state that its gotos most often lead to.
pub fn usual_gotos(lr: &Lr) -> Vec<Option<StateId>> {
    let automaton = &lr.table.automaton;
    let mut counts = vec![0usize; automaton.states.len()];
    automaton.states.iter().flat_map(|state| state.gotos()).for_each(|&target| counts[target] += 1);
    let mut usual: Vec<Option<StateId>> = vec![None; lr.cfg.rules.len()];
    for state in automaton.state_ids().filter(|&state| counts[state] > 0) {
        let best = &mut usual[RuleId(automaton.codes[state])];
        if best.is_none_or(|best| counts[best] < counts[state]) {
            *best = Some(state);
        }
    }
    usual
}

/// How deep the rules begun in `state` are: as deep as the production of this kernel item, or one
/// level deeper. A right-recursive list wins, since its stack must be free to grow, unless its rest
/// may just as well be nested: the `stat` in `"if" stat | "if" stat "else" stat`.
pub fn depth_rule(lr: &Lr, nesting: &Nesting, state: StateId) -> Option<(Item, bool)> {
    let items = &lr.table.automaton.items;
    let calls = lr.table.automaton.states[state].kernel.iter().filter_map(|&item| {
        let Symbol::Rule(called) = items.next(item)? else { return None };
        let (production, dot) = (&lr.cfg.productions[items.production(item)?], items.dot(item));
        Some((called, nesting.continues_list(production, dot), nesting.nests(&lr.cfg, production, dot), item))
    });
    let nested: Set<RuleId> = calls.clone().filter_map(|(called, _, nests, _)| nests.then_some(called)).collect();
    let ranked = calls.map(|(called, is_list, nests, item)| (is_list && !nested.contains(&called), nests, item));
    ranked.max().map(|(_, nests, item)| (item, nests))
}

#[inline(always)]
fn code(action: Action) -> u32 {
    match action {
        Action::Error => format::ERROR,
        Action::Accept => format::ACCEPT,
        Action::Shift(state) => format::shift(state.0),
        Action::Reduce(production) => format::reduce(production.0),
    }
}

pub(super) fn write(writer: &mut Writer, lr: &Lr, steered: &[TokenId], error_token: Option<TokenId>) {
    let (cfg, automaton) = (&lr.cfg, &lr.table.automaton);
    let (usual, nesting) = (usual_gotos(lr), Nesting::new(cfg));
    let mut matrix = Matrix::new(cfg.token_count().max(cfg.rules.len()));
    let (mut defaults, mut depths) = (Vec::new(), Vec::new());
    for state in automaton.state_ids() {
        if let Some(usual) = usual_reduction(lr, state) {
            let lookaheads = &lr.table.lookaheads[state][usual];
            // The lexer learns at once that these are not allowed, with no default reductions to follow.
            for token in steered.iter().filter(|&&token| !lookaheads.has(token)) {
                matrix.set(token.index(), format::ERROR);
            }
            // Recovery makes no default reduction where `error` can be shifted.
            if error_token.is_some_and(|error| automaton.target(state, Symbol::Token(error)).is_some()) {
                let reduce = format::reduce(automaton.states[state].reductions[usual].0);
                lookaheads.tokens().for_each(|token| matrix.set(token.index(), reduce));
            }
        }
        defaults.push(code(row(lr, state, |token, action| matrix.set(token.index(), code(action)))));
        matrix.end_row();
        for (rule, &target) in automaton.goto_rules(state).zip(automaton.states[state].gotos()) {
            if usual[rule] != Some(target) {
                matrix.set(rule.index(), target.0 + 1);
            }
        }
        matrix.end_row();
        let rule = depth_rule(lr, &nesting, state);
        depths.push(rule.map_or(2, |(item, nests)| 2 * automaton.items.dot(item) as u32 + u32::from(nests)));
    }
    writer.set(Section::Rows, matrix.rows);
    writer.set(Section::RowChunks, matrix.row_chunks);
    writer.set(Section::Chunks, matrix.chunks);
    writer.set(Section::DefaultActions, defaults);
    writer.set(Section::DefaultGotos, usual.iter().map(|state| state.map_or(0, |state| state.0)).collect());
    writer.set(Section::Lengths, cfg.productions.iter().map(|production| production.rhs.len() as u32).collect());
    writer.set(Section::Rules, cfg.productions.iter().map(|production| production.lhs.0).collect());
    writer.set(Section::Depths, depths);
}

struct Matrix {
    rows: Vec<u32>,
    row_chunks: Vec<u32>,
    chunks: Vec<u32>,
    known_rows: HashMap<Vec<u32>, u32>,
    known_chunks: HashMap<[u32; CHUNK], u32>,
    /// The row being filled, and the range of its chunks that have been written to.
    cells: Box<[[u32; CHUNK]]>,
    first: usize,
    end: usize,
    /// By chunk of a row: the last one stored there, and its number. Most equal the one above.
    above: Box<[([u32; CHUNK], u32)]>,
}

impl Matrix {
    fn new(columns: usize) -> Self {
        let width = columns.div_ceil(CHUNK);
        Matrix {
            rows: Vec::new(),
            row_chunks: Vec::new(),
            chunks: vec![0; CHUNK],
            known_rows: HashMap::new(),
            known_chunks: HashMap::new(),
            cells: vec![[0; CHUNK]; width].into(),
            first: usize::MAX,
            end: 0,
            above: vec![([0; CHUNK], 0); width].into(),
        }
    }

    #[inline(always)]
    fn set(&mut self, column: usize, value: u32) {
        let chunk = column / CHUNK;
        self.cells[chunk][column % CHUNK] = value;
        if chunk < self.first {
            self.first = chunk;
        }
        if chunk >= self.end {
            self.end = chunk + 1;
        }
    }

    fn end_row(&mut self) {
        if self.end == 0 {
            return self.rows.extend([0; 3]);
        }
        let mut numbers = Vec::with_capacity(self.end - self.first);
        for index in self.first..self.end {
            let chunk = std::mem::take(&mut self.cells[index]);
            if chunk != [0; CHUNK] && chunk != self.above[index].0 {
                let number = *self.known_chunks.entry(chunk).or_insert_with(|| {
                    self.chunks.extend(chunk);
                    (self.chunks.len() / CHUNK - 1) as u32
                });
                self.above[index] = (chunk, number);
            }
            numbers.push(if chunk == [0; CHUNK] { 0 } else { self.above[index].1 });
        }
        let place = *self.known_rows.entry(numbers).or_insert_with_key(|numbers| {
            self.row_chunks.extend(numbers);
            (self.row_chunks.len() - numbers.len()) as u32
        });
        self.rows.extend([place, self.first as u32, (self.end - self.first) as u32]);
        (self.first, self.end) = (usize::MAX, 0);
    }
}
