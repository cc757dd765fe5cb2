//! The LL(1) table and the ACTION/GOTO table, cell by cell.

use super::{in_order, production_number};
use ll1gen_analysis::plan::{Ll, Lr};
use ll1gen_analysis::table::{Action, Table};
use ll1gen_base::bitset::BitSet;
use ll1gen_base::ids::{ProductionId, RuleId, StateId, TokenId};
use ll1gen_grammar::Grammar;
use ll1gen_grammar::cfg::{Cfg, Symbol};
use std::collections::BTreeMap;

/// An LL(1) table with a longer cell than this names productions by number.
const LONGEST_CELL: usize = 40;

pub(crate) struct Grid {
    /// What each column is for.
    pub symbols: Vec<Symbol>,
    /// The tokens that rules use, with `$end` last; then, in an LR table, the rules.
    pub columns: Vec<String>,
    /// How many of the columns are tokens.
    pub token_columns: usize,
    pub rows: Vec<Row>,
    /// Whether cells name productions by number, so that a numbered list must go with them.
    pub numbered: bool,
}

pub(crate) struct Row {
    /// A rule's name or a state's number.
    pub label: String,
    /// Only those that are not empty, by rising column.
    pub cells: Vec<Cell>,
}

pub(crate) struct Cell {
    pub column: usize,
    pub text: String,
    pub conflict: bool,
}

fn used_tokens(cfg: &Cfg) -> Vec<TokenId> {
    let mut used = BitSet::new(cfg.token_count());
    used.add(TokenId::END);
    for symbol in cfg.productions.iter().flat_map(|production| &production.rhs) {
        if let Symbol::Token(token) = *symbol {
            used.add(token);
        }
    }
    in_order(&used).collect()
}

/// The cells of a rule's row that are not empty.
pub(crate) fn ll1_row(ll: &Ll, rule: RuleId) -> BTreeMap<TokenId, Vec<ProductionId>> {
    let mut row: BTreeMap<TokenId, Vec<ProductionId>> = BTreeMap::new();
    for &id in &ll.cfg.rules[rule].productions {
        ll.table.predict[id].tokens().for_each(|token| row.entry(token).or_default().push(id));
    }
    row
}

pub(crate) fn ll1(grammar: &Grammar, ll: &Ll) -> Grid {
    let tokens = used_tokens(&ll.cfg);
    let right_sides: Vec<String> =
        ll.cfg.productions.iter().map(|production| ll.cfg.symbols_text(grammar, &production.rhs)).collect();
    let length = |id: &ProductionId| right_sides[*id].chars().count();
    let numbered = ll.cfg.production_ids().any(|id| length(&id) > LONGEST_CELL)
        || ll
            .table
            .conflicts
            .iter()
            .any(|conflict| conflict.productions.iter().map(length).sum::<usize>() > LONGEST_CELL);
    let text = |id: &ProductionId| if numbered { production_number(*id).to_string() } else { right_sides[*id].clone() };
    let row = |rule: RuleId| {
        let row = ll1_row(ll, rule);
        let cells = tokens.iter().enumerate().filter_map(|(column, token)| {
            let texts: Vec<String> = row.get(token)?.iter().map(text).collect();
            Some(Cell { column, text: texts.join(if numbered { "/" } else { " | " }), conflict: texts.len() > 1 })
        });
        Row { label: ll.cfg.rules[rule].name.clone(), cells: cells.collect() }
    };
    let columns = tokens.iter().map(|&token| grammar.token_text(token)).collect();
    let symbols = tokens.iter().copied().map(Symbol::Token).collect();
    Grid { symbols, columns, token_columns: tokens.len(), rows: ll.cfg.rule_ids().map(row).collect(), numbered }
}

/// It has a row for each of `states`.
pub(crate) fn action_goto(grammar: &Grammar, lr: &Lr, states: impl Iterator<Item = StateId>) -> Grid {
    let (cfg, automaton) = (&lr.cfg, &lr.table.automaton);
    let tokens = used_tokens(cfg);
    let rules: Vec<RuleId> = cfg.rule_ids().filter(|&rule| !cfg.rules[rule].productions.is_empty()).collect();
    let row = |state: StateId| {
        let mut claimed = automaton.shifted_tokens(cfg, state);
        lr.table.lookaheads[state].iter().for_each(|lookahead| _ = claimed.union(lookahead));
        let actions = tokens.iter().enumerate().filter(|(_, token)| claimed.has(**token)).map(|(column, &token)| {
            let texts: Vec<String> = actions(&lr.table, state, token).into_iter().map(action_text).collect();
            Cell { column, text: texts.join("/"), conflict: texts.len() > 1 }
        });
        let gotos = automaton.goto_rules(state).zip(automaton.states[state].gotos()).filter_map(|(rule, target)| {
            let column = tokens.len() + rules.binary_search(&rule).ok()?;
            Some(Cell { column, text: target.0.to_string(), conflict: false })
        });
        Row { label: state.0.to_string(), cells: actions.chain(gotos).collect() }
    };
    let names = rules.iter().map(|&rule| cfg.rules[rule].name.clone());
    let columns = tokens.iter().map(|&token| grammar.token_text(token)).chain(names).collect();
    let symbols = tokens.iter().copied().map(Symbol::Token).chain(rules.iter().copied().map(Symbol::Rule)).collect();
    Grid { symbols, columns, token_columns: tokens.len(), rows: states.map(row).collect(), numbered: true }
}

/// All that claims a cell after precedence. The first is what a parser does.
pub(super) fn actions(table: &Table, state: StateId, token: TokenId) -> Vec<Action> {
    let mut actions = vec![table.action(state, token)];
    if let Some(contest) = table.contest(state, token).filter(|contest| contest.is_conflict()) {
        actions
            .extend(contest.reductions.iter().map(|&id| Action::Reduce(id)).filter(|&action| action != contest.action));
    }
    actions
}

/// `s4`, `r2`, `acc`, or `err` where `%nonassoc` forbids the token.
pub(crate) fn action_text(action: Action) -> String {
    match action {
        Action::Shift(state) => format!("s{}", state.0),
        Action::Reduce(id) => format!("r{}", production_number(id)),
        Action::Accept => "acc".to_owned(),
        Action::Error => "err".to_owned(),
    }
}
