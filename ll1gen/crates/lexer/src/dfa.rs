//! The subset construction, and the DFA that it leads to.

use crate::alphabet::Alphabet;
use crate::minimize;
use crate::nfa::{Nfa, Node};
use ll1gen_base::limits;
use ll1gen_base::ordered::{Map, OrderBy};
use std::collections::HashMap;

/// State 0 is dead. Every other state can reach one that accepts.
#[derive(Clone, Debug)]
pub struct Dfa {
    pub alphabet: Alphabet,
    /// By state, then by class.
    pub next: Vec<u32>,
    /// By state: the rule that wins there.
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

    /// By state: whether it lies on or after a cycle that accepts nothing, with no acceptance since.
    /// The middle of a string is such a state.
    pub fn open_ended(&self) -> Vec<bool> {
        let mut edges = self.successors();
        edges.iter_mut().for_each(|targets| targets.retain(|&target| self.accepts[target as usize].is_none()));
        ll1gen_base::graph::reachable(&edges, ll1gen_base::graph::cycles(&edges).into_iter().flatten())
    }

    /// By state: whether a scan there may have read any amount past a match that it will fall back to.
    pub fn overshoots(&self) -> Vec<bool> {
        let accepting = (0..self.accepts.len() as u32).filter(|&state| self.accepts[state as usize].is_some());
        let after_a_match = ll1gen_base::graph::reachable(&self.successors(), accepting);
        self.open_ended().into_iter().zip(after_a_match).map(|(open, after)| open && after).collect()
    }
}

/// A DFA whose states still know every rule that they accept.
pub struct Subsets {
    /// Its `accepts` are not yet filled in.
    pub dfa: Dfa,
    /// By state.
    pub accepted: Vec<Vec<usize>>,
    /// By state: the state and the class from which it was first reached. Starts have state 0.
    origins: Vec<(u32, u32)>,
}

impl Subsets {
    /// `silences(a, b)` says that once rule `a` has matched, rule `b` is out of the running.
    /// Past a limit, the error is the rule most to blame.
    pub fn new(nfa: &Nfa, silences: impl Fn(usize, usize) -> bool) -> Result<Self, usize> {
        let last_rule = nfa.rules.last().copied().unwrap_or(0);
        let (alphabet, members) = Alphabet::new(&nfa.sets, nfa.bytes, limits::DFA_STEPS).ok_or(last_rule)?;
        let classes = alphabet.class_count;
        let dfa = Dfa { alphabet, next: Vec::new(), accepts: Vec::new(), starts: Vec::new() };
        let mut builder = Builder {
            nfa,
            silences: &silences,
            subsets: Subsets { dfa, accepted: Vec::new(), origins: Vec::new() },
            states: Vec::new(),
            known: HashMap::new(),
            visited: vec![0; nfa.nodes.len()],
            visit: 0,
            steps: 0,
        };
        builder.state(Vec::new(), (0, 0));
        builder.subsets.dfa.starts = nfa.starts.iter().map(|firsts| builder.state(firsts.clone(), (0, 0))).collect();
        let mut moved: Vec<Vec<u32>> = vec![Vec::new(); classes];
        let mut state = 0;
        while state < builder.states.len() {
            let mut touched: Vec<u32> = Vec::new();
            for &node in &builder.states[state] {
                let Node::Read { set, next } = nfa.nodes[node as usize] else { continue };
                builder.steps += members[set as usize].len();
                for &class in &members[set as usize] {
                    touched.extend(moved[class as usize].is_empty().then_some(class));
                    moved[class as usize].push(next);
                }
            }
            touched.sort_unstable();
            builder.subsets.dfa.next.resize((state + 1) * classes, 0);
            builder.steps += classes / 4;
            // Most classes of a state move the same nodes as some other does.
            let mut targets: Map<Vec<u32>, u32> = Map::new();
            for class in touched {
                let nodes = targets.entry(std::mem::take(&mut moved[class as usize]));
                let target = *nodes.or_insert_with_key(|nodes| builder.state(nodes.clone(), (state as u32, class)));
                builder.subsets.dfa.next[state * classes + class as usize] = target;
                if builder.states.len() > limits::DFA_STATES || builder.steps > limits::DFA_STEPS {
                    return Err(builder.busiest_rule());
                }
            }
            state += 1;
        }
        Ok(builder.subsets)
    }

    /// A shortest text that leads to `state`, as characters or bytes.
    pub fn example(&self, mut state: u32) -> Vec<u32> {
        let (examples, mut text) = (self.dfa.alphabet.examples(), Vec::new());
        while let (before @ 1.., class) = self.origins[state as usize] {
            text.push(examples[class as usize]);
            state = before;
        }
        text.reverse();
        text
    }

    /// The minimal DFA, where `winner` picks among the rules that a state accepts.
    pub fn into_dfa(mut self, winner: impl Fn(&[usize]) -> Option<usize>) -> Dfa {
        self.dfa.accepts = self.accepted.iter().map(|accepted| winner(accepted)).collect();
        minimize::minimize(self.dfa)
    }
}

struct Builder<'a> {
    nfa: &'a Nfa,
    silences: &'a dyn Fn(usize, usize) -> bool,
    subsets: Subsets,
    /// By state: its nodes that read or accept, sorted.
    states: Vec<Vec<u32>>,
    known: HashMap<Vec<u32>, u32>,
    /// By node: the last visit that met it.
    visited: Vec<u32>,
    visit: u32,
    steps: usize,
}

impl Builder<'_> {
    /// The state for `work` and all that forks lead to from there.
    fn state(&mut self, mut work: Vec<u32>, origin: (u32, u32)) -> u32 {
        let (mut nodes, mut accepted) = (Vec::new(), Vec::new());
        self.visit += 1;
        while let Some(node) = work.pop() {
            self.steps += 4;
            if std::mem::replace(&mut self.visited[node as usize], self.visit) == self.visit {
                continue;
            }
            match &self.nfa.nodes[node as usize] {
                Node::Fork(nexts) => work.extend_from_slice(nexts),
                Node::Read { .. } => nodes.push(node),
                Node::Accept => {
                    nodes.push(node);
                    accepted.push(self.nfa.rules[node as usize]);
                }
            }
        }
        for opener in accepted.clone() {
            self.steps += nodes.len();
            nodes.retain(|&node| !(self.silences)(opener, self.nfa.rules[node as usize]));
            accepted.retain(|&other| !(self.silences)(opener, other));
        }
        nodes.sort_unstable();
        accepted.sort_unstable();
        *self.known.entry(nodes).or_insert_with_key(|nodes| {
            self.states.push(nodes.clone());
            self.subsets.accepted.push(accepted);
            self.subsets.origins.push(origin);
            self.states.len() as u32 - 1
        })
    }

    /// The rule with the most nodes in the latest states.
    fn busiest_rule(&self) -> usize {
        let mut counts: Map<usize, usize> = Map::new();
        for &node in self.states.iter().rev().take(100).flatten() {
            *counts.entry(self.nfa.rules[node as usize]).or_default() += 1;
        }
        counts.into_iter().max_by_key(|&(_, count)| count).map_or(0, |(rule, _)| rule)
    }
}
