//! The values of the four kinds of string. Each is borrowed unless it has an escape.

use crate::Error;
use std::borrow::Cow;

pub(crate) fn basic(quoted: &str) -> Result<Cow<'_, str>, Error> {
    unescape(&quoted[1..quoted.len() - 1], false)
}

pub(crate) fn multi_line_basic(quoted: &str) -> Result<Cow<'_, str>, Error> {
    unescape(multi_line_body(quoted), true)
}

pub(crate) fn literal(quoted: &str) -> Cow<'_, str> {
    Cow::Borrowed(&quoted[1..quoted.len() - 1])
}

pub(crate) fn multi_line_literal(quoted: &str) -> Cow<'_, str> {
    Cow::Borrowed(multi_line_body(quoted))
}

/// What lies between the quotes, less a line end straight after the first three.
fn multi_line_body(quoted: &str) -> &str {
    let body = &quoted[3..quoted.len() - 3];
    body.strip_prefix('\n').or_else(|| body.strip_prefix("\r\n")).unwrap_or(body)
}

#[inline]
fn unescape(body: &str, multi_line: bool) -> Result<Cow<'_, str>, Error> {
    if body.as_bytes().contains(&b'\\') { replace_escapes(body, multi_line).map(Cow::Owned) } else { Ok(body.into()) }
}

fn replace_escapes(body: &str, multi_line: bool) -> Result<String, Error> {
    let mut value = String::with_capacity(body.len());
    let mut rest = body;
    while let Some((plain, escaped)) = rest.split_once('\\') {
        value.push_str(plain);
        if multi_line && escaped.trim_start_matches([' ', '\t']).starts_with(['\r', '\n']) {
            rest = escaped.trim_start_matches([' ', '\t', '\r', '\n']);
            continue;
        }
        let length = match escaped.as_bytes().first() {
            Some(b'u') => 5,
            Some(b'U') => 9,
            _ => 1,
        };
        let Some(character) = escaped.get(..length).and_then(escaped_character) else {
            let written: String = escaped.chars().take(length).collect();
            return Err(Error::Escape(format!("\\{written}").into()));
        };
        value.push(character);
        rest = &escaped[length..];
    }
    value.push_str(rest);
    Ok(value)
}

/// The character for an escape, which is given without its backslash.
fn escaped_character(escape: &str) -> Option<char> {
    match escape.as_bytes() {
        b"b" => Some('\u{8}'),
        b"t" => Some('\t'),
        b"n" => Some('\n'),
        b"f" => Some('\u{c}'),
        b"r" => Some('\r'),
        b"\"" => Some('"'),
        b"\\" => Some('\\'),
        [b'u' | b'U', digits @ ..] if digits.iter().all(u8::is_ascii_hexdigit) => {
            char::from_u32(u32::from_str_radix(&escape[1..], 16).ok()?)
        }
        _ => None,
    }
}
