//! Splits a yacc grammar into words. Code in it is passed over, knowing only C's strings and comments.

use crate::characters;
use ll1gen_base::diagnostic::{Code, Diagnostic, Fallible};
use ll1gen_base::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    /// A name that a `:` follows. The word is only the name.
    Head,
    Character,
    /// `"…"`, also from inside `_("…")`.
    String,
    Number,
    /// `<type>`
    Tag,
    /// `[name]`
    Reference,
    Directive,
    /// `{ … }`
    Code,
    /// `%?{ … }`
    Predicate,
    /// `%{ … %}`
    Prologue,
    /// `%%`
    Divider,
    Punctuation(u8),
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Word {
    pub kind: Kind,
    pub span: Span,
}

pub(super) struct Scanner<'a> {
    text: &'a str,
    bytes: &'a [u8],
    at: usize,
    /// The comments passed so far, outside code.
    pub comments: Vec<Span>,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Scanner { text, bytes: text.as_bytes(), at: 0, comments: Vec::new() }
    }

    /// Zero past the end.
    fn byte(&self, ahead: usize) -> u8 {
        self.bytes.get(self.at + ahead).copied().unwrap_or(0)
    }

    fn skip_while(&mut self, test: impl Fn(u8) -> bool) {
        while self.at < self.bytes.len() && test(self.bytes[self.at]) {
            self.at += 1;
        }
    }

    pub fn next(&mut self) -> Fallible<Word> {
        self.skip_blanks()?;
        let start = self.at;
        let kind = match self.byte(0) {
            _ if start == self.bytes.len() => Kind::End,
            b'_' if self.text[start..].starts_with("_(\"") => return self.translatable(),
            b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'.' => return self.name(),
            b'0'..=b'9' => {
                self.skip_while(|byte| byte.is_ascii_alphanumeric());
                Kind::Number
            }
            b'\'' => self.quoted().map(|()| Kind::Character)?,
            b'"' => self.quoted().map(|()| Kind::String)?,
            b'<' => self.tag().map(|()| Kind::Tag)?,
            b'[' => self.reference().map(|()| Kind::Reference)?,
            b'{' => self.code(start).map(|()| Kind::Code)?,
            b'%' => self.percent()?,
            byte @ (b':' | b';' | b'|' | b'=') => {
                self.at += 1;
                Kind::Punctuation(byte)
            }
            _ => return self.stray().into(),
        };
        Ok(Word { kind, span: Span::new(start, self.at) })
    }

    fn stray(&self) -> Diagnostic {
        let found = self.text[self.at..].chars().next().unwrap_or_default();
        let error = characters::unexpected(found, self.at);
        match found {
            '}' => error.help("no `{` is open here"),
            _ if found.is_ascii_punctuation() => error.help(format!("as a token, it is written {found:?}")),
            _ => error,
        }
    }

    fn skip_blanks(&mut self) -> Fallible<()> {
        loop {
            match self.byte(0) {
                // Yacc has always read a comma as white space.
                b' ' | b'\t' | b'\n' | b'\r' | b'\x0b' | b'\x0c' | b',' => self.at += 1,
                b'/' if matches!(self.byte(1), b'*' | b'/') => {
                    let start = self.at;
                    self.comment()?;
                    self.comments.push(Span::new(start, self.at));
                }
                b'#' if self.is_line_marker() => self.skip_while(|byte| byte != b'\n'),
                _ => return Ok(()),
            }
        }
    }

    /// `#line 7 "file"`, which a preprocessor leaves.
    fn is_line_marker(&self) -> bool {
        let rest = self.text[self.at + 1..].trim_start_matches(' ');
        (self.at == 0 || self.bytes[self.at - 1] == b'\n')
            && rest.strip_prefix("line ").unwrap_or(rest).starts_with(|c: char| c.is_ascii_digit())
    }

    fn comment(&mut self) -> Fallible<()> {
        if self.byte(1) == b'/' {
            self.skip_while(|byte| byte != b'\n');
            return Ok(());
        }
        let Some(length) = self.text[self.at + 2..].find("*/") else { return unclosed(self.at, 2, "comment", "*/") };
        self.at += length + 4;
        Ok(())
    }

    fn name(&mut self) -> Fallible<Word> {
        let start = self.at;
        self.skip_while(is_name_byte);
        let span = Span::new(start, self.at);
        // A rule need not end in `;`, so only the `:` tells the next rule's name from a symbol.
        self.skip_blanks()?;
        let (after, comments) = (self.at, self.comments.len());
        if self.byte(0) == b'[' {
            self.reference()?;
            self.skip_blanks()?;
        }
        let kind = if self.byte(0) == b':' { Kind::Head } else { Kind::Name };
        self.at = after;
        self.comments.truncate(comments);
        Ok(Word { kind, span })
    }

    fn translatable(&mut self) -> Fallible<Word> {
        self.at += 2;
        let start = self.at;
        self.quoted()?;
        if self.byte(0) != b')' {
            return unclosed(start - 2, 2, "alias", ")");
        }
        self.at += 1;
        Ok(Word { kind: Kind::String, span: Span::new(start, self.at - 1) })
    }

    fn quoted(&mut self) -> Fallible<()> {
        let Some(end) = self.closing_quote() else {
            return unclosed(self.at, 1, "literal", &self.text[self.at..=self.at]);
        };
        self.at = end + 1;
        Ok(())
    }

    /// Where the quote in hand is closed, if that is on its line.
    fn closing_quote(&self) -> Option<usize> {
        let mut at = self.at + 1;
        loop {
            match *self.bytes.get(at)? {
                b'\n' => return None,
                b'\\' => at += 2,
                byte if byte == self.bytes[self.at] => return Some(at),
                _ => at += 1,
            }
        }
    }

    fn tag(&mut self) -> Fallible<()> {
        let (start, mut depth) = (self.at, 0usize);
        while self.at < self.bytes.len() {
            match self.byte(0) {
                b'<' => depth += 1,
                b'>' if self.bytes[self.at - 1] != b'-' => depth -= 1,
                _ => {}
            }
            self.at += 1;
            if depth == 0 {
                return Ok(());
            }
        }
        unclosed(start, 1, "type", ">")
    }

    fn reference(&mut self) -> Fallible<()> {
        let start = self.at;
        self.at += 1;
        self.skip_blanks()?;
        self.skip_while(is_name_byte);
        self.skip_blanks()?;
        if self.byte(0) != b']' {
            return unclosed(start, 1, "name", "]");
        }
        self.at += 1;
        Ok(())
    }

    fn percent(&mut self) -> Fallible<Kind> {
        let (start, second) = (self.at, self.byte(1));
        if !second.is_ascii_alphabetic() && !b"%{?<>=02".contains(&second) {
            return self.stray().into();
        }
        self.at += 2;
        match second {
            b'%' => Ok(Kind::Divider),
            b'{' => self.prologue(start).map(|()| Kind::Prologue),
            b'?' => {
                self.skip_blanks()?;
                if self.byte(0) != b'{' {
                    let error = Diagnostic::error(Code::Syntax, "expected `{` after `%?`");
                    return error.at(Span::new(start, start + 2), "").into();
                }
                self.code(self.at).map(|()| Kind::Predicate)
            }
            _ => {
                self.skip_while(|byte| second.is_ascii_alphabetic() && is_name_byte(byte) && byte != b'.');
                Ok(Kind::Directive)
            }
        }
    }

    fn prologue(&mut self, start: usize) -> Fallible<()> {
        while self.at < self.bytes.len() {
            if (self.byte(0), self.byte(1)) == (b'%', b'}') {
                self.at += 2;
                return Ok(());
            }
            self.step_in_code()?;
        }
        unclosed(start, 2, "prologue", "%}")
    }

    fn code(&mut self, start: usize) -> Fallible<()> {
        let mut depth = 0usize;
        while self.at < self.bytes.len() {
            // `<%` and `%>` are C's other spellings of braces.
            match (self.byte(0), self.byte(1)) {
                (b'{', _) | (b'<', b'%') => depth += 1,
                (b'%', b'>') => depth = depth.saturating_sub(1),
                (b'<', b'<') => self.at += 1,
                (b'}', _) if depth <= 1 => {
                    self.at += 1;
                    return Ok(());
                }
                (b'}', _) => depth -= 1,
                _ => {}
            }
            self.step_in_code()?;
        }
        unclosed(start, 1, "code", "}")
    }

    /// Passes one string, character or comment, or else one byte and the plain ones after it.
    fn step_in_code(&mut self) -> Fallible<()> {
        match (self.byte(0), self.byte(1)) {
            (b'/', b'*') => self.comment()?,
            (b'/', b'/') => {
                self.comment()?;
                while self.at < self.bytes.len() && self.bytes[self.at - 1] == b'\\' {
                    self.at += 1;
                    self.skip_while(|byte| byte != b'\n');
                }
            }
            (b'"' | b'\'', _) => self.quoted()?,
            _ => {
                self.at += 1;
                self.skip_while(|byte| !matches!(byte, b'{' | b'}' | b'<' | b'%' | b'/' | b'"' | b'\''));
            }
        }
        Ok(())
    }
}

fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.' | b'-')
}

fn unclosed<T>(start: usize, length: usize, what: &str, closer: &str) -> Fallible<T> {
    Diagnostic::error(Code::Syntax, format!("this {what} is never closed"))
        .at(Span::new(start, start + length), format!("no `{closer}` matches this"))
        .into()
}

/// The text that a quoted literal stands for, with C's escapes.
pub(super) fn unquote(text: &str, span: Span) -> Fallible<String> {
    let mut rest = &text[span.start as usize + 1..span.end as usize - 1];
    let mut value = String::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        let Some((character, length)) = unescape(escape) else {
            let start = span.end as usize - escape.len() - 2;
            let end = start + 1 + escape.chars().next().map_or(0, char::len_utf8);
            return Diagnostic::error(Code::Syntax, "this is not an escape that C knows")
                .at(Span::new(start, end), "")
                .help("a backslash itself is written `\\\\`")
                .into();
        };
        value.push_str(plain);
        value.push(character);
        rest = &escape[length..];
    }
    Ok(value + rest)
}

/// The character that the text after a backslash gives, and how many bytes give it.
fn unescape(escape: &str) -> Option<(char, usize)> {
    let first = escape.chars().next()?;
    let (skipped, radix, most) = match first {
        '0'..='7' => (0, 8, 3),
        'x' => (1, 16, usize::MAX),
        'u' => (1, 16, 4),
        'U' => (1, 16, 8),
        _ => return Some((char::from(b"\x07\x08\x0c\n\r\t\x0b\\'\"?"["abfnrtv\\'\"?".find(first)?]), 1)),
    };
    let end = skipped + escape[skipped..].chars().take(most).take_while(|c| c.is_digit(radix)).count();
    Some((char::from_u32(u32::from_str_radix(&escape[skipped..end], radix).ok()?)?, end))
}
