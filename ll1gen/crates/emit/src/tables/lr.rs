//! The LR table with default reductions, and its sections.
//!
//! Rows are cut into chunks, and equal chunks and rows are stored once. That is about as small as
//! yacc's comb packing, and takes linear time.

use super::Writer;
use ll1gen_analysis::automaton::Item;
use ll1gen_analysis::plan::Lr;
use ll1gen_analysis::plan::nesting::Nesting;
use ll1gen_analysis::table::Action;
use ll1gen_base::ids::{RuleId, StateId, TokenId};
use ll1gen_base::ordered::Set;
use ll1gen_grammar::Grammar;
use ll1gen_grammar::cfg::Symbol;
use ll1gen_runtime::__v1::format::{self, CHUNK, Section, Spelling};
use std::collections::HashMap;

/// Returns a state's default action, and calls `set` for each token that may need another. A later
/// call for a token overrides an earlier one.
///
/// A default reduction only delays an error: the token that is wrong is never shifted.
pub fn row(lr: &Lr, state: StateId, mut set: impl FnMut(TokenId, Action)) -> Action {
    let (automaton, lookaheads) = (&lr.table.automaton, &lr.table.lookaheads[state]);
    let own = &automaton.states[state];
    let usual = match lookaheads.len() {
        0 | 1 => own.reductions.first().copied(),
        count => (0..count).rev().max_by_key(|&index| lookaheads[index].len()).map(|index| own.reductions[index]),
    };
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

pub(super) fn write(writer: &mut Writer, lr: &Lr, soft_keywords: &[(TokenId, TokenId)]) {
    let (cfg, automaton) = (&lr.cfg, &lr.table.automaton);
    let (usual, nesting) = (usual_gotos(lr), Nesting::new(cfg));
    let mut matrix = Matrix::new(cfg.token_count().max(cfg.rules.len()));
    let (mut defaults, mut depths) = (Vec::new(), Vec::new());
    for state in automaton.state_ids() {
        defaults.push(code(row(lr, state, |token, action| matrix.set(token.index(), code(action)))));
        // A soft keyword is tried wherever it is met, and default reductions could unwind a whole list each time.
        soft_keywords.iter().for_each(|&(token, _)| matrix.set(token.index(), code(lr.table.action(state, token))));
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

/// The `Openers` section. A token closes something if it is a bracket whose partner comes earlier in
/// its production, or if it ends a production that starts with a token and has a rule between.
pub(super) fn openers(grammar: &Grammar, lr: &Lr, spellings: &[Spelling]) -> Vec<u32> {
    const BRACKETS: [(char, char); 3] = [('(', ')'), ('[', ']'), ('{', '}')];
    let items = &lr.table.automaton.items;
    let text = |symbol: &Symbol| match symbol {
        Symbol::Token(token) => grammar.tokens[*token].literal.as_ref().map_or("", |literal| &literal.text),
        Symbol::Rule(_) => "",
    };
    let is_fixed =
        |symbol: &Symbol| matches!(symbol, Symbol::Token(token) if matches!(spellings[token.index()], Spelling::Fixed));
    let of_item = |&item: &Item| {
        let read = &lr.cfg.productions[items.production(item)?].rhs[..items.dot(item)];
        let [first, between @ .., last] = read else { return None };
        let partner = BRACKETS.iter().find(|(_, closer)| text(last).starts_with(*closer)).map(|(opener, _)| *opener);
        if let Some(distance) =
            partner.and_then(|opener| read.iter().rev().skip(1).position(|symbol| text(symbol).ends_with(opener)))
        {
            return Some(distance as u32 + 2);
        }
        let encloses = is_fixed(first)
            && is_fixed(last)
            && items.next(item).is_none()
            && between.iter().any(|s| matches!(s, Symbol::Rule(_)));
        // In `"(" parameters ")" block "end"`, the first token is not what the last one closes.
        let is_bracket = BRACKETS.iter().any(|(opener, _)| text(first).ends_with(*opener));
        encloses.then_some(if is_bracket { 1 } else { read.len() as u32 })
    };
    lr.table.automaton.states.iter().map(|state| state.kernel.iter().find_map(of_item).unwrap_or(0)).collect()
}
