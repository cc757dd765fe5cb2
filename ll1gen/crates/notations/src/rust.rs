//! Rust code in a grammar, as tokens, for the small changes that a conversion makes to it.

use ll1gen_base::diagnostic::{Edit, edited};
use ll1gen_base::rust_tokens::{Kind, Token, tokenize};
use ll1gen_base::source::Span;
use std::ops::Range;

/// Every word in some code, also in its strings, where `format!` finds variables.
pub(crate) fn words(code: &str) -> impl Iterator<Item = &str> {
    code.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

pub(crate) fn mentions(code: &str, name: &str) -> bool {
    words(code).any(|word| word == name.trim_start_matches("r#"))
}

pub(crate) struct Rust<'a> {
    text: &'a str,
    tokens: Vec<Token>,
    edits: Vec<Edit>,
}

impl<'a> Rust<'a> {
    /// Code whose brackets do not pair has no tokens, and so stays as it is.
    pub fn new(text: &'a str) -> Self {
        let mut tokens = tokenize(text).unwrap_or_default();
        tokens.pop();
        Rust { text, tokens, edits: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.tokens.len()
    }

    pub fn kind(&self, at: usize) -> Kind {
        self.tokens.get(at).map_or(Kind::End, |token| token.kind)
    }

    /// Empty past the end.
    pub fn word(&self, at: usize) -> &'a str {
        self.tokens.get(at).map_or("", |token| &self.text[token.span.range()])
    }

    /// Empty at the start.
    pub fn word_before(&self, at: usize) -> &'a str {
        at.checked_sub(1).map_or("", |before| self.word(before))
    }

    /// The place after `wanted`, if that comes at `at`. It has a space between each two tokens.
    pub fn after(&self, at: usize, wanted: &str) -> Option<usize> {
        wanted.split(' ').try_fold(at, |at, word| (self.word(at) == word).then_some(at + 1))
    }

    pub fn has(&self, wanted: &str) -> bool {
        (0..self.len()).any(|at| self.after(at, wanted).is_some())
    }

    /// The place after one token, or after a pair of brackets with all that they hold.
    pub fn after_tree(&self, at: usize) -> usize {
        match self.kind(at) {
            Kind::Open(_, partner) => at + partner as usize + 1,
            _ => at + 1,
        }
    }

    /// The place after the `>` that matches the `<` at `at`.
    pub fn after_angles(&self, at: usize) -> Option<usize> {
        let mut depth = 0usize;
        for place in self.trees(at..self.len()) {
            match self.word(place) {
                "<" => depth += 1,
                ">" if self.word_before(place) != "-" => depth = depth.checked_sub(1)?,
                ";" | ")" | "}" => return None,
                _ => {}
            }
            if depth == 0 {
                return (place > at).then_some(place + 1);
            }
        }
        None
    }

    /// The places in a range that are not inside brackets.
    pub fn trees(&self, range: Range<usize>) -> impl Iterator<Item = usize> + '_ {
        std::iter::successors(Some(range.start), |&at| Some(self.after_tree(at))).take_while(move |&at| at < range.end)
    }

    /// In the text. `range` is not empty.
    pub fn span(&self, range: Range<usize>) -> Span {
        self.tokens[range.start].span.to(self.tokens[range.end - 1].span)
    }

    pub fn slice(&self, range: Range<usize>) -> &'a str {
        if range.is_empty() { "" } else { &self.text[self.span(range).range()] }
    }

    pub fn replace(&mut self, range: Range<usize>, text: impl Into<String>) {
        self.edits.push(Edit { span: self.span(range), text: text.into() });
    }

    /// Removes tokens, with the white space after them.
    pub fn remove(&mut self, range: Range<usize>) {
        let span = self.span(range);
        let end = self.text.len() - self.text[span.end as usize..].trim_start().len();
        self.edits.push(Edit { span: Span { end: end as u32, ..span }, text: String::new() });
    }

    /// Of `outer`, leaves only `inner`, without a comma at its end. Comments stay.
    pub fn unwrap(&mut self, outer: Range<usize>, mut inner: Range<usize>) {
        inner.end -= usize::from(self.word_before(inner.end) == ",");
        self.remove(outer.start..inner.start);
        let closers = self.span(inner.end..outer.end);
        let before = self.text[..closers.start as usize].trim_end();
        let follows_comment = before.len() > self.tokens[inner.end - 1].span.end as usize;
        let start = if follows_comment { closers.start } else { before.len() as u32 };
        self.edits.push(Edit { span: Span { start, ..closers }, text: String::new() });
    }

    pub fn insert_before(&mut self, at: usize, text: &str) {
        let start = self.tokens[at].span.start;
        self.edits.push(Edit { span: Span { start, end: start }, text: text.to_owned() });
    }

    pub fn insert_after(&mut self, at: usize, text: &str) {
        let end = self.tokens[at].span.end;
        self.edits.push(Edit { span: Span { start: end, end }, text: text.to_owned() });
    }

    /// The code, with the changes made.
    pub fn finish(mut self) -> String {
        self.edits.sort_by_key(|edit| edit.span);
        edited(self.text, &self.edits)
    }
}

/// Whether `.g` would take an action with this code for one that can fail the parse.
pub(crate) fn looks_fallible(code: &str) -> bool {
    let rust = Rust::new(code);
    rust.has("?") || rust.has("return Err")
}

/// A block whose `?` and `return` give the rule's value, as in other tools, and do not fail the parse.
pub(crate) fn with_own_returns(block: &str, ty: Option<&str>) -> String {
    let rust = Rust::new(block);
    let can_be_tried = ty.is_none_or(|ty| ty.contains("Res") || ty.contains("Option"));
    let is_in_closures = rust.has("|") && !can_be_tried && !rust.has("return");
    if !looks_fallible(block) || is_in_closures {
        return block.to_owned();
    }
    let inside = block[1..block.len() - 1].trim();
    let is_plain =
        !inside.contains(['\n', '/']) && !rust.has(";") && !rust.has("Box") && !rust.has("&") && !rust.has("return");
    let closure = match ty {
        _ if is_plain => format!("|| {inside}"),
        Some(ty) => format!("|| -> {ty} {block}"),
        None => format!("|| {block}"),
    };
    self::block(&format!("({closure})()"), closing_indent(block))
}

/// The white space before the last line of some code.
pub(crate) fn closing_indent(code: &str) -> &str {
    let line = code.rsplit('\n').next().unwrap_or_default();
    &line[..line.len() - line.trim_start().len()]
}

/// The white space at the start of the line that holds the offset `at`.
pub(crate) fn indent_at(text: &str, at: u32) -> &str {
    /// More than this is no indentation, but a file on one line.
    const LONGEST_LINE: usize = 1_000;
    let before = &text.as_bytes()[(at as usize).saturating_sub(LONGEST_LINE)..at as usize];
    let Some(length) = before.iter().rev().position(|&byte| byte == b'\n') else { return "" };
    closing_indent(&text[at as usize - length..at as usize])
}

/// `code` as a block. `indent` is that of the line on which it starts.
pub(crate) fn block(code: &str, indent: &str) -> String {
    let rust = Rust::new(code);
    if rust.word(0) == "{" && rust.after_tree(0) == rust.len() && code.starts_with('{') && code.ends_with('}') {
        code.to_owned()
    } else if code.contains('\n') || code.contains("//") {
        format!("{{\n{indent}{code}\n}}")
    } else {
        format!("{{ {code} }}")
    }
}

/// A block, with `statements` put first in it.
pub(crate) fn with_statements(block: &str, statements: &[String]) -> String {
    if statements.is_empty() {
        return block.to_owned();
    }
    let inside = block[1..block.len() - 1].trim_end();
    let first_line = inside.len() - inside.trim_start().len();
    let indent = if inside[..first_line].contains('\n') { closing_indent(&inside[..first_line]) } else { "    " };
    let lines: String = statements.iter().map(|statement| format!("{indent}{statement}\n")).collect();
    format!("{{\n{lines}{indent}{}\n{}}}", inside.trim_start(), closing_indent(block))
}

/// A block, on one line if it holds just a short one.
pub(crate) fn compact(block: &str) -> String {
    const LONGEST: usize = 60;
    let inside = block[1..block.len() - 1].trim();
    let is_short = inside.len() <= LONGEST && !inside.contains('\n') && !inside.contains("//");
    if is_short { format!("{{ {inside} }}") } else { block.to_owned() }
}

/// What a block holds, if that is one word.
pub(crate) fn sole_word(block: &str) -> Option<&str> {
    let inside = block.strip_prefix('{')?.strip_suffix('}')?.trim();
    (words(inside).next() == Some(inside)).then_some(inside)
}

/// Whether a block does nothing.
pub(crate) fn is_idle(block: &str) -> bool {
    matches!(block[1..block.len() - 1].trim(), "" | "()")
}
