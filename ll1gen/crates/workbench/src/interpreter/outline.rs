//! A parse tree as a flat list, and the derivations that it stands for.

use ll1gen_base::diagnostic::printable;
use ll1gen_base::ids::TokenId;
use ll1gen_grammar::Grammar;
use ll1gen_runtime::{Input, Node as TreeNode};
use std::ops::Range;

/// How many symbols of a sentential form are shown on each side of the latest step.
const SHOWN: usize = 24;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind<'a> {
    Rule(&'a str),
    Token(TokenId),
    /// What recovery could not use.
    Error,
}

pub struct Node<'a> {
    pub kind: Kind<'a>,
    pub depth: usize,
    pub span: Range<usize>,
    /// Whether recovery made this token up.
    pub missing: bool,
    /// The index after its last descendant.
    end: usize,
}

/// The user's rules and tokens, each before its children. Skipped text is left out.
pub struct Outline<'a> {
    grammar: &'a Grammar,
    pub nodes: Vec<Node<'a>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    Leftmost,
    Rightmost,
}

impl<'a> Outline<'a> {
    pub(super) fn new<S: Input + ?Sized>(grammar: &'a Grammar, root: TreeNode<'_, '_, Option<Kind<'a>>, S>) -> Self {
        let mut nodes: Vec<Node<'a>> = Vec::new();
        let mut open: Vec<usize> = Vec::new();
        for (depth, node) in root.walk() {
            let Some(kind) = node.kind() else { continue };
            let next = nodes.len();
            open.drain(depth..).for_each(|closed| nodes[closed].end = next);
            open.push(next);
            nodes.push(Node { kind, depth, span: node.span(), missing: node.is_missing(), end: 0 });
        }
        let count = nodes.len();
        open.into_iter().for_each(|closed| nodes[closed].end = count);
        Outline { grammar, nodes }
    }

    pub fn children(&self, parent: usize) -> impl Iterator<Item = usize> + '_ {
        let inside = move |index: usize| (index < self.nodes[parent].end).then_some(index);
        std::iter::successors(inside(parent + 1), move |&child| inside(self.nodes[child].end))
    }

    pub fn has_next_sibling(&self, index: usize) -> bool {
        self.nodes.get(self.nodes[index].end).is_some_and(|next| next.depth == self.nodes[index].depth)
    }

    pub fn is_empty_rule(&self, index: usize) -> bool {
        matches!(self.nodes[index].kind, Kind::Rule(_)) && self.nodes[index].end == index + 1
    }

    /// As `expected()` calls it.
    pub fn name(&self, index: usize) -> String {
        match self.nodes[index].kind {
            Kind::Token(token) => self.grammar.tokens[token].name.clone(),
            _ => self.symbol(index),
        }
    }

    /// As the grammar spells it.
    pub fn symbol(&self, index: usize) -> String {
        match self.nodes[index].kind {
            Kind::Rule(name) => name.to_owned(),
            Kind::Token(token) => printable(&self.grammar.token_text(token)),
            Kind::Error => "(error)".to_owned(),
        }
    }

    /// Its symbol, and for a leaf its text.
    pub fn label(&self, index: usize, input: &[u8]) -> String {
        self.symbol(index) + &self.detail(index, input).map(|detail| format!(" {detail}")).unwrap_or_default()
    }

    /// The text of a leaf, quoted, unless its symbol says it all.
    fn detail(&self, index: usize, input: &[u8]) -> Option<String> {
        let node = &self.nodes[index];
        if node.missing {
            return Some("(missing)".to_owned());
        }
        let text = input
            .get(node.span.clone())
            .filter(|text| !text.is_empty() && node.end == index + 1 && !self.is_empty_rule(index))?;
        if let Kind::Token(id) = node.kind {
            let token = &self.grammar.tokens[id];
            if text == token.name.as_bytes() || text == self.grammar.token_text(id).as_bytes() {
                return None;
            }
        }
        Some(
            std::str::from_utf8(text)
                .map_or_else(|_| format!("\"{}\"", text.escape_ascii()), |text| format!("{text:?}")),
        )
    }

    /// Each sentential form, from the start rule to the sentence. Long ones are cut down to the part that changes.
    pub fn derivation(&self, order: Order) -> impl Iterator<Item = String> + '_ {
        // Both have the symbol nearest to the latest step last.
        let (mut done, mut pending): (Vec<usize>, Vec<usize>) = (Vec::new(), vec![0]);
        let steps = std::iter::from_fn(move || {
            let rule = loop {
                match pending.pop()? {
                    token if matches!(self.nodes[token].kind, Kind::Token(_)) => done.push(token),
                    rule => break rule,
                }
            };
            let first = pending.len();
            pending.extend(self.children(rule));
            Some(match order {
                Order::Leftmost => {
                    pending[first..].reverse();
                    self.form(&done, &pending)
                }
                Order::Rightmost => self.form(&pending, &done),
            })
        });
        [self.symbol(0)].into_iter().chain(steps)
    }

    fn form(&self, left: &[usize], right: &[usize]) -> String {
        let near = |side: &[usize], other: &[usize]| {
            let shown = 2 * SHOWN - other.len().min(SHOWN);
            let symbols = side.iter().rev().take(shown).map(|&index| self.symbol(index));
            symbols.chain((side.len() > shown).then(|| "…".to_owned())).collect::<Vec<_>>()
        };
        let symbols: Vec<String> = near(left, right).into_iter().rev().chain(near(right, left)).collect();
        if symbols.is_empty() { "ε".to_owned() } else { symbols.join(" ") }
    }
}
