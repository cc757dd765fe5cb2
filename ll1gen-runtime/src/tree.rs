//! A syntax tree that keeps every byte of its input.

use crate::{BoxedError, Input, ParseError};
use alloc::vec::Vec;
use core::fmt;
use core::iter::successors;
use core::ops::Range;

/// One node, linked to others by their indices. Index 0 is no node.
#[derive(Clone, Copy, Default)]
pub(crate) struct Record {
    /// An index into the kinds, with the flags below.
    pub kind: u32,
    pub start: u32,
    pub end: u32,
    pub parent: u32,
    pub first_child: u32,
    pub next_sibling: u32,
}

/// The node is a leaf: a token, or skipped text.
pub(crate) const LEAF: u32 = 1 << 31;
/// The node is a token that recovery made up.
pub(crate) const MISSING: u32 = 1 << 30;

/// The part of a tree that its nodes borrow.
pub(crate) struct Nodes<'input, K, S: ?Sized> {
    pub input: &'input S,
    pub kinds: &'input [K],
    pub records: Vec<Record>,
    pub root: u32,
}

/// What `parse_x_tree` returns: the whole input as a tree, and its errors.
///
/// `K` is the generated enum of kinds. The leaves, in order, hold every byte of the input. The tree is
/// one flat array, so walking, printing and dropping it never recurse. `Display` prints an outline.
pub struct Tree<'input, K, S: ?Sized = str, E = BoxedError> {
    pub(crate) nodes: Nodes<'input, K, S>,
    pub(crate) errors: Vec<ParseError<E>>,
}

impl<'input, K, S: Input + ?Sized, E> Tree<'input, K, S, E> {
    /// The node of the rule that was parsed. It spans the whole input.
    pub fn root(&self) -> Node<'_, 'input, K, S> {
        Node { nodes: &self.nodes, index: self.nodes.root }
    }

    /// Every syntax error, in order.
    pub fn errors(&self) -> &[ParseError<E>] {
        &self.errors
    }
}

/// A rule, a token or some skipped text in a [`Tree`].
pub struct Node<'tree, 'input, K, S: ?Sized = str> {
    nodes: &'tree Nodes<'input, K, S>,
    index: u32,
}

impl<'tree, 'input, K, S: Input + ?Sized> Node<'tree, 'input, K, S> {
    fn record(self) -> &'tree Record {
        &self.nodes.records[self.index as usize]
    }

    fn link(self, index: u32) -> Option<Self> {
        (index != 0).then_some(Node { index, ..self })
    }

    /// Which rule or token it is.
    pub fn kind(self) -> K
    where
        K: Copy,
    {
        self.nodes.kinds[(self.record().kind & !(LEAF | MISSING)) as usize]
    }

    /// Its bytes in the input. A rule's span runs from its first token to its last.
    pub fn span(self) -> Range<usize> {
        self.record().start as usize..self.record().end as usize
    }

    /// The input that it spans.
    pub fn text(self) -> &'input S {
        self.nodes.input.cut(self.span())
    }

    /// Whether it is a token or skipped text, and not a rule or an error node.
    pub fn is_token(self) -> bool {
        self.record().kind & LEAF != 0
    }

    /// Whether it is a token that recovery supplied. Its text is empty.
    pub fn is_missing(self) -> bool {
        self.record().kind & MISSING != 0
    }

    /// `None` for the root.
    pub fn parent(self) -> Option<Self> {
        self.link(self.record().parent)
    }

    /// The next child of its parent.
    pub fn next_sibling(self) -> Option<Self> {
        self.link(self.record().next_sibling)
    }

    /// Its children in order, with the skipped text between them.
    pub fn children(self) -> impl Iterator<Item = Self> {
        successors(self.link(self.record().first_child), |child| child.next_sibling())
    }

    /// The node and all below it, each before its children.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        self.walk().map(|(_, node)| node)
    }

    /// As [`descendants`](Self::descendants), each with its depth below this node.
    pub fn walk(self) -> impl Iterator<Item = (usize, Self)> {
        successors(Some((0, self)), |&(mut depth, mut node)| {
            if let Some(child) = node.children().next() {
                return Some((depth + 1, child));
            }
            while depth > 0 {
                if let Some(next) = node.next_sibling() {
                    return Some((depth, next));
                }
                (depth, node) = (depth - 1, node.parent()?);
            }
            None
        })
    }
}

impl<K, S: ?Sized> Clone for Node<'_, '_, K, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K, S: ?Sized> Copy for Node<'_, '_, K, S> {}

/// Two nodes are equal if they are the same node of the same tree.
impl<K, S: ?Sized> PartialEq for Node<'_, '_, K, S> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.nodes, other.nodes) && self.index == other.index
    }
}

impl<K, S: ?Sized> Eq for Node<'_, '_, K, S> {}

impl<K: Copy + fmt::Debug, S: Input + ?Sized> fmt::Debug for Node<'_, '_, K, S> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{:?} {:?}", self.kind(), self.span())?;
        match self.text().as_text() {
            _ if self.is_missing() => out.write_str(" (missing)"),
            _ if !self.is_token() => Ok(()),
            crate::input::Text::Str(text) => write!(out, " {text:?}"),
            crate::input::Text::Bytes(bytes) => write!(out, " \"{}\"", bytes.escape_ascii()),
        }
    }
}

impl<K: Copy + fmt::Debug, S: Input + ?Sized, E> fmt::Display for Tree<'_, K, S, E> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// Deeper lines give their depth as a number, which keeps the output linear in the tree.
        const DEEPEST_INDENT: usize = 60;
        self.root().walk().try_for_each(|(depth, node)| {
            write!(out, "{:1$}", "", 2 * depth.min(DEEPEST_INDENT))?;
            if depth > DEEPEST_INDENT {
                write!(out, "[{depth}] ")?;
            }
            writeln!(out, "{node:?}")
        })
    }
}

impl<K: Copy + fmt::Debug, S: Input + ?Sized, E: fmt::Debug> fmt::Debug for Tree<'_, K, S, E> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)?;
        self.errors.iter().try_for_each(|error| writeln!(out, "{error:?}"))
    }
}
