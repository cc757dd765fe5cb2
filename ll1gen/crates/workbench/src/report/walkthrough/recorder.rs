//! Follows a trace, to build the tree as the parser does and to say why it makes each move.

use super::{StackEntry, Step};
use crate::classification::production_number;
use crate::interpreter::driver::{Driver, Seen};
use crate::interpreter::trace::{Effect, Move};
use crate::report::html::escaped;
use crate::report::trees::Tree;
use ll1gen_base::diagnostic::{counted, printable};
use ll1gen_base::ids::{ProductionId, StateId, TokenId};
use ll1gen_grammar::cfg::{Cfg, Symbol};

/// A cell of the table.
#[derive(Clone, Copy)]
pub(super) struct Lookup {
    /// The number of a rule for LL, and of a state for LR.
    pub row: usize,
    pub column: Symbol,
}

struct Node {
    symbol: Symbol,
    /// For LR: the state that it leads to.
    state: Option<StateId>,
    /// `None` until a production is chosen for it.
    children: Option<Vec<usize>>,
    /// The step that pushes it, or -1.
    made: isize,
    /// The step that pops it.
    taken: Option<isize>,
}

pub(super) struct Recorder<'a> {
    driver: &'a Driver<'a>,
    cfg: &'a Cfg,
    seen: &'a [Seen],
    nodes: Vec<Node>,
    /// Indices of nodes. The first stands for the bottom, and is not part of the tree.
    stack: Vec<usize>,
    lookahead: usize,
    /// The number of the step in hand.
    step: isize,
}

impl<'a> Recorder<'a> {
    pub fn new(driver: &'a Driver<'a>, seen: &'a [Seen]) -> Self {
        let cfg = driver.ll.as_ref().map_or(&driver.lr.cfg, |ll| &ll.cfg);
        let mut recorder = Recorder { driver, cfg, seen, nodes: Vec::new(), stack: Vec::new(), lookahead: 0, step: -1 };
        recorder.push(Symbol::Token(TokenId::END), driver.ll.is_none().then(|| StateId::new(driver.entry)));
        if driver.ll.is_some() {
            recorder.push(Symbol::Rule(driver.grammar.entries[driver.entry]), None);
        }
        recorder
    }

    /// The stack, from its bottom.
    pub fn entries(&self) -> Vec<StackEntry> {
        self.stack.iter().map(|&node| self.entry(node)).collect()
    }

    /// The step has no cells yet, since it is not known which rows and columns will be shown.
    pub fn record(&mut self, next: Move) -> (Step, Vec<Lookup>) {
        self.step += 1;
        let lookahead = self.lookahead;
        let token = self.seen.get(lookahead).copied().flatten();
        let mut lookups =
            Vec::from_iter(self.row().zip(token).map(|(row, token)| Lookup { row, column: Symbol::Token(token) }));
        let explanation = self.explanation(next.effect, token);
        let height = self.stack.len();
        let first_new = self.nodes.len();
        match next.effect {
            Effect::Predict(id) => self.predict(id),
            Effect::Match => {
                self.pop(1);
                self.lookahead += 1;
            }
            Effect::Shift(state) => {
                self.push(Symbol::Token(token.unwrap_or(TokenId::END)), Some(state));
                self.lookahead += 1;
            }
            Effect::Reduce(id, state) => lookups.extend(self.reduce(id, state)),
            Effect::Accept | Effect::Reject => {}
        }
        let pushed: Vec<StackEntry> = (first_new..self.nodes.len()).map(|node| self.entry(node)).collect();
        let popped = height + pushed.len() - self.stack.len();
        (Step { action: next.action, explanation, cells: Vec::new(), lookahead, popped, pushed }, lookups)
    }

    fn top(&self) -> &Node {
        &self.nodes[self.stack[self.stack.len() - 1]]
    }

    /// `None` if an LL parser has a token on top, which it compares with no table.
    fn row(&self) -> Option<usize> {
        match (self.top().state, self.top().symbol) {
            (Some(state), _) => Some(state.index()),
            (None, Symbol::Rule(rule)) => Some(rule.index()),
            (None, Symbol::Token(_)) => None,
        }
    }

    fn push(&mut self, symbol: Symbol, state: Option<StateId>) -> usize {
        self.stack.push(self.nodes.len());
        self.nodes.push(Node { symbol, state, children: None, made: self.step, taken: None });
        self.nodes.len() - 1
    }

    fn pop(&mut self, count: usize) -> Vec<usize> {
        let popped = self.stack.split_off(self.stack.len() - count);
        popped.iter().for_each(|&node| self.nodes[node].taken = Some(self.step));
        popped
    }

    fn predict(&mut self, id: ProductionId) {
        let parent = self.pop(1)[0];
        let symbols = &self.cfg.productions[id].rhs;
        let mut children: Vec<usize> = symbols.iter().rev().map(|&symbol| self.push(symbol, None)).collect();
        children.reverse();
        self.nodes[parent].children = Some(children);
    }

    /// Returns the cell that gives the next state.
    fn reduce(&mut self, id: ProductionId, state: Option<StateId>) -> Option<Lookup> {
        let production = &self.cfg.productions[id];
        let children = self.pop(production.rhs.len());
        let goto = self.row().map(|row| Lookup { row, column: Symbol::Rule(production.lhs) });
        let parent = self.push(Symbol::Rule(production.lhs), state);
        self.nodes[parent].children = Some(children);
        goto
    }

    fn text(&self, symbol: Symbol) -> String {
        printable(&self.cfg.symbol_text(self.driver.grammar, symbol))
    }

    fn entry(&self, index: usize) -> StackEntry {
        let node = &self.nodes[index];
        let is_first_state = index == 0 && node.state.is_some();
        StackEntry {
            symbol: if is_first_state { String::new() } else { self.text(node.symbol) },
            is_token: matches!(node.symbol, Symbol::Token(_)),
            state: node.state.map(|state| state.0),
        }
    }

    /// For the move that is about to be made, with `token` next.
    fn explanation(&self, effect: Effect, token: Seen) -> String {
        let code = |text: &str| format!("<code>{}</code>", escaped(text));
        let Some(next) = token.map(|token| code(&self.text(Symbol::Token(token)))) else {
            return "The lexer can make no token of what comes next, so the input is rejected.".to_owned();
        };
        let top = code(&self.text(self.top().symbol));
        let situation = match self.top().state {
            Some(state) => format!("The parser is in state {}, and {next} is next.", state.0),
            None => format!("{top} is on top of the stack, and {next} is next."),
        };
        let consequence = match effect {
            Effect::Predict(id) => match &self.cfg.productions[id].rhs[..] {
                [] => format!("Their cell says that {top} matches nothing here, so it is popped."),
                symbols => format!(
                    "Their cell says to replace {top} with {}.",
                    code(&self.cfg.symbols_text(self.driver.grammar, symbols))
                ),
            },
            Effect::Match => "They are the same, so one is popped and the other is read.".to_owned(),
            Effect::Shift(state) => {
                format!("The cell says <code>s{0}</code>: move {next} onto the stack, and go to state {0}.", state.0)
            }
            Effect::Reduce(id, state) => {
                let production = &self.cfg.productions[id];
                let rule = code(&self.text(Symbol::Rule(production.lhs)));
                let change = match production.rhs.len() {
                    0 => format!("push {rule}, which matches nothing here"),
                    length => {
                        format!("replace the top {} with {rule}", counted(length, "symbol").trim_start_matches("1 "))
                    }
                };
                let under = self.nodes[self.stack[self.stack.len() - 1 - production.rhs.len()]].state;
                let goto = under
                    .zip(state)
                    .map(|(from, to)| format!(" From state {}, {rule} leads to state {}.", from.0, to.0));
                format!("The cell says <code>r{}</code>: {change}.{}", production_number(id), goto.unwrap_or_default())
            }
            Effect::Accept => "The whole input is read and the tree is complete, so the input is accepted.".to_owned(),
            Effect::Reject if self.row().is_none() => "They differ, so the input is rejected.".to_owned(),
            Effect::Reject => {
                "Their cell has no move, so the input is rejected. The rest of the row shows what could have come."
                    .to_owned()
            }
        };
        format!("{situation} {consequence}")
    }

    /// The whole tree, or the trees that are on an LR parser's stack.
    pub fn tree(&self) -> Tree {
        let roots = if self.driver.ll.is_some() { &[1][..] } else { &self.stack[1..] };
        let mut tree = Tree::default();
        // Each with its depth, and the step that makes its parent.
        let mut pending: Vec<(usize, usize, isize)> = roots.iter().rev().map(|&root| (root, 0, -1)).collect();
        let made_at = |step: isize| format!(r#" data-made="{step}""#);
        while let Some((index, depth, parent_made)) = pending.pop() {
            let node = &self.nodes[index];
            let class = if matches!(node.symbol, Symbol::Token(_)) { "token" } else { "rule" };
            let taken = node.taken.map_or(String::new(), |step| format!(r#" data-taken="{step}""#));
            tree.push(depth, &self.text(node.symbol), class);
            tree.mark(made_at(node.made) + &taken, made_at(node.made.max(parent_made)));
            let Some(children) = &node.children else { continue };
            if children.is_empty() {
                let chosen = if self.driver.ll.is_some() { node.taken.unwrap_or(node.made) } else { node.made };
                tree.push(depth + 1, "ε", "empty");
                tree.mark(made_at(chosen), made_at(chosen));
            }
            pending.extend(children.iter().rev().map(|&child| (child, depth + 1, node.made)));
        }
        tree
    }
}
