//! A source line with a caret under an error.

use super::message::{units, write_unit};
use super::{position, width};
use crate::input::Text;
use alloc::borrow::{Cow, ToOwned};
use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Write;
use core::iter::repeat_n;
use core::ops::Range;

/// How many bytes of a long line are shown on each side of the error's start.
const CONTEXT: usize = 100;

/// Text or bytes. A generic argument is not dereferenced for the caller, so their usual holders count too.
pub trait Source {
    fn source_text(&self) -> Text<'_>;
}

impl Source for str {
    fn source_text(&self) -> Text<'_> {
        Text::Str(self)
    }
}

impl Source for [u8] {
    fn source_text(&self) -> Text<'_> {
        Text::Bytes(self)
    }
}

impl<const N: usize> Source for [u8; N] {
    fn source_text(&self) -> Text<'_> {
        Text::Bytes(self)
    }
}

macro_rules! holders {
    ($([$($generics:tt)*] $holder:ty,)*) => {$(
        impl<$($generics)*> Source for $holder {
            fn source_text(&self) -> Text<'_> {
                (**self).source_text()
            }
        }
    )*};
}

holders! {
    [] String,
    [] Vec<u8>,
    [S: Source + ?Sized] &S,
    [S: Source + ?Sized] Box<S>,
    [S: Source + ?Sized] Rc<S>,
    [S: Source + ToOwned + ?Sized] Cow<'_, S>,
}

#[cfg(target_has_atomic = "ptr")]
holders! { [S: Source + ?Sized] alloc::sync::Arc<S>, }

/// Some bytes to point at, and the number of the line where they start.
pub(super) struct Mark {
    pub span: Range<usize>,
    pub line: usize,
}

/// The line of `fault`, with carets under it. An opener gets a dash, on that line or on its own above it.
pub(super) fn excerpt(out: &mut String, source: Text<'_>, fault: Mark, opener: Option<Mark>) {
    let margin = fault.line.to_string().len();
    let _ = write!(out, "{:margin$} |", "");
    let window = Window::around(source, fault.span.start);
    let mut underline = String::new();
    match opener.filter(|opener| opener.span.end <= fault.span.start) {
        Some(opener) if opener.span.start >= window.shown.start => window.underline(&mut underline, &opener.span, '-'),
        Some(opener) => {
            let window = Window::around(source, opener.span.start);
            let mut underline = String::new();
            window.underline(&mut underline, &opener.span, '-');
            let _ = write!(out, "\n{:margin$} | {}", opener.line, window.line());
            let _ = write!(out, "\n{:margin$} | {underline} opened here", "");
            if opener.line + 1 < fault.line {
                out.push_str("\n...");
            }
        }
        None => {}
    }
    window.underline(&mut underline, &fault.span, '^');
    let _ = write!(out, "\n{} | {}\n{:margin$} | {underline}", fault.line, window.line(), "");
}

/// The part of a line that is shown.
struct Window<'a> {
    source: Text<'a>,
    whole_line: Range<usize>,
    shown: Range<usize>,
}

impl<'a> Window<'a> {
    fn around(source: Text<'a>, offset: usize) -> Self {
        let bytes = source.bytes();
        let at = source.floor(offset);
        let start = position::line_start(bytes, at);
        let mut end = bytes[at..].iter().position(|&byte| byte == b'\n').map_or(bytes.len(), |length| at + length);
        if end < bytes.len() && bytes[start..end].ends_with(b"\r") {
            end -= 1;
        }
        let first = source.floor(at.min(end).saturating_sub(CONTEXT)).max(start);
        let last = source.floor(at + CONTEXT).clamp(first, end.max(first));
        Window { source, whole_line: start..end, shown: first..last }
    }

    fn line(&self) -> String {
        let mut line = self.up_to(self.shown.end);
        if self.shown.end < self.whole_line.end {
            line.push('…');
        }
        line
    }

    /// How the window looks before `offset`.
    fn up_to(&self, offset: usize) -> String {
        let end = self.source.floor(offset).clamp(self.shown.start, self.shown.end);
        let mut text = String::from(if self.shown.start > self.whole_line.start { "…" } else { "" });
        for unit in units(&self.source.bytes()[self.shown.start..end]) {
            let _ = if unit == Ok('\t') { text.write_str("    ") } else { write_unit(&mut text, unit) };
        }
        text
    }

    /// Lengthens `underline` to the end of `span`, with at least one `sign`.
    fn underline(&self, underline: &mut String, span: &Range<usize>, sign: char) {
        let start = width::of(&self.up_to(span.start));
        let end = width::of(&self.up_to(span.end));
        underline.extend(repeat_n(' ', start.saturating_sub(underline.len())));
        underline.extend(repeat_n(sign, end.saturating_sub(start).max(1)));
    }
}
