//! Algorithms on directed graphs given as lists of successors. None of them recurses.

use crate::bitset::BitSet;
use crate::ordered::OrderBy;

/// The strongly connected components of a graph.
pub struct Components {
    /// Each node's component. A component's number is higher than that of any other it can reach.
    pub of: Vec<u32>,
    /// All nodes, by rising component.
    pub order: Vec<u32>,
}

impl Components {
    /// Tarjan's algorithm.
    pub fn new(edges: &[Vec<u32>]) -> Self {
        const NONE: u32 = u32::MAX;
        let mut of = vec![NONE; edges.len()];
        let mut low = vec![NONE; edges.len()];
        let mut order = Vec::with_capacity(edges.len());
        let mut open: Vec<u32> = Vec::new();
        // A node, its next edge, and its height in `open`.
        let mut path: Vec<(usize, usize, u32)> = Vec::new();
        let mut count = 0;
        for root in 0..edges.len() {
            if low[root] == NONE {
                path.push((root, 0, 0));
            }
            while let Some(&mut (node, ref mut edge, height)) = path.last_mut() {
                if low[node] == NONE {
                    low[node] = height;
                    open.push(node as u32);
                }
                if *edge < edges[node].len() {
                    let next = edges[node][*edge] as usize;
                    if low[next] == NONE {
                        path.push((next, 0, open.len() as u32));
                        continue;
                    }
                    *edge += 1;
                    if of[next] == NONE && low[next] < low[node] {
                        low[node] = low[next];
                    }
                    continue;
                }
                path.pop();
                if low[node] == height {
                    for member in open.drain(height as usize..) {
                        of[member as usize] = count;
                        order.push(member);
                    }
                    count += 1;
                }
            }
        }
        Components { of, order }
    }

    pub fn groups(&self) -> impl Iterator<Item = &[u32]> {
        self.order.chunk_by(|&a, &b| self.of[a as usize] == self.of[b as usize])
    }
}

/// The groups of nodes that lie on cycles, each sorted, in order of their first nodes.
pub fn cycles(edges: &[Vec<u32>]) -> Vec<Vec<u32>> {
    let mut found = Vec::new();
    for group in Components::new(edges).groups() {
        if group.len() > 1 || edges[group[0] as usize].contains(&group[0]) {
            let mut group = group.to_vec();
            group.order_by(|&node| node);
            found.push(group);
        }
    }
    found.order_by(|group| group[0]);
    found
}

/// Which nodes can be reached from `roots`, themselves included.
pub fn reachable(edges: &[Vec<u32>], roots: impl IntoIterator<Item = u32>) -> Vec<bool> {
    reachable_from(edges, roots.into_iter().collect())
}

/// Not generic, so that it is compiled once.
fn reachable_from(edges: &[Vec<u32>], mut work: Vec<u32>) -> Vec<bool> {
    let mut seen = vec![false; edges.len()];
    while let Some(node) = work.pop() {
        if !std::mem::replace(&mut seen[node as usize], true) {
            work.extend_from_slice(&edges[node as usize]);
        }
    }
    seen
}

/// Adds to each node's set the sets of all nodes that it reaches, with one union per edge: the
/// "digraph" of DeRemer and Pennello, *Efficient Computation of LALR(1) Look-Ahead Sets*.
pub fn propagate(edges: &[Vec<u32>], sets: &mut [BitSet]) {
    for group in Components::new(edges).groups() {
        let first = group[0] as usize;
        let mut set = std::mem::take(&mut sets[first]);
        for &member in group {
            // Each member of a larger group is the target of one of these edges.
            for &next in &edges[member as usize] {
                if next as usize != first {
                    set.union(&sets[next as usize]);
                }
            }
        }
        for &member in &group[1..] {
            sets[member as usize].clone_from(&set);
        }
        sets[first] = set;
    }
}
