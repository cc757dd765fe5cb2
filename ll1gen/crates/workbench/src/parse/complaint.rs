//! An error in an input.

use crate::interpreter::driver::Error;
use ll1gen_base::source::Encoding;
use ll1gen_runtime::{ErrorKind, Input};
use serde_json::{Value, json};
use std::ops::Range;

pub struct Complaint {
    /// In bytes.
    pub span: Range<usize>,
    pub line: usize,
    pub column: usize,
    pub message: String,
    pub expected: Vec<String>,
    /// Whether more input could cure it.
    pub is_incomplete: bool,
    /// Its place and message, with the line that it is in and any help.
    pub rendered: String,
}

impl Complaint {
    pub(super) fn new<S: Input + ?Sized>(error: &Error, input: &S) -> Self {
        let mut rendered = error.render(input);
        if error.kind() == ErrorKind::TooDeep {
            rendered.push_str("\nhelp: `--max-depth N` raises the limit, as `%max_depth N;` does in a .g file");
        }
        Complaint {
            span: error.span(),
            line: error.line(),
            column: error.column(),
            message: error.message().to_string(),
            expected: error.expected().map(str::to_owned).collect(),
            is_incomplete: error.is_incomplete(),
            rendered,
        }
    }

    pub(super) fn not_utf8(bytes: &[u8], encoding: Encoding) -> Self {
        let (before, message) = match (encoding, bytes.utf8_chunks().next()) {
            (Encoding::Utf8, Some(chunk)) => {
                let byte = chunk.invalid().first().unwrap_or(&0);
                let cause = "it may be in a legacy code page such as Windows-1252";
                (chunk.valid(), format!("the input is not UTF-8: byte 0x{byte:02X} starts no character here; {cause}"))
            }
            _ => ("", format!("the input is {}, not UTF-8", encoding.name())),
        };
        let last_line = before.trim_start_matches('\u{feff}').rsplit('\n').next().unwrap_or_default();
        let line = before.matches('\n').count() + 1;
        let column = last_line.chars().count() + 1;
        let help = "save it as UTF-8, or give a .g grammar `%input &[u8];` to parse bytes";
        Complaint {
            span: before.len()..before.len() + 1,
            line,
            column,
            rendered: format!("{line}:{column}: {message}\nhelp: {help}"),
            message,
            expected: Vec::new(),
            is_incomplete: false,
        }
    }

    pub(super) fn json(&self) -> Value {
        json!({
            "offset": self.span.start,
            "end": self.span.end,
            "line": self.line,
            "column": self.column,
            "expected": self.expected,
            "message": self.message,
            "incomplete": self.is_incomplete,
        })
    }
}
