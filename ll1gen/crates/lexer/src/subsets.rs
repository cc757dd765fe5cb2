//! The subset construction.

use crate::alphabet::Alphabet;
use crate::dfa::Dfa;
use crate::minimize;
use crate::nfa::{Ending, Nfa, Node};
use ll1gen_base::limits;
use ll1gen_base::ordered::Map;
use std::collections::HashMap;

/// A DFA whose states still know every rule that they accept.
pub struct Subsets {
    /// Its `accepts` are not yet filled in.
    pub(crate) dfa: Dfa,
    pub(crate) endings: Vec<Ending>,
    /// By state: the indices of its endings.
    pub(crate) accepted: Vec<Vec<usize>>,
    /// By state: the soft openers that have matched on the way, and that silence something still in the running.
    pub(crate) passed: Vec<Vec<usize>>,
    /// An opener that looks ahead, and would have to silence another rule.
    pub(crate) doubtful_opener: Option<usize>,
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
            members: &members,
            subsets: Subsets {
                dfa,
                endings: nfa.endings.clone(),
                accepted: Vec::new(),
                passed: Vec::new(),
                doubtful_opener: None,
                origins: Vec::new(),
            },
            states: Vec::new(),
            known: HashMap::new(),
            visited: vec![0; nfa.nodes.len()],
            visit: 0,
            steps: 0,
        };
        builder.state(Vec::new(), (0, 0));
        builder.subsets.dfa.starts = nfa.starts.iter().map(|firsts| builder.state(firsts.clone(), (0, 0))).collect();
        let mut moved: Vec<Vec<u32>> = vec![Vec::new(); classes];
        let has_boundaries = nfa.nodes.iter().any(|node| matches!(node, Node::Boundary { .. }));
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
                // Past a boundary, the same nodes lead to different states by the class that was read.
                if has_boundaries {
                    targets = Map::new();
                }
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
    pub(crate) fn example(&self, mut state: u32) -> Vec<u32> {
        let (examples, mut text) = (self.dfa.alphabet.examples(), Vec::new());
        while let (before @ 1.., class) = self.origins[state as usize] {
            text.push(examples[class as usize]);
            state = before;
        }
        text.reverse();
        text
    }

    /// The minimal DFA, where `winner` picks among the endings that a state accepts.
    pub fn into_dfa(self, winner: impl Fn(&[usize]) -> Option<usize>) -> Dfa {
        let accepts = self.accepted.iter().map(|accepted| winner(accepted)).collect();
        minimize::minimize(Dfa { accepts, ..self.dfa })
    }

    /// The rules that match in `state`, each with its conditions.
    pub(crate) fn matches(&self, state: u32) -> Vec<(usize, &[(usize, bool)])> {
        let endings = self.accepted[state as usize].iter().map(|&ending| &self.endings[ending]);
        let matches = endings.filter_map(|ending| match ending {
            Ending::Match { rule, conditions } => Some((*rule, &conditions[..])),
            Ending::Seen | Ending::SeenAtEnd => None,
        });
        matches.collect()
    }

    /// For a state of a look-ahead: whether what it looks for is there, given whether the input ends.
    pub(crate) fn has_seen(&self, state: u32, at_end: bool) -> bool {
        self.accepted[state as usize].iter().any(|&ending| match self.endings[ending] {
            Ending::Seen => true,
            Ending::SeenAtEnd => at_end,
            Ending::Match { .. } => false,
        })
    }
}

struct Builder<'a> {
    nfa: &'a Nfa,
    silences: &'a dyn Fn(usize, usize) -> bool,
    /// By set: its classes.
    members: &'a [Vec<u32>],
    subsets: Subsets,
    /// By state: its nodes that read or accept, sorted.
    states: Vec<Vec<u32>>,
    /// By a state's nodes, and then the soft openers that it has passed.
    known: HashMap<Vec<u32>, u32>,
    /// By node: the last visit that met it.
    visited: Vec<u32>,
    visit: u32,
    steps: usize,
}

impl Builder<'_> {
    /// The state for `work` and all that forks lead to from there. `origin` is a state, and the class read there.
    fn state(&mut self, work: Vec<u32>, origin: (u32, u32)) -> u32 {
        let mut nodes = self.closure(work, origin.1);
        let mut passed = self.subsets.passed.get(origin.0 as usize).cloned().unwrap_or_default();
        for node in nodes.clone() {
            let Node::Accept(ending) = self.nfa.nodes[node as usize] else { continue };
            self.steps += nodes.len();
            match &self.nfa.endings[ending] {
                Ending::Seen => nodes = vec![node],
                Ending::SeenAtEnd => {}
                Ending::Match { rule, .. } if !self.silences_any(*rule, &nodes) => {}
                Ending::Match { rule, conditions } if !conditions.is_empty() => {
                    self.subsets.doubtful_opener = Some(*rule)
                }
                Ending::Match { rule, .. } if self.nfa.soft_openers.contains(rule) => passed.push(*rule),
                Ending::Match { rule, .. } => {
                    nodes.retain(|&other| !(self.silences)(*rule, self.nfa.rules[other as usize]))
                }
            }
        }
        nodes.sort_unstable();
        passed.retain(|&opener| self.silences_any(opener, &nodes));
        passed.sort_unstable();
        passed.dedup();
        let mut key = nodes.clone();
        key.extend(passed.iter().map(|&opener| (self.nfa.nodes.len() + opener) as u32));
        *self.known.entry(key).or_insert_with(|| {
            let endings = nodes.iter().filter_map(|&node| match self.nfa.nodes[node as usize] {
                Node::Accept(ending) => Some(ending),
                _ => None,
            });
            self.subsets.accepted.push(endings.collect());
            self.subsets.passed.push(passed);
            self.subsets.origins.push(origin);
            self.states.push(nodes);
            self.states.len() as u32 - 1
        })
    }

    fn silences_any(&self, opener: usize, nodes: &[u32]) -> bool {
        nodes.iter().any(|&node| (self.silences)(opener, self.nfa.rules[node as usize]))
    }

    /// The nodes that read or accept, among those that `work` leads to once `class` has been read.
    fn closure(&mut self, mut work: Vec<u32>, class: u32) -> Vec<u32> {
        let mut nodes = Vec::new();
        self.visit += 1;
        while let Some(node) = work.pop() {
            self.steps += 4;
            if std::mem::replace(&mut self.visited[node as usize], self.visit) == self.visit {
                continue;
            }
            match &self.nfa.nodes[node as usize] {
                Node::Fork(nexts) => work.extend_from_slice(nexts),
                Node::Boundary { set, after_member, after_other } => {
                    work.push(if self.members[*set as usize].contains(&class) { *after_member } else { *after_other });
                }
                Node::Read { .. } | Node::Accept(_) => nodes.push(node),
            }
        }
        nodes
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
