//! A file as it is on disk, to be edited without changing its encoding or its line ends.

use ll1gen_base::diagnostic::{Edit, edited};
use ll1gen_base::source::{Encoding, Source, Span};

/// A grammar as it is on disk, with its byte-order mark and its line ends.
pub struct Saved {
    text: String,
    /// `None` for Latin-1, which only yacc files may be in.
    encoding: Option<Encoding>,
}

impl Saved {
    pub fn new(bytes: &[u8]) -> Self {
        let encoding = Encoding::detect(bytes);
        match encoding.decode(bytes) {
            (text, intact) if intact == text.len() => Saved { text, encoding: Some(encoding) },
            _ => Saved { text: bytes.iter().map(|&byte| char::from(byte)).collect(), encoding: None },
        }
    }

    /// `edits` are to `source`, which has the lines and columns of this text.
    pub fn edit(&mut self, source: &Source, edits: &[Edit]) {
        let body = self.text.trim_start_matches('\u{feff}');
        let line_end = match body.find('\n') {
            Some(at) if body[..at].ends_with('\r') => "\r\n",
            None if body.contains('\r') => "\r",
            _ => "\n",
        };
        let mark = self.text.len() - body.len();
        let mut line_starts = vec![mark];
        let separator = if line_end == "\r" { '\r' } else { '\n' };
        line_starts.extend(body.match_indices(separator).map(|(at, _)| mark + at + 1));
        let place = |offset: u32| {
            let line_start = line_starts[source.line(offset) - 1];
            let before = self.text[line_start..].chars().take(source.column(offset) - 1);
            line_start + before.map(char::len_utf8).sum::<usize>()
        };
        let moved = |edit: &Edit| Edit {
            span: Span::new(place(edit.span.start), place(edit.span.end)),
            text: edit.text.replace('\n', line_end),
        };
        self.text = edited(&self.text, &edits.iter().map(moved).collect::<Vec<_>>());
    }

    pub fn bytes(&self) -> Vec<u8> {
        let (unit_bytes, big_endian) = match self.encoding {
            Some(Encoding::Utf8) => return self.text.clone().into_bytes(),
            Some(Encoding::Wide { unit_bytes, big_endian }) => (unit_bytes, big_endian),
            None => (1, false),
        };
        let units: Vec<u32> = match unit_bytes {
            2 => self.text.encode_utf16().map(u32::from).collect(),
            _ => self.text.chars().map(u32::from).collect(),
        };
        let shift = |byte: usize| 8 * if big_endian { unit_bytes - 1 - byte } else { byte };
        units.iter().flat_map(|unit| (0..unit_bytes).map(move |byte| (unit >> shift(byte)) as u8)).collect()
    }
}
