//! Gives each token its role. It never fails: what it does not know is punctuation, or Rust.

use super::lexemes::{self, Lexeme};
use super::{Item, ItemKind, Piece, Role};
use ll1gen_base::rust_tokens::Kind;
use ll1gen_base::source::Span;
use std::collections::VecDeque;

/// The directives that stand inside an item, and so never start one.
const INNER_DIRECTIVES: [&str; 10] =
    ["prec", "empty", "greedy", "priority", "push", "switch", "pop", "nested", "finish", "outside"];

/// No rule has so many parameters that its head is longer than this, in tokens.
const LONGEST_HEAD: usize = 64;

/// In a text that `is_broken`, an item also ends where the next seems to start.
pub(super) fn items(text: &str, is_broken: bool) -> Vec<Item> {
    let lexemes = lexemes::split(text);
    let (comments, tokens): (Vec<_>, Vec<_>) = lexemes.all.into_iter().partition(Lexeme::is_comment);
    let mut reader = Reader {
        text,
        tokens,
        comments: comments.into(),
        is_broken,
        is_balanced: lexemes.is_balanced,
        position: 0,
        depth: 0,
        pieces: Vec::new(),
    };
    let mut items = Vec::new();
    loop {
        let next = reader.token(0).map_or(u32::MAX, |token| token.span.start);
        while let Some(comment) = reader.comment_before(next) {
            items.push(Item { kind: ItemKind::Comment, pieces: vec![comment] });
        }
        match reader.peek(0) {
            Kind::End => return items,
            Kind::Punct(';') => reader.position += 1,
            _ => {
                let kind = reader.item();
                items.push(Item { kind, pieces: std::mem::take(&mut reader.pieces) });
                reader.depth = 0;
            }
        }
    }
}

struct Reader<'a> {
    text: &'a str,
    tokens: Vec<Lexeme>,
    /// Those that are not yet placed.
    comments: VecDeque<Lexeme>,
    is_broken: bool,
    is_balanced: bool,
    position: usize,
    depth: u32,
    /// Those of the item in hand.
    pieces: Vec<Piece>,
}

// Items.
impl Reader<'_> {
    fn item(&mut self) -> ItemKind {
        if self.peek(0) == Kind::Close('}') {
            self.take(1, Role::Operator);
            return ItemKind::ModeEnd;
        }
        if let Some(length) = self.attribute_length() {
            self.take(length, Role::Doc);
            return ItemKind::Comment;
        }
        let kind = match self.directive() {
            Some("mode") => return self.mode_start(),
            Some("code") if matches!(self.peek(2), Kind::Open('{', _)) => {
                self.take_directive();
                self.action();
                return ItemKind::Code;
            }
            Some(name) if name != "inline" => {
                self.take_directive();
                self.declaration(name);
                ItemKind::Declaration
            }
            None if self.word(0) == "use" && !self.head_follows(1) => {
                self.take(1, Role::Keyword);
                self.rust(false);
                ItemKind::Declaration
            }
            _ => {
                self.rule_head();
                while self.pieces.is_empty() || !self.item_ends() {
                    self.rule_piece();
                }
                ItemKind::Rule
            }
        };
        if self.is(0, ';') {
            self.take(1, Role::Terminator);
        }
        kind
    }

    fn mode_start(&mut self) -> ItemKind {
        self.take_directive();
        self.take_name(Role::ModeName);
        while !self.item_ends() {
            match self.peek(0) {
                Kind::Open('{', _) => {
                    self.take(1, Role::Operator);
                    break;
                }
                Kind::Identifier => self.take(1, Role::ModeUse),
                _ => self.take(1, Role::Suffix),
            }
        }
        ItemKind::ModeStart
    }

    fn declaration(&mut self, directive: &str) {
        match directive {
            // With no `=`, it gives options to a token that is declared elsewhere.
            "token" if self.is(1, ';') || self.is(1, '%') => self.take_name(Role::Symbol),
            "token" if self.peek(0) == Kind::Identifier => {
                self.take_name(Role::TokenName);
                self.take_label();
            }
            "token" | "soft" | "left" | "right" | "nonassoc" | "precedence" => {}
            "skip" => self.matcher(),
            "invalid" => self.take_label(),
            "fragment" => self.take_name(Role::FragmentName),
            "indent" => (0..3).for_each(|_| self.take_name(Role::TokenName)),
            "class" => self.take_name(Role::Keyword),
            "expect" | "expect_rr" | "max_depth" | "max_stack" => {}
            "context" => {
                self.take_name(Role::ContextName);
                if self.is(0, ':') {
                    self.take(1, Role::Suffix);
                }
                self.rust(false);
            }
            _ => self.rust(false),
        }
        while !self.item_ends() {
            self.declaration_piece();
        }
    }

    fn declaration_piece(&mut self) {
        if let Some(option) = self.directive() {
            self.take_directive();
            match option {
                "push" | "switch" => self.take_name(Role::ModeUse),
                "finish" => self.rust(false),
                _ => {}
            }
            return;
        }
        match self.peek(0) {
            Kind::Punct('-') if self.is(1, '>') => {
                self.take(2, Role::Operator);
                self.rust(true);
            }
            Kind::Punct('=') => {
                self.take(1, Role::Operator);
                self.matcher();
            }
            Kind::Punct('.') if self.is(1, '.') => self.take(2, Role::Operator),
            Kind::Punct('-') => self.take(1, Role::Prefix),
            _ => self.plain_piece(),
        }
    }

    fn matcher(&mut self) {
        if !matches!(self.peek(0), Kind::String | Kind::RawString) {
            self.rust(false);
        }
    }

    fn rule_head(&mut self) {
        loop {
            if self.directive() == Some("inline") {
                self.take_directive();
            } else if self.word(0) == "pub" && !self.head_follows(1) {
                self.take(1 + self.visibility_length(), Role::Keyword);
            } else {
                break;
            }
        }
        self.take_name(Role::RuleName);
        if self.is(0, '<') {
            self.take(1, Role::Joiner);
            while self.is(0, ',') || self.peek(0) == Kind::Identifier && !self.item_ends() {
                self.take(1, if self.is(0, ',') { Role::Suffix } else { Role::ParameterName });
            }
            if self.is(0, '>') {
                self.take(1, Role::Suffix);
            }
        }
        self.take_label();
        if self.is(0, '-') && self.is(1, '>') {
            self.take(2, Role::Operator);
            self.rust(true);
        }
        if self.is(0, '=') || self.is(0, ':') {
            self.take(1, Role::Bar);
        }
    }

    fn rule_piece(&mut self) {
        if self.directive().is_some() {
            return self.take_directive();
        }
        if let Some(length) = self.attribute_length() {
            return self.take(length, Role::Doc);
        }
        let binds = |ahead: usize| self.is(ahead, ':') || self.is(ahead, '@');
        match self.peek(0) {
            Kind::Identifier if binds(1) => self.binding(),
            Kind::Identifier if self.word(0) == "mut" && self.peek(1) == Kind::Identifier && binds(2) => {
                self.take(1, Role::Keyword);
            }
            Kind::Open('{', _) => self.action(),
            Kind::Punct('|') if self.depth == 0 || !self.is_balanced && self.starts_line() => {
                self.depth = 0;
                self.take(1, Role::Bar);
            }
            Kind::Open(..) | Kind::Punct('<') => {
                self.take(1, if self.is(0, '<') { Role::Joiner } else { Role::Prefix });
                self.depth += 1;
            }
            Kind::Close(_) | Kind::Punct('>') => {
                self.take(1, Role::Suffix);
                self.depth = self.depth.saturating_sub(1);
            }
            _ => self.plain_piece(),
        }
    }

    /// `name:`, `name@`, or a place: `name:@`, `name:@<` or `name:@>`.
    fn binding(&mut self) {
        let is_place = self.is(1, ':') && self.is(2, '@');
        self.take(1, Role::BindingName);
        self.take(1, Role::Joiner);
        if is_place {
            self.take(1, Role::Operator);
            if self.is(0, '<') || self.is(0, '>') {
                self.take(1, Role::Suffix);
            }
        }
    }

    fn plain_piece(&mut self) {
        let role = match self.peek(0) {
            Kind::Identifier => Role::Symbol,
            Kind::String | Kind::Quoted => Role::Literal,
            Kind::RawString => Role::Pattern,
            Kind::Number => Role::Number,
            Kind::Punct(',' | '?' | '*' | '+') => Role::Suffix,
            _ => Role::Operator,
        };
        self.take(1, role);
    }
}

// Rust.
impl Reader<'_> {
    fn action(&mut self) {
        let start = self.position;
        let indent = self.tokens[start].indent;
        let mut open = 0;
        while let Some(token) = self.token(0) {
            let is_outdented = open > 0 && token.starts_line && token.indent <= indent;
            if !self.is_balanced && is_outdented && (self.is(0, '|') || self.is(0, ';') || self.item_follows()) {
                break;
            }
            self.position += 1;
            match token.kind {
                Kind::Open('{', _) => open += 1,
                Kind::Close('}') if open == 1 => break,
                Kind::Close('}') => open -= 1,
                _ => {}
            }
        }
        self.take_since(start, Role::Action);
    }

    /// Up to the end of the item, or to an option. With `before_equals`, also up to a `=` outside angle brackets.
    fn rust(&mut self, before_equals: bool) {
        let start = self.position;
        let mut brackets = 0;
        let mut angles = 0usize;
        loop {
            match self.peek(0) {
                Kind::End => break,
                _ if (brackets == 0 || !self.is_balanced) && self.item_follows() => break,
                Kind::Open(..) => brackets += 1,
                Kind::Close(_) if brackets == 0 => break,
                Kind::Close(_) => brackets -= 1,
                _ if brackets > 0 => {}
                Kind::Punct('-') if self.is(1, '>') => self.position += 1,
                Kind::Punct('<') => angles += 1,
                Kind::Punct('>') => angles = angles.saturating_sub(1),
                Kind::Punct('=') if before_equals && angles == 0 => break,
                Kind::Punct(';' | '%') => break,
                _ => {}
            }
            self.position += 1;
        }
        self.take_since(start, Role::Rust);
    }

    /// The length of the `(crate)` or the like after a `pub` that comes next.
    fn visibility_length(&self) -> usize {
        if !matches!(self.peek(1), Kind::Open('(', _)) {
            return 0;
        }
        (2..LONGEST_HEAD).find(|&ahead| self.peek(ahead) == Kind::Close(')')).unwrap_or(0)
    }

    /// The length of a `#[doc = "…"]` or `#![doc = "…"]` that comes next.
    fn attribute_length(&self) -> Option<usize> {
        let open = 1 + usize::from(self.is(1, '!'));
        let is_attribute = self.is(0, '#') && self.word(open + 1) == "doc" && self.peek(open + 4) == Kind::Close(']');
        is_attribute.then_some(open + 5)
    }
}

// Where items end.
impl Reader<'_> {
    fn item_ends(&self) -> bool {
        matches!(self.peek(0), Kind::End | Kind::Punct(';') | Kind::Close('}')) || self.item_follows()
    }

    /// Whether a new item seems to start on this line, though the last has not ended.
    fn item_follows(&self) -> bool {
        if !self.is_broken || self.pieces.is_empty() || !self.starts_line() {
            return false;
        }
        match self.directive() {
            // It is a symbol too.
            Some("error") if self.awaits_symbol() => false,
            Some(name) => !name.is_empty() && !INNER_DIRECTIVES.contains(&name),
            None if self.peek(0) == Kind::Identifier => matches!(self.word(0), "pub" | "use") || self.head_follows(1),
            None => false,
        }
    }

    fn awaits_symbol(&self) -> bool {
        self.pieces.last().is_some_and(|last| matches!(last.role, Role::Bar | Role::Joiner | Role::Prefix))
    }

    /// Whether the rest of a rule's head, after its name, starts `ahead` tokens on.
    fn head_follows(&self, mut ahead: usize) -> bool {
        if self.is(ahead, '<') {
            let close = (ahead + 1..LONGEST_HEAD).find(|&at| self.peek(at) != Kind::Identifier && !self.is(at, ','));
            ahead = close.map_or(ahead, |close| close + 1);
        }
        ahead += usize::from(self.peek(ahead) == Kind::String);
        self.is(ahead, '=') || self.is(ahead, '-') && self.is(ahead + 1, '>')
    }
}

// Tokens.
impl<'a> Reader<'a> {
    fn token(&self, ahead: usize) -> Option<Lexeme> {
        self.tokens.get(self.position + ahead).copied()
    }

    fn peek(&self, ahead: usize) -> Kind {
        self.token(ahead).map_or(Kind::End, |token| token.kind)
    }

    fn is(&self, ahead: usize, punct: char) -> bool {
        self.peek(ahead) == Kind::Punct(punct)
    }

    fn starts_line(&self) -> bool {
        self.token(0).is_some_and(|token| token.starts_line)
    }

    /// Empty unless the token is an identifier.
    fn word(&self, ahead: usize) -> &'a str {
        let identifier = self.token(ahead).filter(|token| token.kind == Kind::Identifier);
        identifier.map_or("", |token| &self.text[token.span.range()])
    }

    /// The `name` of a `%name` that comes next. It is empty if only the `%` is typed so far.
    fn directive(&self) -> Option<&'a str> {
        let percent = self.token(0).filter(|_| self.is(0, '%'))?;
        let is_apart = self.token(1).is_some_and(|name| name.span.start > percent.span.end);
        Some(if self.is_broken && is_apart { "" } else { self.word(1) })
    }

    fn take_directive(&mut self) {
        self.take(if self.directive() == Some("") { 1 } else { 2 }, Role::Directive);
    }

    fn take_name(&mut self, role: Role) {
        if self.peek(0) == Kind::Identifier && (role == Role::RuleName || !self.item_follows()) {
            self.take(1, role);
        }
    }

    fn take_label(&mut self) {
        if self.peek(0) == Kind::String {
            self.take(1, Role::Label);
        }
    }

    fn take(&mut self, count: usize, role: Role) {
        self.position += count;
        self.take_since(self.position - count, role);
    }

    /// Makes one piece of the tokens from `start` to here, if there are any, with the comments among them.
    fn take_since(&mut self, start: usize, role: Role) {
        if start == self.position {
            return;
        }
        let span: Span = self.tokens[start].span.to(self.tokens[self.position - 1].span);
        while let Some(comment) = self.comment_before(span.start) {
            self.pieces.push(comment);
        }
        while self.comment_before(span.end).is_some() {}
        self.pieces.push(Piece { role, span, depth: self.depth });
    }

    fn comment_before(&mut self, offset: u32) -> Option<Piece> {
        let comment = *self.comments.front().filter(|comment| comment.span.start < offset)?;
        self.comments.pop_front();
        let role = if comment.kind == Kind::Doc { Role::Doc } else { Role::Comment };
        Some(Piece { role, span: comment.span, depth: self.depth })
    }
}
