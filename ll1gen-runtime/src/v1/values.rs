//! The stacks and lists of generated code.
//!
//! The tables never pop an empty stack, but stopping or giving a default is less code than a panic.

use super::oracle::{Oracle, Stack};
use super::{Machine, Shape, Stop};
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::ops::{BitAnd, BitOr, Not};

#[inline]
pub fn pop<T>(stack: &mut Vec<T>) -> Result<T, Stop> {
    match stack.pop() {
        Some(value) => Ok(value),
        None => Err(Stop),
    }
}

#[inline]
pub fn top<T>(stack: &mut [T]) -> Result<&mut T, Stop> {
    stack.last_mut().ok_or(Stop)
}

/// A stack that allocates only for a second entry, since most right recursion is short.
pub struct Pending<T> {
    top: Option<T>,
    below: Vec<T>,
}

impl<T> Default for Pending<T> {
    #[inline]
    fn default() -> Self {
        Pending { top: None, below: Vec::new() }
    }
}

impl<T> Pending<T> {
    #[inline]
    pub fn push(&mut self, entry: T) {
        if let Some(earlier) = self.top.replace(entry) {
            self.below.push(earlier);
        }
    }

    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        self.top.take().or_else(|| self.below.pop())
    }
}

#[derive(Clone, Copy, Default)]
struct Frame<M> {
    state: u32,
    /// How many more levels the input may nest.
    room: u32,
    mark: M,
}

/// The states of an LR parser that is written as code. `below` counts down from the top, from 0.
pub struct Frames<M>(Vec<Frame<M>>);

impl<M> Default for Frames<M> {
    #[inline]
    fn default() -> Self {
        Frames(Vec::with_capacity(32))
    }
}

impl<M: Copy + Default> Frames<M> {
    #[inline(always)]
    fn get(&self, below: usize) -> Frame<M> {
        self.0.get(self.0.len().wrapping_sub(below + 1)).copied().unwrap_or_default()
    }

    #[inline]
    pub fn state(&self) -> u32 {
        self.get(0).state
    }

    #[inline]
    pub fn room(&self, below: usize) -> u32 {
        self.get(below).room
    }

    #[inline]
    pub fn mark(&self, below: usize) -> M {
        self.get(below).mark
    }

    #[inline]
    pub fn push(&mut self, state: u32, room: u32, mark: M) {
        self.0.push(Frame { state, room, mark });
    }

    #[inline]
    pub fn pop(&mut self, count: usize) {
        self.0.truncate(self.0.len().wrapping_sub(count));
    }
}

/// What an LR parser that is code needs, to say which tokens are allowed. Each of its states must have a frame.
pub struct Steering {
    oracle: Oracle,
    /// What that parser calls state 0.
    first_state: u32,
}

impl Steering {
    #[inline]
    pub fn new(first_state: u32) -> Self {
        Steering { oracle: Oracle::default(), first_state }
    }

    /// Whether `token` can come next, once `state` is on top of `frames`.
    #[inline(never)]
    pub fn allows<M>(&mut self, lr: Machine<'_, impl Shape>, frames: &Frames<M>, state: u32, token: u32) -> bool {
        let frames = &frames.0;
        let first_state = self.first_state;
        let state_at = move |index: usize| frames.get(index).map_or(state, |frame| frame.state) - first_state;
        let stack = Stack { state_at, length: frames.len() + 1, lasting: frames.len() };
        lr.allows(&mut self.oracle, stack, token)
    }

    #[inline]
    pub fn popped<M>(&mut self, frames: &Frames<M>) {
        self.oracle.popped_to(frames.0.len());
    }
}

/// Runs part of a rule in a frame of its own, unless the build is optimised.
#[inline(always)]
pub fn apart<T>(part: impl FnOnce() -> Result<T, Stop>) -> Result<T, Stop> {
    part()
}

/// `Vec::push` keeps the element in memory in case growing panics, and reading it back just after it
/// was written field by field stalls the processor. With the growing apart, it can stay in registers.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn push<T>(list: &mut Vec<T>, element: T) {
    #[cold]
    #[inline(never)]
    fn grow<T>(list: &mut Vec<T>, (element,): (T,)) {
        list.push(element);
    }
    if list.len() < list.capacity() { list.push(element) } else { grow(list, (element,)) }
}

#[inline]
pub fn pushed<T>(mut list: Vec<T>, element: T) -> Vec<T> {
    list.push(element);
    list
}

/// What can follow an operand, as far as the `%nonassoc` operator `bit` goes. `floor` is the level of the operator
/// before it: a looser one lets it stand, a tighter one leaves that to the caller, and an equal one bars it.
#[inline(always)]
pub fn with_nonassoc<Bits>(follow: Bits, bit: Bits, floor: u32, level: u32) -> Bits
where
    Bits: BitOr<Output = Bits> + BitAnd<Output = Bits> + Not<Output = Bits>,
{
    match floor.cmp(&level) {
        Ordering::Less => follow | bit,
        Ordering::Equal => follow & !bit,
        Ordering::Greater => follow,
    }
}
