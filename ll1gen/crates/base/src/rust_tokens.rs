//! Splits `.g` text into Rust's tokens, and pairs its brackets.
//!
//! proc-macro2 could do this, but it cannot say what is wrong with `'if'` or an unclosed bracket,
//! and it drops the comments that fixes and generated actions keep.

use crate::diagnostic::{Code, Diagnostic, Fallible};
use crate::source::Span;
use unicode_ident::{is_xid_continue, is_xid_start};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Identifier,
    Lifetime,
    Number,
    /// `"…"`, with any prefix and suffix.
    String,
    RawString,
    /// `'…'`, of any length.
    Quoted,
    /// `/// …` or `/** … */`.
    Doc,
    Comment,
    /// Holds how many tokens later its partner comes.
    Open(char, u32),
    Close(char),
    Punct(char),
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

/// The tokens of `text` without its plain comments, and then `End`.
pub fn tokenize(text: &str) -> Fallible<Vec<Token>> {
    let mut tokens: Vec<Token> = Vec::new();
    let mut unclosed: Vec<usize> = Vec::new();
    let mut at = 0;
    while let Some(token) = next_token(text, at)? {
        at = token.span.end as usize;
        match token.kind {
            Kind::Comment => continue,
            Kind::Open(..) => unclosed.push(tokens.len()),
            Kind::Close(closer) => {
                let unexpected = Diagnostic::error(Code::Syntax, format!("unexpected `{closer}`"));
                let Some(index) = unclosed.pop() else {
                    return unexpected.at(token.span, "nothing is open here").into();
                };
                let opener = char::from(text.as_bytes()[tokens[index].span.start as usize]);
                if !matches!((opener, closer), ('(', ')') | ('[', ']') | ('{', '}')) {
                    return unexpected.at(token.span, "").at(tokens[index].span, "this is still open").into();
                }
                tokens[index].kind = Kind::Open(opener, (tokens.len() - index) as u32);
            }
            _ => {}
        }
        tokens.push(token);
    }
    if let Some(&index) = unclosed.last() {
        let span = tokens[index].span;
        let message = format!("unclosed `{}`", &text[span.range()]);
        return Diagnostic::error(Code::Syntax, message).at(span, "opened here").into();
    }
    let end = tokens.last().map_or(0, |token| token.span.end as usize);
    tokens.push(Token { kind: Kind::End, span: Span::new(end, end) });
    Ok(tokens)
}

/// The first token or comment at or after `from`.
pub fn next_token(text: &str, from: usize) -> Fallible<Option<Token>> {
    let start = skip_while(text, from, |c| c.is_whitespace() || c == '\u{feff}');
    let bytes = text.as_bytes();
    if start == bytes.len() {
        return Ok(None);
    }
    let (kind, end) = match bytes[start..] {
        [b'/', b'/', ..] => {
            let end = text[start..].find('\n').map_or(text.len(), |length| start + length);
            let doc = text[start..].starts_with("///") && !text[start..].starts_with("////");
            (if doc { Kind::Doc } else { Kind::Comment }, end)
        }
        [b'/', b'*', b'*', after, ..] if after != b'*' && after != b'/' => (Kind::Doc, block_comment(text, start)?),
        [b'/', b'*', ..] => (Kind::Comment, block_comment(text, start)?),
        [b'"', ..] => (Kind::String, string(text, start)?),
        [b'\'', ..] => apostrophe(text, start),
        [b'0'..=b'9', ..] => (Kind::Number, word(text, start)),
        [opener @ (b'(' | b'[' | b'{'), ..] => (Kind::Open(char::from(opener), 0), start + 1),
        [closer @ (b')' | b']' | b'}'), ..] => (Kind::Close(char::from(closer)), start + 1),
        _ => word_or_punct(text, start)?,
    };
    Ok(Some(Token { kind, span: Span::new(start, end) }))
}

/// The tokens of some Rust that has been read before, without its comments.
pub fn tokens_of(text: &str) -> Vec<Token> {
    let mut tokens = tokenize(text).unwrap_or_default();
    tokens.retain(|token| !matches!(token.kind, Kind::Doc | Kind::End));
    tokens
}

/// Whether Rust takes `word` as an identifier or a keyword.
pub fn is_identifier(word: &str) -> bool {
    word.starts_with(|first: char| first == '_' || is_xid_start(first)) && word.chars().all(is_xid_continue)
}

/// Whether `word` is an identifier only with `r#` before it.
pub fn is_keyword(word: &str) -> bool {
    const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum extern false \
        final fn for gen if impl in let loop macro match mod move mut override priv pub ref return static struct \
        trait true try type typeof unsafe unsized use virtual where while yield";
    KEYWORDS.split(' ').any(|keyword| keyword == word)
}

fn word_or_punct(text: &str, start: usize) -> Fallible<(Kind, usize)> {
    let end = word(text, start);
    if end == start {
        let punct = text[start..].chars().next().unwrap_or_default();
        return Ok((Kind::Punct(punct), start + punct.len_utf8()));
    }
    if !matches!(text.as_bytes().get(end), Some(b'"' | b'#')) {
        return Ok((Kind::Identifier, end));
    }
    let quote = skip_while(text, end, |c| c == '#');
    Ok(match (&text[start..end], text[quote..].starts_with('"')) {
        ("r" | "br" | "cr", true) => {
            let closer = format!("\"{}", &text[end..quote]);
            let Some(length) = text[quote + 1..].find(&closer) else {
                return unclosed("pattern", start, quote + 1).into();
            };
            (Kind::RawString, word(text, quote + 1 + length + closer.len()))
        }
        ("r", false) if quote == end + 1 && word(text, quote) > quote => (Kind::Identifier, word(text, quote)),
        ("b" | "c", true) if quote == end => (Kind::String, string(text, quote)?),
        _ => (Kind::Identifier, end),
    })
}

fn skip_while(text: &str, mut at: usize, wanted: fn(char) -> bool) -> usize {
    let bytes = text.as_bytes();
    while at < bytes.len() {
        let (next, width) = match bytes[at] {
            ascii @ 0..0x80 => (ascii as char, 1),
            _ => text[at..].chars().next().map_or(('\0', 1), |c| (c, c.len_utf8())),
        };
        if !wanted(next) {
            break;
        }
        at += width;
    }
    at
}

fn word(text: &str, start: usize) -> usize {
    skip_while(text, start, |c| {
        matches!(c, 'a'..='z' | 'A'..='Z' | '0'..='9' | '_')
            || c > '\x7f' && (c.is_alphanumeric() || is_xid_continue(c))
    })
}

fn block_comment(text: &str, start: usize) -> Fallible<usize> {
    let (mut at, mut depth) = (start + 2, 1);
    while depth > 0 {
        match text.as_bytes()[at..] {
            [] => return unclosed("comment", start, start + 2).into(),
            [b'/', b'*', ..] => (at, depth) = (at + 2, depth + 1),
            [b'*', b'/', ..] => (at, depth) = (at + 2, depth - 1),
            _ => at += 1,
        }
    }
    Ok(at)
}

fn string(text: &str, quote: usize) -> Fallible<usize> {
    let mut at = quote + 1;
    loop {
        match text.as_bytes()[at..] {
            [] => return unclosed("string", quote, quote + 1).into(),
            [b'"', ..] => return Ok(word(text, at + 1)),
            [b'\\', _, ..] => at += 2,
            _ => at += 1,
        }
    }
}

fn apostrophe(text: &str, start: usize) -> (Kind, usize) {
    let name_end = word(text, start + 1);
    if name_end > start + 1 && !text[name_end..].starts_with('\'') {
        return (Kind::Lifetime, name_end);
    }
    let skipped = if text[start + 1..].starts_with('\\') { 2 } else { 0 };
    // No character literal or mistaken keyword is longer than this.
    let mut line = text[start + 1..].char_indices().take(40).take_while(|&(_, c)| c != '\n').skip(skipped);
    match line.find(|&(_, c)| c == '\'') {
        Some((length, _)) => (Kind::Quoted, start + length + 2),
        None => (Kind::Punct('\''), start + 1),
    }
}

fn unclosed(what: &str, start: usize, end: usize) -> Diagnostic {
    Diagnostic::error(Code::Syntax, format!("unclosed {what}")).at(Span::new(start, end), "opened here")
}
