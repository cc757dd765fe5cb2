//! Tokens from the user's own lexer.

use super::diagnose::first_error_among;
use super::format::{END, INVALID, SCANNED};
use super::{Cursor, Lexed, Lexeme, Stop, Tables};
use crate::{Input, ParseError};
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

/// The tokens read so far. They are kept, since an iterator cannot be run again to find an error.
pub struct External<'lexer, T, E> {
    source: Box<dyn Iterator<Item = (Result<T, E>, Range<usize>)> + 'lexer>,
    kind_of: fn(&T) -> u32,
    lexemes: Vec<Lexeme>,
    /// By lexeme, until an action or an error takes it.
    payloads: Vec<Option<Result<T, E>>>,
    /// How many lexemes the parser has looked at.
    seen: usize,
}

impl<'lexer, T, E> External<'lexer, T, E> {
    pub fn new<F>(source: impl Iterator<Item = (Result<T, F>, Range<usize>)> + 'lexer, kind_of: fn(&T) -> u32) -> Self
    where
        E: From<F>,
    {
        let source = Box::new(source.map(|(token, span)| (token.map_err(E::from), span)));
        External { source, kind_of, lexemes: Vec::new(), payloads: Vec::new(), seen: 0 }
    }

    /// The token at `index`, once.
    pub fn take(&mut self, index: usize) -> Result<T, Stop> {
        self.payloads.get_mut(index).and_then(Option::take).and_then(Result::ok).ok_or(Stop)
    }

    /// The token that the parser is looking at.
    pub fn take_current(&mut self) -> Result<T, Stop> {
        self.take(self.seen - 1)
    }

    fn take_error(&mut self, index: usize) -> Option<E> {
        self.payloads.get_mut(index)?.take_if(|token| token.is_err())?.err()
    }

    /// Returns whether there was one more to read. A span is trimmed to the input, and to start after the last.
    fn read(&mut self, input: crate::input::Text<'_>) -> bool {
        let last = self.lexemes.last();
        if last.is_some_and(|last| last.kind == END) {
            return false;
        }
        let (earliest, length) = (last.map_or(0, |last| last.end), input.bytes().len());
        let (token, span) = self.source.next().unzip();
        let kind = token.as_ref().map_or(END, |token| token.as_ref().map_or(INVALID, self.kind_of));
        let span = span.unwrap_or(length..length);
        let start = input.floor(span.start).max(earliest);
        self.lexemes.push(Lexeme::new(kind, start, input.floor(span.end).max(start)));
        self.payloads.push(token);
        true
    }
}

impl<S: Input + ?Sized, T, E, B> Cursor<'_, S, E, External<'_, T, E>, B> {
    pub fn advance(&mut self) {
        let tokens = &mut self.lexing;
        if tokens.seen < tokens.lexemes.len() || tokens.read(self.input.as_text()) {
            let next = tokens.lexemes[tokens.seen];
            self.last = if tokens.seen == 0 { 0 } else { self.end };
            (self.look, self.start, self.end) = (SCANNED + next.kind, next.start, next.end);
            tokens.seen += 1;
        }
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
        self.error(report, cause)
    }

    /// All the tokens, and the lexer's errors.
    pub fn lex_tokens(&mut self) -> Lexed<E> {
        while self.lexing.read(self.input.as_text()) {}
        let tokens = &mut self.lexing;
        let causes = (0..tokens.lexemes.len()).filter_map(|index| Some((index, tokens.take_error(index)?))).collect();
        Lexed { lexemes: tokens.lexemes.clone(), causes: Some(causes) }
    }
}
