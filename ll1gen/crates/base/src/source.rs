//! A grammar's text, however it was saved, and places in it.

use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use std::ops::Range;

pub use crate::notation::Notation;

/// A range of bytes in a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Span { start: start as u32, end: end as u32 }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end.max(self.start) }
    }
}

/// The text of a grammar, with no byte-order mark and with `\n` ending its lines.
#[derive(Clone, Debug)]
pub struct Source {
    /// What diagnostics call it.
    pub name: String,
    pub notation: Notation,
    pub text: String,
    line_starts: Vec<u32>,
}

impl Source {
    pub fn new(name: &str, notation: Notation, text: &str) -> Self {
        let mut text = text.trim_start_matches('\u{feff}').to_owned();
        if text.contains('\r') {
            text = text.replace("\r\n", "\n");
            // Only a file with no other line ends uses a lone CR as one.
            if !text.contains('\n') {
                text = text.replace('\r', "\n");
            }
        }
        let mut line_starts = vec![0];
        line_starts.extend(text.match_indices('\n').map(|(at, _)| at as u32 + 1));
        Source { name: name.to_owned(), notation, text, line_starts }
    }

    /// Reads UTF-8, UTF-16 or UTF-32. With a fault, the source is as much as could be read, for the
    /// diagnostic to point into.
    pub fn decode(name: &str, notation: Notation, bytes: &[u8]) -> (Self, Option<Diagnostic>) {
        if bytes.len() > limits::SOURCE_BYTES {
            let message = format!("the grammar is larger than {} MiB", limits::SOURCE_BYTES >> 20);
            let fault = Diagnostic::error(Code::Limit, message).at(Span::default(), "");
            return (Source::new(name, notation, ""), Some(fault));
        }
        let encoding = Encoding::detect(bytes);
        let (text, intact) = encoding.decode(bytes);
        if intact == text.len() {
            return (Source::new(name, notation, &text), None);
        }
        if notation == Notation::Yacc && encoding == Encoding::Utf8 {
            // Old yacc files have Latin-1 in their comments, and Bison reads bytes.
            let latin1 = |&byte: &u8| char::from(byte);
            let text: String = bytes
                .utf8_chunks()
                .flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().map(latin1)))
                .collect();
            return (Source::new(name, notation, &text), None);
        }
        let at = Source::new(name, notation, &text[..intact]).text.len();
        let source = Source::new(name, notation, &text);
        let fault = Diagnostic::error(Code::Encoding, format!("the grammar is not valid {}", encoding.name()))
            .at(Span::new(at, at + '\u{fffd}'.len_utf8()), "not a character")
            .help("it may be in a legacy code page such as Windows-1252: save it as UTF-8");
        (source, Some(fault))
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    /// Counted from 1.
    pub fn line(&self, offset: u32) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }

    pub fn line_start(&self, offset: u32) -> usize {
        self.line_starts[self.line(offset) - 1] as usize
    }

    /// Counted from 1, in characters.
    pub fn column(&self, offset: u32) -> usize {
        self.text[self.line_start(offset)..offset as usize].chars().count() + 1
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    /// UTF-16 or UTF-32.
    Wide {
        unit_bytes: usize,
        big_endian: bool,
    },
}

impl Encoding {
    /// By the byte-order mark, or else by the zero bytes of a first character that is ASCII.
    pub fn detect(bytes: &[u8]) -> Self {
        let (unit_bytes, big_endian) = match bytes {
            [0xff, 0xfe, 0, 0, ..] => (4, false),
            [0, 0, 0xfe, 0xff, ..] => (4, true),
            [0xff, 0xfe, ..] | [1..0x80, 0, ..] => (2, false),
            [0xfe, 0xff, ..] | [0, 1..0x80, ..] => (2, true),
            _ => return Encoding::Utf8,
        };
        Encoding::Wide { unit_bytes, big_endian }
    }

    pub fn name(self) -> &'static str {
        match self {
            Encoding::Utf8 => "UTF-8",
            Encoding::Wide { unit_bytes: 2, .. } => "UTF-16",
            Encoding::Wide { .. } => "UTF-32",
        }
    }

    /// The text, with U+FFFD for what is not a character, and the length before the first of those.
    pub fn decode(self, bytes: &[u8]) -> (String, usize) {
        let Encoding::Wide { unit_bytes, big_endian } = self else {
            let intact = std::str::from_utf8(bytes).map_or_else(|error| error.valid_up_to(), str::len);
            return (String::from_utf8_lossy(bytes).into_owned(), intact);
        };
        let push = |unit: u32, &byte: &u8| unit << 8 | u32::from(byte);
        let units = bytes.chunks(unit_bytes).map(|chunk| match chunk.len() == unit_bytes {
            true if big_endian => chunk.iter().fold(0, push),
            true => chunk.iter().rev().fold(0, push),
            // A lone low surrogate is no character in either encoding.
            false => 0xdc00,
        });
        let characters: Vec<Option<char>> = match unit_bytes {
            2 => char::decode_utf16(units.map(|unit| unit as u16)).map(Result::ok).collect(),
            _ => units.map(char::from_u32).collect(),
        };
        let intact = characters.iter().map_while(|&c| c).map(char::len_utf8).sum();
        (characters.iter().map(|c| c.unwrap_or('\u{fffd}')).collect(), intact)
    }
}
