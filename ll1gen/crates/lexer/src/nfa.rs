//! Thompson's construction, over characters or over bytes.

use crate::pattern;
use ll1gen_base::limits;
use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind, Look};
use regex_syntax::utf8::Utf8Sequences;
use std::collections::HashMap;

/// Sorted, disjoint, inclusive ranges of characters or bytes.
pub type Ranges = Vec<(u32, u32)>;

pub(crate) enum Node {
    /// Reads one member of the set with this index, and goes to `next`.
    Read {
        set: u32,
        next: u32,
    },
    Fork(Vec<u32>),
    /// Goes one way if the last character read is in the set with this index, and otherwise the other.
    Boundary {
        set: u32,
        after_member: u32,
        after_other: u32,
    },
    /// Holds the index of an [`Ending`].
    Accept(usize),
}

/// What it means to have read to the end of a pattern.
#[derive(Clone)]
pub(crate) enum Ending {
    /// The rule matches, if each of these look-aheads gives that answer.
    Match { rule: usize, conditions: Vec<(usize, bool)> },
    /// What a look-ahead looks for is there.
    Seen,
    /// It is there if the input ends here.
    SeenAtEnd,
}

/// Look-aheads and word boundaries at the end of one alternative.
const MOST_CONDITIONS: usize = 8;

/// The automaton has more than [`limits::NFA_STATES`] nodes.
pub struct TooLarge;

pub struct Nfa {
    pub(crate) bytes: bool,
    pub(crate) nodes: Vec<Node>,
    /// By node: the rule that it belongs to.
    pub(crate) rules: Vec<usize>,
    pub(crate) sets: Vec<Ranges>,
    /// For each start, the first node of each of its rules. Each look-ahead adds a start.
    pub(crate) starts: Vec<Vec<u32>>,
    pub(crate) endings: Vec<Ending>,
    /// The rules that end other rules' chances only where the grammar allows them.
    pub(crate) soft_openers: Vec<usize>,
    lookaheads: Vec<Hir>,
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
            endings: Vec::new(),
            soft_openers: Vec::new(),
            lookaheads: Vec::new(),
            set_index: HashMap::new(),
            ascii_sets: [None; 128],
            rule: 0,
        }
    }

    pub fn add(&mut self, hir: &Hir, rule: usize, start: usize) -> Result<(), TooLarge> {
        self.rule = rule;
        let accept = self.accept(Ending::Match { rule, conditions: Vec::new() })?;
        let first = self.compile(hir, accept)?;
        self.starts[start].push(first);
        Ok(())
    }

    fn accept(&mut self, ending: Ending) -> Result<u32, TooLarge> {
        self.endings.push(ending);
        self.node(Node::Accept(self.endings.len() - 1))
    }

    /// The number of the look-ahead for `hir`, which is that of its start among the look-aheads'.
    pub(crate) fn lookahead(&mut self, hir: &Hir) -> Result<usize, TooLarge> {
        if let Some(known) = self.lookaheads.iter().position(|other| other == hir) {
            return Ok(known);
        }
        let seen = self.accept(Ending::Seen)?;
        let first = self.compile(hir, seen)?;
        self.starts.push(vec![first]);
        self.lookaheads.push(hir.clone());
        Ok(self.lookaheads.len() - 1)
    }

    /// The end of a pattern, `last`, with the condition that `ahead` follows or does not.
    fn provided(&mut self, last: u32, ahead: &Hir, follows: bool) -> Result<u32, TooLarge> {
        match self.nodes[last as usize] {
            Node::Boundary { set, after_member, after_other } => {
                let after_member = self.provided(after_member, ahead, follows)?;
                let after_other = self.provided(after_other, ahead, follows)?;
                self.node(Node::Boundary { set, after_member, after_other })
            }
            Node::Accept(ending) => match self.endings[ending].clone() {
                Ending::Match { rule, mut conditions } if conditions.len() < MOST_CONDITIONS => {
                    conditions.push((self.lookahead(ahead)?, follows));
                    self.accept(Ending::Match { rule, conditions })
                }
                _ => Err(TooLarge),
            },
            _ => Err(TooLarge),
        }
    }

    /// `\b` before `last`, which ends a token or a look-ahead.
    fn boundary(&mut self, unicode: bool, last: u32) -> Result<u32, TooLarge> {
        let word = pattern::class(if unicode && !self.bytes { r"\w" } else { "[0-9A-Za-z_]" });
        let set = self.set(ranges_of(&word));
        let word_class = Hir::class(Class::Unicode(word.clone()));
        let ends_lookahead =
            matches!(self.nodes[last as usize], Node::Accept(ending) if matches!(self.endings[ending], Ending::Seen));
        if !ends_lookahead {
            let after_member = self.provided(last, &word_class, false)?;
            let after_other = self.provided(last, &word_class, true)?;
            return self.node(Node::Boundary { set, after_member, after_other });
        }
        // A look-ahead takes nothing, so it can simply read one more character.
        let mut others = word;
        others.negate();
        let others = self.set(ranges_of(&others));
        let before_other = self.node(Node::Read { set: others, next: last })?;
        let at_end = self.accept(Ending::SeenAtEnd)?;
        let after_member = self.node(Node::Fork(vec![before_other, at_end]))?;
        let after_other = self.node(Node::Read { set, next: last })?;
        self.node(Node::Boundary { set, after_member, after_other })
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
        if let Some((ahead, follows)) = pattern::lookahead_of(hir) {
            return self.provided(next, ahead, follows);
        }
        match hir.kind() {
            HirKind::Empty => Ok(next),
            HirKind::Look(Look::End) => self.accept(Ending::SeenAtEnd),
            HirKind::Look(Look::EndLF) => {
                let ways = vec![self.accept(Ending::SeenAtEnd)?, self.read_range(0x0a, 0x0a, next)?];
                self.node(Node::Fork(ways))
            }
            HirKind::Look(word) => self.boundary(*word == Look::WordUnicode, next),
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
                    Class::Unicode(class) => ranges_of(class),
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

pub(crate) fn ranges_of(class: &ClassUnicode) -> Ranges {
    class.iter().map(|range| (range.start().into(), range.end().into())).collect()
}
