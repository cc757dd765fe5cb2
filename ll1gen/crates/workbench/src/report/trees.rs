//! Parse trees, drawn in SVG.

use super::html::{escaped, prose};
use crate::interpreter::outline::{Kind, Outline};
use ll1gen_base::diagnostic::{Derivation, DerivationKind, printable};
use std::collections::HashSet;
use std::ops::Range;
use unicode_width::UnicodeWidthStr;

/// In pixels.
const CHARACTER: usize = 8;
const PADDING: usize = 18;
const GAP: usize = 8;
const BOX: usize = 24;
const LEVEL: usize = 44;

const MOST_NODES: usize = 3_000;
/// A conflict's trees are cut down to what matters if one has more nodes than this.
const MOST_NODES_WHOLE: usize = 24;
const LONGEST_LABEL: usize = 40;

/// A tree is a list of these, each before its children.
struct Node {
    label: String,
    /// Its class in the style sheet.
    class: &'static str,
    parent: Option<usize>,
    depth: usize,
    /// The tokens under it, counted in the sentence.
    tokens: Range<usize>,
    /// Those of its box, and of the edge above it, for a script to go by.
    attributes: String,
    edge_attributes: String,
}

#[derive(Default)]
pub(super) struct Tree {
    nodes: Vec<Node>,
    /// From the root to the last node.
    path: Vec<usize>,
    tokens: usize,
}

impl Tree {
    pub fn push(&mut self, depth: usize, label: &str, class: &'static str) {
        let mut label = printable(label);
        if let Some((cut, _)) = label.char_indices().nth(LONGEST_LABEL) {
            label.replace_range(cut.., "…");
        }
        self.path.truncate(depth);
        self.nodes.push(Node {
            label,
            class,
            parent: self.path.last().copied(),
            depth,
            tokens: self.tokens..self.tokens,
            attributes: String::new(),
            edge_attributes: String::new(),
        });
        self.path.push(self.nodes.len() - 1);
        self.tokens += usize::from(class == "token");
        self.path.iter().for_each(|&open| self.nodes[open].tokens.end = self.tokens);
    }

    /// Gives attributes, each with a space before it, to the last node and to the edge above it.
    pub fn mark(&mut self, attributes: String, edge_attributes: String) {
        if let Some(node) = self.nodes.last_mut() {
            node.attributes = attributes;
            node.edge_attributes = edge_attributes;
        }
    }

    fn of_derivation(root: &Derivation) -> Self {
        let (mut tree, mut pending) = (Tree::default(), vec![(0, root)]);
        while let Some((depth, node)) = pending.pop() {
            let class = match node.kind {
                DerivationKind::Rule => "rule",
                DerivationKind::Token => "token",
                DerivationKind::Doubt => "doubt",
            };
            tree.push(depth, &node.label, class);
            if node.kind == DerivationKind::Rule
                && node.children.iter().all(|child| child.kind == DerivationKind::Doubt)
            {
                tree.push(depth + 1, "ε", "empty");
            }
            pending.extend(node.children.iter().rev().map(|child| (depth + 1, child)));
        }
        tree
    }

    /// Just the part around the doubt and the differences. A rule that holds neither becomes a leaf.
    fn focused(&self) -> Tree {
        let is_telling = |node: &Node| matches!(node.class, "differs" | "doubt");
        // By node: how many telling nodes lie below it.
        let mut below = vec![0; self.nodes.len()];
        for (index, node) in self.nodes.iter().enumerate().rev() {
            let count = below[index] + usize::from(is_telling(node));
            node.parent.iter().for_each(|&parent| below[parent] += count);
        }
        let root = below.iter().rposition(|&count| count == below[0] && count > 0).unwrap_or(0);
        let (mut tree, mut is_open) = (Tree::default(), vec![false; self.nodes.len()]);
        for (index, node) in self.nodes.iter().enumerate().skip(root) {
            if index == root || node.parent.is_some_and(|parent| is_open[parent]) {
                is_open[index] = index == root || below[index] > 0 || is_telling(node);
                tree.push(node.depth - self.nodes[root].depth, &node.label, node.class);
            }
        }
        tree
    }

    fn rules(&self) -> HashSet<(String, Range<usize>)> {
        self.nodes.iter().map(|node| (node.label.clone(), node.tokens.clone())).collect()
    }

    /// Tokens lie along the bottom, so that they read as the input. Several roots stand side by side.
    pub fn svg(&self) -> String {
        let box_width = |node: &Node| node.label.width() * CHARACTER + PADDING;
        // By node: the room that it takes, and that which its children take.
        let mut widths = vec![0; self.nodes.len()];
        let mut below = vec![0; self.nodes.len()];
        for (index, node) in self.nodes.iter().enumerate().rev() {
            widths[index] = below[index].max(box_width(node) + GAP);
            node.parent.iter().for_each(|&parent| below[parent] += widths[index]);
        }
        let deepest = self.nodes.iter().map(|node| node.depth).max().unwrap_or(0);
        // By node: its middle, and where its next child starts.
        let mut middles = Vec::new();
        let mut next = Vec::new();
        let mut width = 0;
        let mut edges = String::new();
        let mut boxes = String::new();
        for (index, node) in self.nodes.iter().enumerate() {
            let free = node.parent.map_or(&mut width, |parent| &mut next[parent]);
            let left = std::mem::replace(free, *free + widths[index]);
            let level = if matches!(node.class, "token" | "doubt") { deepest } else { node.depth };
            let x = left + widths[index] / 2;
            let top = 2 + level * LEVEL;
            middles.push(x);
            next.push(left + (widths[index] - below[index]) / 2);
            if let Some(parent) = node.parent.filter(|_| node.class != "doubt") {
                let own_level = 2 + node.depth * LEVEL;
                let line = format!("M{} {}L{x} {own_level}V{top}", middles[parent], own_level - LEVEL + BOX);
                edges += &format!(r#"<path d="{line}"{}/>"#, node.edge_attributes);
            }
            let own_width = box_width(node);
            let rectangle =
                format!(r#"<rect x="{}" y="{top}" width="{own_width}" height="{BOX}"/>"#, x - own_width / 2);
            let text = format!(r#"<text x="{x}" y="{}">{}</text>"#, top + 17, escaped(&node.label));
            boxes += &format!(r#"<g class="{}"{}>{rectangle}{text}</g>"#, node.class, node.attributes);
        }
        let height = deepest * LEVEL + BOX + 4;
        // It shrinks somewhat to fit, and then scrolls.
        let least = format!("min-width:{}px;min-height:{}px", width * 3 / 5, height * 3 / 5);
        let size = format!(r#"viewBox="0 0 {width} {height}" style="max-width:{width}px;{least}""#);
        let svg = format!(r#"<svg class="tree" {size}>{edges}{boxes}</svg>"#);
        format!(r#"<div class="drawing" tabindex="0" role="group" aria-label="Parse tree">{svg}</div>"#)
    }
}

/// Each reading under its caption. Of two, the nodes that only one has stand out.
pub(super) fn side_by_side(readings: &[(String, Derivation)]) -> String {
    let mut trees: Vec<Tree> = readings.iter().map(|(_, root)| Tree::of_derivation(root)).collect();
    let rules: Vec<_> = trees.iter().map(Tree::rules).collect();
    for node in trees.iter_mut().flat_map(|tree| &mut tree.nodes).filter(|node| node.class == "rule") {
        if !rules.iter().all(|rules| rules.contains(&(node.label.clone(), node.tokens.clone()))) {
            node.class = "differs";
        }
    }
    let is_large = trees.iter().any(|tree| tree.nodes.len() > MOST_NODES_WHOLE);
    if is_large {
        trees = trees.iter().map(Tree::focused).collect();
    }
    let note = if is_large { r#"<p class="note">Only the part that matters is drawn.</p>"# } else { "" };
    let figures = readings.iter().zip(trees).map(|((caption, _), tree)| {
        format!("<figure><figcaption>{}</figcaption>{}</figure>", prose(caption), tree.svg())
    });
    format!(r#"<div class="readings">{}</div>{note}"#, figures.collect::<String>())
}

pub(super) fn of_input(outline: &Outline<'_>, input: &str) -> String {
    if outline.nodes.len() > MOST_NODES {
        return r#"<p class="note">It is too large to draw; <code>ll1gen parse --tree</code> prints it.</p>"#
            .to_owned();
    }
    let mut tree = Tree::default();
    for (index, node) in outline.nodes.iter().enumerate() {
        let class = match node.kind {
            Kind::Rule(_) => "rule",
            Kind::Token(_) if !node.missing => "token",
            _ => "differs",
        };
        tree.push(node.depth, &outline.label(index, input.as_bytes()), class);
        tree.mark(format!(r#" data-start="{}" data-end="{}""#, node.span.start, node.span.end), String::new());
        if outline.is_empty_rule(index) {
            tree.push(node.depth + 1, "ε", "empty");
        }
    }
    tree.svg()
}
