//! A place in a grammar that is made of Rust's tokens, as LALRPOP's and grmtools's are.

use crate::characters;
use ll1gen_base::diagnostic::{Code, Diagnostic, Fallible};
use ll1gen_base::rust_tokens::{Kind, Token, next_token};
use ll1gen_base::source::Span;

#[derive(Clone)]
pub(crate) struct Cursor<'a> {
    pub text: &'a str,
    /// The next token, not yet taken.
    token: Token,
    /// The last that was taken.
    pub previous: Span,
    /// Those that have been passed and not yet claimed.
    comments: Vec<Span>,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Fallible<Self> {
        let token = Token { kind: Kind::End, span: Span::default() };
        let mut cursor = Cursor { text, token, previous: Span::default(), comments: Vec::new() };
        cursor.resume_at(0)?;
        Ok(cursor)
    }

    /// Goes on from an offset, after the caller has read up to there itself.
    pub fn resume_at(&mut self, mut at: usize) -> Fallible<()> {
        self.token = loop {
            match next_token(self.text, at)? {
                None => break Token { kind: Kind::End, span: Span::new(self.text.len(), self.text.len()) },
                Some(Token { kind: Kind::Comment | Kind::Doc, span }) => {
                    self.comments.push(span);
                    at = span.end as usize;
                }
                // To Rust, the name in `"-"Term` is a suffix.
                Some(Token { kind: kind @ (Kind::String | Kind::RawString), span }) => {
                    let quoted = self.slice(span).trim_end_matches(|c| c != '"' && c != '#');
                    break Token { kind, span: Span { end: span.start + quoted.len() as u32, ..span } };
                }
                Some(token) => break token,
            }
        };
        Ok(())
    }

    pub fn kind(&self) -> Kind {
        self.token.kind
    }

    pub fn span(&self) -> Span {
        self.token.span
    }

    pub fn slice(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    pub fn word(&self) -> &'a str {
        self.slice(self.token.span)
    }

    /// The text from the next token on.
    pub fn rest(&self) -> &'a str {
        &self.text[self.token.span.start as usize..]
    }

    pub fn since(&self, first: Span) -> Span {
        first.to(self.previous)
    }

    pub fn starts_line(&self) -> bool {
        self.text[self.previous.end as usize..self.token.span.start as usize].contains('\n')
    }

    /// The next few tokens, without taking them.
    pub fn ahead(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let text = self.text;
        let next = move |token: &Token| next_token(text, token.span.end as usize).ok().flatten();
        let tokens = std::iter::successors(Some(self.token), next);
        tokens
            .filter(|token| !matches!(token.kind, Kind::Comment | Kind::Doc))
            .map(move |token| &text[token.span.range()])
    }

    pub fn take(&mut self) -> Fallible<Span> {
        self.take_bytes(self.word().len())
    }

    /// Takes what the caller has found to be one word, though Rust would not.
    pub fn take_bytes(&mut self, length: usize) -> Fallible<Span> {
        self.previous = Span { end: self.token.span.start + length as u32, ..self.token.span };
        self.resume_at(self.previous.end as usize)?;
        Ok(self.previous)
    }

    /// Takes a word, or punctuation of any length, if it comes next.
    pub fn eat(&mut self, wanted: &str) -> Fallible<bool> {
        let is_word = wanted.ends_with(characters::is_letter);
        let goes_on = |rest: &str| is_word && rest.starts_with(characters::is_letter);
        let is_next = self.rest().strip_prefix(wanted).is_some_and(|rest| !goes_on(rest));
        if is_next {
            self.take_bytes(wanted.len())?;
        }
        Ok(is_next)
    }

    pub fn expect(&mut self, wanted: &str) -> Fallible<Span> {
        if self.eat(wanted)? { Ok(self.previous) } else { self.expected(&format!("`{wanted}`")).into() }
    }

    pub fn name(&mut self, wanted: &str) -> Fallible<Span> {
        if self.kind() == Kind::Identifier { self.take() } else { self.expected(wanted).into() }
    }

    pub fn expected(&self, wanted: &str) -> Diagnostic {
        let start = self.token.span.start as usize;
        let found = self.word().lines().next().unwrap_or_default();
        let message = match self.kind() {
            Kind::Punct(odd) if !odd.is_ascii_graphic() => return characters::unexpected(odd, start),
            Kind::End => format!("expected {wanted}, found the end of the file"),
            _ => format!("expected {wanted}, found `{found}`"),
        };
        Diagnostic::error(Code::Syntax, message).at(Span::new(start, start + found.len()), "")
    }

    /// Takes one token, or a pair of brackets with all that they hold.
    pub fn take_tree(&mut self) -> Fallible<Span> {
        let first = self.span();
        let mut open: Vec<(char, Span)> = Vec::new();
        loop {
            match (self.kind(), open.last()) {
                (Kind::Open(opener, _), _) => open.push((opener, self.span())),
                (Kind::Close(closer), Some(&(opener, _)))
                    if ["()", "[]", "{}"].contains(&&*format!("{opener}{closer}")) =>
                {
                    open.pop();
                }
                (Kind::Close(_) | Kind::End, Some(&(opener, span))) => {
                    let error = Diagnostic::error(Code::Syntax, format!("this `{opener}` is never closed"));
                    return error.at(span, "").into();
                }
                _ => {}
            }
            self.take()?;
            if open.is_empty() {
                return Ok(self.since(first));
            }
        }
    }

    /// Rust code, up to a closing bracket or what `ends` accepts, which is told how many `<` are open.
    /// The comments inside it stay there.
    pub fn code(&mut self, wanted: &str, ends: impl Fn(&Self, usize) -> bool) -> Fallible<Span> {
        let first = self.span();
        let mut angles = 0usize;
        while !matches!(self.kind(), Kind::Close(_) | Kind::End) && !ends(self, angles) {
            if self.eat("->")? || self.eat("::")? {
                continue;
            }
            match self.kind() {
                Kind::Punct('<') => angles += 1,
                Kind::Punct('>') => angles = angles.saturating_sub(1),
                _ => {}
            }
            self.take_tree()?;
        }
        if self.span() == first {
            return self.expected(wanted).into();
        }
        let span = self.since(first);
        self.forget_comments_in(span);
        Ok(span)
    }

    pub fn forget_comments_in(&mut self, span: Span) {
        let inside = self.comments.partition_point(|comment| comment.start < span.start);
        let after = self.comments.partition_point(|comment| comment.start < span.end);
        self.comments.drain(inside..after);
    }

    /// The comments before the next token, as lines of `.g`. An empty line follows one that stood apart.
    pub fn comments(&mut self) -> Vec<String> {
        let comments = std::mem::take(&mut self.comments);
        let mut lines = Vec::new();
        for comment in comments {
            lines.extend(comment_lines(self.slice(comment)));
            lines.extend(self.has_empty_line_after(comment).then(String::new));
        }
        lines
    }

    /// The same, after an empty line if there is one before them.
    pub fn gap_and_comments(&mut self) -> Vec<String> {
        let gap = self.has_empty_line_after(self.previous).then(String::new);
        gap.into_iter().chain(self.comments()).collect()
    }

    fn has_empty_line_after(&self, span: Span) -> bool {
        let after = &self.text[span.end as usize..];
        after[..after.len() - after.trim_start().len()].matches('\n').count() > 1
    }

    /// The comments that lie inside what was just read, and any that ends its line.
    pub fn trailing_comments(&mut self) -> Vec<String> {
        let end = self.previous.end;
        let is_trailing =
            |comment: &Span| comment.start < end || !self.text[end as usize..comment.start as usize].contains('\n');
        let count = self.comments.iter().take_while(|comment| is_trailing(comment)).count();
        let text = self.text;
        self.comments.drain(..count).flat_map(|comment| comment_lines(&text[comment.range()])).collect()
    }
}

/// As line comments, which nothing in them can close. A doc comment stays one.
fn comment_lines(comment: &str) -> Vec<String> {
    if let Some(inner_doc) = comment.strip_prefix("//!") {
        return vec![commented(inner_doc.strip_prefix(' ').unwrap_or(inner_doc))];
    }
    let Some(inside) = comment.strip_prefix("/*").and_then(|rest| rest.strip_suffix("*/")) else {
        return vec![printable(comment.trim_end())];
    };
    let inside = inside.trim_matches(|c: char| c == '*' || c.is_whitespace());
    inside.lines().map(|line| commented(line.trim().trim_start_matches('*').trim_start())).collect()
}

pub(crate) fn commented(line: &str) -> String {
    printable(format!("// {line}").trim_end())
}

/// Without the characters that rustc refuses in a comment.
fn printable(line: &str) -> String {
    let is_hidden = |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    line.replace('\t', "    ").replace(is_hidden, " ")
}
