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

pub(super) fn excerpt(out: &mut String, source: Text<'_>, span: Range<usize>, line: usize) {
    let bytes = source.bytes();
    let at = source.floor(span.start);
    let line_start = position::line_start(bytes, at);
    let mut line_end = bytes[at..].iter().position(|&byte| byte == b'\n').map_or(bytes.len(), |length| at + length);
    if line_end < bytes.len() && bytes[line_start..line_end].ends_with(b"\r") {
        line_end -= 1;
    }
    let at = at.min(line_end);
    let first = source.floor(at.saturating_sub(CONTEXT)).max(line_start);
    let last = source.floor(at + CONTEXT).min(line_end);
    let end = source.floor(span.end).clamp(at, last);

    let mut shown = String::from(if first > line_start { "…" } else { "" });
    let indent = width::of(&shown) + show(&mut shown, &bytes[first..at]);
    let carets = show(&mut shown, &bytes[at..end]).max(1);
    show(&mut shown, &bytes[end..last]);
    if last < line_end {
        shown.push('…');
    }
    let gutter = " ".repeat(line.to_string().len());
    let _ = write!(out, "{gutter} |\n{line} | {shown}\n{gutter} | {}{}", " ".repeat(indent), "^".repeat(carets));
}

/// Appends `bytes` as they should look, and returns how many cells of a terminal they take.
fn show(shown: &mut String, bytes: &[u8]) -> usize {
    let before = shown.len();
    for unit in units(bytes) {
        let _ = if unit == Ok('\t') { shown.write_str("    ") } else { write_unit(shown, unit) };
    }
    width::of(&shown[before..])
}
