//! Tokens from the user's own lexer.

use super::diagnose::first_error_among;
use super::format::{END, INVALID, SCANNED};
use super::{Cursor, Lexed, Lexeme, Stop, Tables};
use crate::{Input, ParseError, Recovered};
use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::vec::Vec;
use core::cell::RefCell;
use core::ops::Range;

/// The tokens read so far. They are kept, since an iterator cannot be run again to find an error.
/// `P` is [`Places`] if the grammar has `%location`.
pub struct External<'lexer, T, E, P = ()> {
    source: Box<dyn Iterator<Item = (Result<T, E>, Range<usize>)> + 'lexer>,
    kind_of: fn(&T) -> u32,
    lexemes: Vec<Lexeme>,
    /// By lexeme, until an action takes it.
    payloads: Vec<Option<T>>,
    /// The lexer's errors, each with its lexeme, in order.
    errors: Vec<(usize, Option<E>)>,
    /// How many lexemes the parser has looked at.
    seen: usize,
    pub places: P,
}

impl<'lexer, T, E> External<'lexer, T, E> {
    pub fn new<F>(source: impl Iterator<Item = (Result<T, F>, Range<usize>)> + 'lexer, kind_of: fn(&T) -> u32) -> Self
    where
        E: From<F>,
    {
        let source = Box::new(source.map(|(token, span)| (token.map_err(E::from), span)));
        External { source, kind_of, lexemes: Vec::new(), payloads: Vec::new(), errors: Vec::new(), seen: 0, places: () }
    }
}

impl<'lexer, T, E, L: 'lexer> External<'lexer, T, E, Places<L>> {
    pub fn located<F>(source: impl Iterator<Item = (Result<T, F>, Range<L>)> + 'lexer, kind_of: fn(&T) -> u32) -> Self
    where
        E: From<F>,
    {
        let places = Places(Rc::new(RefCell::new(Vec::new())));
        let list = Rc::clone(&places.0);
        let source = Box::new(source.map(move |(token, span)| {
            let mut list = list.borrow_mut();
            list.extend([span.start, span.end]);
            (token.map_err(E::from), list.len() - 1..list.len())
        }));
        External { source, kind_of, lexemes: Vec::new(), payloads: Vec::new(), errors: Vec::new(), seen: 0, places }
    }
}

/// The start and the end of each token. The parser knows them by their numbers here, counted from 1.
pub struct Places<L>(Rc<RefCell<Vec<L>>>);

impl<L: Copy + Default> Places<L> {
    #[inline]
    pub fn at(&self, number: usize) -> L {
        self.0.borrow().get(number.wrapping_sub(1)).copied().unwrap_or_default()
    }

    #[inline]
    pub fn span(&self, numbers: Range<usize>) -> Range<L> {
        self.at(numbers.start)..self.at(numbers.end)
    }

    pub fn error<E>(&self, error: ParseError<E>) -> ParseError<E, L> {
        error.map_places(|number| self.at(number))
    }

    pub fn recovered<T, E>(&self, recovered: Recovered<T, E>) -> Recovered<T, E, L> {
        Recovered {
            value: recovered.value,
            errors: recovered.errors.into_iter().map(|error| self.error(error)).collect(),
        }
    }
}

impl<T, E, P> External<'_, T, E, P> {
    /// The token at `index`, once.
    #[inline]
    pub fn take(&mut self, index: usize) -> Result<T, Stop> {
        self.payloads.get_mut(index).and_then(Option::take).ok_or(Stop)
    }

    /// The token that the parser is looking at.
    #[inline]
    pub fn take_current(&mut self) -> Result<T, Stop> {
        self.take(self.seen - 1)
    }

    pub(super) fn take_error(&mut self, index: usize) -> Option<E> {
        let place = self.errors.binary_search_by_key(&index, |(lexeme, _)| *lexeme).ok()?;
        self.errors[place].1.take()
    }

    /// The lexeme at `index`, or the end. `length` is that of the text.
    #[inline]
    pub(super) fn lexeme(&mut self, index: usize, length: usize) -> Lexeme {
        while index >= self.lexemes.len() {
            let last = self.lexemes.last();
            if let Some(&end) = last.filter(|last| last.kind == END) {
                return end;
            }
            let lexeme = match self.source.next() {
                Some((Ok(token), span)) => {
                    let kind = (self.kind_of)(&token);
                    self.payloads.push(Some(token));
                    Lexeme::new(kind, span.start, span.end)
                }
                Some((Err(error), span)) => {
                    self.errors.push((self.payloads.len(), Some(error)));
                    self.payloads.push(None);
                    Lexeme::new(INVALID, span.start, span.end)
                }
                None => {
                    let end = last.map_or(0, |last| last.end).max(length);
                    Lexeme::new(END, end, end)
                }
            };
            self.lexemes.push(lexeme);
        }
        self.lexemes[index]
    }
}

impl<S: Input + ?Sized, T, E, P, B> Cursor<'_, S, E, External<'_, T, E, P>, B> {
    #[inline]
    pub fn advance(&mut self) {
        let tokens = &mut self.lexing;
        let next = tokens.lexeme(tokens.seen, self.input.as_ref().len());
        self.last = if tokens.seen == 0 { 0 } else { self.end };
        (self.look, self.start, self.end) = (SCANNED + next.kind, next.start, next.end);
        tokens.seen = tokens.lexemes.len().min(tokens.seen + 1);
    }

    /// The same for a tree, which lies on the text whatever the lexer's spans are.
    pub fn advance_on_text(&mut self) {
        self.advance();
        let span = self.input.as_text().fitted(self.start..self.end, self.last);
        (self.start, self.end) = (span.start, span.end);
    }

    /// Goes back to the start, after a pass that took no tokens.
    pub fn rewind(&mut self) {
        self.lexing.seen = 0;
    }

    #[cold]
    pub fn explain_tokens(&mut self, tables: &Tables<'_>, entry: u32) -> ParseError<E> {
        let seen = &self.lexing.lexemes[..self.lexing.seen];
        let (index, report) = first_error_among(tables, entry, self.input.as_text(), seen).unzip();
        let cause = index.and_then(|index| self.lexing.take_error(index));
        self.error(tables, report, cause)
    }

    /// The same after [`run_prefix`](super::run_prefix).
    #[cold]
    pub fn explain_prefix_tokens(&mut self, tables: &Tables<'_>, entry: u32) -> ParseError<E> {
        if self.halt.is_some() { self.error(tables, None, None) } else { self.explain_tokens(tables, entry) }
    }

    /// All the tokens, and the lexer's errors.
    pub fn lex_tokens(&mut self) -> Lexed<E> {
        let tokens = &mut self.lexing;
        tokens.lexeme(usize::MAX, self.input.as_ref().len());
        let causes = (0..tokens.lexemes.len()).filter_map(|index| Some((index, tokens.take_error(index)?))).collect();
        Lexed { lexemes: Some(tokens.lexemes.clone()), causes }
    }
}
