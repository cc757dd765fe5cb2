//! The error that a generated parser returns.

mod message;
pub(crate) mod position;
mod render;
mod report;
pub(crate) mod spelling;
mod width;

pub(crate) use message::{Label, Quoted};
pub(crate) use render::Source;
pub(crate) use report::{Opener, Repair, Report, Wording};

use alloc::boxed::Box;
use alloc::string::String;
use core::fmt;
use core::ops::Range;
use render::Mark;

/// What `?` in an action converts to, unless the grammar has `%error Type;`.
pub type BoxedError = Box<dyn core::error::Error + Send + Sync + 'static>;

/// Why some input could not be parsed, and where.
///
/// It owns its data and is one pointer wide. `Display` gives one line, `3:7: expected …`, and
/// [`render`](Self::render) adds the source line and a caret. `L` is the type that `%location` names.
pub struct ParseError<E = BoxedError, L = usize>(Box<Inner<E, L>>);

struct Inner<E, L> {
    report: Report,
    cause: Option<E>,
    span: Range<L>,
    opener: Option<Range<L>>,
}

/// The kinds of [`ParseError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A token that cannot stand where it does.
    UnexpectedToken,
    /// The input ended too soon.
    UnexpectedEnd,
    /// Text that is no token, or an error from your own lexer.
    InvalidToken,
    /// A string or a comment that is not closed. The error is at its opener.
    Unclosed,
    /// The input nests deeper than `%max_depth` allows.
    TooDeep,
    /// An action failed. See [`ParseError::cause`].
    Action,
    /// Recovery stopped here, after a hundred errors.
    TooManyErrors,
}

impl<E> ParseError<E> {
    #[inline(never)]
    pub(crate) fn new(report: Report, cause: Option<E>) -> Self {
        let opener = report.opener.as_ref().map(|opener| opener.span.clone());
        ParseError(Box::new(Inner { span: report.span.clone(), opener, report, cause }))
    }

    pub(crate) fn map_places<L>(self, place: impl Fn(usize) -> L) -> ParseError<E, L> {
        let Inner { report, cause, span, opener } = *self.0;
        let range = |span: Range<usize>| place(span.start)..place(span.end);
        ParseError(Box::new(Inner { report, cause, span: range(span), opener: opener.map(range) }))
    }
}

impl<E, L: Clone> ParseError<E, L> {
    /// The bytes at fault. The range is empty at the end of the input, and never splits a character.
    /// With your own lexer, it is made of the spans that the lexer gave.
    pub fn span(&self) -> Range<L> {
        self.0.span.clone()
    }

    /// The span of a bracket that is never closed, or of the opener of a closing token that recovery supplied.
    pub fn opener(&self) -> Option<Range<L>> {
        self.0.opener.clone()
    }
}

impl<E, L> ParseError<E, L> {
    fn report(&self) -> &Report {
        &self.0.report
    }

    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.report().kind
    }

    /// The line where the span starts, from 1. It is 0 if the tokens have no text.
    pub fn line(&self) -> usize {
        self.report().line
    }

    /// The column where the span starts, from 1, in characters. It is 0 if the tokens have no text.
    pub fn column(&self) -> usize {
        self.report().column
    }

    /// Exactly the tokens that could have stood there: a literal's text, a named token's name, or
    /// `$end`. There are none when the fault is not one of syntax.
    pub fn expected(&self) -> impl Iterator<Item = &str> {
        self.report().expected().map(|token| token.name)
    }

    /// The token that stands there, spelt as in [`expected`](Self::expected). There is none when the text is no
    /// token, or the fault is not one of syntax.
    pub fn found(&self) -> Option<&str> {
        Some(self.report().found_token()).filter(|name| !name.is_empty())
    }

    /// Whether more text could make the input valid, even if it stops inside a token. A prompt can
    /// then ask for another line.
    pub fn is_incomplete(&self) -> bool {
        self.report().incomplete
    }

    /// The error from an action or from your own lexer.
    pub fn cause(&self) -> Option<&E> {
        self.0.cause.as_ref()
    }

    /// Gives up the error from an action or from your own lexer.
    pub fn into_cause(self) -> Option<E> {
        self.0.cause
    }
}

impl<E: fmt::Display, L> ParseError<E, L> {
    /// What `Display` gives, without the line and column.
    pub fn message(&self) -> impl fmt::Display + '_ {
        message::Message { report: self.report(), cause: self.cause().map(|cause| cause as &dyn fmt::Display) }
    }
}

impl<E: fmt::Display> ParseError<E> {
    /// The message, then the line of `source` with a caret under the fault, and a dash under any
    /// [`opener`](Self::opener). The source is a `str` or bytes, or something that holds them, such as a `String`.
    pub fn render<S: Source + ?Sized>(&self, source: &S) -> String {
        let mut text = alloc::format!("{self}\n");
        let fault = Mark { span: self.span(), line: self.line() };
        let opener =
            self.report().opener.as_ref().map(|opener| Mark { span: opener.span.clone(), line: opener.place.0 });
        render::excerpt(&mut text, source.source_text(), fault, opener);
        text
    }

    /// As [`render`](Self::render), starting `file:3:7: `, which editors and terminals make a link of.
    pub fn render_named<S: Source + ?Sized>(&self, file: impl fmt::Display, source: &S) -> String {
        let gap = if self.line() == 0 { " " } else { "" };
        alloc::format!("{file}:{gap}{}", self.render(source))
    }
}

impl<E: fmt::Display, L> fmt::Display for ParseError<E, L> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.line() > 0 {
            write!(formatter, "{}:{}: ", self.line(), self.column())?;
        }
        write!(formatter, "{}", self.message())
    }
}

/// Reads well, since it is what `unwrap` and `?` in `main` show.
impl<E: fmt::Debug, L: fmt::Debug> fmt::Debug for ParseError<E, L> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line() {
            0 => write!(formatter, "parse error at {:?}: ", self.0.span)?,
            line => write!(formatter, "parse error at {line}:{}: ", self.column())?,
        }
        match self.cause() {
            Some(cause) => cause.fmt(formatter),
            None => fmt::Display::fmt(&message::Message { report: self.report(), cause: None }, formatter),
        }
    }
}

impl<E: fmt::Debug + fmt::Display, L: fmt::Debug> core::error::Error for ParseError<E, L> {}
