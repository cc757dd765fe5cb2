//! The states of an LR automaton as item sets.

use super::{grids, production_number, set_text};
use ll1gen_analysis::automaton::Item;
use ll1gen_analysis::plan::Lr;
use ll1gen_analysis::table::{Action, Contest, Ruling};
use ll1gen_base::ids::{StateId, TokenId};
use ll1gen_grammar::Grammar;
use ll1gen_grammar::cfg::Symbol;

pub(crate) struct ItemSet {
    /// The kernel, then the closure.
    pub items: Vec<ItemText>,
    /// Each symbol that leads on, and where. Shifts that precedence removed are left out.
    pub transitions: Vec<(String, StateId)>,
    /// A sentence for each cell that several actions claim, and whether it is still a conflict.
    pub contests: Vec<(String, bool)>,
}

pub(crate) struct ItemText {
    /// `A -> x • B`
    pub text: String,
    /// For a reduction, the tokens on which it is made, before precedence.
    pub lookahead: Option<String>,
}

/// The states that precedence has not cut off. They keep their numbers.
pub(crate) fn states(lr: &Lr) -> impl Iterator<Item = StateId> + '_ {
    lr.table.automaton.state_ids().filter(|&state| lr.table.reachable[state])
}

impl ItemSet {
    pub fn new(grammar: &Grammar, lr: &Lr, state: StateId) -> Self {
        ItemSet::abridged(grammar, lr, state, usize::MAX)
    }

    /// It has only the kernel's items, if the closure adds more than `most`.
    pub fn abridged(grammar: &Grammar, lr: &Lr, state: StateId, most: usize) -> Self {
        let (table, automaton) = (&lr.table, &lr.table.automaton);
        let item = |item: Item| {
            let reduced = automaton.items.production(item).filter(|_| automaton.items.next(item).is_none());
            let index = reduced.and_then(|id| automaton.states[state].reductions.binary_search(&id).ok());
            let lookahead = index.map(|index| set_text(grammar, &table.lookaheads[state][index]));
            ItemText { text: item_text(grammar, lr, item), lookahead }
        };
        let transitions = automaton.states[state].targets.iter().filter_map(|&target| match automaton.symbol(target) {
            Symbol::Token(token) if table.contest(state, token).is_some_and(|contest| !contest.shift) => None,
            symbol => Some((lr.cfg.symbol_text(grammar, symbol), target)),
        });
        let contests = table.contests_in(state).iter();
        let (mut items, kernel) = (automaton.closure(&lr.cfg, state), automaton.states[state].kernel.len());
        if items.len() - kernel > most {
            items.truncate(kernel);
        }
        ItemSet {
            items: items.into_iter().map(item).collect(),
            transitions: transitions.collect(),
            contests: contests.map(|contest| (contest_text(grammar, lr, contest), contest.is_conflict())).collect(),
        }
    }
}

fn item_text(grammar: &Grammar, lr: &Lr, item: Item) -> String {
    let items = &lr.table.automaton.items;
    let start;
    let (name, symbols) = match items.production(item).map(|id| &lr.cfg.productions[id]) {
        Some(production) => (&*lr.cfg.rules[production.lhs].name, &*production.rhs),
        None => {
            let entry = items.next(item - items.dot(item) as Item);
            start = entry.into_iter().chain([Symbol::Token(TokenId::END)]).collect::<Vec<_>>();
            ("$accept", &*start)
        }
    };
    let mut words: Vec<String> = symbols.iter().map(|&symbol| lr.cfg.symbol_text(grammar, symbol)).collect();
    words.insert(items.dot(item), "•".to_owned());
    format!("{name} -> {}", words.join(" "))
}

fn contest_text(grammar: &Grammar, lr: &Lr, contest: &Contest) -> String {
    let words = |action: Action| match action {
        Action::Shift(_) => "shift".to_owned(),
        Action::Reduce(id) => format!("reduce by {}", production_number(id)),
        Action::Accept => "accept".to_owned(),
        Action::Error => "error".to_owned(),
    };
    let token = grammar.token_text(contest.token);
    if contest.is_conflict() {
        let choices: Vec<String> =
            grids::actions(&lr.table, contest.state, contest.token).into_iter().map(words).collect();
        return format!("conflict on {token}: {}", choices.join(" or "));
    }
    let reason =
        if contest.rulings.iter().any(|(_, ruling)| *ruling == Ruling::Error) { "%nonassoc" } else { "precedence" };
    format!("on {token}, {reason} says {}", words(contest.action))
}
