//! Draws a tree as brackets under its tokens, leaving out the nodes that say nothing of the conflict.
//!
//! ```text
//! NUM + NUM • + NUM
//! └─ expr ┘
//! └───── expr ────┘
//! ```

use crate::each_side;
use ll1gen_base::diagnostic::{Derivation, DerivationKind};
use ll1gen_base::ordered::Map;
use std::ops::Range;
use unicode_width::UnicodeWidthStr;

/// The tokens shown on each side of the point of doubt.
const REACH: usize = 14;

/// A tree, flat.
struct Outline<'t> {
    /// The tokens, the point of doubt, and an `ε` for each node that holds no token.
    cells: Vec<(&'t str, Cell)>,
    /// From the inside out.
    nodes: Vec<Node<'t>>,
    tokens: usize,
    point: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Cell {
    Token(usize),
    Doubt,
    Empty,
}

struct Node<'t> {
    label: &'t str,
    tokens: Range<usize>,
    cells: Range<usize>,
    /// The first node inside it, or itself.
    first: usize,
    /// The labels and ends of its children.
    shape: Vec<(&'t str, usize)>,
    /// Whether the point of doubt is one of its children.
    is_in_doubt: bool,
}

impl<'t> Outline<'t> {
    fn new(tree: &'t Derivation) -> Self {
        let mut outline = Outline { cells: Vec::new(), nodes: Vec::new(), tokens: 0, point: 0 };
        outline.add(tree);
        outline
    }

    fn add(&mut self, tree: &'t Derivation) {
        match tree.kind {
            DerivationKind::Doubt => {
                self.point = self.tokens;
                self.cells.push((&tree.label, Cell::Doubt));
            }
            DerivationKind::Token => {
                self.cells.push((&tree.label, Cell::Token(self.tokens)));
                self.tokens += 1;
            }
            DerivationKind::Rule => {
                let token = self.tokens;
                let cell = self.cells.len();
                let first = self.nodes.len();
                let mut shape = Vec::new();
                for child in &tree.children {
                    self.add(child);
                    shape.extend((child.kind != DerivationKind::Doubt).then_some((&*child.label, self.tokens)));
                }
                if shape.is_empty() {
                    self.cells.push(("ε", Cell::Empty));
                }
                let tokens = token..self.tokens;
                let cells = cell..self.cells.len();
                let is_in_doubt = shape.len() < tree.children.len();
                self.nodes.push(Node { label: &tree.label, tokens, cells, first, shape, is_in_doubt });
            }
        }
    }

    /// For each node, whether `other` lacks one like it. With `deep`, their children count too.
    fn unmatched(&self, other: &Outline<'t>, deep: bool) -> Vec<bool> {
        let key = |node: &Node<'t>| (node.label, node.tokens.start, node.tokens.end, deep.then(|| node.shape.clone()));
        let mut spare = Map::new();
        other.nodes.iter().for_each(|node| *spare.entry(key(node)).or_insert(0) += 1);
        let lacks = |node| spare.get_mut(&key(node)).filter(|count| **count > 0).map(|count| *count -= 1).is_none();
        self.nodes.iter().map(lacks).collect()
    }

    /// The nodes at the point of doubt, out to the first that has tokens on both sides of it.
    fn near_point(&self, other: Option<&Outline<'t>>) -> Vec<bool> {
        let own = other.map_or(vec![true; self.nodes.len()], |other| self.unmatched(other, false));
        let mut open = true;
        let near = |(node, own): (&Node<'_>, bool)| {
            let Range { start, end } = node.tokens;
            let shown = open && start <= self.point && (end > self.point || end == self.point && own);
            open &= !(start < self.point && self.point < end);
            shown
        };
        self.nodes.iter().zip(own).map(near).collect()
    }

    /// Makes sure that an item which ends at the point is shown, even if the other tree has it too.
    fn show_what_ends(&self, shown: &mut [bool], within: &Range<usize>) {
        let ending = (0..shown.len()).filter(|&index| {
            self.nodes[index].tokens.end == self.point && within.contains(&self.nodes[index].tokens.start)
        });
        if let Some(outermost) = ending.clone().next_back().filter(|_| ending.clone().all(|index| !shown[index])) {
            shown[outermost] = true;
        }
    }

    /// Of a run of nodes around the same tokens, keeps the innermost, the outermost and the one in doubt.
    fn shorten_chains(&self, shown: &mut [bool]) {
        let chosen: Vec<usize> = (0..shown.len()).filter(|&index| shown[index]).collect();
        let wraps = |&inner: &usize, &outer: &usize| {
            self.nodes[inner].tokens == self.nodes[outer].tokens && self.nodes[outer].first <= inner
        };
        for chain in chosen.chunk_by(wraps).filter(|chain| chain.len() > 2) {
            chain[1..chain.len() - 1].iter().for_each(|&index| shown[index] = self.nodes[index].is_in_doubt);
        }
    }

    /// Leaves out the tokens that are not `within`, and those far from the point and from any bracket's end.
    fn draw(&self, shown: &[bool], within: Range<usize>) -> String {
        let nodes = || self.nodes.iter().enumerate().filter(|(index, _)| shown[*index]);
        let mut texts: Vec<&str> = Vec::new();
        for (index, &(text, cell)) in self.cells.iter().enumerate() {
            let bounds = |at| nodes().any(|(_, node)| node.tokens.start == at || node.tokens.end == at + 1);
            texts.push(match cell {
                Cell::Doubt => text,
                Cell::Empty if nodes().any(|(_, node)| node.tokens.is_empty() && node.cells.contains(&index)) => text,
                Cell::Token(at) if within.contains(&at) && (at.abs_diff(self.point) <= REACH || bounds(at)) => text,
                Cell::Token(_) if texts.iter().rfind(|text| !text.is_empty()) != Some(&"…") => "…",
                _ => "",
            });
        }
        let mut widths: Vec<usize> = texts.iter().map(|text| text.width() + usize::from(!text.is_empty())).collect();
        let mut rows = vec![0; self.nodes.len()];
        let mut brackets = Vec::new();
        for (index, node) in nodes() {
            let mut solid = node.cells.clone().filter(|&cell| widths[cell] > 0 && self.cells[cell].1 != Cell::Doubt);
            let Some(first) = solid.next() else { continue };
            let last = solid.next_back().unwrap_or(first);
            widths[last] += (node.label.width() + 3).saturating_sub(widths[first..=last].iter().sum());
            rows[index] = 1 + rows[node.first..index].iter().max().unwrap_or(&0);
            brackets.push((rows[index], first, last, node.label));
        }
        let mut lines = vec![String::new(); 1 + rows.iter().max().unwrap_or(&0)];
        let column = |cell: usize| widths[..cell].iter().sum::<usize>();
        let mut put = |row: usize, column: usize, text: &str| {
            let gap = " ".repeat(column.saturating_sub(lines[row].width()));
            lines[row].extend([&*gap, text]);
        };
        for (cell, text) in texts.iter().enumerate().filter(|(_, text)| !text.is_empty()) {
            put(0, column(cell) + (widths[cell] - 1 - text.width()) / 2, text);
        }
        for (row, first, last, label) in brackets {
            let room = column(last + 1) - column(first) - 3 - label.width();
            let (label, room) = if room >= 4 { (format!(" {label} "), room - 2) } else { (label.to_owned(), room) };
            put(row, column(first), &format!("└{}{label}{}┘", "─".repeat(room / 2), "─".repeat(room - room / 2)));
        }
        lines.join("\n")
    }
}

/// The tokens, with the point of doubt.
pub(crate) fn sentence(tree: &Derivation) -> String {
    let outline = Outline::new(tree);
    let words: Vec<&str> = outline.cells.iter().filter(|cell| cell.1 != Cell::Empty).map(|cell| cell.0).collect();
    words.join(" ")
}

/// Where two trees of one sentence differ. `None` if they look the same.
pub(crate) fn differences(trees: [&Derivation; 2]) -> Option<[String; 2]> {
    let outlines = each_side(|side| Outline::new(trees[side]));
    let mut shown = each_side(|side| outlines[side].unmatched(&outlines[1 - side], true));

    let mut within: Option<Range<usize>> = None;
    for side in 0..2 {
        for (index, node) in outlines[side].nodes.iter().enumerate() {
            if shown[side][index] {
                let so_far = within.unwrap_or(node.tokens.clone());
                within = Some(so_far.start.min(node.tokens.start)..so_far.end.max(node.tokens.end));
            }
        }
    }
    let within = within?;
    // Where one tree only adds to the other, as a rule that derives itself does, both show what they share.
    let only_adds = shown.iter().any(|shown| !shown.contains(&true));
    for (outline, shown) in outlines.iter().zip(&mut shown) {
        if only_adds {
            outline.nodes.iter().zip(shown).for_each(|(node, shown)| *shown |= node.tokens == within);
        }
    }
    let visible = if outlines[0].tokens <= REACH { 0..outlines[0].tokens } else { within.clone() };
    let draw = |shown: &[Vec<bool>; 2]| each_side(|side| outlines[side].draw(&shown[side], visible.clone()));
    let mut short = shown.clone();
    if !only_adds {
        (0..2).for_each(|side| outlines[side].shorten_chains(&mut short[side]));
        outlines[0].show_what_ends(&mut short[0], &within);
    }
    let whole = each_side(|side| {
        outlines[side]
            .nodes
            .iter()
            .map(|node| within.start <= node.tokens.start && node.tokens.end <= within.end)
            .collect()
    });
    [short, shown, whole].iter().map(draw).find(|[first, second]| first != second)
}

/// What a tree does at the point of doubt, without what `other` does there too.
pub(crate) fn reading(tree: &Derivation, other: Option<&Derivation>) -> String {
    let outline = Outline::new(tree);
    let mut shown = outline.near_point(other.map(Outline::new).as_ref());
    // That the whole input is the entry point goes without saying.
    if let Some((root, inner)) = shown.split_last_mut() {
        let mut inner = outline.nodes.iter().zip(&*inner).filter(|(_, shown)| **shown).map(|(node, _)| node);
        *root &=
            inner.clone().any(|node| node.label == tree.label) || inner.all(|node| node.tokens.start != outline.point);
    }
    outline.shorten_chains(&mut shown);
    outline.draw(&shown, 0..outline.tokens)
}
