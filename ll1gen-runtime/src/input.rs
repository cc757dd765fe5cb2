//! The two kinds of input, text and bytes.

use core::ops::Range;

/// What a parser can read: `str`, or `[u8]` with `%input &[u8];`.
pub trait Input: sealed::Sealed + crate::error::Source + AsRef<[u8]> + core::fmt::Debug {}

impl Input for str {}
impl Input for [u8] {}

/// Input whose kind is known only at run time, so that code off the hot path exists once.
#[derive(Clone, Copy)]
#[doc(hidden)]
pub enum Text<'a> {
    Str(&'a str),
    Bytes(&'a [u8]),
}

impl<'a> Text<'a> {
    #[inline]
    pub(crate) fn bytes(self) -> &'a [u8] {
        match self {
            Text::Str(text) => text.as_bytes(),
            Text::Bytes(bytes) => bytes,
        }
    }

    /// The nearest place, at or before `offset`, where the input can be cut.
    pub(crate) fn floor(self, offset: usize) -> usize {
        let mut offset = offset.min(self.bytes().len());
        while matches!(self, Text::Str(text) if !text.is_char_boundary(offset)) {
            offset -= 1;
        }
        offset
    }

    /// A span from the user's own lexer, cut so that it lies on characters, at or after `earliest`.
    pub(crate) fn fitted(self, span: Range<usize>, earliest: usize) -> Range<usize> {
        let start = self.floor(span.start).max(earliest);
        start..self.floor(span.end).max(start)
    }
}

/// The length of the byte-order mark that `bytes` starts with, if any.
#[inline]
pub(crate) fn mark_length(bytes: &[u8]) -> usize {
    if matches!(bytes, [0xef, 0xbb, 0xbf, ..]) { 3 } else { 0 }
}

pub(crate) mod sealed {
    use super::{Range, Text};

    pub trait Sealed {
        #[doc(hidden)]
        fn as_text(&self) -> Text<'_>;

        /// Empty if `range` does not lie on characters.
        #[doc(hidden)]
        fn cut(&self, range: Range<usize>) -> &Self;
    }

    impl Sealed for str {
        #[inline]
        fn as_text(&self) -> Text<'_> {
            Text::Str(self)
        }

        #[inline]
        fn cut(&self, range: Range<usize>) -> &str {
            self.get(range).unwrap_or_default()
        }
    }

    impl Sealed for [u8] {
        #[inline]
        fn as_text(&self) -> Text<'_> {
            Text::Bytes(self)
        }

        #[inline]
        fn cut(&self, range: Range<usize>) -> &[u8] {
            self.get(range).unwrap_or_default()
        }
    }
}
