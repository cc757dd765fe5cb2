//! The stacks and lists of generated code.
//!
//! The tables never pop an empty stack, but stopping or giving a default is less code than a panic.

use super::Stop;
use alloc::vec::Vec;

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
