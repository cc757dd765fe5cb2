//! A part of the DFA as a control-flow graph, with what is needed to write it as nested blocks.
//!
//! Blocks can express a loop only if it has one way in. Where that fails, or where they would nest too deeply, the
//! graph is cut: the state becomes an arm of a `match` in a loop, and all that it dominates is written inside it.

use super::bytes::ByteSet;
use super::edges::{Edge, Edges};
use ll1gen_lexer::Lexer;

/// A token that leads past this many states is scanned again from the table, so that rustc stays quick.
pub(crate) const MOST_STATES: usize = 3_000;
const DEEPEST_NESTING: usize = 40;

/// Where an edge leads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Next {
    Node(usize),
    /// To a state with no way on.
    Stop,
    /// To a state that is left to the table.
    Table,
}

#[derive(Default)]
pub(super) struct Node {
    /// `None` for the first.
    pub state: Option<u32>,
    /// The bytes on which it stays where it is.
    pub run: Option<ByteSet>,
    pub edges: Vec<(Edge, Next)>,
    /// Whether it is an arm of the `match`.
    pub is_cut: bool,
    /// Its place in reverse postorder. An edge to a node that is no later is a loop.
    pub order: usize,
    /// Whether some edge leads back to it.
    pub is_loop: bool,
    /// Whether several edges lead forward to it.
    pub is_merge: bool,
    /// The merges that it immediately dominates, in order.
    pub merges: Vec<usize>,
}

/// A node with the edges `first`, and then all that it leads to.
pub(super) fn nodes(lexer: &Lexer, edges: &Edges<'_>, first: &[Edge]) -> Vec<Node> {
    let mut nodes = discover(lexer, edges, first);
    loop {
        let cuts = structure(&mut nodes);
        if cuts.is_empty() {
            return nodes;
        }
        cuts.into_iter().for_each(|node| nodes[node].is_cut = true);
    }
}

/// Breadth first, so that what is left to the table lies furthest from the start.
fn discover(lexer: &Lexer, edges: &Edges<'_>, first: &[Edge]) -> Vec<Node> {
    let mut known: Vec<Option<Next>> = vec![None; lexer.dfa.accepts.len()];
    let mut nodes = vec![node(lexer, None, first.to_vec())];
    let mut index = 0;
    while index < nodes.len() {
        for edge in 0..nodes[index].edges.len() {
            let target = nodes[index].edges[edge].0.target;
            nodes[index].edges[edge].1 = *known[target as usize].get_or_insert_with(|| match edges.of(target) {
                own if own.is_empty() => Next::Stop,
                _ if nodes.len() > MOST_STATES => Next::Table,
                own => {
                    nodes.push(node(lexer, Some(target), own));
                    Next::Node(nodes.len() - 1)
                }
            });
        }
        index += 1;
    }
    nodes
}

fn node(lexer: &Lexer, state: Option<u32>, mut edges: Vec<Edge>) -> Node {
    let may_run = |state: u32| {
        let staying = (0..).zip(lexer.dfa.row(state)).filter(|(_, target)| **target == state);
        lexer.may_run(state, &staying.map(|(class, _)| class).collect::<Vec<u32>>())
    };
    let run = edges.iter().position(|edge| Some(edge.target) == state && edge.bytes.len() > 0 && may_run(edge.target));
    let run = run.map(|index| edges.remove(index).bytes);
    Node { state, run, edges: edges.into_iter().map(|edge| (edge, Next::Stop)).collect(), ..Node::default() }
}

/// The nodes that `from` leads to by a jump, and not through the `match`.
fn successors(nodes: &[Node], from: usize) -> impl Iterator<Item = usize> + '_ {
    nodes[from].edges.iter().filter_map(move |(_, next)| match *next {
        Next::Node(to) if !nodes[to].is_cut || to == from => Some(to),
        _ => None,
    })
}

fn reverse_postorder(nodes: &[Node]) -> Vec<usize> {
    let mut is_seen = vec![false; nodes.len()];
    let mut order = Vec::with_capacity(nodes.len());
    for root in (0..nodes.len()).filter(|&node| node == 0 || nodes[node].is_cut) {
        is_seen[root] = true;
        let mut path = vec![(root, successors(nodes, root))];
        while let Some((node, rest)) = path.last_mut() {
            match rest.find(|&next| !std::mem::replace(&mut is_seen[next], true)) {
                Some(next) => path.push((next, successors(nodes, next))),
                None => {
                    order.push(*node);
                    path.pop();
                }
            }
        }
    }
    order.reverse();
    order
}

/// Finds the loops and merges. Returns the nodes that must be cut before those are of any use.
fn structure(nodes: &mut [Node]) -> Vec<usize> {
    let order = reverse_postorder(nodes);
    for (place, &node) in order.iter().enumerate() {
        nodes[node].order = place;
        nodes[node].is_loop = false;
        nodes[node].merges.clear();
    }
    let mut forward: Vec<Vec<usize>> = vec![Vec::new(); nodes.len()];
    let mut backward: Vec<(usize, usize)> = Vec::new();
    for from in 0..nodes.len() {
        for to in successors(nodes, from) {
            if nodes[to].order > nodes[from].order { forward[to].push(from) } else { backward.push((from, to)) }
        }
    }
    let mut cuts = Vec::new();
    let mut dominators: Vec<Option<usize>> = vec![None; nodes.len()];
    for &node in order.iter().filter(|&&node| !forward[node].is_empty()) {
        let first = Some(forward[node][0]);
        dominators[node] = forward[node].iter().fold(first, |a, &b| common_dominator(nodes, &dominators, a?, b));
        nodes[node].is_merge = forward[node].len() > 1;
        match dominators[node] {
            Some(dominator) if nodes[node].is_merge => nodes[dominator].merges.push(node),
            Some(_) => {}
            None => cuts.push(node),
        }
    }
    for (from, to) in backward {
        nodes[to].is_loop = true;
        cuts.extend((common_dominator(nodes, &dominators, from, to) != Some(to)).then_some(to));
    }
    let mut depths = vec![0; nodes.len()];
    for &node in &order {
        let Some(dominator) = dominators[node] else { continue };
        let merges = &nodes[dominator].merges;
        let blocks_around = merges.len() - merges.iter().position(|&merge| merge == node).map_or(0, |index| index + 1);
        depths[node] = depths[dominator] + 1 + blocks_around;
        let has_too_many_merges = nodes[node].is_merge && blocks_around > DEEPEST_NESTING / 2;
        if has_too_many_merges || depths[node] > DEEPEST_NESTING && merges.len() <= DEEPEST_NESTING / 2 + 1 {
            cuts.push(node);
            depths[node] = 0;
        }
    }
    cuts
}

/// `None` if they are in different arms of the `match`.
fn common_dominator(nodes: &[Node], dominators: &[Option<usize>], mut a: usize, mut b: usize) -> Option<usize> {
    while a != b {
        if nodes[a].order > nodes[b].order { a = dominators[a]? } else { b = dominators[b]? }
    }
    Some(a)
}
