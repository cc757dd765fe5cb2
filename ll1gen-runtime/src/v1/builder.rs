//! Builds a lossless tree from the bottom up.
//!
//! Nodes with no parent yet form one chain of siblings. A rule's node takes all that were added after
//! some point in it. Skipped text waits in a second chain until the next token, so it ends up outside
//! the rules that finish before it.

use super::format::{ERROR_NODE, SKIPPED_NODE};
use crate::tree::{LEAF, MISSING, Nodes, Record};
use crate::{Input, ParseError, Tree};
use alloc::vec::Vec;

const SKIPPED: u32 = SKIPPED_NODE | LEAF;

/// The record that the waiting chain hangs from. Record 0 is the same for the main chain.
const WAITING: u32 = 1;

pub struct TreeBuilder {
    records: Vec<Record>,
    /// The last node of each chain.
    last: u32,
    last_waiting: u32,
}

impl TreeBuilder {
    /// The longest input, so that offsets fit in 32 bits.
    pub const LONGEST_INPUT: usize = u32::MAX as usize;

    #[inline]
    pub fn new() -> Self {
        TreeBuilder { records: alloc::vec![Record::default(); 2], last: 0, last_waiting: WAITING }
    }

    #[inline(always)]
    fn record(&mut self, index: u32) -> &mut Record {
        &mut self.records[index as usize]
    }

    /// Adds a node after `before`, and returns its index.
    #[inline(always)]
    fn add(&mut self, before: u32, record: Record) -> u32 {
        let index = self.records.len() as u32;
        self.record(before).next_sibling = index;
        self.records.push(record);
        index
    }

    #[inline(always)]
    fn leaf(kind: u32, start: usize, end: usize) -> Record {
        Record { kind: kind | LEAF, start: start as u32, end: end as u32, ..Record::default() }
    }

    /// The point after which a rule that starts now will have its children.
    #[inline(always)]
    pub fn mark(&self) -> u32 {
        self.last
    }

    #[inline]
    pub fn skipped(&mut self, start: usize, end: usize) {
        if start < end {
            self.last_waiting = self.add(self.last_waiting, Self::leaf(SKIPPED_NODE, start, end));
        }
    }

    #[inline(always)]
    pub(super) fn stop_waiting(&mut self) {
        if self.last_waiting != WAITING {
            self.record(self.last).next_sibling = self.record(WAITING).next_sibling;
            (self.last, self.last_waiting) = (self.last_waiting, WAITING);
        }
    }

    #[inline]
    pub fn token(&mut self, token: u32, start: usize, end: usize) {
        self.stop_waiting();
        self.last = self.add(self.last, Self::leaf(token + 1, start, end));
    }

    /// Makes a node of all that came after `mark`.
    #[inline]
    pub fn node(&mut self, kind: u32, mut mark: u32) {
        let (index, end) = (self.records.len() as u32, self.record(self.last).end);
        let mut first = self.record(mark).next_sibling;
        if self.record(first).kind == SKIPPED {
            (mark, first) = self.past_skipped(first);
        }
        if first != self.last && first != 0 && self.record(first).start == self.record(first).end {
            (mark, first) = self.move_skipped_out(mark);
        }
        let start = if first == 0 { end } else { self.record(first).start };
        self.adopt(index, first);
        self.last = self.add(mark, Record { kind, start, end, parent: 0, first_child: first, next_sibling: 0 });
    }

    /// The last of the skipped leaves in a row from `first`, and the node after it. A left-recursive rule
    /// asks again for each of its items, so until `first` has a parent, that field holds the answer.
    #[inline(always)]
    fn past_skipped(&mut self, first: u32) -> (u32, u32) {
        let mut last = self.record(first).parent.max(first);
        let mut next = self.record(last).next_sibling;
        while self.record(next).kind == SKIPPED {
            (last, next) = (next, self.record(next).next_sibling);
        }
        self.record(first).parent = last;
        (last, next)
    }

    #[inline(always)]
    fn adopt(&mut self, parent: u32, mut child: u32) {
        while child != 0 {
            self.record(child).parent = parent;
            child = self.record(child).next_sibling;
        }
    }

    /// Empty children must not stretch a node over the skipped text that follows them, so they swap
    /// places with it. Returns the new mark and first child.
    #[cold]
    fn move_skipped_out(&mut self, mark: u32) -> (u32, u32) {
        let first = self.record(mark).next_sibling;
        let mut last_empty = first;
        loop {
            let next = self.records[last_empty as usize].next_sibling;
            let Record { kind, start, end, .. } = self.records[next as usize];
            if next == 0 || kind != SKIPPED && start < end {
                return (mark, first);
            } else if kind == SKIPPED {
                break;
            }
            last_empty = next;
        }
        let mut last_skipped = self.record(last_empty).next_sibling;
        self.record(mark).next_sibling = last_skipped;
        while let next @ 1.. = self.record(last_skipped).next_sibling
            && self.record(next).kind == SKIPPED
        {
            last_skipped = next;
        }
        let (rest, at) = (self.record(last_skipped).next_sibling, self.record(last_skipped).end);
        self.record(last_empty).next_sibling = 0;
        let mut work = alloc::vec![first];
        while let Some(index) = work.pop() {
            let record = self.record(index);
            (record.start, record.end) = (at, at);
            work.extend([record.first_child, record.next_sibling].into_iter().filter(|&linked| linked != 0));
        }
        self.record(last_empty).next_sibling = rest;
        self.record(last_skipped).next_sibling = first;
        if rest == 0 {
            self.last = last_empty;
        }
        (last_skipped, first)
    }

    /// A token that takes no text. It stands right after the last, so that no node stretches over skipped text.
    #[inline]
    pub fn empty_token(&mut self, token: u32) {
        let at = self.record(self.last).end as usize;
        self.last = self.add(self.last, Self::leaf(token + 1, at, at));
    }

    pub(super) fn missing(&mut self, token: u32) {
        let at = self.record(self.last).end as usize;
        self.last = self.add(self.last, Self::leaf((token + 1) | MISSING, at, at));
    }

    /// Text that is no token.
    pub(super) fn invalid(&mut self, start: usize, end: usize) {
        self.token(ERROR_NODE - 1, start, end);
    }

    /// Makes an error node of all that came after `mark`. It waits as skipped text does, so that the
    /// rules which end before it do not take it in.
    pub(super) fn abandon(&mut self, mark: u32) {
        if self.last == mark {
            return;
        }
        self.node(ERROR_NODE, mark);
        let (first, later) = (core::mem::take(&mut self.record(mark).next_sibling), self.record(WAITING).next_sibling);
        self.record(WAITING).next_sibling = first;
        if self.last_waiting == WAITING {
            self.last_waiting = self.last;
        } else {
            self.record(self.last).next_sibling = later;
        }
        self.last = mark;
    }

    /// yacc's `error` token, which stands for the error node that waits, if one does.
    pub(super) fn error_token(&mut self) {
        let mut node = self.record(WAITING).next_sibling;
        while self.last_waiting != WAITING && node != 0 && self.record(node).kind != ERROR_NODE {
            node = self.record(node).next_sibling;
        }
        if self.last_waiting == WAITING || node == 0 {
            return self.node(ERROR_NODE, self.last);
        }
        self.record(self.last).next_sibling = self.record(WAITING).next_sibling;
        self.record(WAITING).next_sibling = core::mem::take(&mut self.record(node).next_sibling);
        (self.last, self.last_waiting) = (node, if self.last_waiting == node { WAITING } else { self.last_waiting });
    }

    /// With `root_kind`, the root is a new node around everything. Otherwise it is the last node made,
    /// and takes in what lies before and after it.
    pub fn finish<'input, K, S: Input + ?Sized, E>(
        mut self,
        input: &'input S,
        kinds: &'input [K],
        root_kind: Option<u32>,
        errors: Vec<ParseError<E>>,
    ) -> Tree<'input, K, S, E> {
        let root = self.close(root_kind, input.as_ref().len().min(Self::LONGEST_INPUT) as u32);
        Tree { nodes: Nodes { input, kinds, records: self.records, root }, errors }
    }

    fn close(&mut self, root_kind: Option<u32>, length: u32) -> u32 {
        let kind = root_kind.unwrap_or_else(|| {
            let Record { kind, first_child, .. } = *self.record(self.last);
            let mut before = 0;
            while self.record(before).next_sibling != self.last {
                before = self.record(before).next_sibling;
            }
            self.record(before).next_sibling = first_child;
            self.last = before;
            while let next @ 1.. = self.record(self.last).next_sibling {
                self.last = next;
            }
            kind
        });
        self.stop_waiting();
        let (root, first_child) = (self.records.len() as u32, self.record(0).next_sibling);
        self.adopt(root, first_child);
        self.records.push(Record { kind, start: 0, end: length, parent: 0, first_child, next_sibling: 0 });
        root
    }
}

impl Default for TreeBuilder {
    fn default() -> Self {
        TreeBuilder::new()
    }
}
