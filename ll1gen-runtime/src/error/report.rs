//! All of an error that does not depend on the user's types.

use super::ErrorKind;
use super::message::FOUND_BYTES;
use super::position::Locator;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

/// Its texts stay bytes until they are shown, so that a program which never shows one holds no formatting code.
#[derive(Clone)]
pub(crate) struct Report {
    pub kind: ErrorKind,
    pub span: Range<usize>,
    /// Both are 0 until it is located.
    pub line: usize,
    pub column: usize,
    pub incomplete: bool,
    pub wording: Wording,
    /// The text found; the subject; the name of the token found; three for each [`Expected`] token; and last, if a
    /// bracket is not closed, its text and the label of its closer.
    texts: Vec<u8>,
    /// How long the text found is. It alone may hold any byte.
    found_length: usize,
    pub opener: Option<Opener>,
    pub repair: Option<Box<Repair>>,
}

/// Which sentence fits, where the kind does not say.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wording {
    Plain,
    /// A keyword stands where a name could.
    Reserved,
    /// The text found would have fitted as two tokens.
    OneToken,
    /// It might have fitted as another token than the subject.
    OtherToken,
    /// A token with the same spelling would have fitted.
    Twin,
    /// The text found is a character that the subject cannot hold.
    Inside,
    /// It is an escape that the subject cannot hold.
    Escape,
    /// The subject is the grammar's own message.
    Declared,
    BetweenLevels,
    MixedTabs,
}

#[derive(Clone)]
pub(crate) struct Opener {
    pub span: Range<usize>,
    /// Its line and column, once it is located.
    pub place: (usize, usize),
}

/// What recovery did about an error.
#[derive(Clone)]
pub(crate) struct Repair {
    pub text: String,
    /// Whether the text says enough to stand in place of "expected …, found …".
    pub stands_alone: bool,
    /// Whether it says what was meant, so that no other guess at that is wanted.
    pub explains: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Expected<'a> {
    pub name: &'a str,
    /// Its own, or that of the rule that it starts.
    pub label: &'a str,
    /// Its text, if it is a keyword.
    pub word: Option<&'a str>,
}

/// Ends each text but the first. UTF-8 never holds it.
const SEPARATOR: u8 = 0xff;

impl Report {
    #[inline(never)]
    pub fn new(kind: ErrorKind, span: Range<usize>, found: &[u8], subject: &[u8]) -> Self {
        let found = &found[..found.len().min(FOUND_BYTES)];
        let mut report = Report {
            kind,
            span,
            line: 0,
            column: 0,
            incomplete: false,
            wording: Wording::Plain,
            texts: Vec::new(),
            found_length: found.len(),
            opener: None,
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

    /// It comes after the expected tokens.
    pub fn set_unclosed(&mut self, span: Range<usize>, text: &[u8], closer: &[u8]) {
        self.opener = Some(Opener { span, place: (0, 0) });
        self.add_text(if text.contains(&SEPARATOR) { &[] } else { text });
        self.add_text(closer);
    }

    #[inline(never)]
    pub fn locate(&mut self, locator: &mut Locator, bytes: &[u8]) {
        if let Some(opener) = &mut self.opener {
            opener.place = locator.locate(bytes, opener.span.start);
        }
        (self.line, self.column) = locator.locate(bytes, self.span.start);
    }

    pub(super) fn found(&self) -> &[u8] {
        &self.texts[..self.found_length]
    }

    fn later_texts(&self) -> impl Iterator<Item = &str> + Clone {
        let texts = self.texts[self.found_length + 1..self.texts.len() - 1].split(|&byte| byte == SEPARATOR);
        texts.map(|text| core::str::from_utf8(text).unwrap_or_default())
    }

    pub(super) fn subject(&self) -> &str {
        self.later_texts().next().unwrap_or_default()
    }

    pub(super) fn found_token(&self) -> &str {
        self.later_texts().nth(1).unwrap_or_default()
    }

    pub(super) fn expected(&self) -> impl Iterator<Item = Expected<'_>> + Clone {
        let mut texts = self.later_texts().skip(2);
        core::iter::from_fn(move || {
            let (name, label, word) = (texts.next()?, texts.next()?, texts.next()?);
            Some(Expected { name, label, word: Some(word).filter(|word| !word.starts_with('$')) })
        })
    }

    /// The text of a bracket that is never closed, and the label of its closer.
    pub(super) fn unclosed(&self) -> Option<(&str, &str)> {
        let mut texts = self.later_texts().skip(2 + 3 * self.expected().count());
        Some((texts.next()?, texts.next()?))
    }
}
