//! Thompson's construction, over characters or over bytes.

use ll1gen_base::limits;
use regex_syntax::hir::{Class, Hir, HirKind};
use regex_syntax::utf8::Utf8Sequences;
use std::collections::HashMap;

/// Sorted, disjoint, inclusive ranges of characters or bytes.
pub type Ranges = Vec<(u32, u32)>;

pub enum Node {
    /// Reads one member of the set with this index, and goes to `next`.
    Read {
        set: u32,
        next: u32,
    },
    Fork(Vec<u32>),
    Accept,
}

/// The automaton has more than [`limits::NFA_STATES`] nodes.
pub struct TooLarge;

pub struct Nfa {
    pub bytes: bool,
    pub nodes: Vec<Node>,
    /// By node: the rule that it belongs to.
    pub rules: Vec<usize>,
    pub sets: Vec<Ranges>,
    /// For each start, the first node of each of its rules.
    pub starts: Vec<Vec<u32>>,
    set_index: HashMap<Ranges, u32>,
    /// The set of each single ASCII character, since most of a lexer is literals.
    ascii_sets: [Option<u32>; 128],
    rule: usize,
}

impl Nfa {
    pub fn new(bytes: bool, starts: usize) -> Self {
        Nfa {
            bytes,
            nodes: Vec::new(),
            rules: Vec::new(),
            sets: Vec::new(),
            starts: vec![Vec::new(); starts],
            set_index: HashMap::new(),
            ascii_sets: [None; 128],
            rule: 0,
        }
    }

    pub fn add(&mut self, hir: &Hir, rule: usize, start: usize) -> Result<(), TooLarge> {
        self.rule = rule;
        let accept = self.node(Node::Accept)?;
        let first = self.compile(hir, accept)?;
        self.starts[start].push(first);
        Ok(())
    }

    fn node(&mut self, node: Node) -> Result<u32, TooLarge> {
        self.nodes.push(node);
        self.rules.push(self.rule);
        if self.nodes.len() > limits::NFA_STATES { Err(TooLarge) } else { Ok(self.nodes.len() as u32 - 1) }
    }

    fn set(&mut self, ranges: Ranges) -> u32 {
        *self.set_index.entry(ranges).or_insert_with_key(|ranges| {
            self.sets.push(ranges.clone());
            self.sets.len() as u32 - 1
        })
    }

    fn read_range(&mut self, low: u32, high: u32, next: u32) -> Result<u32, TooLarge> {
        let known = self.ascii_sets.get(low as usize).copied().filter(|_| low == high);
        let set = known.flatten().unwrap_or_else(|| self.set(vec![(low, high)]));
        if known.is_some() {
            self.ascii_sets[low as usize] = Some(set);
        }
        self.node(Node::Read { set, next })
    }

    /// The node from which `hir` leads to `next`. Recursion is as deep as the pattern nests, which is limited.
    fn compile(&mut self, hir: &Hir, next: u32) -> Result<u32, TooLarge> {
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => Ok(next),
            HirKind::Literal(literal) => {
                let units: Vec<u32> = match self.bytes {
                    true => literal.0.iter().map(|&byte| u32::from(byte)).collect(),
                    false => String::from_utf8_lossy(&literal.0).chars().map(u32::from).collect(),
                };
                units.iter().rev().try_fold(next, |next, &unit| self.read_range(unit, unit, next))
            }
            HirKind::Class(Class::Unicode(class)) if self.bytes && !class.is_ascii() => {
                let mut firsts = Vec::new();
                for sequence in class.iter().flat_map(|range| Utf8Sequences::new(range.start(), range.end())) {
                    let mut ranges = sequence.as_slice().iter().rev();
                    firsts.push(
                        ranges.try_fold(next, |next, range| {
                            self.read_range(range.start.into(), range.end.into(), next)
                        })?,
                    );
                }
                self.node(Node::Fork(firsts))
            }
            HirKind::Class(class) => {
                let set = self.set(match class {
                    Class::Unicode(class) => {
                        class.iter().map(|range| (range.start().into(), range.end().into())).collect()
                    }
                    Class::Bytes(class) => {
                        class.iter().map(|range| (range.start().into(), range.end().into())).collect()
                    }
                });
                self.node(Node::Read { set, next })
            }
            HirKind::Capture(capture) => self.compile(&capture.sub, next),
            HirKind::Concat(parts) => parts.iter().rev().try_fold(next, |next, part| self.compile(part, next)),
            HirKind::Alternation(choices) => {
                let firsts = choices.iter().map(|choice| self.compile(choice, next)).collect::<Result<_, _>>()?;
                self.node(Node::Fork(firsts))
            }
            HirKind::Repetition(repeat) => {
                let (mut first, mut required) = (next, repeat.min);
                if let Some(max) = repeat.max {
                    for _ in repeat.min..max {
                        let once = self.compile(&repeat.sub, first)?;
                        first = self.node(Node::Fork(vec![once, next]))?;
                    }
                } else {
                    let again = self.node(Node::Fork(Vec::new()))?;
                    let body = self.compile(&repeat.sub, again)?;
                    self.nodes[again as usize] = Node::Fork(vec![body, next]);
                    (first, required) = if required == 0 { (again, 0) } else { (body, required - 1) };
                }
                (0..required).try_fold(first, |next, _| self.compile(&repeat.sub, next))
            }
        }
    }
}
