//! The lexer's automaton.

use crate::alphabet::Alphabet;
use ll1gen_base::graph;
use ll1gen_base::ordered::OrderBy;

pub use crate::subsets::Subsets;

/// State 0 is dead. Every other state can reach one that accepts.
#[derive(Clone, Debug)]
pub struct Dfa {
    pub alphabet: Alphabet,
    /// By state, then by class.
    pub next: Vec<u32>,
    /// By state: the rule that wins there, or another [`Answer`](crate::Answer) by its number.
    pub accepts: Vec<Option<usize>>,
    pub starts: Vec<u32>,
}

impl Dfa {
    pub fn row(&self, state: u32) -> &[u32] {
        &self.next[state as usize * self.alphabet.class_count..][..self.alphabet.class_count]
    }

    /// By state: the live states that follow it.
    pub fn successors(&self) -> Vec<Vec<u32>> {
        let distinct = |state: u32| {
            let (row, mut targets, mut class) = (self.row(state), Vec::new(), 0);
            while class < row.len() {
                if row[class] != 0 {
                    targets.push(row[class]);
                }
                class += 1;
            }
            targets.sort_unstable();
            targets.dedup();
            targets
        };
        (0..self.accepts.len() as u32).map(distinct).collect()
    }

    /// By state: how many characters away the nearest acceptance is, and the lowest rule at that distance.
    pub fn nearest_rules(&self) -> Vec<Option<(u32, usize)>> {
        let mut predecessors = vec![Vec::new(); self.accepts.len()];
        for (state, targets) in self.successors().into_iter().enumerate() {
            targets.into_iter().for_each(|target| predecessors[target as usize].push(state));
        }
        let mut nearest: Vec<Option<(u32, usize)>> =
            self.accepts.iter().map(|rule| rule.map(|rule| (0, rule))).collect();
        let mut queue: Vec<usize> = (0..nearest.len()).filter(|&state| nearest[state].is_some()).collect();
        queue.order_by(|&state| nearest[state]);
        let mut next = 0;
        while let Some(&state) = queue.get(next) {
            for &before in &predecessors[state] {
                if nearest[before].is_none() {
                    nearest[before] = nearest[state].map(|(distance, rule)| (distance + 1, rule));
                    queue.push(before);
                }
            }
            next += 1;
        }
        nearest
    }

    /// By state: whether it lies on or after a cycle of states that are not final, with none that is since.
    /// The middle of a string is such a state.
    pub fn open_ended(&self, is_final: &dyn Fn(u32) -> bool) -> Vec<bool> {
        let mut edges = self.successors();
        edges.iter_mut().for_each(|targets| targets.retain(|&target| !is_final(target)));
        graph::reachable(&edges, graph::cycles(&edges).into_iter().flatten())
    }

    /// By state: whether a scan that is there may have passed a state that accepts.
    pub(crate) fn after_a_match(&self) -> Vec<bool> {
        let successors = self.successors();
        let accepting = successors.iter().zip(&self.accepts).filter(|(_, accepted)| accepted.is_some());
        graph::reachable(&successors, accepting.flat_map(|(targets, _)| targets.clone()))
    }
}
