//! The error that a generated parser returns.

mod message;
pub(crate) mod position;
mod render;
mod width;

pub(crate) use message::{FOUND_BYTES, Quoted};
pub(crate) use render::Source;

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

/// What `?` in an action converts to, unless the grammar has `%error Type;`.
pub type BoxedError = Box<dyn core::error::Error + Send + Sync + 'static>;

/// Why some input could not be parsed, and where.
///
/// It owns its data and is one pointer wide. `Display` gives one line, `3:7: expected …`, and
/// [`render`](Self::render) adds the source line and a caret.
pub struct ParseError<E = BoxedError>(Box<(Report, Option<E>)>);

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

/// All of an error that does not depend on the user's error type. Its texts stay bytes until they
/// are shown, so that a program which never shows one holds no formatting code.
pub(crate) struct Report {
    pub kind: ErrorKind,
    pub span: Range<usize>,
    pub line: usize,
    pub column: usize,
    pub incomplete: bool,
    pub wording: Wording,
    /// The text found, the subject, then a name and a label for each expected token.
    texts: Vec<u8>,
    /// How long the text found is. It alone may hold any byte.
    found_length: usize,
    pub repair: Option<Box<Repair>>,
}

/// Which sentence fits, where the kind does not say.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wording {
    Plain,
    /// A keyword stands where a name could.
    Reserved,
    /// The text found is a character that the subject cannot hold.
    Inside,
    /// The subject is the grammar's own message.
    Declared,
}

/// What recovery did about an error.
pub(crate) struct Repair {
    pub text: String,
    /// Whether the text says enough to stand in place of "expected …, found …".
    pub stands_alone: bool,
    pub opener: Option<Range<usize>>,
}

/// Ends each text but the first. UTF-8 never holds it.
const SEPARATOR: u8 = 0xff;

impl Report {
    pub fn new(kind: ErrorKind, span: Range<usize>, found: &[u8], subject: &[u8]) -> Self {
        let found = &found[..found.len().min(FOUND_BYTES)];
        let mut report = Report {
            kind,
            span,
            line: 1,
            column: 1,
            incomplete: false,
            wording: Wording::Plain,
            texts: Vec::new(),
            found_length: found.len(),
            repair: None,
        };
        report.add_text(found);
        report.add_text(subject);
        report
    }

    #[inline(never)]
    pub fn add_text(&mut self, text: &[u8]) {
        self.texts.extend_from_slice(text);
        self.texts.extend_from_slice(&[SEPARATOR]);
    }

    fn found(&self) -> &[u8] {
        &self.texts[..self.found_length]
    }

    fn later_texts(&self) -> impl Iterator<Item = &str> + Clone {
        let texts = self.texts[self.found_length + 1..self.texts.len() - 1].split(|&byte| byte == SEPARATOR);
        texts.map(|text| core::str::from_utf8(text).unwrap_or_default())
    }

    fn subject(&self) -> &str {
        self.later_texts().next().unwrap_or_default()
    }

    fn labels(&self) -> impl Iterator<Item = &str> + Clone {
        self.later_texts().skip(2).step_by(2)
    }
}

impl<E> ParseError<E> {
    pub(crate) fn new(report: Report, cause: Option<E>) -> Self {
        ParseError(Box::new((report, cause)))
    }

    fn report(&self) -> &Report {
        &self.0.0
    }

    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.report().kind
    }

    /// The bytes at fault. The range is empty at the end of the input, and never splits a character.
    pub fn span(&self) -> Range<usize> {
        self.report().span.clone()
    }

    /// The line where the span starts, from 1.
    pub fn line(&self) -> usize {
        self.report().line
    }

    /// The column where the span starts, from 1, in characters.
    pub fn column(&self) -> usize {
        self.report().column
    }

    /// Exactly the tokens that could have stood there: a literal's text, a named token's name, or
    /// `$end`. There are none when the fault is not one of syntax.
    pub fn expected(&self) -> impl Iterator<Item = &str> {
        self.report().later_texts().skip(1).step_by(2)
    }

    /// Whether more text could make the input valid, even if it stops inside a token. A prompt can
    /// then ask for another line.
    pub fn is_incomplete(&self) -> bool {
        self.report().incomplete
    }

    /// The error from an action or from your own lexer.
    pub fn cause(&self) -> Option<&E> {
        self.0.1.as_ref()
    }

    /// Gives up the error from an action or from your own lexer.
    pub fn into_cause(self) -> Option<E> {
        self.0.1
    }

    /// When recovery supplied a closing token: the span of the opener that it matches.
    pub fn opener(&self) -> Option<Range<usize>> {
        self.report().repair.as_ref()?.opener.clone()
    }
}

impl<E: fmt::Display> ParseError<E> {
    /// What `Display` gives, without the line and column.
    pub fn message(&self) -> impl fmt::Display + '_ {
        message::Message { report: self.report(), cause: self.cause().map(|cause| cause as &dyn fmt::Display) }
    }

    /// The message, then the line of `source` with a caret under the fault. The source is a `str` or bytes, or
    /// something that holds them, such as a `String`.
    pub fn render<S: Source + ?Sized>(&self, source: &S) -> String {
        let mut text = alloc::format!("{self}\n");
        render::excerpt(&mut text, source.source_text(), self.span(), self.line());
        text
    }
}

impl<E: fmt::Display> fmt::Display for ParseError<E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}: {}", self.line(), self.column(), self.message())
    }
}

/// Reads well, since it is what `unwrap` and `?` in `main` show.
impl<E: fmt::Debug> fmt::Debug for ParseError<E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "parse error at {}:{}: ", self.line(), self.column())?;
        match self.cause() {
            Some(cause) => cause.fmt(formatter),
            None => fmt::Display::fmt(&message::Message { report: self.report(), cause: None }, formatter),
        }
    }
}

impl<E: fmt::Debug + fmt::Display> core::error::Error for ParseError<E> {}
