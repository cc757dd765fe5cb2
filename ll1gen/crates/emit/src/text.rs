//! Generated code as text.
//!
//! The emitters write lines with no indentation. The user's own Rust, and all text from the grammar, stands
//! apart as [`Piece`]s, so that nothing in it can be taken for a part of the code around it.

use ll1gen_base::source::Span;

/// Around the number of a piece.
const PIECE_START: char = '\u{1}';
const PIECE_END: char = '\u{2}';
/// At the start of a line that opens or closes a block whose inside is not to be indented.
pub(crate) const FLAT: char = '\u{3}';

/// A comment longer than this many characters is cut short.
const LONGEST_COMMENT: usize = 160;

/// What a macro must put in place of a name in a [`Template`](crate::Template).
#[derive(Clone)]
pub enum Piece {
    /// The user's tokens at this place.
    Source(Span),
    /// An identifier that belongs to the user's token at this place, and may be that token.
    Name(String, Span),
    /// Code that rustc should take for the user's own at this place. It may hold other pieces.
    As(String, Span),
    /// Code of ours, whose errors rustc should show at this place.
    At(String, Span),
    /// Code that is text already. A template has none.
    Text(String),
}

/// What stands in the code for the piece at `index`.
pub(crate) fn stand_in(index: usize) -> String {
    format!("{PIECE_START}{index}{PIECE_END}")
}

/// `code` with `fill` writing each piece.
pub(crate) fn filled(code: &str, fill: &mut dyn FnMut(usize, &mut String)) -> String {
    let mut parts = code.split(PIECE_START);
    let mut text = String::with_capacity(code.len() + code.len() / 4);
    text += parts.next().unwrap_or_default();
    for part in parts {
        let (index, rest) = part.split_once(PIECE_END).unwrap_or_default();
        fill(index.parse().unwrap_or_default(), &mut text);
        text += rest;
    }
    text
}

/// Indents by the brackets that end and start lines. It keeps a blank line only between items.
pub(crate) fn indented(code: &str) -> String {
    let mut text = String::with_capacity(2 * code.len());
    let mut depth = 0usize;
    let mut wants_gap = false;
    for line in code.split('\n') {
        let (is_flat, line) = line.strip_prefix(FLAT).map_or((false, line), |rest| (true, rest));
        let (Some(first), Some(last)) = (line.as_bytes().first(), line.as_bytes().last()) else { continue };
        if line == GAP.trim_end() {
            wants_gap = true;
            continue;
        }
        let counts = !is_flat && *first != b'/';
        let closes = matches!(first, b'}' | b')' | b']');
        depth = depth.saturating_sub(usize::from(counts && closes));
        if std::mem::take(&mut wants_gap) && !closes && !text.ends_with("{\n") {
            text.push('\n');
        }
        (0..depth).for_each(|_| text += "    ");
        text += line;
        text.push('\n');
        depth += usize::from(counts && matches!(last, b'{' | b'(' | b'['));
    }
    text
}

/// Asks for a blank line.
pub(crate) const GAP: &str = "\u{4}\n";

/// A line with `text` as a comment.
pub(crate) fn comment(text: &str) -> String {
    let cut = text.char_indices().nth(LONGEST_COMMENT).map_or(text.len(), |(at, _)| at);
    format!("// {}{}\n", harmless(&text[..cut]), if cut < text.len() { " …" } else { "" })
}

/// Whether a character would end a comment, mark a piece, or make rustc suspect that code is being hidden.
pub(crate) fn is_harmful(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

pub(crate) fn harmless(text: &str) -> String {
    if text.is_ascii() && !text.bytes().any(|byte| byte.is_ascii_control()) {
        return text.to_owned();
    }
    text.chars().map(|c| if is_harmful(c) { c.escape_default().to_string() } else { c.to_string() }).collect()
}

/// `head { body }`, on one line if the body is one short line.
pub(crate) fn block(head: &str, body: &str) -> String {
    let body = body.trim_end_matches('\n');
    match body.contains('\n') || body.contains("//") || head.len() + body.len() > 90 {
        true => format!("{head} {{\n{body}\n}}\n"),
        false => format!("{head} {{ {body} }}\n"),
    }
}

/// An arm of a `match`.
pub(crate) fn arm(pattern: &str, body: &str) -> String {
    let body = body.trim_end_matches('\n');
    let is_jump = ["return", "break", "continue"].iter().any(|word| body.starts_with(word));
    match body.strip_suffix(';') {
        _ if body.is_empty() => format!("{pattern} => {{}}\n"),
        _ if body.contains('\n') || body.contains("//") => format!("{pattern} => {{\n{body}\n}}\n"),
        Some(jump) if is_jump => format!("{pattern} => {jump},\n"),
        Some(_) => format!("{pattern} => {{ {body} }}\n"),
        None => format!("{pattern} => {body},\n"),
    }
}

/// `items` with `separator` between them, on as many lines as they need.
pub(crate) fn wrapped(items: &[String], separator: &str) -> String {
    const WIDTH: usize = 100;
    let mut text = String::new();
    let mut line_start = 0;
    for item in items {
        if text.len() > line_start && text.len() - line_start + item.len() > WIDTH {
            text += separator.trim_end();
            text.push('\n');
            line_start = text.len();
        } else if !text.is_empty() {
            text += separator;
        }
        text += item;
    }
    text
}

pub(crate) fn byte_literal(byte: u8) -> String {
    match byte {
        b'"' => "b'\"'".to_owned(),
        b' '..=b'~' | b'\t' | b'\n' | b'\r' => format!("b'{}'", byte.escape_ascii()),
        _ => format!("{byte:#04x}"),
    }
}

/// rustc reads one string far faster than an array of numbers. A long one takes several lines.
pub(crate) fn byte_string(bytes: &[u8]) -> String {
    const LINE: usize = 110;
    const HEX: &[u8; 16] = b"0123456789abcdef";
    let is_long = bytes.len() > LINE;
    let mut text = String::from(if is_long { "b\"\\\n" } else { "b\"" });
    let mut line_start = 0;
    let mut follows_zero = false;
    for &byte in bytes {
        // To clippy, a digit after `\0` looks like a mistaken octal escape.
        let looks_octal = follows_zero && byte.is_ascii_digit();
        match byte {
            0 => text += "\\0",
            b'!' | b'#'..=b'[' | b']'..=b'~' if !looks_octal => text.push(byte as char),
            _ => {
                text += "\\x";
                text.push(HEX[byte as usize >> 4] as char);
                text.push(HEX[byte as usize & 15] as char);
            }
        }
        follows_zero = byte == 0;
        if is_long && text.len() - line_start > LINE {
            text += "\\\n";
            line_start = text.len();
        }
    }
    text + "\""
}
