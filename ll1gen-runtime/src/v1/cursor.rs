//! The state of a generated parser while it runs.

use super::diagnose::{self, Reader};
use super::format::{Fact, SCANNED, Section};
use super::lexer::{Match, Scanner, TOLERATED};
use super::{Lexing, Tables};
use crate::error::Report;
use crate::error::position::Locator;
use crate::input::{Text, mark_length};
use crate::{ErrorKind, Input, ParseError};
use alloc::boxed::Box;
use core::ops::Range;

/// The parse cannot go on. The cursor knows why, or else it is a syntax error.
pub struct Stop;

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
    /// The lookahead, as [`SCANNED`] describes.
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
        self.input.cut(start..end)
    }

    #[inline(always)]
    pub fn mark(&self) -> Mark {
        Mark { next: self.start, last: self.last }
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
        self.error(
            if RICH { rich_error(tables, entry, text, end) } else { plain_error(tables, entry, text, end) },
            None,
        )
    }

    pub(super) fn error(&mut self, syntax: Option<Report>, cause: Option<E>) -> ParseError<E> {
        let (report, cause) = match syntax {
            Some(report) => (report, cause),
            None => {
                // With no halt either, only a `%finish` function that changes its answer gets here.
                let halt = self.halt.take().unwrap_or(Halt { span: self.start..self.start, cause: None });
                (halt.report(), halt.cause)
            }
        };
        ParseError::new(report.located(&mut Locator::default(), self.input.as_text()), cause)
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

/// What generated lexers leave to the tables. Those that return a pair give a lookahead and its end.
impl Lexing {
    #[inline]
    pub fn from_entry(entry: u32) -> Self {
        let mut lexing = Lexing::default();
        lexing.entry = entry;
        lexing
    }

    pub fn scan(&mut self, tables: &Tables<'_>, text: Text<'_>, start: usize) -> (u32, usize) {
        let found = Scanner::new(tables, text).scan::<true>(self, start);
        (SCANNED + found.kind, found.end)
    }

    /// Finishes the match of `rule` at `start..end`, and changes the mode.
    pub fn effects(
        &mut self,
        tables: &Tables<'_>,
        text: Text<'_>,
        rule: u32,
        start: usize,
        end: usize,
    ) -> (u32, usize) {
        let kind = tables.get(Section::Kinds, rule);
        let mut found = Match { kind, rule, start, end, stop: end, state: 0, unclosed: false };
        Scanner::new(tables, text).apply_effects(self, &mut found);
        (SCANNED + found.kind, found.end)
    }

    /// Notes that a scan read up to `stop`, and then fell back to `end`.
    #[inline]
    pub fn fell_back(&mut self, end: usize, stop: usize) {
        if stop - end > TOLERATED {
            self.overshot = stop;
        }
    }

    /// The lookahead for one at `start` that may be a soft keyword.
    pub fn soften(&mut self, tables: &Tables<'_>, text: Text<'_>, look: u32, start: usize) -> u32 {
        if tables.get_or_zero(Section::SoftKeywords, look - SCANNED) == 0 {
            return look;
        }
        let scanner = Scanner::new(tables, text);
        let fresh = || Box::new((Reader::new(self.entry, scanner.beginning::<true>()), Lexing::default()));
        let (reader, lexing) = &mut **self.shadow.get_or_insert_with(fresh);
        // An error before this point has already stopped the parse.
        reader.read_to(&scanner, lexing, start);
        SCANNED + reader.resolve(tables, look - SCANNED)
    }
}
