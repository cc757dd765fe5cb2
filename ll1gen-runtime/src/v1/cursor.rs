//! The state of a generated parser while it runs.

use super::Tables;
use super::diagnose;
use super::format::Fact;
use super::lexer::{Match, Scanner, end_of};
use crate::error::Report;
use crate::error::position::Locator;
use crate::input::{Text, mark_length};
use crate::{ErrorKind, Input, ParseError};
use core::ops::Range;

/// The parse cannot go on. The cursor knows why, or else it is a syntax error.
pub struct Stop;

/// What each function of a generated parser returns.
pub type Parsed<T> = Result<T, Stop>;

/// How much of its thread's stack recursive descent may use, unless `%max_stack` says. It leaves room in the
/// 2 MiB of Rust's threads, and in the 1 MiB of WebAssembly and of Windows's main thread.
pub const DEFAULT_STACK: usize = if cfg!(any(windows, target_family = "wasm")) { 768 << 10 } else { 1536 << 10 };

/// A place between two tokens.
#[derive(Clone, Copy, Default)]
pub struct Mark {
    /// Where the token after it starts.
    pub next: usize,
    /// Where the token before it ends.
    pub last: usize,
}

/// From the first token between two marks to the last. With none, it is empty, after the token before.
#[inline]
pub fn span(from: Mark, to: Mark) -> Range<usize> {
    (if from.next < to.last { from.next } else { to.last })..to.last
}

/// Hands a `%context` that is not a reference to an action.
#[inline(always)]
pub fn share<T: Context>(context: &T) -> T {
    *context
}

#[diagnostic::on_unimplemented(
    message = "a `%context` is a reference or `Copy`, and `{Self}` is neither",
    note = "write `%context name: &mut {Self};` or `%context name: &{Self};`"
)]
pub trait Context: Copy {}

#[diagnostic::do_not_recommend]
impl<T: Copy> Context for T {}

/// `X` is what the lexer needs besides. `B` is a `TreeBuilder`, or `Lengths` where lists are built.
pub struct Cursor<'input, S: ?Sized, E, X = (), B = ()> {
    pub input: &'input S,
    /// The lookahead, as [`SCANNED`](super::format::SCANNED) describes.
    pub look: u32,
    /// Where the lookahead starts, and where it ends if it has been scanned.
    pub start: usize,
    pub end: usize,
    /// Where the token before it ends. Kept only if some action needs a span.
    pub last: usize,
    pub lexing: X,
    pub building: B,
    /// Below this address, recursion has used up its share of the stack.
    stack_floor: usize,
    /// Why the parse stopped, if not for syntax.
    pub(super) halt: Option<Halt<E>>,
}

pub(super) struct Halt<E> {
    pub span: Range<usize>,
    /// An action's error, or `None` for too much nesting.
    pub cause: Option<E>,
}

impl<E> Halt<E> {
    pub fn report(&self) -> Report {
        let kind = if self.cause.is_some() { ErrorKind::Action } else { ErrorKind::TooDeep };
        Report::new(kind, self.span.clone(), &[], &[])
    }
}

/// The text of a token. With the usual case tested first, the optimiser drops the tests for the input's two ends.
#[inline(always)]
pub(super) fn cut<S: Input + ?Sized>(input: &S, start: usize, end: usize) -> &S {
    #[cold]
    #[inline(never)]
    fn at_the_end<S: Input + ?Sized>(input: &S, start: usize, end: usize) -> &S {
        input.cut(start..end)
    }
    let Text::Str(text) = input.as_text() else { return input.cut(start..end) };
    let starts_character = |at: usize| text.as_bytes()[at] as i8 >= -0x40;
    let is_usual = start < end && end < text.len() && starts_character(start) && starts_character(end);
    if is_usual { input.cut(start..end) } else { at_the_end(input, start, end) }
}

#[inline(always)]
fn stack_address() -> usize {
    let local = core::mem::MaybeUninit::<u8>::uninit();
    (&raw const local).addr()
}

impl<'input, S: Input + ?Sized, E, X, B> Cursor<'input, S, E, X, B> {
    /// `stack` is how many bytes of the thread's stack recursion may use.
    #[inline(always)]
    pub fn new(input: &'input S, lexing: X, building: B, stack: usize) -> Self {
        let start = mark_length(input.as_ref());
        let stack_floor = stack_address().saturating_sub(stack);
        Cursor { input, look: 0, start, end: start, last: start, lexing, building, stack_floor, halt: None }
    }

    #[inline(always)]
    pub fn bytes(&self) -> &'input [u8] {
        self.input.as_ref()
    }

    #[inline(always)]
    pub fn whole(&self) -> Text<'input> {
        self.input.as_text()
    }

    #[inline(always)]
    pub fn text(&self, start: usize, end: usize) -> &'input S {
        cut(self.input, start, end)
    }

    #[inline(always)]
    pub fn mark(&self) -> Mark {
        Mark { next: self.start, last: self.last }
    }

    #[inline(always)]
    pub fn found(&mut self, look: u32, start: usize, end: usize) {
        (self.look, self.start, self.end) = (look, start, end);
    }

    /// Where the token ends whose opener is the match of lexer rule `rule` at `start..end`, if it is closed.
    pub fn finish(&self, tables: &Tables<'_>, rule: u32, start: usize, end: usize) -> Option<usize> {
        end_of(&Scanner::new(tables, self.whole()), &Match { rule, end, ..Match::empty(0, start) })
    }

    /// One level deeper, in recursive descent. `room` is how many levels are left.
    #[inline(always)]
    pub fn deeper(&mut self, room: u32) -> Result<u32, Stop> {
        if room == 0 || stack_address() < self.stack_floor { Err(self.too_deep()) } else { Ok(room - 1) }
    }

    /// The same for an LR parser, whose stack is on the heap.
    #[inline(always)]
    pub fn nested(&mut self, room: u32) -> Result<u32, Stop> {
        if room == 0 { Err(self.too_deep()) } else { Ok(room - 1) }
    }

    #[cold]
    #[inline(never)]
    pub(super) fn too_deep(&mut self) -> Stop {
        self.halt = Some(Halt { span: self.start..self.start, cause: None });
        Stop
    }

    #[cold]
    pub fn fail(&mut self, cause: E, span: Range<usize>) -> Stop {
        self.halt = Some(Halt { span, cause: Some(cause) });
        Stop
    }

    /// Turns a stop into an error. `RICH` is as for the table lexer.
    ///
    /// The engines run different actions before they see that the lookahead is wrong. So a syntax error
    /// there comes before any other, and the engine makes no difference.
    #[cold]
    #[inline(never)]
    pub fn explain<const RICH: bool>(&mut self, tables: &Tables<'_>, entry: u32) -> ParseError<E> {
        let end = if self.halt.is_some() { self.start + 1 } else { usize::MAX };
        let text = self.input.as_text();
        let syntax = if RICH { rich_error(tables, entry, text, end) } else { plain_error(tables, entry, text, end) };
        self.error(tables, syntax, None)
    }

    /// The same after a parse of a prefix, which runs no action on a lookahead that is wrong.
    #[cold]
    pub fn explain_prefix(&mut self, tables: &Tables<'_>, entry: u32) -> ParseError<E> {
        if self.halt.is_some() { self.error(tables, None, None) } else { self.explain::<true>(tables, entry) }
    }

    /// The input from the lookahead on.
    pub fn rest(&self) -> &'input S {
        self.input.cut(self.input.as_text().floor(self.start)..self.bytes().len())
    }

    pub(super) fn error(&mut self, tables: &Tables<'_>, syntax: Option<Report>, cause: Option<E>) -> ParseError<E> {
        let (report, cause) = match syntax {
            Some(report) => (report, cause),
            None => {
                // With no halt either, only a `%finish` function that changes its answer gets here.
                let halt = self.halt.take().unwrap_or(Halt { span: self.start..self.start, cause: None });
                (halt.report(), halt.cause)
            }
        };
        ParseError::new(report.located(tables, &mut Locator::default(), self.input.as_text()), cause)
    }

    /// Passes what is skipped only at the very start, and returns where that ends.
    pub fn preamble(&self, tables: &Tables<'_>) -> usize {
        match tables.fact(Fact::Preamble) {
            0 => self.start,
            _ => Scanner::new(tables, self.input.as_text()).beginning::<true>(),
        }
    }
}

// These two are not generic, so that a user's build does not compile them.
fn rich_error(tables: &Tables<'_>, entry: u32, text: Text<'_>, end: usize) -> Option<Report> {
    diagnose::first_error::<true>(tables, entry, text, end)
}

fn plain_error(tables: &Tables<'_>, entry: u32, text: Text<'_>, end: usize) -> Option<Report> {
    diagnose::first_error::<false>(tables, entry, text, end)
}

impl Report {
    pub(super) fn located(mut self, tables: &Tables<'_>, locator: &mut Locator, text: Text<'_>) -> Self {
        if tables.fact(Fact::NoText) == 0 {
            self.locate(locator, text.bytes());
        }
        self
    }
}
